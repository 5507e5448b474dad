import { ACCOUNT_KINDS, CURRENCIES, FUNDS, isBond, YEN } from '@seisan/clearing';
import { big, type Numeric, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { collateral } from '../../house/collateral';
import { clearingFunds, fundRequirements } from '../../house/funds';
import { marginBalances } from '../../house/margin';
import { accounts, participants } from '../../house/membership';
import type { Close } from '../../house/moment';
import { securities } from '../../house/securities';
import { LINE_VIEWS } from '../../product-lines';
import { defaultResourcesAt } from '../default-resources';
import { type Period, periodTo } from './entry';
import { backtest, dailyFlows } from './margin';
import { mean, peak, percent, totalsBy } from './statistics';

export const UNITS = [...CURRENCIES, 'count', 'percent'] as const;

/** One figure of CPMI-IOSCO's Public quantitative disclosure standards for central counterparties (2015). */
export type Figure = readonly [
  item: string,
  measure: string,
  of: string,
  value: Numeric,
  unit?: (typeof UNITS)[number],
];

const ALL = 'all';

function heldByClass(
  close: Close,
  wanted: string,
  isIncluded: (account: string) => boolean,
): [string, Big][] {
  const classOf = (asset: string): string => {
    const security = close.get(securities, asset);
    if (!security) return 'cash';
    return isBond(security) ? `${security.class} bonds` : security.class;
  };
  const held = close.all(collateral, { purpose: wanted }).filter(({ account }) => isIncluded(account));
  return [
    ...totalsBy(
      held,
      ({ asset }) => classOf(asset),
      ({ value }) => value,
    ),
  ];
}

function* resources(close: Close): Generator<Figure> {
  for (const { fund, reserve, secondReserve, required, committed } of defaultResourcesAt(close, close.date)) {
    yield ['4.1', "Own capital, used before participants' contributions", fund, reserve];
    yield ['4.1', 'Own capital, used alongside them', fund, secondReserve];
    yield ['4.1', "Participants' contributions required", fund, required];
    if (committed !== undefined) yield ['4.1', "Participants' further commitments", fund, committed];
  }
  const held = heldByClass(close, 'clearing-fund', () => true);
  yield [
    '4.1',
    "Participants' contributions held, after haircuts",
    ALL,
    sumOf(held.map(([, value]) => value)),
  ];
  for (const [kind, value] of held) yield ['4.3', 'Contributions held, after haircuts', kind, value];
}

function* stress(close: Close, year: readonly Close[]): Generator<Figure> {
  for (const fund of FUNDS) {
    const sizings = year
      .flatMap(({ date }) => close.get(clearingFunds, `${fund} ${date}`) ?? [])
      .filter(({ basis }) => basis === 'stress');
    if (sizings.length === 0) continue;
    const covers = sizings.map(({ cover }) => cover);
    yield ['4.4', 'Peak stress loss beyond margin of the groups covered', fund, peak(covers)];
    yield ['4.4', 'Mean stress loss beyond margin of the groups covered', fund, mean(covers)];
  }
}

function* margin(close: Close): Generator<Figure> {
  const balances = close.all(marginBalances);
  // To the clearing house, a non-clearing participant's own business is its agent's client business.
  const kinds = new Map(
    close.all(accounts).map((each) => [each.account, each.nonClearing ? 'customer' : each.kind]),
  );
  for (const kind of ACCOUNT_KINDS) {
    const required = balances
      .filter(({ account }) => kinds.get(account) === kind)
      .map((each) => each.requirement);
    yield ['6.1', 'Initial margin required', kind, sumOf(required)];
  }
  for (const kind of ACCOUNT_KINDS) {
    for (const [held, value] of heldByClass(close, 'margin', (account) => kinds.get(account) === kind))
      yield ['6.2', 'Initial margin held, after haircuts', `${kind}: ${held}`, value];
  }
}

/** The standard's items that the summary gives as they are, under its own names for them. */
const AS_IN_THE_STANDARD: readonly (readonly [standard: string, item: string, measure: string])[] = [
  ['6.5.2', '6.5', 'Observations'],
  ['6.5.1.1', '6.5', 'Times that margin did not cover the loss'],
  ['6.5.3', '6.5', 'Coverage achieved'],
  ['6.5.4', '6.5', 'Peak uncovered loss'],
  ['6.5.5', '6.5', 'Mean uncovered loss'],
  ['6.6.1', '6.6', 'Mean variation margin paid in on a business day'],
  ['6.7.1', '6.7', 'Most variation margin paid in on a business day'],
  ['6.8.1', '6.8', 'Most initial margin called on a business day'],
];

function* coverageAndFlows(period: Period): Generator<Figure> {
  const entries = [...backtest(period), ...dailyFlows(period)];
  for (const [standard, item, measure] of AS_IN_THE_STANDARD) {
    const { value, unit } = entries.find((each) => each.item === standard) ?? {};
    if (value !== undefined) yield [item, measure, ALL, value, unit];
  }
}

/** The standard asks for the largest five of 10 participants or more, and also the largest ten of 25 or more. */
function* concentration(
  item: string,
  what: string,
  members: number,
  amounts: Iterable<Numeric>,
): Generator<Figure> {
  const ranked = Array.from(amounts, big).sort((a, b) => b.cmp(a));
  const total = sumOf(ranked);
  for (const [largest, least] of [
    [5, 10],
    [10, 25],
  ] as const) {
    if (members < least || total.eq(0)) return;
    yield [
      item,
      `Share of ${what}`,
      `largest ${largest}`,
      percent(sumOf(ranked.slice(0, largest)), total),
      'percent',
    ];
  }
}

function* membership(close: Close): Generator<Figure> {
  const members = close.all(participants, { status: 'active' });
  yield ['18.1', 'Clearing participants', ALL, members.length, 'count'];
  for (const key of ['scope', 'type'] as const) {
    for (const [value, count] of totalsBy(
      members,
      (each) => each[key],
      () => 1,
    ))
      yield ['18.1', 'Clearing participants', `${key}: ${value}`, count, 'count'];
  }
  const margins = totalsBy(
    close.all(marginBalances),
    (each) => each.participant,
    (each) => each.requirement,
  );
  yield* concentration('18.3', 'initial margin required', members.length, margins.values());
  const funds = close.all(fundRequirements).map(({ requirement }) => requirement);
  yield* concentration('18.4', 'clearing fund required', members.length, funds);
}

/** One side only: the clearing house stands between the two sides of each contract. */
function* outstanding(close: Close): Generator<Figure> {
  for (const line of LINE_VIEWS) {
    const held = close
      .all(accounts)
      .flatMap(({ account }) => line.positionValues(close, account).map(([, value]) => value));
    if (line.tradesInLots)
      yield ['23.2', 'Open interest', line.name, sumOf(held.map(({ long }) => long)), 'count'];
    if (held.some(({ grossNotional }) => grossNotional === undefined)) continue;
    for (const currency of CURRENCIES) {
      const notionals = held
        .filter((each) => each.currency === currency)
        .map((each) => each.grossNotional ?? 0);
      if (notionals.length > 0 || (line.tradesInLots && currency === YEN))
        yield ['23.2', 'Gross notional outstanding', line.name, sumOf(notionals).div(2), currency];
    }
  }
}

/** `closes` are the ledger's up to `close`, which is the last of its quarter so far. */
export function figuresAt(close: Close, closes: readonly Close[]): Figure[] {
  const period = periodTo(close, closes);
  return [
    ...resources(close),
    ...stress(close, period.year),
    ...margin(close),
    ...coverageAndFlows(period),
    ...membership(close),
    ...outstanding(close),
  ];
}
