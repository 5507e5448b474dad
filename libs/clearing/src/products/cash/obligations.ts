import { type Decimal, type IsoDate, negate, type Place, type Posting } from '@seisan/kernel';
import { ownersIn } from '../../house/books/balances';
import { YEN } from '../../house/books/chart';
import type { WithCash } from './define';
import { type Netting, NETTINGS } from './runs';

/**
 * Obligations are balances, in a book for each way of settling and day: `dvp:2025-04-03`. An account's balance in
 * an issue is what it will collect (negative: deliver), and in yen what it will receive. Posting is netting.
 */

/** Every trade names its book, and a string that is made afresh must be hashed afresh at each look into the balances. */
const lastNamed = { netting: '', settlementDate: '', book: '' };

export function obligationBook(netting: Netting, settlementDate: IsoDate): string {
  if (lastNamed.netting !== netting || lastNamed.settlementDate !== settlementDate) {
    Object.assign(lastNamed, { netting, settlementDate, book: `${netting}:${settlementDate}` });
  }
  return lastNamed.book;
}

/** When-issued trades are kept by issue, since each is marked and may be cancelled by itself. */
export function whenIssuedBook(instrument: string): string {
  return `when-issued:${instrument}`;
}

export function readObligationBook(book: string): { netting: Netting; settlementDate: IsoDate } | undefined {
  const [prefix, settlementDate] = book.split(':');
  const netting = NETTINGS.find((each) => each === prefix);
  return netting && settlementDate !== undefined ? { netting, settlementDate } : undefined;
}

export function isDueBy(book: string, netting: Netting, date: IsoDate): boolean {
  const terms = readObligationBook(book);
  return terms?.netting === netting && terms.settlementDate <= date;
}

/** The obligation books that hold anything. */
export function openBooks({ balances }: WithCash): string[] {
  return [...balances.keys()].filter((book) => readObligationBook(book) && ownersIn(balances, book).size > 0);
}

/** A purchase, as its buyer's postings. */
export function purchase(
  [book, owner]: Place,
  instrument: string,
  quantity: number,
  amount: Decimal,
): Posting[] {
  const postings: Posting[] = [];
  if (quantity !== 0) postings.push([book, owner, instrument, String(quantity)]);
  if (amount !== '0') postings.push([book, owner, YEN, negate(amount)]);
  return postings;
}

export function sale(place: Place, instrument: string, quantity: number, amount: Decimal): Posting[] {
  return purchase(place, instrument, -quantity, negate(amount));
}
