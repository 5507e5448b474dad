import { MAX_MOVEMENTS_LISTED, type Reconciliation, type StatedMovement } from '@seisan/clearing';
import { add, addDays, type Decimal, negate } from '@seisan/kernel';
import type { CustodyBooks, Reconciled } from './books';
import type { Held } from './held';
import { type Unmatched, unmatchedIn } from './matching';

export const differenceOf = ({ stated, inLedger }: Reconciliation): Decimal => add(stated, negate(inLedger));

const MAX_TEXT = 64;

function cut({ instruction, reference, ...movement }: StatedMovement): StatedMovement {
  const [id, ref] = [instruction, reference].map((text) => text?.slice(0, MAX_TEXT) || undefined);
  return { ...movement, instruction: id, reference: ref };
}

/** What the last statement left on one side is matched again, since a payment may reach the two a day apart. */
async function unmatchedOf(
  books: CustodyBooks,
  held: Held,
  difference: Decimal,
  earlier?: Reconciled,
): Promise<Unmatched> {
  const { date, book, asset, itemised } = held;
  const dayAfter = earlier && addDays(earlier.date, 1);
  if (itemised) {
    const isLoose = (movement: StatedMovement): boolean =>
      earlier?.itemised === true && movement.date < itemised.from;
    const ours = await books.movedIn(book, asset, itemised.from, date);
    return unmatchedIn(
      [...(earlier?.onlyInStatement.filter(isLoose) ?? []), ...itemised.movements.map(cut)],
      [...(earlier?.onlyInLedger.filter(isLoose) ?? []), ...ours.map(cut)],
    );
  }
  // A table has no movements, so the ledger's since the last one are all that can show where a new difference arose.
  const isNew = difference !== '0' && difference !== (earlier && differenceOf(earlier));
  const ours = isNew ? (await books.movedIn(book, asset, dayAfter ?? date, date)).map(cut) : [];
  const change = add(difference, negate(earlier ? differenceOf(earlier) : '0'));
  const likeliest = ours.filter(({ amount }) => amount === negate(change));
  return { onlyInStatement: [], onlyInLedger: likeliest.length > 0 ? likeliest : ours };
}

const fingerprintOf = (movements: readonly StatedMovement[]): string =>
  movements
    .map(({ date, amount, instruction, reference }) => [date, amount, instruction, reference].join())
    .join();

/** Whether two comparisons found the same difference and the same movements. */
export function findTheSame(one: Reconciliation, other: Reconciliation): boolean {
  return (
    differenceOf(one) === differenceOf(other) &&
    fingerprintOf(one.onlyInStatement) === fingerprintOf(other.onlyInStatement) &&
    fingerprintOf(one.onlyInLedger) === fingerprintOf(other.onlyInLedger)
  );
}

export async function compare(
  books: CustodyBooks,
  held: Held,
  inLedger: Decimal,
  earlier?: Reconciled,
): Promise<Reconciliation> {
  const { date, book, asset, balance: stated } = held;
  const difference = add(stated, negate(inLedger));
  const { onlyInStatement, onlyInLedger } = await unmatchedOf(books, held, difference, earlier);
  const unlisted = [onlyInStatement, onlyInLedger].reduce(
    (sum, { length }) => sum + Math.max(length - MAX_MOVEMENTS_LISTED, 0),
    0,
  );
  const found: Reconciliation = {
    ...{ date, book, asset, stated, inLedger },
    itemised: held.itemised !== undefined,
    onlyInStatement: onlyInStatement.slice(0, MAX_MOVEMENTS_LISTED),
    onlyInLedger: onlyInLedger.slice(0, MAX_MOVEMENTS_LISTED),
    unlisted: unlisted || undefined,
  };
  if (earlier?.status !== 'explained' || unlisted > 0) return found;
  const isUnchanged = found.itemised ? findTheSame(found, earlier) : difference === differenceOf(earlier);
  return isUnchanged ? { ...found, explainedIn: earlier.id } : found;
}
