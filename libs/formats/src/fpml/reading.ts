import { type Decimal, decimal, type IsoDate, isIsoDate } from '@seisan/kernel';
import { Unreadable } from '../unreadable';
import { type Element, quoted } from '../xml';

/** What is cleared in one currency, in FpML's words. */
export interface ClearedSwap {
  readonly floatingRateIndices: readonly string[];
  readonly dayCountFraction: string;
  readonly businessCentre: string;
  readonly paymentCentres: readonly string[];
  readonly paymentDelayDays: number;
}

export interface Reading {
  /** By currency. */
  readonly cleared: Readonly<Record<string, ClearedSwap>>;
  /** The element that a reference points to. */
  follow(reference: Element): Element;
  /** Notes a feature that is not cleared. Reading goes on, so that all of them are named at once. */
  refuse(feature: string): void;
}

export function dateIn({ name, text }: Element): IsoDate {
  const date = text.replace(/(Z|[+-]\d\d:\d\d)$/, '');
  if (!isIsoDate(date)) throw new Unreadable(`<${name}> holds "${quoted(text)}", which is not a date.`);
  return date;
}

export function numberIn({ name, text }: Element): Decimal {
  if (!/^[+-]?(\d{1,18}(\.\d{0,18})?|\.\d{1,18})$/.test(text)) {
    throw new Unreadable(`<${name}> holds "${quoted(text)}", which is not a number.`);
  }
  return decimal(text.replace('+', ''));
}

/** Years are given as months, so `1Y` reads as `12M`. */
export function intervalIn(element: Element): string {
  const [count, unit] = [Number(numberIn(element.get('periodMultiplier'))), element.get('period').text];
  return unit === 'Y' ? `${count * 12}M` : `${count}${unit}`;
}
