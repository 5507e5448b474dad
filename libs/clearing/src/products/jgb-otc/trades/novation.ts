import {
  add,
  addMonths,
  big,
  type Decimal,
  type Decision,
  entryOf,
  is,
  type IsoDate,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { isOpenOn, nextBusinessDay, refuseUnlessOpenDay } from '../../../house/day/business-days';
import { refuseUnlessAbleToClear } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import { withoutCounterparty } from '../../../house/trades/sides';
import { defineEvent, type WithJgbOtc } from '../define';
import { giveUp, type Leg, legsOf, netted, takeOn, times } from '../legs';
import { JGB_OTC, type Turnover } from '../state';
import { type JgbOtcTrade, Parties } from './jgb-trade';
import { legsOfTrade } from './repo-legs';
import { fileJgbTrade } from './trade-file';

const longestTerm = defineParameter({
  name: 'jgb-otc-longest-term',
  summary: 'Months from the open day within which every leg of an OTC JGB trade must settle',
  rule: OWN_RULE,
  source: 'seisan',
  type: is.integer(1, 24),
  initial: 12,
});

/** These keep an account's close-out within one commit, and each net quantity exact. */
const MAX_LEGS = 1000;
const MAX_NET = 1e15;

function addTurnover(
  { jgbOtc }: WithJgbOtc,
  [account, other]: readonly [string, string],
  date: IsoDate,
  amount: Decimal,
  instrument?: string,
): void {
  const days = entryOf(jgbOtc.turnover, account, () => new Map<string, Turnover>());
  const turnover = entryOf(days, `${date} ${instrument ?? ''}`, (): Turnover => ({
    date,
    instrument,
    total: '0',
    withTrusts: new Map(),
  }));
  turnover.total = add(turnover.total, amount);
  if (jgbOtc.trustAccounts.has(other))
    turnover.withTrusts.set(other, add(turnover.withTrusts.get(other) ?? '0', amount));
}

/** A day that has closed is counted no longer. */
export function countTurnover(state: WithJgbOtc, trade: JgbOtcTrade): void {
  const { buyer, seller, instrument, settlementDate, amount, endDate, endAmount = '0' } = trade;
  const today = state.day.businessDate;
  for (const sides of [[buyer, seller] as const, [seller, buyer] as const]) {
    if (settlementDate >= today) addTurnover(state, sides, settlementDate, amount, instrument);
    if (endDate !== undefined && endDate >= today) addTurnover(state, sides, endDate, endAmount, instrument);
  }
}

export const JgbOtcTradeNovated = defineEvent<JgbOtcTrade>({
  type: 'JgbOtcTradeNovated',
  summary: 'An OTC JGB trade or repo became two contracts with the clearing house.',
  subjects: ({ tradeId }) => [`jgb-otc-trade:${tradeId}`],
  redact: withoutCounterparty,
  evolve: countTurnover,
  memos: (trade) => [fileJgbTrade(trade, 'novated')],
});

function refuseUnlessSettlementDay(state: WithJgbOtc, date: IsoDate): Rejection | undefined {
  const earliest = nextBusinessDay(state);
  const latest = addMonths(state.day.businessDate, longestTerm.in(state));
  if (earliest <= date && date <= latest && isOpenOn(state, date)) return undefined;
  const detail = `An OTC JGB trade settles on a business day from ${earliest} to ${latest}, and not on ${date}.`;
  return reject('not-a-settlement-day', OWN_RULE, detail, { date, earliest, latest });
}

export function refuseUnlessTermFits(
  state: WithJgbOtc,
  start: IsoDate,
  end?: IsoDate,
): Rejection | undefined {
  if (end !== undefined && end <= start) {
    const detail = `A repo that starts on ${start} cannot end on ${end}.`;
    return reject('repo-ends-too-soon', OWN_RULE, detail, { startDate: start, endDate: end });
  }
  return refuseUnlessSettlementDay(state, start) ?? refuseUnlessSettlementDay(state, end ?? start);
}

function refuseUnlessRoom(state: WithJgbOtc, account: string, added: readonly Leg[]): Rejection | undefined {
  const before = legsOf(state, account);
  const after = netted([...before, ...added]);
  const tooMany = after.length > Math.max(MAX_LEGS, before.length);
  if (!tooMany && after.every(({ amount }) => big(amount).abs().lte(MAX_NET))) return undefined;
  const detail = `A netting account holds at most ${MAX_LEGS} obligations, of at most ${MAX_NET} each.`;
  return reject('position-too-large', OWN_RULE, detail, { account });
}

export function refuseUnlessAbleToTake(
  state: WithJgbOtc,
  { buyer, seller }: Parties,
  legs: readonly Leg[],
): Rejection | undefined {
  return (
    refuseUnlessAbleToClear(state, buyer, JGB_OTC) ??
    refuseUnlessAbleToClear(state, seller, JGB_OTC) ??
    refuseUnlessRoom(state, buyer, legs) ??
    refuseUnlessRoom(state, seller, times(legs, -1))
  );
}

type Reported = Omit<JgbOtcTrade, 'tradeDate'> & Parties;

/** Not the settlement day, which a report need not give, nor an amount that follows from that. */
const TELLING_TERMS = [
  'kind',
  'buyer',
  'seller',
  'instrument',
  'basket',
  'face',
  'price',
  'rate',
  'endDate',
] as const;

function isRepeatOf(reported: Reported, earlier: JgbOtcTrade): boolean {
  const sameAmount = reported.kind === 'outright' || reported.amount === earlier.amount;
  return (
    reported.tradeDate === undefined &&
    sameAmount &&
    TELLING_TERMS.every((term) => reported[term] === earlier[term])
  );
}

/** The clearing house becomes seller to the buyer, and buyer to the seller. `namesakes` are recent trades with its id. */
export function novate(state: WithJgbOtc, reported: Reported, namesakes: readonly JgbOtcTrade[]): Decision {
  const { tradeId, tradeDate = state.day.businessDate, buyer, seller } = reported;
  const wrongDay = refuseUnlessOpenDay(state, tradeDate);
  if (wrongDay) return wrongDay;
  const earlier = namesakes.find((each) => each.tradeDate === tradeDate || isRepeatOf(reported, each));
  if (earlier) {
    const detail = `OTC JGB trade ${tradeId} has already been novated on ${earlier.tradeDate}.`;
    return reject('duplicate-trade', OWN_RULE, detail, { tradeId, tradeDate: earlier.tradeDate });
  }
  if (buyer === seller) {
    return reject('same-account', OWN_RULE, `${buyer} cannot trade with itself.`, { account: buyer });
  }
  const trade = { ...reported, tradeDate };
  const legs = legsOfTrade(state, trade);
  return (
    refuseUnlessAbleToTake(state, trade, legs) ?? [
      JgbOtcTradeNovated(trade, [...takeOn(buyer, legs), ...giveUp(seller, legs)]),
    ]
  );
}
