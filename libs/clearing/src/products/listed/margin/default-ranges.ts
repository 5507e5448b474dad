import type { Decimal } from '@seisan/kernel';
import type { Kind } from '../products';
import { Series } from '../terms';
import type { Ranges } from './ranges';

/** Seisan's own figures. docs/margin.md gives the method, and says which were set with the tested days in view. */

const APRIL = "JPX's settlement prices of 1 to 14 April 2025";
const SHORT_OPTIONS = 'https://www.jpx.co.jp/jscc/en/information/news/20160226.html';

const ranges = (
  price: Decimal | undefined,
  spread: Decimal,
  source: string,
  more: Partial<Ranges> = {},
): Ranges => ({
  price,
  spread,
  volatility: '30',
  shortOption: '0.2',
  source,
  ...more,
});

const SHARE_INDEX = ranges(
  undefined,
  '0.5',
  `The Nikkei 225 since 2005 moved 7.8% in two days once in 200. In ${APRIL} neighbouring months diverged by 0.43%. ` +
    `The minimum for short options is JSCC's until 2016: ${SHORT_OPTIONS}`,
);
const BROAD_INDEX = { ...SHARE_INDEX, family: 'japanese-shares' };

const bond = (price: Decimal, spread: Decimal, years: number, points: string, family?: string): Ranges =>
  ranges(
    price,
    spread,
    `The Ministry of Finance's ${years}-year yield since 2005 moved ${points} points in two days once in 1,000, ` +
      `which is multiplied by the duration. Spreads are from ${APRIL}.`,
    { shortOption: '0.02', family },
  );

const JGB = bond('1.25', '0.15', 7, '0.19', 'jgb');

const seen = (price: Decimal | undefined, spread: Decimal, move: string, divergence: string): Ranges =>
  ranges(
    price,
    spread,
    `In ${APRIL} a month moved ${move}% in two days, and neighbouring months diverged by ${divergence}%.`,
  );

const OIL = ranges(
  undefined,
  '6',
  `Brent since 2005 moved 11% in two days once in 100 (US EIA). Spreads are from JPX's Dubai crude of 2025 and 2026.`,
);
const METAL = seen(undefined, '2', '8', '1.4');
const RUBBER = seen(undefined, '6', '12', '3.5');
const CROP = seen(undefined, '8', '8', '8');
const ELECTRICITY = seen('20', '15', '9', '9.6');

const BY_KIND: Readonly<Record<Kind, Ranges>> = {
  'index-future': SHARE_INDEX,
  'index-option': SHARE_INDEX,
  'currency-future': ranges(
    '4',
    '0.3',
    'The dollar since 2005 moved 4.2% in two days once in 1,000 (Federal Reserve).',
  ),
  'jgb-future': JGB,
  'mini-jgb-future': JGB,
  'jgb-future-option': JGB,
  'tona-future': ranges(
    '0.15',
    '0.04',
    "The Ministry of Finance's 2-year yield since 2005 moved 0.13 points in two days once in 1,000. " +
      "Spreads are from JPX's TONA futures of 2025 and 2026.",
  ),
  'securities-option': ranges(
    '15',
    '1',
    'One volatile share, TEPCO, moved 15% in two days once in 100 from 2001 to 2022.',
    {
      shortOption: '0.5',
    },
  ),
  'metal-future': METAL,
  'metal-cash-future': METAL,
  'metal-option': METAL,
  'rubber-future': RUBBER,
  'rubber-cash-future': RUBBER,
  'energy-future': OIL,
  'energy-cash-future': OIL,
  'agricultural-future': CROP,
  'sugar-future': CROP,
};

const BY_UNDERLYING: ReadonlyMap<string, Ranges> = new Map([
  ...['NK225', 'TOPIX', 'JPX400', 'PRIME150', 'CORE30', 'RNP'].map((id) => [id, BROAD_INDEX] as const),
  ['GROWTH250', seen('15', '0.5', '14.8', '0.2')],
  ['TAIEX', seen('15', '0.7', '19.6', '0.36')],
  ['CHINA50', seen('15', '0.7', '14.6', '0.22')],
  ['DJIA', seen(undefined, '1.2', '10.9', '1.2')],
  ['NKDV', seen('9', '4.5', '8.8', '9.1')],
  ['NKVI', seen('30', '35', '64', '65')],
  ['JGB5', bond('0.75', '0.1', 5, '0.16', 'jgb')],
  ['JGB20', bond('3', '0.3', 20, '0.19')],
  ['GOLD', seen('10', '1.2', '5.1', '0.74')],
  ['SILVER', seen('15', '6', '14', '5.2')],
  ['LNG', seen('20', '8', '10.9', '4.7')],
]);

/** The underlying's own, else those of its kind. */
export function defaultRangesOf({ kind, underlying }: Pick<Series, 'kind' | 'underlying'>): Ranges {
  return BY_UNDERLYING.get(underlying) ?? (underlying.startsWith('POWER-') ? ELECTRICITY : BY_KIND[kind]);
}
