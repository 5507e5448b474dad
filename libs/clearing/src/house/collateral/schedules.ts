import { addMonths, big, type Decimal, is, type IsoDate, type Numeric, truncate } from '@seisan/kernel';
import type Big from 'big.js';
import type { Currency } from '../books/chart';
import { defineParameter } from '../parameters/parameter';
import { isBond, SECURITY_CLASSES } from '../securities/terms';
import type { Purpose } from './deposits';

export const DOLLAR_CASH = 'usd-cash';
export const COLLATERAL_CLASSES = [...SECURITY_CLASSES, DOLLAR_CASH] as const;
export type CollateralClass = (typeof COLLATERAL_CLASSES)[number];

/** Each band of remaining term runs up to and including so many years. One more holds what is longer. */
const TERM_BANDS = [1, 5, 10, 20, 30];

/** By class, in percent of market value: one rate, or one for each band. A class left out is not taken. */
type Schedule = Partial<Record<CollateralClass, Decimal[]>>;

const schedule = is.dictionaryOf(
  is.oneOf(COLLATERAL_CLASSES),
  is.where(
    is.listOf(is.decimalBetween('0', '100'), 1, TERM_BANDS.length + 1),
    'a list of one rate, or of six for terms of up to 1, 5, 10, 20 and 30 years and longer',
    ({ length }) => length === 1 || length === TERM_BANDS.length + 1,
  ),
  COLLATERAL_CLASSES.length,
);

const percent = (...rates: number[]): Decimal[] => rates.map(String);

export const SCHEDULE_NAMES = ['standard', 'when-issued'] as const;
export type ScheduleName = (typeof SCHEDULE_NAMES)[number];

const standard = defineParameter<Schedule>({
  name: 'collateral-rates-standard',
  summary:
    'What collateral counts for, in percent, by class and by term of up to 1, 5, 10, 20, 30 years and longer',
  rule: 'COM-19',
  source: 'rulebook',
  type: schedule,
  initial: {
    jgb: percent(99, 97, 98, 96, 94, 91),
    'jgb-floating': percent(99, 97, 98, 96, 94, 91),
    'jgb-inflation-linked': percent(99, 97, 98, 96, 98, 98),
    'jgb-strip': percent(99, 97, 97, 96, 94, 91),
    'government-guaranteed': percent(99, 97, 98, 95, 93, 91),
    supranational: percent(99, 97, 98, 95, 93, 91),
    municipal: percent(99, 97, 97, 94, 92, 92),
    special: percent(99, 97, 97, 94, 92, 90),
    corporate: percent(99, 97, 97, 94, 92, 90),
    'yen-foreign': percent(99, 97, 97, 97, 97, 97),
    'us-treasury': percent(95, 93, 92, 90, 87, 87),
    'uk-gilt': percent(91, 89, 88, 86, 85, 83),
    'german-government': percent(93, 91, 90, 87, 86, 82),
    'french-government': percent(93, 91, 89, 86, 82, 81),
    share: percent(70),
    fund: percent(70),
    'bond-fund': percent(70),
    [DOLLAR_CASH]: percent(95),
  },
});

const whenIssued = defineParameter<Schedule>({
  name: 'collateral-rates-when-issued',
  summary: 'What collateral for when-issued trades counts for, in percent, by class',
  rule: 'EXC-C-4',
  source: 'rulebook',
  type: schedule,
  initial: {
    jgb: percent(95),
    'jgb-floating': percent(95),
    'jgb-inflation-linked': percent(95),
    'jgb-strip': percent(95),
    'government-guaranteed': percent(90),
    supranational: percent(90),
    municipal: percent(85),
    special: percent(85),
    corporate: percent(85),
    'yen-foreign': percent(85),
    'bond-fund': percent(85),
    convertible: percent(80),
    exchangeable: percent(80),
    share: percent(70),
    fund: percent(70),
  },
});

export const SCHEDULES = { standard, 'when-issued': whenIssued };

export function scheduleFor(purpose: Purpose): ScheduleName {
  return purpose === 'when-issued' ? purpose : 'standard';
}

/** The classes that are not priced in yen. */
export const FOREIGN_CURRENCY: Partial<Record<CollateralClass, Currency>> = {
  'us-treasury': 'USD',
  'uk-gilt': 'GBP',
  'german-government': 'EUR',
  'french-government': 'EUR',
  [DOLLAR_CASH]: 'USD',
};

interface Paper {
  readonly class: CollateralClass;
  readonly maturity?: IsoDate;
}

export function hasMatured({ maturity }: Paper, date: IsoDate): boolean {
  return maturity !== undefined && maturity <= date;
}

/** Percent, by the term that remains on a date. */
export function scheduledRate(
  rates: Schedule,
  { class: kind, maturity }: Paper,
  date: IsoDate,
): Decimal | undefined {
  const band = TERM_BANDS.findIndex(
    (years) => maturity !== undefined && maturity <= addMonths(date, 12 * years),
  );
  return rates[kind]?.[band] ?? rates[kind]?.at(-1);
}

/**
 * Yen for one share, one dollar or one unit of face value. EXC-C-4-2 truncates a share's to the yen, and a
 * bond's to the sen for 100 of face value.
 */
export function unitValueOf(kind: CollateralClass, yenPrice: Numeric, rate: Decimal): Big {
  const exact = big(yenPrice).times(rate).times('0.01');
  if (kind === DOLLAR_CASH) return exact;
  return isBond({ class: kind }) ? truncate(exact, 2).times('0.01') : truncate(exact);
}
