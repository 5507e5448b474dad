import { createHash } from 'node:crypto';
import { type Command, CURRENCIES, fields, interestRate, RULEBOOK, volatility, YEN } from '@seisan/clearing';
import { BadRow, type Measures, RecordReader, type Rewrites, type Row } from '@seisan/formats';
import {
  type Decimal,
  Field,
  is,
  type IsoDate,
  known,
  Optional,
  type RejectionData,
  type Shape,
} from '@seisan/kernel';
import { seriesHeaded } from '../publishers/series-names';
import { HEADINGS } from './headings';

type Values = Readonly<Record<string, unknown>>;

/** Makes a command's body from a row. There is one for each file, so it may remember earlier rows. */
type Composer = (values: Values, row: Row<string>) => object;

/** A kind of file. Each of its rows is one command. */
export interface ImportKind {
  readonly name: string;
  readonly summary: string;
  readonly command: Command;
  readonly reader: RecordReader<object>;
  /** The columns that a stated unit, such as thousands, may apply to. */
  readonly measures: Measures;
  readonly spellings: Rewrites;
  /** Its `instrument` may be a series, and so may be given by the name that the exchange has for it now. */
  readonly namesSeries: boolean;
  /** `isStated` if whoever imports the file has said that it is for that day. */
  composer(openDay: IsoDate, isStated: boolean): Composer;
  /** Whether a refusal says only that the ledger has the row already. */
  isRepeat(refusal: Pick<RejectionData, 'code' | 'figures'>): boolean;
}

/** Of one file, so that its memory is bounded. */
const MAX_REMEMBERED_ROWS = 100_000;

const commandNamed = (name: string): Command => known(RULEBOOK.commands.get(name), `the command ${name}`);

interface Particulars extends Partial<
  Pick<ImportKind, 'composer' | 'measures' | 'spellings' | 'namesSeries'>
> {
  /** The code of the refusal that says that the ledger has the row. */
  readonly repeat?: string;
  /** If a row is not just the command's body. */
  readonly row?: Shape;
}

function kindOf(
  name: keyof typeof HEADINGS,
  summary: string,
  command: Command,
  { repeat, row, composer, measures = {}, spellings = {}, namesSeries = false }: Particulars,
): ImportKind {
  return {
    name,
    summary,
    command,
    reader: new RecordReader(row ?? command.body, HEADINGS[name]),
    measures,
    spellings,
    namesSeries,
    composer: composer ?? (() => (values) => values),
    isRepeat: ({ code, figures }) => code === repeat && figures?.differs !== true,
  };
}

/**
 * A row with no date or time is dated, so that neither a close nor the start of the night session can put a file's
 * trades on two days. If nobody has said which day it is for, it may be one that was imported before the last close.
 */
function tradesFor(open: IsoDate, isStated: boolean): Composer {
  return (values) => {
    if (values.tradeDate !== undefined || values.executedAt !== undefined) return values;
    return { ...values, tradeDate: open, ...(!isStated && { possibleRepeat: true }) };
  };
}

class PriceRow {
  @Optional(is.date) date?: IsoDate;
  @Optional(fields.instrumentId) instrument?: string;
  @Optional(fields.underlyingId) underlying?: string;
  @Field(is.signedDecimal) price!: Decimal;
  @Optional(volatility, 'Percent.') volatility?: Decimal;
  @Optional(is.positiveDecimal) forward?: Decimal;
  @Optional(interestRate, 'Percent.') rate?: Decimal;
}

/** A later price replaces an earlier, so a file that gave two would be settled by its order alone. */
function pricesFor(open: IsoDate): Composer {
  const earlier = new Map<string, { line: number; price: unknown }>();
  return ({ date = open, underlying, ...quote }, row) => {
    const { instrument, price } = quote;
    if (instrument === undefined && underlying === undefined) {
      throw new BadRow(row.line, row.heading('instrument'), 'an instrument or an underlying is required');
    }
    const key = JSON.stringify([date, instrument ?? [underlying]]);
    const first = earlier.get(key) ?? { line: row.line, price };
    if (first.price !== price) row.refuse('price', `not the price that line ${first.line} gives`);
    if (earlier.size < MAX_REMEMBERED_ROWS) earlier.set(key, first);
    return instrument === undefined
      ? { date, underlyings: [{ underlying, price }] }
      : { date, prices: [quote] };
  };
}

