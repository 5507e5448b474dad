import {
  BOOKS,
  breakIdOf,
  isBreak,
  Reconciliation,
  type Security,
  type StatedMovement,
} from '@seisan/clearing';
import { decodeText, readBankStatements, readHeldBalances, Unreadable } from '@seisan/formats';
import {
  entryOf,
  is,
  type IsoDate,
  isRejection,
  Optional,
  OWN_RULE,
  parseValue,
  reject,
} from '@seisan/kernel';
import { type LedgerAccess, openBusinessDay } from '../ledger';
import { FileOptions, scale } from '../options';
import { CustodyBooks } from './books';
import { compare, differenceOf, findTheSame } from './compare';
import { type Held, heldInStatements, heldInTable } from './held';

export class StatementOptions extends FileOptions {
  @Optional(is.date, 'The day of the balances, for a table that has no date column.')
  date?: IsoDate;

  @Optional(is.flag, 'Compare only the issues that the table names. Otherwise any other counts as not held.')
  partial?: boolean;

  @Optional(scale, "What a table's balances are in, if it states a unit: 1000 for thousands, or 1.")
  unit?: number;
}

const MAX_DAYS = 400;
const MAX_BREAKS_SHOWN = 20;
const MAX_MOVEMENTS_SHOWN = 10;

const isXml = (bytes: Buffer): boolean => /^\uFEFF?\s*</.test(bytes.subarray(0, 1024).toString());

async function heldIn(
  ledger: LedgerAccess,
  bytes: Buffer,
  { date, unit }: StatementOptions,
): Promise<[Held[], remarks: string[]]> {
  if (isXml(bytes)) return [heldInStatements(readBankStatements(decodeText(bytes))), []];
  const rows = readHeldBalances(bytes, unit);
  const hidden = rows.filter(({ isHidden }) => isHidden).length;
  return [
    heldInTable(rows, await ledger.all<Security>('securities'), date),
    hidden > 0 ? [`${hidden} rows are hidden in the workbook, and were read like the others.`] : [],
  ];
}

function describe(found: Reconciliation): string[] {
  const { date, book, asset, stated, inLedger, explainedIn } = found;
  const listed = (side: string, movements: readonly StatedMovement[]): string[] => [
    ...movements
      .slice(0, MAX_MOVEMENTS_SHOWN)
      .map(
        (each) =>
          `  ${side}: ${[each.amount, 'on', each.date, each.instruction, each.reference].filter(Boolean).join(' ')}`,
      ),
    ...(movements.length > MAX_MOVEMENTS_SHOWN ? ['  The rest are in /v1/reconciliations.'] : []),
  ];
  return [
    `${breakIdOf(found)}: on ${date} the statement has ${stated} of ${asset} and the ${book} book ${inLedger}, ` +
      `a difference of ${differenceOf(found)}.${explainedIn === undefined ? '' : ` It is as explained in ${explainedIn}.`}`,
    ...listed('Only in the statement', found.onlyInStatement),
    ...listed(found.itemised ? 'Only in the ledger' : 'Moved in the ledger', found.onlyInLedger),
  ];
}

async function record(
  ledger: LedgerAccess,
  found: readonly Reconciliation[],
  { dryRun }: FileOptions,
): Promise<void> {
  const results = await ledger.sendAll(
    found.map((body) => ({ command: 'record-reconciliation', body })),
    { dryRun },
  );
  const refusal = results.find(({ ok }) => !ok);
  if (refusal) throw reject('import-stopped', OWN_RULE, refusal.detail ?? 'A comparison was refused.');
}

/** One day's balances in one book. A depository lists all that it holds, and a bank only the account asked for. */
async function reconcile(
  ledger: LedgerAccess,
  books: CustodyBooks,
  stated: readonly Held[],
  options: StatementOptions,
): Promise<Reconciliation[]> {
  const [{ date, book } = { date: '', book: '' }] = stated;
  const inLedger = await books.heldAt(date, book);
  const named = new Set(stated.map(({ asset }) => asset));
  const [before, already] = [
    await books.reconciledBefore(date, book, [...named]),
    await books.reconciledOn(date, book),
  ];
  const omitted =
    book === BOOKS.bank || options.partial ? [] : [...new Set([...inLedger.keys(), ...already.keys()])];
  const all = [
    ...stated,
    ...omitted.filter((asset) => !named.has(asset)).map((asset) => ({ date, book, asset, balance: '0' })),
  ];

  const found: Reconciliation[] = [];
  for (const held of all)
    found.push(await compare(books, held, inLedger.get(held.asset) ?? '0', before.get(held.asset)));
  const isNews = (each: Reconciliation): boolean => {
    const earlier = already.get(each.asset);
    return !earlier || earlier.stated !== each.stated || !findTheSame(each, earlier);
  };
  await record(ledger, found.filter(isNews), options);
  return found;
}

function check(held: readonly Held[], openDay: IsoDate): void {
  if (held.length === 0) throw new Unreadable('The file gives no balance.');
  if (new Set(held.map(({ date }) => date)).size > MAX_DAYS)
    throw new Unreadable(`A file can cover at most ${MAX_DAYS} days.`);
  const type = is.objectOf(Reconciliation);
  for (const { date, book, asset, balance: stated } of held) {
    if (date > openDay)
      throw new Unreadable(`The file has a balance for ${date}, and the open business day is ${openDay}.`);
    const checked = parseValue(type, {
      date,
      book,
      asset,
      stated,
      inLedger: '0',
      itemised: false,
      onlyInStatement: [],
      onlyInLedger: [],
    });
    if (isRejection(checked))
      throw new Unreadable(`The balance of "${asset.slice(0, 60)}": ${checked.data.detail}.`);
  }
}

/** Compares a camt.053, or a table of balances, with the books. Returns its report, a line at a time. */
export async function importStatement(
  ledger: LedgerAccess,
  bytes: Buffer,
  options: StatementOptions,
): Promise<string[]> {
  const [held, remarks] = await heldIn(ledger, bytes, options);
  const openDay = await openBusinessDay(ledger);
  check(held, openDay);

  const books = new CustodyBooks(ledger, openDay, await ledger.all('closed-days'));
  const groups = new Map<string, Held[]>();
  for (const each of held) entryOf(groups, `${each.date} ${each.book}`, () => []).push(each);
  const found: Reconciliation[] = [];
  // Oldest first, and each recorded before the next, which carries on from it.
  for (const group of groups.values()) found.push(...(await reconcile(ledger, books, group, options)));

  const breaks = found.filter(isBreak);
  return [
    `Compared ${found.length} ${found.length === 1 ? 'balance' : 'balances'} with the books: ` +
      `${found.length - breaks.length} agreed, ${breaks.length} did not.`,
    ...remarks,
    ...breaks.slice(0, MAX_BREAKS_SHOWN).flatMap(describe),
    ...(breaks.length > MAX_BREAKS_SHOWN ? ['The other breaks are in /v1/reconciliations.'] : []),
  ];
}
