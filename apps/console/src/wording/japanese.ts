import books from './ja/books.json';
import commands from './ja/commands.json';
import events from './ja/events.json';
import fields from './ja/fields.json';
import lists from './ja/lists.json';
import phrases from './ja/phrases.json';
import refusals from './ja/refusals.json';
import summaries from './ja/summaries.json';
import values from './ja/values.json';

const tableOf = (entries: Readonly<Record<string, string>>): ReadonlyMap<string, string> =>
  new Map(Object.entries(entries));

/** By the API's own names. One name can be several things: `close` is a field, and `open` a status. */
const NAMES = {
  fields: tableOf(fields),
  values: tableOf(values),
  lists: tableOf(lists),
  commands: tableOf(commands),
  events: tableOf(events),
};

export type NameKind = keyof typeof NAMES;

/** The console's own sentences, by their English. */
export const PHRASES = tableOf(phrases);

/** A sentence for each `code`. */
export const REFUSALS = tableOf(refusals);

/** What each command, list, kind of file and parameter is for, as `commands/give-up`. */
export const SUMMARIES = tableOf(summaries);

/** `name@sense` is looked for first, so that `from` can be a date in one place and an account in another. */
export function japaneseFor(name: string, kind: NameKind, sense?: string): string | undefined {
  const found = NAMES[kind].get(`${name}@${sense ?? ''}`) ?? NAMES[kind].get(name);
  // Where there is no schema, a dictionary's names cannot be told from fields.
  return found ?? (kind === 'fields' ? NAMES.values.get(name) : undefined);
}

const BOOKS = tableOf(books);

/** What follows a colon is a purpose, a service, a day or an issue, as in `collateral:margin` and `dvp:2025-04-03`. */
export function bookInJapanese(book: string): string | undefined {
  const [, family = '', member = ''] = /^([^:]+):(.+)$/.exec(book) ?? [];
  const name = BOOKS.get(family);
  return BOOKS.get(book) ?? (name && `${name}（${japaneseFor(member, 'values') ?? member}）`);
}
