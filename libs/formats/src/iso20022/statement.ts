import { addDays, type Decimal, is, type IsoDate, negate } from '@seisan/kernel';
import { Unreadable } from '../unreadable';
import { Misread, readDate } from '../values';
import { type Element, quoted } from '../xml';
import { type BankMovement, isBooked, movementsIn, wholeOf } from './entries';
import { openMessage } from './envelope';
import { at, attempt, moneyIn, oneOf } from './values';

/** A day's statement can run to several thousand entries. */
const MAX_STATEMENT_CHARACTERS = 4_000_000;

export interface StatementEntry extends BankMovement {
  readonly date?: IsoDate;
}

/** One account's statement for a period, or one page of it. */
export interface BankStatement {
  readonly id: string;
  readonly account: string;
  /** The first day that it covers, if it says. */
  readonly from?: IsoDate;
  /** What the account held at the end of that date. A page that is not the last has none. */
  readonly closing?: { readonly date: IsoDate; readonly amount: Decimal; readonly currency: string };
  /** The booked ones. A reversal is among them, in the direction in which it moved the money. */
  readonly entries: readonly StatementEntry[];
}

/** A date, or the date of a time as its sender wrote it: a bank's day is that of its own zone. */
function dateIn(element: Element | undefined): IsoDate | undefined {
  const { text = '', name = '' } = element?.children[0] ?? element ?? {};
  if (!element) return undefined;
  const date = readDate(text.slice(0, 10));
  if (!(date instanceof Misread) && is.date.accepts(date)) return date;
  throw new Unreadable(`<${name}> must be a date, not "${quoted(text)}".`);
}

function balanceOf(statement: Element, code: string): BankStatement['closing'] {
  const balance = statement.all('Bal').findLast((each) => at(each, 'Tp', 'CdOrPrtry', 'Cd')?.text === code);
  // A page's closing balance is marked as intermediate.
  if (!balance || at(balance, 'Tp', 'SubTp', 'Cd')?.text === 'INTM') return undefined;
  const { amount, currency } = moneyIn(balance.get('Amt'));
  const isHeld = oneOf(balance.get('CdtDbtInd'), { CRDT: true, DBIT: false });
  const date = dateIn(balance.get('Dt'));
  return date === undefined ? undefined : { date, currency, amount: isHeld ? amount : negate(amount) };
}

/** An entry whose transactions cannot all be read still moved the balance, so it is taken whole. */
function entriesIn(entry: Element): StatementEntry[] {
  const parts = attempt(() => movementsIn(entry));
  const read = parts instanceof Unreadable ? [parts] : parts;
  const movements = read.filter((part): part is BankMovement => !(part instanceof Unreadable));
  const date = dateIn(entry.find('BookgDt') ?? entry.find('ValDt'));
  return (movements.length === read.length ? movements : [wholeOf(entry)]).map((each) => ({ ...each, date }));
}

function statementIn(statement: Element): BankStatement {
  const account = statement.get('Acct').get('Id');
  const before = balanceOf(statement, 'PRCD')?.date;
  return {
    id: statement.get('Id').text,
    account: (account.find('IBAN') ?? account.get('Othr').get('Id')).text,
    from: dateIn(at(statement, 'FrToDt', 'FrDtTm')) ?? (before && addDays(before, 1)),
    closing: balanceOf(statement, 'CLBD'),
    entries: statement.all('Ntry').filter(isBooked).flatMap(entriesIn),
  };
}

/** Reads a camt.053 of any version from 02, bare or in an envelope. */
export function readBankStatements(text: string): BankStatement[] {
  const { name, message } = openMessage(text, MAX_STATEMENT_CHARACTERS);
  if (name !== 'camt.053') throw new Unreadable('This is not the <Document> of a camt.053.');
  return message.all('Stmt').map((statement, place) => {
    const read = attempt(() => statementIn(statement));
    if (read instanceof Unreadable) throw new Unreadable(`Statement ${place + 1}: ${read.message}`);
    return read;
  });
}

/** Tells a statement from other messages without parsing it. */
export const isBankStatement = (text: string): boolean => /<(\w+:)?BkToCstmrStmt[\s>]/.test(text);
