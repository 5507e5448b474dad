import type { Topic } from '@seisan/clearing';
import type { FieldType, JsonSchema, Role, Shape } from '@seisan/kernel';
import { MIN_POSITION_WAIT_MS } from '../queries/read-list';
import type { RuleRefusals } from './rule-refusals';

/** As much of a route as the OpenAPI document tells. */
export interface Route {
  readonly method: 'get' | 'post';
  readonly path: string;
  readonly tag: Topic | 'Files' | 'Messages' | 'Health';
  readonly summary: string;
  /** Absent for a route that needs no token. */
  readonly roles?: readonly Role[];
  readonly parameters?: readonly object[];
  readonly body?: Shape;
  /** Its body is a file. */
  readonly upload?: boolean;
  readonly reply: JsonSchema;
  /** Those of its reply, by name. */
  readonly headers?: object;
  /** For a command: what its rules can refuse it with. */
  readonly refusals?: RuleRefusals;
  /** It can answer in CSV too. */
  readonly csv?: boolean;
  /** JSON, or for a string plain text, unless given. */
  readonly mediaType?: string;
  /** Further members of the operation, each named `x-…`. */
  readonly extensions?: object;
}

const PARAMETER_NOTES: Readonly<Record<string, string>> = {
  dryRun: 'Decide, and record nothing.',
  only: 'The one type of event that is wanted in the reply. All are recorded, whichever it is.',
  limit: 'Items in a page; 1,000 unless given.',
  cursor: 'The `next` of the page before. Later pages show the same moment as the first.',
  minPosition: `Wait for the read models to reach this position: up to ${MIN_POSITION_WAIT_MS} ms, then 503.`,
  format: '`csv`, or `Accept: text/csv`, gives every page at once, as a file for Excel.',
  fromDate: 'The first date wanted.',
  toDate: 'The last date wanted.',
  search: 'The start of an id. Capital letters count.',
  searchBy: 'The field that is searched; the first of these unless given.',
  sort: 'A field, with `-` before it for the greatest first.',
  asOf: 'A position, or a business date that has closed.',
};

export function inQuery(types: Readonly<Record<string, FieldType>>): object[] {
  return Object.entries(types).map(([name, { schema }]) => {
    const { example, ...bare } = schema;
    return { name, in: 'query', schema: bare, description: PARAMETER_NOTES[name] };
  });
}
