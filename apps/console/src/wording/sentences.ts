import { grouped, tokyoTime } from './figures';
import { japaneseFor } from './japanese';
import messages from './ja/messages.json';
import sentences from './ja/sentences.json';

/** The server writes its sentences in English. These give their Japanese. */

const INSTANT = /\d{4}-\d\d-\d\dT\d\d:\d\d:00\+09:00/g;

/** Other runs of digits may be ids. */
const AMOUNT = /(?<=¥|statement has |book |difference of )-?\d+(\.\d+)?/g;

/** With times and yen written as they are everywhere else in the console. */
export function tidied(text: string): string {
  return text.replace(INSTANT, tokyoTime).replace(AMOUNT, grouped);
}

/** `{name}` is put in as it is, `{#name}` as a figure, and `{=name}` as one of the API's own words. */
const BLANK = /\{([#=?]?)(\w+)([<>]0)?\}/g;

function shown(value: unknown, mark: string, name: string): string {
  if (Array.isArray(value)) return value.map((each) => shown(each, mark, name)).join('、');
  const text = String(value);
  if (mark === '#') return grouped(text);
  if (mark !== '=') return tidied(text);
  return (
    japaneseFor(text, 'values', name) ?? japaneseFor(text, 'fields') ?? japaneseFor(text, 'commands') ?? text
  );
}

/** In the English of a set form, `{name}` stands for one word and `{*name}` for any text. */
function patternOf(english: string): RegExp {
  const source = english
    .replace(/[.+?^$()|[\]\\]/g, '\\$&')
    .replace(
      /\{(\*?)(\w+)\}/g,
      (_blank, isText: string, name: string) => `(?<${name}>${isText ? '.' : '\\S'}+?)`,
    );
  return new RegExp(`^${source}$`, 's');
}

/** The longest first, since a short form can also fit a sentence that has a fuller one. */
const FORMS = Object.entries(sentences)
  .sort(([a], [b]) => b.length - a.length)
  .map(([english, japanese]) => ({ pattern: patternOf(english), japanese }));

/** A sentence of one of the forms in `sentences.json`. `{=name}` may hold a shorter one. */
export function sentenceInJapanese(english: string): string | undefined {
  for (const { pattern, japanese } of FORMS) {
    const match = pattern.exec(english.trim());
    if (!match) continue;
    return japanese.replace(BLANK, (_blank, mark: string, name: string) => {
      const part = match.groups?.[name] ?? '';
      return (mark === '=' && sentenceInJapanese(part)) || shown(part, mark, name);
    });
  }
  return undefined;
}

type Figures = Readonly<Record<string, unknown>>;

/**
 * Nothing, if one of its blanks cannot be filled. `{?name}` asks that a figure be given and not false, and puts in nothing.
 * `{#name<0}` and `{#name>0}` ask for that sign, and put in the figure without it.
 */
function clauseOf(clause: string, figures: Figures): string {
  const parts = [...clause.matchAll(BLANK)].map(([, mark = '', name = '', sign]) => {
    const value = figures[name];
    if (value === undefined || value === null || value === false) return undefined;
    if (!sign) return mark === '?' ? '' : shown(value, mark, name);
    const isOfSign = Math.sign(Number(value)) === (sign === '<0' ? -1 : 1);
    return isOfSign ? shown(value, mark, name).replace('−', '') : undefined;
  });
  return parts.includes(undefined) ? '' : clause.replace(BLANK, () => parts.shift() ?? '');
}

const MESSAGES: ReadonlyMap<string, string> = new Map(Object.entries(messages));

export interface Message {
  readonly kind?: string;
  readonly text?: string;
  readonly figures?: unknown;
}

/** A notice or an alert, from its kind and its figures. A few say more than their figures do, and have a set form. */
export function messageInJapanese({ kind = '', text = '', figures }: Message): string | undefined {
  const clauses = MESSAGES.get(kind)?.split(/(?<=。)/);
  return (
    sentenceInJapanese(text) ??
    clauses?.map((clause) => clauseOf(clause, (figures ?? {}) as Figures)).join('')
  );
}
