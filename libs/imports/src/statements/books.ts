import { BOOKS, CCP, DEPOSITORY, type Reconciliation, type StatedMovement } from '@seisan/clearing';
import { add, addDays, type Decimal, entryOf, type IsoDate, negate } from '@seisan/kernel';
import type { LedgerAccess } from '../ledger';

export type Reconciled = Reconciliation & { readonly id: string; readonly status: string };

const DAYS_LOOKED_BACK = 35;

interface Entry {
  readonly book: string;
  readonly asset: string;
  readonly amount: Decimal;
}

/** `depository` stands for all the `depository:` books together. */
const isIn = (book: string, named: string): boolean =>
  book === named || (named === DEPOSITORY && book.startsWith(`${DEPOSITORY}:`));

/** The ledger's side of a reconciliation. A depository's table has thousands of issues, so each list is read once. */
export class CustodyBooks {
  private readonly balances = new Map<string, Promise<Entry[]>>();
  private readonly movements = new Map<string, Promise<(Entry & StatedMovement)[]>>();

  constructor(
    private readonly ledger: LedgerAccess,
    private readonly openDay: IsoDate,
    private readonly closedDays: readonly { readonly date: IsoDate; readonly position: number }[],
  ) {}

  /** By asset: what the books say was held at the end of a day, or for the open day now. */
  async heldAt(date: IsoDate, book: string): Promise<Map<string, Decimal>> {
    const asOf =
      date < this.openDay ? (this.closedDays.findLast((day) => day.date <= date)?.position ?? 1) : undefined;
    const balances = await entryOf(this.balances, date, () =>
      this.ledger.all<Entry>('balances', { owner: CCP, asOf }),
    );
    const held = new Map<string, Decimal>();
    // What the clearing house holds is a debt in its own books.
    for (const { asset, amount } of balances.filter((each) => isIn(each.book, book)))
      held.set(asset, add(held.get(asset) ?? '0', negate(amount)));
    return held;
  }

  async movedIn(book: string, asset: string, from: IsoDate, to: IsoDate): Promise<StatedMovement[]> {
    const all = await entryOf(this.movements, `${from} ${to}`, () =>
      this.ledger.all<Entry & StatedMovement>('custody-movements', { from, to }),
    );
    return all
      .filter((each) => each.asset === asset && isIn(each.book, book))
      .map(({ date, amount, instruction, reference, position }) => ({
        date,
        amount,
        instruction,
        reference,
        position,
      }));
  }

  /** By asset: the last comparison before a date. A bank states each currency apart, and a depository all its issues at once. */
  async reconciledBefore(
    date: IsoDate,
    book: string,
    assets: readonly string[],
  ): Promise<Map<string, Reconciled>> {
    const latest = new Map<string, Reconciled>();
    for (let back = 1; back <= DAYS_LOOKED_BACK; back++) {
      const earlier = await this.reconciledOn(addDays(date, -back), book);
      for (const [asset, each] of earlier) if (!latest.has(asset)) latest.set(asset, each);
      if (assets.every((asset) => latest.has(asset)) || (book !== BOOKS.bank && earlier.size > 0)) break;
    }
    return latest;
  }

  async reconciledOn(date: IsoDate, book: string): Promise<Map<string, Reconciled>> {
    const earlier = await this.ledger.all<Reconciled>('reconciliations', { date, book });
    return new Map(earlier.map((each) => [each.asset, each]));
  }
}
