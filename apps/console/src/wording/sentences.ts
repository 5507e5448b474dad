import { BLANK, shown, translatorOf } from './blanks';
import files from './ja/files.json';
import messages from './ja/messages.json';
import sentences from './ja/sentences.json';
import { faultsInJapanese } from './set-forms';

/** The server writes its sentences in English. These give their Japanese. */

const inSetForm = translatorOf({ ...sentences, ...files }, faultsInJapanese);

/** A sentence of one of the forms in `sentences.json` and `files.json`. */
export function sentenceInJapanese(english: string): string | undefined {
  return inSetForm(english)?.replaceAll('。。', '。');
}

/** A refusal's `detail`. That of a rejected row is a clause, with a full stop added. */
export function detailInJapanese(detail: string): string | undefined {
  const clause = /^["a-z].*\.$/.test(detail) && sentenceInJapanese(detail.slice(0, -1));
  return clause ? clause.replace(/。?$/, '。') : sentenceInJapanese(detail);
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
