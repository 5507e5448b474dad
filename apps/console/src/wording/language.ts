import { JAPANESE_PHRASES } from './japanese-phrases';
import { JAPANESE_TERMS } from './japanese-terms';

type Language = 'en' | 'ja';

const STORED_AS = 'seisan.language';
const JAPANESE = new Map(
  Object.entries({ ...JAPANESE_TERMS, ...JAPANESE_PHRASES }).map(([english, japanese]) => [
    english.toLowerCase(),
    japanese,
  ]),
);

export function language(): Language {
  return document.documentElement.lang === 'ja' ? 'ja' : 'en';
}

export function speak(chosen: Language): void {
  document.documentElement.lang = chosen;
  localStorage.setItem(STORED_AS, chosen);
}

export function speakAsLastTime(): void {
  const preferred = localStorage.getItem(STORED_AS) ?? navigator.language;
  document.documentElement.lang = preferred.startsWith('ja') ? 'ja' : 'en';
}

/** English is its own key, and stands where there is no Japanese. `{name}` is filled from `values`. */
export function t(english: string, values: Readonly<Record<string, string | number>> = {}): string {
  const text = (language() === 'ja' && JAPANESE.get(english.toLowerCase())) || english;
  return text.replace(/\{(\w+)\}/g, (blank, name: string) => String(values[name] ?? blank));
}

const SPELLINGS = new Map([
  ['id', 'ID'],
  ['bic', 'BIC'],
  ['lei', 'LEI'],
  ['dvp', 'DVP'],
  ['jgb', 'JGB'],
  ['jpx', 'JPX'],
  ['otc', 'OTC'],
  ['fpml', 'FpML'],
]);

const HYPHENATED = /\b(give ups?|buy ins?|what if)\b/i;

/** One of the API's names, such as `valueDate` or `margin-calls`, in words. */
export function label(name: string): string {
  const words = name.split(/[- ]|(?<=[a-z])(?=[A-Z])/).map((word) => word.toLowerCase());
  const text = words.map((word) => SPELLINGS.get(word) ?? word).join(' ');
  return t(text.charAt(0).toUpperCase() + text.slice(1)).replace(HYPHENATED, (term) =>
    term.replace(' ', '-'),
  );
}
