import type { Decimal, IsoDate } from '@seisan/kernel';
import { refuseUnlessScaled, scaled } from './scales';
import { readTable } from './table';

/** One row of a bank's or a depository's table of what it holds. */
export interface HeldBalance {
  readonly line: number;
  readonly date?: IsoDate;
  /** The sender's own account. */
  readonly account?: string;
  /** The ledger's book, if the table names it. */
  readonly book?: string;
  /** A currency, an issue's code or an ISIN. Absent in a table of one currency that does not name it. */
  readonly asset?: string;
  readonly balance: Decimal;
  readonly isHidden: boolean;
}

const COLUMNS = {
  balance: {
    names: [
      ...['balance', 'closing balance', 'holding', '残高', '残高数量', '残高金額', '当日残高', '差引残高'],
      ...['quantity', 'amount', '数量', '額面', '金額'],
    ],
  },
  asset: {
    names: [
      ...[
        'asset',
        'instrument',
        'code',
        'isin',
        '資産',
        '銘柄コード',
        '証券コード',
        'コード',
        'ISINコード',
        '銘柄',
      ],
      ...['currency', 'ccy', '通貨'],
    ],
    optional: true,
    isLabel: true,
  },
  date: {
    names: [
      'date',
      'balance date',
      'as of date',
      'as of',
      'business date',
      '基準日',
      '残高日',
      '日付',
      '年月日',
    ],
    optional: true,
  },
  account: {
    names: ['account', 'account number', '口座', '口座番号', '区分口座'],
    optional: true,
    isLabel: true,
  },
  book: { names: ['book', '帳簿'], optional: true },
};

/** `unit` is what the balances are in, if the file states one. */
export function readHeldBalances(bytes: Buffer, unit?: number): HeldBalance[] {
  const rows = readTable(bytes, COLUMNS, {
    onUnit: (layout, stated) => refuseUnlessScaled(layout, stated, { balance: 'unit' }, { unit }),
  });
  return rows.map((row) => {
    const balance = row.read('balance', (text) =>
      scaled(text.replace(/ ?[株口]$/, ''), unit ?? 1, row.looksEuropean),
    );
    if (row.text('asset') === undefined) {
      if (row.layout.places.has('asset')) row.refuse('asset', 'not a currency or an issue');
      if (/quantity|holding|数量|額面/i.test(row.heading('balance')))
        row.refuse('balance', 'a quantity, and no column is headed as its issue');
    }
    return {
      line: row.line,
      date: row.date('date'),
      account: row.text('account'),
      book: row.text('book'),
      asset: row.text('asset'),
      balance: balance ?? row.refuse('balance', 'not a number'),
      isHidden: row.isHidden,
    };
  });
}
