import { type Decimal, decimal } from '@seisan/kernel';
import { Unreadable } from '../unreadable';
import { type Element, quoted } from '../xml';

export function at(element: Element | undefined, ...path: string[]): Element | undefined {
  return path.reduce((found, name) => found?.find(name), element);
}

export function numberIn({ name, text }: Element): Decimal {
  if (/^\+?(\d{1,18}(\.\d{0,18})?|\.\d{1,18})$/.test(text)) return decimal(text.replace(/^\+|\.$/g, ''));
  throw new Unreadable(`<${name}> must be a number without a sign, not "${quoted(text)}".`);
}

export function moneyIn(element: Element): { amount: Decimal; currency: string } {
  const currency = element.attribute('Ccy');
  if (currency === undefined) throw new Unreadable(`<${element.name}> has no Ccy.`);
  return { amount: numberIn(element), currency: currency.toUpperCase() };
}

export function oneOf<T>({ name, text }: Element, meanings: Readonly<Record<string, T>>): T {
  const meaning = Object.hasOwn(meanings, text) ? meanings[text] : undefined;
  if (meaning !== undefined) return meaning;
  throw new Unreadable(`<${name}> must be ${Object.keys(meanings).join(' or ')}, not "${quoted(text)}".`);
}

/** What a reader gives, or why it could not. */
export function attempt<T>(read: () => T): T | Unreadable {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unreadable) return error;
    throw error;
  }
}
