/**
 * The numbering of CPMI-IOSCO's Public quantitative disclosure standards for central counterparties (2015), and the
 * tables in which clearing houses publish it. The titles are our own.
 */

export const DISCLOSURE_TABLES = [
  'aggregated',
  '4.3',
  '4.4a',
  '4.4b',
  '6.1',
  '6.2',
  '7.1',
  '7.3',
  '7.3a',
  '7.3b',
  '16.2',
  '16.3',
  '17.3',
  '18.2',
  '20a',
  '20b',
  '23',
  '23.3',
] as const;
export type DisclosureTable = (typeof DISCLOSURE_TABLES)[number];

export interface StandardItem {
  /** Such as `4.1.1`. */
  readonly item: string;
  readonly title: string;
  readonly table: DisclosureTable;
  /** Why the ledger can never give it. */
  readonly notHeld?: string;
}

export type Title = string | readonly [title: string, more: Partial<Pick<StandardItem, 'table' | 'notHeld'>>];

/** Items numbered from 1 under one heading. */
export function under(
  heading: string,
  titles: readonly Title[],
  shared: Partial<StandardItem> = {},
): StandardItem[] {
  return titles.map((each, place) => {
    const [title, more] = typeof each === 'string' ? [each, {}] : each;
    return { item: `${heading}.${place + 1}`, title, table: 'aggregated', ...shared, ...more };
  });
}

export const one = (item: string, title: string, more: Partial<StandardItem> = {}): StandardItem => ({
  item,
  title,
  table: 'aggregated',
  ...more,
});
export const lacking = (notHeld: string, ...titles: string[]): Title[] =>
  titles.map((title) => [title, { notHeld }]);
export const inTable = (table: DisclosureTable, title: string): Title => [title, { table }];
