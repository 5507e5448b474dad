import { bookInJapanese, japaneseFor, type NameKind, PHRASES, SUMMARIES } from './japanese';
import { inWords, isCode } from './names';
import { descriptionInJapanese } from './set-forms';

type Language = 'en' | 'ja';

const STORED_AS = 'seisan.language';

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
  const text = (language() === 'ja' && PHRASES.get(english)) || english;
  return text.replace(/\{(\w+)\}/g, (blank, name: string) => String(values[name] ?? blank));
}

/** One of the API's names, in the reader's language. */
export function label(name: string, kind: NameKind = 'fields', sense?: string): string {
  return (language() === 'ja' && japaneseFor(name, kind, sense)) || inWords(name);
}

export const commandName = (command: string): string => label(command, 'commands');

export const listName = (list: string): string => label(list, 'lists');

/** The articles that the English cites follow the Japanese too. */
export function summaryOf(folder: string, name: string, english = ''): string {
  const japanese = language() === 'ja' && SUMMARIES.get(`${folder}/${name}`);
  if (!japanese) return english.replaceAll('`', '');
  const [, articles] = /\(([A-Z]{3}-.*)\)(?=$|\.)/.exec(english) ?? [];
  return articles ? `${japanese}（${articles.replaceAll(' to ', '〜')}）` : japanese;
}

/** An event goes by its type in English, since that is what the journal and its filters call it. */
export const eventName = (type: string): string =>
  (language() === 'ja' && japaneseFor(type, 'events')) || type;

/** In English a book goes by its id, as it does in the journal. */
export const bookName = (book: string): string => (language() === 'ja' && bookInJapanese(book)) || book;

/** How the server describes a missing price or an auction's lot. */
export const described = (text: string): string => (language() === 'ja' ? descriptionInJapanese(text) : text);

/** A value of an enumeration, in the field named. */
export function wordFor(option: string, field?: string): string {
  if (isCode(option)) return option;
  return /^[A-Z]/.test(option) ? eventName(option) : label(option, 'values', field);
}
