import { type FieldDefinition, fieldsOf } from '@seisan/kernel';
import type { List } from '../list';

/** Which of a list's fields it can be searched, sorted and dated by. They follow from the fields' types. */
export interface Columns {
  /** What a range of dates looks at. */
  readonly date: string | undefined;
  /** The usual one first. */
  readonly searchable: readonly string[];
  /** By field: whether it sorts as a number. */
  readonly sortable: ReadonlyMap<string, boolean>;
}

const isTime = ({ type: { schema } }: FieldDefinition): boolean =>
  schema.format === 'date' || schema.format === 'date-time';

/** A decimal is a string in the API, whose pattern takes a lone digit and no letter. An id or a hash fails one test. */
function isNumber({ type: { schema } }: FieldDefinition): boolean {
  if (schema.type === 'integer') return true;
  const pattern = typeof schema.pattern === 'string' ? new RegExp(schema.pattern) : undefined;
  return pattern !== undefined && pattern.test('1') && !pattern.test('A1');
}

const isId = (field: FieldDefinition): boolean =>
  field.type.schema.type === 'string' && !field.type.schema.enum && !isTime(field) && !isNumber(field);

const USUAL_DATES = ['date', 'tradeDate', 'valueDate', 'raisedAt', 'at'];
const USUAL_SEARCHES = ['tradeId', 'instrument'];

export function columnsOf({ item, filters }: List): Columns {
  const fields = fieldsOf(item);
  const preferring = (names: readonly string[], among: readonly FieldDefinition[]): string[] => {
    const required = among.filter((field) => field.required).map(({ name }) => name);
    const others = among.map(({ name }) => name);
    return [...new Set([...names.filter((name) => required.includes(name)), ...required, ...others])];
  };
  const filtered = Object.keys(filters);
  const ids = filtered.flatMap((name) => fields.filter((field) => field.name === name && isId(field)));
  const scalars = fields.filter(({ type }) =>
    ['string', 'integer', 'boolean'].includes(String(type.schema.type)),
  );
  return {
    date: preferring([...USUAL_DATES, ...filtered], fields.filter(isTime))[0],
    searchable: preferring(USUAL_SEARCHES, ids),
    sortable: new Map(scalars.map((field) => [field.name, isNumber(field)])),
  };
}
