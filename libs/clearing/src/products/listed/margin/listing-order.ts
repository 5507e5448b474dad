import { addToTotal, sharedName } from '@seisan/kernel';
import { holdingsOf } from '../../../house/books/balances';
import { BOOKS } from '../../../house/books/chart';
import type { WithListed } from '../define';
import { netLotsOf } from './listed-lots';

/** Long less short, by instrument; zero where they cancel. */
export interface NetLots {
  forEach(take: (lots: number, instrument: string) => void): void;
}

/** With fewer positions than this an account is not worth a pass over all the series. */
const LARGE = 2000;

/**
 * Nets the positions of large accounts in the order that their series were listed. Margin then reads what it knows of
 * the series from one end of memory to the other, which is several times as quick as at random. It is for one run.
 */
export class ListingOrder {
  private listing?: { readonly instruments: readonly string[]; readonly places: ReadonlyMap<string, number> };

  constructor(private readonly state: WithListed) {}

  netLotsOf(account: string): NetLots {
    const sides = [BOOKS.long, BOOKS.short].map((book) => holdingsOf(this.state.balances, book, account));
    if (sides.reduce((count, { size }) => count + size, 0) < LARGE) return netLotsOf(this.state, account);
    const { instruments, places } = (this.listing ??= this.list());
    const net = new Float64Array(instruments.length);
    const isHeld = new Uint8Array(instruments.length);
    for (const side of sides) {
      side.forEach((lots, instrument) => {
        const place = places.get(instrument);
        if (place === undefined) return;
        net[place] = Number(addToTotal(net[place] ?? 0, lots));
        isHeld[place] = 1;
      });
    }
    return {
      forEach(take) {
        instruments.forEach((instrument, place) => {
          if (isHeld[place]) take(net[place] ?? 0, instrument);
        });
      },
    };
  }

  private list(): NonNullable<ListingOrder['listing']> {
    const instruments = Array.from(this.state.listed.series.keys(), sharedName);
    return { instruments, places: new Map(instruments.map((instrument, place) => [instrument, place])) };
  }
}
