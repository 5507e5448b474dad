import { CCP, CURRENCIES, FUNDS, YEN } from '@seisan/clearing';
import { big, entryOf } from '@seisan/kernel';
import type { DisclosureTable } from './numbering';
import { StandardDisclosure } from './standard';

const DESCRIBED = ['Description', 'Currency'];

/** The columns that stand between the level and the items, and the rows of a table that has no figure. */
const LAYOUTS: Readonly<
  Record<DisclosureTable, readonly [columns: readonly string[], ...emptyRows: string[]]>
> = {
  aggregated: [['Currency']],
  '4.3': [DESCRIBED],
  '4.4a': [DESCRIBED, 'PeakDayAmountInPrevious12Months', 'MeanAverageOverPrevious12Months'],
  '4.4b': [DESCRIBED, 'AmountExceeded'],
  '6.1': [DESCRIBED],
  '6.2': [DESCRIBED],
  '7.1': [DESCRIBED, 'SizeAndCompositionOfQualifyingLiquidResources'],
  '7.3': [DESCRIBED, 'SameDayPayment_Total'],
  '7.3a': [DESCRIBED, 'AmountExceeded'],
  '7.3b': [['Description'], 'NumberOfDays_JPY'],
  '16.2': [['Description'], 'Percentage_JPY'],
  '16.3': [DESCRIBED, 'ON_1D', '1D_1W', '1W_1M', '1M_1Y', '1Y_2Y', '2Y+'],
  '17.3': [['System', 'Description'], 'DurationofFailure'],
  '18.2': [['Description'], 'AverageInQuarter', 'PeakInQuarter'],
  '20a': [['CCP Link', 'Currency']],
  '20b': [['CCP Link', ...DESCRIBED]],
  '23': [DESCRIBED],
  '23.3': [DESCRIBED],
};

const NOT_APPLICABLE = 'NA';

type Row = Pick<StandardDisclosure, 'service' | 'description' | 'currency'>;

function rowOf({ service, description, currency, unit }: StandardDisclosure): Row {
  return { service, description, currency: currency ?? CURRENCIES.find((each) => each === unit) ?? YEN };
}

function cellOf({ status, value, unit, text }: StandardDisclosure): string {
  if (status !== 'given') return status === 'not-held' ? 'Not held' : NOT_APPLICABLE;
  if (value === undefined || unit === 'count') return value ?? text ?? '';
  return big(value).toFixed(2) + (unit === 'percent' ? '%' : '');
}

function levelOf({ service }: Row): [level: string, identifier: string] {
  if (service === undefined) return ['CCP', CCP];
  return [FUNDS.some((fund) => fund === service) ? 'DefaultFund' : 'ClearingService', service];
}

/** As `CCP_DataFile_4_3_2025Q2.csv`. */
export function disclosureFileName(table: DisclosureTable, quarter: string): string {
  const name = table === '18.2' ? '18_2_and_18_3' : table.replace('.', '_');
  return `${CCP}_${table === 'aggregated' ? 'AggregatedDataFile' : `DataFile_${name}`}_${quarter.replace('-', '')}.csv`;
}

/** One table as clearing houses publish it, its header first: a column for each item, and a row for each level. */
export function publishedTable(table: DisclosureTable, disclosed: readonly StandardDisclosure[]): string[][] {
  const [columns, ...emptyRows] = LAYOUTS[table];
  const own = disclosed.filter((each) => each.table === table);
  const rows = new Map<string, { row: Row; cells: Map<string, string> }>();
  const cellsOf = (row: Row): Map<string, string> =>
    entryOf(rows, JSON.stringify(row), () => ({ row, cells: new Map<string, string>() })).cells;
  for (const each of own.filter(({ status }) => status === 'given'))
    cellsOf(rowOf(each)).set(each.item, cellOf(each));
  if (rows.size === 0)
    for (const description of emptyRows.length > 0 ? emptyRows : [undefined])
      cellsOf({ description, currency: YEN });

  // An item with no figure at any level is marked so in every row. One that is given at another level is left blank.
  const marks = new Map(
    own.filter(({ status }) => status !== 'given').map((each) => [each.item, cellOf(each)]),
  );
  const items = [...new Set(own.map(({ item }) => item))];
  return [
    [
      'ReportDate',
      'ReportLevel',
      'ReportLevelIdentifier',
      ...columns,
      ...items.map((item) => item.replaceAll('.', '_')),
    ],
    ...Array.from(rows.values(), ({ row, cells }) => [
      own[0]?.date ?? '',
      ...levelOf(row),
      ...columns.map(
        (column) => ({ Description: row.description, Currency: row.currency })[column] ?? NOT_APPLICABLE,
      ),
      ...items.map((item) => cells.get(item) ?? marks.get(item) ?? ''),
    ]),
  ];
}
