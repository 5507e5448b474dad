/** How a view's rows are found. Every index costs each version of each row, so a large view has as few as will do. */
export interface Indexing {
  readonly name: string;
  readonly indexed: readonly string[];
  /** Fields that are the row's key, or its one owner, and so have an index already. */
  readonly storedAs?: Readonly<Record<string, 'key' | 'owner'>>;
  /** By field: values that so many rows have that they are found as soon without an index, and are left out of it. */
  readonly commonValues?: Readonly<Record<string, readonly string[]>>;
}

export const tableOf = (name: string): string => `"view:${name}"`;

export function columnOf({ storedAs }: Indexing, field: string): string {
  return storedAs?.[field] ?? `json_extract(item, '$.${field}')`;
}

/** Whether it is one of those values of a field that alone are in its index. */
export function isRare({ commonValues }: Indexing, field: string, value: unknown): boolean {
  return typeof value === 'string' && commonValues?.[field]?.includes(value) === false;
}

/** The condition on which a row is in a field's index. */
export function rarityOf(indexing: Indexing, field: string): string {
  const common = indexing.commonValues?.[field]?.map((value) => `'${value}'`);
  return `${columnOf(indexing, field)} ${common ? `NOT IN (${common.join(', ')})` : 'IS NOT NULL'}`;
}

/** A version is known by when it began, so that ending it changes no index. */
export function rowsSchema(indexing: Indexing): string {
  const { name, indexed, storedAs } = indexing;
  const index = (label: string, column: string, condition = `${column} IS NOT NULL`): string =>
    `CREATE INDEX "view:${name}:${label}" ON ${tableOf(name)} (${column}, key) WHERE ${condition};`;
  const byFields = indexed
    .filter((field) => storedAs?.[field] === undefined)
    .map((field) => index(`by-${field}`, columnOf(indexing, field), rarityOf(indexing, field)));
  return `
    CREATE TABLE ${tableOf(name)} (
      key TEXT, since INTEGER, until INTEGER NOT NULL, owner TEXT, other_owner TEXT, item TEXT NOT NULL,
      PRIMARY KEY (key, since)
    );
    ${index('owner', 'owner')} ${index('other-owner', 'other_owner')}
    ${byFields.join(' ')}`;
}