class FinalPriceRow {
  @Optional(is.date) date?: IsoDate;
  @Field(fields.underlyingId) underlying!: string;
  @Field(is.signedDecimal) price!: Decimal;
}

function finalPricesFor(open: IsoDate): Composer {
  const refuseSecondPrice = pricesFor(open);
  return (values, row) => {
    refuseSecondPrice(values, row);
    return { date: open, ...values };
  };
}

const deposit = commandNamed('deposit-collateral');

class DepositRow extends deposit.body {
  @Optional(is.date) date?: IsoDate;
}

/**
 * A deposit with no reference is given one made from its values, and from how many rows just like it came before.
 * Nothing else about the file goes into it: not its name, its encoding, its other rows or the day it is read.
 */
function deposits(): Composer {
  const seen = new Map<string, number>();
  return ({ date, ...body }, row) => {
    if (body.reference !== undefined) return body;
    const values = JSON.stringify([date, body.account, body.purpose, body.asset, body.amount, body.quantity]);
    const digest = createHash('sha256').update(values).digest('hex').slice(0, 24);
    const count = (seen.get(digest) ?? 0) + 1;
    if (count === 1 && seen.size >= MAX_REMEMBERED_ROWS) {
      throw new BadRow(
        row.line,
        row.heading('reference'),
        `a value is required after ${MAX_REMEMBERED_ROWS} rows`,
      );
    }
    seen.set(digest, count);
    return { ...body, reference: `row-${digest}-${count}` };
  };
}

/** `jpy`, `yen` and `円` are JPY. A security's id is left as it is written. */
export function currencyOrIssue(text: string): string {
  if (/^(yen|円|日本円)$/i.test(text)) return YEN;
  return CURRENCIES.find((currency) => currency === text.toUpperCase()) ?? text;
}

/** JPX's list of issues gives no unit, and all Japanese companies' shares have traded in hundreds since October 2018. */
function securities(): Composer {
  return (values, row) =>
    /\((内国株式|Domestic)\)$/i.test(row.cell('class')) ? { tradingUnit: 100, ...values } : values;
}

export const IMPORT_KINDS: ReadonlyMap<string, ImportKind> = new Map(
  [
    kindOf('trades', 'matched trades, to novate', commandNamed('novate-trade'), {
      repeat: 'duplicate-trade',
      namesSeries: true,
      measures: { price: 'unit', quantity: 'quantityUnit' },
      composer: tradesFor,
    }),
    kindOf('prices', "the day's settlement prices and closes", commandNamed('record-prices'), {
      row: PriceRow,
      namesSeries: true,
      measures: { price: 'unit', forward: 'unit' },
      composer: pricesFor,
    }),
    kindOf(
      'final-prices',
      "the special quotations at which today's expiring series settle",
      commandNamed('record-final-price'),
      {
        row: FinalPriceRow,
        measures: { price: 'unit' },
        spellings: { underlying: (text) => seriesHeaded(text) ?? text },
        composer: finalPricesFor,
      },
    ),
    kindOf('collateral', 'deposits of cash and securities', deposit, {
      repeat: 'duplicate-deposit',
      row: DepositRow,
      measures: { amount: 'unit', quantity: 'quantityUnit' },
      spellings: { asset: currencyOrIssue },
      composer: deposits,
    }),
    kindOf('instruments', 'futures months and option series, to list', commandNamed('list-instrument'), {
      repeat: 'already-listed',
      measures: { strike: 'unit', multiplier: 'quantityUnit' },
    }),
    kindOf('securities', 'shares, units and bonds, to register', commandNamed('register-security'), {
      repeat: 'id-taken',
      measures: { listedQuantity: 'quantityUnit' },
      composer: securities,
    }),
    kindOf('participants', 'clearing participants, to admit', commandNamed('admit-participant'), {
      repeat: 'already-admitted',
      measures: { 'financials.capital': 'unit', 'financials.netAssets': 'unit' },
    }),
  ].map((kind) => [kind.name, kind]),
);
