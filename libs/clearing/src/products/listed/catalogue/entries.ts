import type { Decimal } from '@seisan/kernel';
import type { Kind } from '../products';
import type { Contract } from './contract';

type Row = readonly [
  code: string,
  name: string,
  underlying: string,
  multiplier: Decimal,
  tick: Decimal,
  source: string,
  more?: Partial<Contract>,
];

export function ofKind(kind: Kind, ...rows: Row[]): Contract[] {
  return rows.map(([code, name, underlying, multiplier, tick, source, more]) => ({
    ...{ code, name, kind, underlying, multiplier, tick, source },
    ...more,
  }));
}

export const jpx = (page: string): string =>
  `https://www.jpx.co.jp/english/derivatives/products/${page}.html`;

export const PUBLISHED = "JPX's contract specifications";

/** For a source that gives the multiplier alone. */
export const withStepSeen = (source: string): string =>
  `${source}; the tick is the step of JPX's settlement prices`;
