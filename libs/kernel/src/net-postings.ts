import { addToTotal, type RunningTotal } from './decimal';
import type { Posting } from './postings';

/** What is posted to one book, with one origin, for an owner and an asset. */
interface Net {
  readonly book: string;
  readonly origin: string | undefined;
  total: RunningTotal;
  /** The same owner's and asset's in another book, or of another origin. There are seldom more than two. */
  readonly other: Net | undefined;
}

/** Postings, netted by book, owner, asset and origin. */
export class NetPostings {
  private readonly byOwner = new Map<string, Map<string, Net>>();

  add([book, owner, asset, amount, origin]: Posting): void {
    let byAsset = this.byOwner.get(owner);
    if (!byAsset) this.byOwner.set(owner, (byAsset = new Map<string, Net>()));
    const first = byAsset.get(asset);
    let net = first;
    while (net && (net.book !== book || net.origin !== origin)) net = net.other;
    if (net) net.total = addToTotal(net.total, amount);
    else byAsset.set(asset, { book, origin, total: addToTotal(0, amount), other: first });
  }

  /** Of lots or securities, which are whole. */
  quantity(book: string, owner: string, asset: string): number {
    let net = this.byOwner.get(owner)?.get(asset);
    while (net && net.book !== book) net = net.other;
    return Number(net?.total ?? 0);
  }

  /** An owner's together, and none of zero. */
  postings(): Posting[] {
    const postings: Posting[] = [];
    for (const [owner, byAsset] of this.byOwner) {
      for (const [asset, first] of byAsset) {
        for (let net: Net | undefined = first; net; net = net.other) {
          const { book, origin } = net;
          const amount = String(net.total);
          if (amount === '0') continue;
          postings.push(origin ? [book, owner, asset, amount, origin] : [book, owner, asset, amount]);
        }
      }
    }
    return postings;
  }
}
