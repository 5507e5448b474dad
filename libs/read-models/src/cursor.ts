import { malformed, type Rejection } from '@seisan/kernel';
import type { List } from './list';
import type { Filters } from './tables/rows';

/** Where a list goes on. It holds its first page's position and filters, so that all the pages answer one question. */
export interface Cursor {
  readonly position: number;
  readonly filters: Filters;
  /** The key of the last item given. */
  readonly after: string;
}

const refuse = (message: string): Rejection => malformed([{ field: 'cursor', message }]);
const notACursor = (): Rejection => refuse('must be the `next` of an earlier page');

export function writeCursor({ name }: List, { position, filters, after }: Cursor): string {
  return Buffer.from(`${position}${JSON.stringify([name, filters])}\n${after}`).toString('base64url');
}

function questionIn(json: string): [list: unknown, filters: Filters] {
  try {
    const [list, filters] = JSON.parse(json) as [unknown, Filters];
    return [list, { ...filters }];
  } catch {
    throw notACursor();
  }
}

/** A filter that is sent again must be as it was. Release 1's cursors hold none, and take those that are sent. */
export function readCursor(list: List, cursor: string, given: Filters): Cursor {
  const text = Buffer.from(cursor, 'base64url').toString();
  const [, position, question, after] = /^(\d{1,15})(?:(\[[^\n]*\])\n| )(.+)$/s.exec(text) ?? [];
  if (after === undefined) throw notACursor();
  const [name, carried] = question === undefined ? [list.name, {}] : questionIn(question);
  if (name !== list.name) throw refuse(`is not from ${list.name}`);

  const filters = { ...given };
  for (const [filter, value] of Object.entries(carried)) {
    if (given[filter] === value) continue;
    if (!Object.hasOwn(list.filters, filter) || !list.filters[filter]?.accepts(value)) throw notACursor();
    if (given[filter] !== undefined) throw refuse(`is from a page with ${filter}=${String(value)}`);
    filters[filter] = value;
  }
  return { position: Number(position), filters, after };
}
