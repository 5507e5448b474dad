import { grouped, tokyoTime } from './figures';
import { bookInJapanese, japaneseFor } from './japanese';

/** Filling the blanks of a Japanese sentence, from figures or from the English that it stands for. */

const INSTANT = /\d{4}-\d\d-\d\dT\d\d:\d\d:00\+09:00/g;

/** Other runs of digits may be ids. */
const AMOUNT = /(?<=¥|statement has |book |difference of )-?\d+(\.\d+)?/g;

/** With times and yen written as they are everywhere else in the console. */
export function tidied(text: string): string {
  return text.replace(INSTANT, tokyoTime).replace(AMOUNT, grouped);
}

/** `{name}` is put in as it is, `{#name}` as a figure, and `{=name}` as one of the API's own words. */
export const BLANK = /\{([#=?&]?)(\w+)([<>]0)?\}/g;

export function shown(value: unknown, mark: string, name: string): string {
  if (Array.isArray(value)) return value.map((each) => shown(each, mark, name)).join('、');
  const text = String(value);
  if (mark === '#') return grouped(text);
  if (name === 'book') return bookInJapanese(text) ?? text;
  if (mark !== '=') return tidied(text);
  return (
    japaneseFor(text, 'values', name) ?? japaneseFor(text, 'fields') ?? japaneseFor(text, 'commands') ?? text
  );
}

/** In the English of a set form, `{name}` stands for one word, `{#name}` for figures and `{*name}` for any text. */
const FILLINGS: Readonly<Record<string, string>> = { '': '\\S', '#': '[-\\d./]', '*': '.' };

function patternOf(english: string): RegExp {
  const source = english
    .replace(/[.+?^$()|[\]\\]/g, '\\$&')
    .replace(/\{([*#]?)(\w+)\}/g, (_blank, mark: string, name: string) => `(?<${name}>${FILLINGS[mark]}+?)`);
  return new RegExp(`^${source}$`, 's');
}

const BETWEEN_ITEMS = /, and for |, and |; |, (?=\S+ (?:JPY )?-?\d)/;

type Translator = (english: string) => string | undefined;

/**
 * Gives the Japanese for English that has one of these set forms, and asks `otherwise` about any other. In the Japanese,
 * `{=name}` may hold a shorter form, and `{&name}` a list of them.
 */
export function translatorOf(table: Readonly<Record<string, string>>, otherwise?: Translator): Translator {
  // Those with the most fixed text first, since a short form can also fit a sentence that has a fuller one.
  const fixedLength = (english: string): number => english.replace(/\{.*?\}/g, '').length;
  const forms = Object.entries(table)
    .sort(([a], [b]) => fixedLength(b) - fixedLength(a))
    .map(([english, japanese]) => ({ pattern: patternOf(english), japanese }));

  const filling = (part: string, mark: string, name: string): string =>
    mark === '&'
      ? part
          .split(BETWEEN_ITEMS)
          .map((item) => filling(item, '=', name))
          .join('、')
      : (mark === '=' && translate(part)) || shown(part, mark, name);

  function translate(english: string): string | undefined {
    const text = english.trim();
    for (const { pattern, japanese } of forms) {
      const match = pattern.exec(text);
      if (match)
        return japanese.replace(BLANK, (_blank, mark: string, name: string) =>
          filling(match.groups?.[name] ?? '', mark, name),
        );
    }
    return otherwise?.(text);
  }
  return translate;
}
