import { at, hasPassed, is, type IsoDate, reject, type TokyoTime } from '@seisan/kernel';
import { NoFields } from '../../../fields';
import { inOneUnit } from '../../../house/define';
import { defineParameter } from '../../../house/parameters/parameter';
import { defineCommand, defineEvent, type Stage, type WithCash } from '../define';
import { planRemembering } from '../netted-accounts';
import { planNetMoney, planNetSecurities } from '../netting';
import { isDueBy, openBooks } from '../obligations';
import type { NettingRun } from '../runs';

export const OPENING_NON_DVP: readonly Stage[] = [
  ...(['non-dvp', 'buy-in'] as const).map((netting): Stage => ({
    name: `remember-${netting}-accounts`,
    plan: (state) => planRemembering(state, { netting, date: state.day.businessDate }),
  })),
  {
    name: 'instruct-non-dvp-securities',
    plan: (state) => planNetSecurities(state, { netting: 'non-dvp', date: state.day.businessDate }),
  },
  {
    name: 'instruct-buy-in-securities',
    plan: (state) => planNetSecurities(state, { netting: 'buy-in', date: state.day.businessDate }),
  },
  {
    name: 'instruct-non-dvp-money',
    plan: (state) => planNetMoney(state, { netting: 'non-dvp', date: state.day.businessDate }),
  },
];

const sameDayNettingTime = defineParameter({
  name: 'same-day-netting-time',
  summary: 'The time after which same-day trades are instructed without being asked',
  rule: 'SEC-54',
  source: 'seisan',
  type: is.timeOfDay,
  initial: '15:30',
});

export const SameDayNettingBegun = defineEvent<{ date: IsoDate; round: number }>({
  type: 'SameDayNettingBegun',
  summary: 'A round of netting of same-day trades began.',
  audience: 'public',
  evolve({ cash }, round) {
    cash.sameDayRound = round;
  },
});

function hasSameDayTrades(state: WithCash): boolean {
  const books = [...openBooks(state), ...state.cash.turnover.keys()];
  return books.some((book) => isDueBy(book, 'same-day', state.day.businessDate));
}

function latestRound({ cash, day }: WithCash): Required<NettingRun> {
  const date = day.businessDate;
  return { netting: 'same-day', date, round: cash.sameDayRound?.date === date ? cash.sameDayRound.round : 0 };
}

/** SEC-54(1)1: the same-day trades that have come in since they were last netted. */
function sameDayStages(suffix: string, isDue: (state: WithCash, now: TokyoTime) => boolean): Stage[] {
  const stage = (
    name: string,
    plan: (state: WithCash, run: Required<NettingRun>) => ReturnType<Stage['plan']>,
  ): Stage => ({
    name: name + suffix,
    plan: (state, { now }) =>
      isDue(state, now) && hasSameDayTrades(state) ? plan(state, latestRound(state)) : inOneUnit(() => []),
  });
  return [
    stage('begin-same-day-netting', (_, { date, round }) =>
      inOneUnit(() => [SameDayNettingBegun({ date, round: round + 1 })]),
    ),
    stage('remember-same-day-accounts', planRemembering),
    stage('instruct-same-day-securities', planNetSecurities),
    stage('instruct-same-day-money', planNetMoney),
  ];
}

export const SAME_DAY_TIMERS = sameDayStages('', (state, now) =>
  hasPassed(at(state.day.businessDate, sameDayNettingTime.in(state)), now),
);

export const CLOSING_SAME_DAY = sameDayStages('-at-close', () => true);

export const netSameDayTrades = defineCommand({
  name: 'net-same-day-trades',
  summary: 'Instruct the same-day trades that have come in so far (SEC-54(1)1)',
  body: NoFields,
  decide: (state) =>
    hasSameDayTrades(state)
      ? []
      : reject('nothing-to-net', 'SEC-54', 'No same-day trade is waiting to be instructed.'),
  stages: sameDayStages('', () => true),
});
