// What the settlement bank and the depository report of a made-up market.
import { chunksOf, compareText, entryOf } from '@seisan/kernel';
import type { Row } from './market';
import type { ServedLedger } from './served-ledger';

const ROWS_A_COMMAND = 2000;

interface Confirmation {
  readonly instruction: string;
  readonly quantity?: number;
}

interface Page<Item> {
  readonly items: readonly Item[];
  readonly next: string | null;
}

async function itemsOf<Item>(ledger: ServedLedger, query: string): Promise<Item[]> {
  const all: Item[] = [];
  for (let cursor: string | undefined = ''; cursor !== undefined;) {
    const { items, next }: Page<Item> = await ledger.patiently<Page<Item>>(`/v1/${query}${cursor}`);
    all.push(...items);
    cursor = next ? `&cursor=${next}` : undefined;
  }
  return all;
}

/** Nets the cash trades by itself, so a ledger that had instructed other quantities would not end settled. */
export class Depository {
  /** By issue and firm: the quantity to collect. */
  private readonly nets = new Map<string, Map<string, number>>();

  get instructions(): number {
    return [...this.nets.values()].reduce(
      (count, firms) => count + [...firms.values()].filter(Boolean).length,
      0,
    );
  }

  note([, instrument, buyer, seller, quantity]: Row): void {
    if (!instrument.startsWith('S')) return;
    const firms = entryOf(this.nets, instrument, () => new Map<string, number>());
    const [buying, selling] = [buyer.slice(0, -2), seller.slice(0, -2)];
    firms.set(buying, (firms.get(buying) ?? 0) + quantity);
    firms.set(selling, (firms.get(selling) ?? 0) - quantity);
  }

  /** Issue by issue. */
  deliveriesOn(date: string): Confirmation[] {
    const day = date.replaceAll('-', '');
    return [...this.nets]
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([issue, firms]) =>
        [...firms].flatMap(([firm, net]) =>
          net < 0 ? { instruction: `DVP-${day}-${firm}:${issue}`, quantity: -net } : [],
        ),
      );
  }
}

/** Every row must be accepted. It gives the last position. */
export async function confirm(ledger: ServedLedger, all: readonly Confirmation[]): Promise<number> {
  let position = 0;
  for (const confirmations of chunksOf(all, ROWS_A_COMMAND)) {
    const reply = await ledger.patiently<{ events: object[]; position: number }>(
      '/v1/commands/confirm-settlements?only=ConfirmationsRefused',
      JSON.stringify({ confirmations }),
    );
    if (reply.events.length > 0) throw new Error(JSON.stringify(reply.events[0]).slice(0, 2000));
    ({ position } = reply);
  }
  return position;
}

/** The payments that are still to be made one way. */
export async function paymentsDue(
  ledger: ServedLedger,
  direction: 'pay' | 'receive',
): Promise<Confirmation[]> {
  const payments = await itemsOf<{ id: string }>(
    ledger,
    `settlement-instructions?direction=${direction}&status=pending`,
  );
  return payments.map(({ id }) => ({ instruction: id }));
}

export async function requireAllSettled(ledger: ServedLedger): Promise<void> {
  const unsettled = ['pending', 'overdue', 'withheld', 'deferred'].map(
    (status) => `settlement-instructions?status=${status}`,
  );
  for (const query of [...unsettled, 'fails?', 'obligations?']) {
    const { items } = await ledger.patiently<Page<object>>(
      `/v1/${query}${query.endsWith('?') ? '' : '&'}limit=1`,
    );
    if (items.length > 0) throw new Error(`${query} still has ${JSON.stringify(items)}.`);
  }
  const totals = await itemsOf<{ asset: string; books: object }>(ledger, 'trial-balance?limit=1000');
  const left = totals.find(({ books }) =>
    Object.keys(books).some((book) => /^(?:due|dvp:|depository:)/.test(book)),
  );
  if (left) throw new Error(`The books still hold ${JSON.stringify(left)}.`);
}
