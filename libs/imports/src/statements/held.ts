import {
  BOOKS,
  CURRENCIES,
  CUSTODY_BOOK,
  DEPOSITORY,
  type Security,
  type StatedMovement,
  YEN,
} from '@seisan/clearing';
import { type BankStatement, creditOf, type HeldBalance, Unreadable } from '@seisan/formats';
import { add, compareText, type Decimal, entryOf, type IsoDate } from '@seisan/kernel';
import { currencyOrIssue } from '../rows/kinds';

/** What a bank or a depository says that it held of one asset at the end of one day. */
export interface Held {
  readonly date: IsoDate;
  readonly book: string;
  readonly asset: string;
  balance: Decimal;
  /** Present where the statement gives its movements: those since the start of this day. */
  itemised?: { from: IsoDate; readonly movements: StatedMovement[] };
}

export const keyOf = ({ date, book, asset }: Pick<Held, 'date' | 'book' | 'asset'>): string =>
  `${date} ${book} ${asset}`;

const inOrder = (held: Map<string, Held>): Held[] =>
  [...held.values()].sort((a, b) => compareText(keyOf(a), keyOf(b)));

/** The ledger has one book for each currency, so accounts in the same currency are added up. */
export function heldInStatements(statements: readonly BankStatement[]): Held[] {
  const held = new Map<string, Held>();
  const closed = new Set<string>();
  const pages = new Map<string, BankStatement[]>();
  for (const statement of statements) {
    const { account, closing } = statement;
    entryOf(pages, account, () => []).push(statement);
    if (!closing) continue;
    const { date, currency: asset, amount } = closing;
    if (closed.has(`${account} ${date} ${asset}`))
      throw new Unreadable(`Account ${account} has two closing balances for ${date}.`);
    closed.add(`${account} ${date} ${asset}`);

    const total = entryOf(held, keyOf({ date, book: BOOKS.bank, asset }), (): Held => ({
      date,
      book: BOOKS.bank,
      asset,
      balance: '0',
    }));
    total.balance = add(total.balance, amount);
    const itemised = (total.itemised ??= { from: date, movements: [] });
    for (const { from = date, entries } of pages.get(account)?.splice(0) ?? []) {
      if (from < itemised.from) itemised.from = from;
      for (const entry of entries) {
        if (entry.currency !== asset)
          throw new Unreadable(`Account ${account} is in ${asset}, and has an entry in ${entry.currency}.`);
        const { date: bookedOn = date, instruction, reference } = entry;
        if (bookedOn < itemised.from) itemised.from = bookedOn;
        itemised.movements.push({ date: bookedOn, amount: creditOf(entry), instruction, reference });
      }
    }
  }
  const [unfinished] = [...pages].find(([, left]) => left.length > 0) ?? [];
  if (unfinished !== undefined)
    throw new Unreadable(
      `Account ${unfinished} has no closing booked balance (CLBD). Send all its pages in one file.`,
    );
  return inOrder(held);
}

const isCurrency = (asset: string): boolean => CURRENCIES.some((currency) => currency === asset);

/** An ISIN is taken for the issue that has it. A table that names no asset is the bank's, in yen. */
export function heldInTable(
  rows: readonly HeldBalance[],
  securities: readonly Security[],
  given?: IsoDate,
): Held[] {
  const byIsin = new Map(securities.map(({ isin, instrument }) => [isin, instrument]));
  const held = new Map<string, Held>();
  const lines = new Map<string, number>();
  for (const { line, date = given, account, balance, ...row } of rows) {
    if (date === undefined)
      throw new Unreadable(`Line ${line} has no date. Give the day of the balances with --date.`);
    if (date !== (given ?? date))
      throw new Unreadable(`Line ${line} is for ${date}, and --date says ${given ?? ''}.`);
    const asset = row.asset === undefined ? YEN : (byIsin.get(row.asset) ?? currencyOrIssue(row.asset));
    const book = row.book?.toLowerCase() ?? (isCurrency(asset) ? BOOKS.bank : DEPOSITORY);
    if (!CUSTODY_BOOK.accepts(book))
      throw new Unreadable(`Line ${line}: the book must be ${CUSTODY_BOOK.expects}.`);

    const key = keyOf({ date, book, asset });
    const first = entryOf(lines, `${key} ${account ?? ''}`, () => line);
    if (first !== line)
      throw new Unreadable(
        `Lines ${first} and ${line} both give ${asset} for ${date}. Tell them apart with an account column.`,
      );
    const total = entryOf(held, key, (): Held => ({ date, book, asset, balance: '0' }));
    total.balance = add(total.balance, balance);
  }
  return inOrder(held);
}
