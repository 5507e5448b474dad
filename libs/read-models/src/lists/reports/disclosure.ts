import { ACCOUNT_KINDS, CURRENCIES, FUNDS, isBond, YEN } from '@seisan/clearing';
import { addMonths, big, entryOf, larger, type Numeric, roundHalfUp, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { accountDays } from '../house/account-days';
import { collateral } from '../house/collateral';
import { clearingFunds, fundRequirements } from '../house/funds';
import { marginBalances } from '../house/margin';
import { accounts, participants } from '../house/membership';
import type { Close } from '../house/moment';
import { securities } from '../house/securities';
import { LINE_VIEWS } from '../product-lines';
import { coverageOver } from './coverage';
import { defaultResourcesAt } from './default-resources';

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

const peak = (values: readonly Numeric[]): Big => values.reduce<Big>(larger, big(0));
const mean = (values: readonly Numeric[]): Big => roundHalfUp(sumOf(values).div(Math.max(values.length, 1)));
const percent = (part: Numeric, whole: Numeric): Big => roundHalfUp(big(part).times(100).div(whole), 2);

function totalsBy<T>(
  items: readonly T[],
  keyOf: (item: T) => string,
  valueOf: (item: T) => Numeric,
): Map<string, Big> {
  const groups = new Map<string, Numeric[]>();
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(valueOf(item));
  return new Map([...groups.keys()].sort().map((key) => [key, sumOf(groups.get(key) ?? [])]));
}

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

function* backtesting(closes: readonly Close[], since: string): Generator<Figure> {
  const days = [...coverageOver(closes, (date) => date > since)];
  const observations = sumOf(days.map((day) => day.observations));
  if (observations.eq(0)) return;
  const exceptions = sumOf(days.map((day) => day.exceptions));
  yield ['6.5', 'Observations', ALL, observations, 'count'];
  yield ['6.5', 'Times that margin did not cover the loss', ALL, exceptions, 'count'];
  yield ['6.5', 'Coverage achieved', ALL, percent(observations.minus(exceptions), observations), 'percent'];
  yield ['6.5', 'Peak uncovered loss', ALL, peak(days.map(({ largest }) => largest))];
  const uncovered = sumOf(days.map((day) => day.uncovered));
  yield ['6.5', 'Mean uncovered loss', ALL, roundHalfUp(uncovered.div(larger(exceptions, 1)))];
}

function* dailyFlows(quarter: readonly Close[]): Generator<Figure> {
  const days = quarter.map((close) => {
    const rows = close.all(accountDays, { date: close.date });
    const paid = rows.map(({ variation = '0', currency }) =>
      larger(close.inYen(variation, currency).neg(), 0),
    );
    return { paid: roundHalfUp(sumOf(paid)), called: sumOf(rows.map(({ called }) => called ?? 0)) };
  });
  yield ['6.6', 'Mean variation margin paid in on a business day', ALL, mean(days.map(({ paid }) => paid))];
  yield ['6.7', 'Most variation margin paid in on a business day', ALL, peak(days.map(({ paid }) => paid))];
  yield ['6.8', 'Most initial margin called on a business day', ALL, peak(days.map(({ called }) => called))];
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
  const since = addMonths(close.date, -12);
  return [
    ...resources(close),
    ...stress(
      close,
      closes.filter(({ date }) => date > since),
    ),
    ...margin(close),
    ...backtesting(closes, since),
    ...dailyFlows(closes.filter(({ quarter }) => quarter === close.quarter)),
    ...membership(close),
    ...outstanding(close),
  ];
}
