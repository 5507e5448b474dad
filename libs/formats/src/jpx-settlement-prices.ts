import { type Decimal, isIsoDate, type IsoDate } from '@seisan/kernel';
import type { Row } from './row';
import { readTable } from './table';

/** One row of JPX's daily file of settlement prices for futures and options. */
export interface JpxPrice {
  readonly line: number;
  /** The issue name, such as `PUT_225_250410_34000`, which Seisan takes as the instrument's id. */
  readonly instrument: string;
  /** The issue code, which stays the same when JPX renames the series. */
  readonly code?: string;
  /** As `202506`, or for a weekly contract its last day, as `20250613`. */
  readonly contractMonth?: string;
  readonly isHidden?: true;
  readonly style: 'future' | 'option';
  /** The code in the name: `225`, `225M`, `TPX`, `JBL`, or for a securities option the share's. */
  readonly product: string;
  /** Absent for a rolling contract. */
  readonly lastTradingDay?: IsoDate;
  readonly right?: 'call' | 'put';
  readonly strike?: Decimal;
  readonly price?: Decimal;
  readonly theoreticalPrice?: Decimal;
  readonly underlyingName?: string;
  readonly underlyingPrice?: Decimal;
  readonly volatility?: Decimal;
  readonly rate?: Decimal;
  /** Calendar days from the file's date, which it does not state, to final settlement. */
  readonly daysToMaturity?: number;
}

const COLUMNS = {
  name: { names: ['Issue Name', '銘柄名称'] },
  code: { names: ['Issue Code', '銘柄コード'], optional: true, isLabel: true },
  contractMonth: { names: ['Contract Month', '限月'], optional: true },
  price: { names: ['Settlement Price', '清算価格'] },
  strike: { names: ['Strike Price', '権利行使価格'], optional: true },
  theoreticalPrice: { names: ['Theoretical Price', '理論価格'], optional: true },
  underlyingPrice: { names: ['Underlying Price', '原資産価格'], optional: true },
  volatility: { names: ['Volatility', 'ボラティリティ'], optional: true },
  rate: { names: ['Interest Rate', '金利'], optional: true },
  days: { names: ['Days until Maturity', '残日数'], optional: true },
  underlyingName: { names: ['Underlying Name', '原資産名称'], optional: true },
};

const ISSUE_NAME = /^(FUT|CAL|PUT)_([A-Z0-9]+)(?:_(\d\d)(\d\d)(\d\d))?(?:_.+)?$/;

function priceIn(row: Row<keyof typeof COLUMNS>): JpxPrice {
  const instrument = row.text('name')?.toUpperCase() ?? '';
  const [, prefix, product, year, month = '', day = ''] = ISSUE_NAME.exec(instrument) ?? [];
  const lastTradingDay = year === undefined ? undefined : `20${year}-${month}-${day}`;
  if (product === undefined || (lastTradingDay !== undefined && !isIsoDate(lastTradingDay))) {
    return row.refuse('name', 'not an issue name such as FUT_225_250612');
  }
  const days = row.decimal('days');
  return {
    line: row.line,
    instrument,
    // A code that has passed through a spreadsheet as a number is still the same code.
    code: row
      .text('code')
      ?.toUpperCase()
      .replace(/,|\.0$/g, ''),
    contractMonth: row.text('contractMonth'),
    isHidden: row.isHidden || undefined,
    style: prefix === 'FUT' ? 'future' : 'option',
    product,
    lastTradingDay,
    right: prefix === 'FUT' ? undefined : prefix === 'CAL' ? 'call' : 'put',
    strike: row.decimal('strike'),
    price: row.decimal('price'),
    theoreticalPrice: row.decimal('theoreticalPrice'),
    underlyingName: row.text('underlyingName'),
    underlyingPrice: row.decimal('underlyingPrice'),
    volatility: row.decimal('volatility'),
    rate: row.decimal('rate'),
    daysToMaturity: days === undefined ? undefined : Number(days),
  };
}

export function readJpxPrices(bytes: Buffer): JpxPrice[] {
  const prices = new Map<string, JpxPrice>();
  for (const row of readTable(bytes, COLUMNS)) {
    const price = priceIn(row);
    const earlier = prices.get(price.instrument);
    if (earlier && earlier.price !== price.price) {
      row.refuse('price', `not the price that line ${earlier.line} gives for ${price.instrument}`);
    }
    prices.set(price.instrument, price);
  }
  return [...prices.values()];
}
