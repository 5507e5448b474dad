import {
  add,
  addMonths,
  big,
  type Decimal,
  type Decision,
  entryOf,
  Field,
  is,
  type IsoDate,
  type Memos,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { accountId, tradeId } from '../../../fields';
import { isOpenOn, nextBusinessDay } from '../../../house/day/business-days';
import { refuseUnlessAbleToClear } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import { defineEvent, type WithJgbOtc } from '../define';
import { giveUp, type Leg, legsOf, netted, takeOn, times } from '../legs';
import { JGB_OTC, type Turnover } from '../state';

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

export const JGB_TRADE_KINDS = ['outright', 'repo', 'basket-repo'] as const;

export class Parties {
  @Field(tradeId, "The matching system's own, unique within its day.")
  tradeId!: string;

  @Field(accountId, 'The netting account that gets the bonds; in a repo, at its start.')
  buyer!: string;

  @Field(accountId)
  seller!: string;
}

interface JgbOtcTrade extends Parties {
  readonly kind: (typeof JGB_TRADE_KINDS)[number];
  readonly tradeDate: IsoDate;
  readonly instrument?: string;
  readonly basket?: string;
  readonly face?: number;
  readonly price?: Decimal;
  /** Percent a year. */
  readonly rate?: Decimal;
  /** The day on which the buyer pays `amount`, in yen. */
  readonly settlementDate: IsoDate;
  readonly amount: Decimal;
  /** The day on which a repo's seller pays `endAmount`. */
  readonly endDate?: IsoDate;
  readonly endAmount?: Decimal;
}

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

const tradeKey = (id: string): string => `j ${id}`;

export function recallTradeId(memos: Memos, { day }: WithJgbOtc, trade: Parties): boolean {
  return memos.get(day.businessDate, tradeKey(trade.tradeId)) !== undefined;
}

export const JgbOtcTradeNovated = defineEvent<JgbOtcTrade>({
  type: 'JgbOtcTradeNovated',
  summary: 'An OTC JGB trade or repo became two contracts with the clearing house.',
  subjects: ({ tradeId }) => [`jgb-otc-trade:${tradeId}`],
  redact: ({ buyer, seller, ...trade }, owns) => ({
    ...trade,
    ...(owns(buyer) && { buyer }),
    ...(owns(seller) && { seller }),
  }),
  evolve(state, { buyer, seller, instrument, settlementDate, amount, endDate, endAmount = '0' }) {
    for (const sides of [[buyer, seller] as const, [seller, buyer] as const]) {
      addTurnover(state, sides, settlementDate, amount, instrument);
      if (endDate !== undefined) addTurnover(state, sides, endDate, endAmount, instrument);
    }
  },
  memos: ({ tradeDate, tradeId }) => [{ day: tradeDate, key: tradeKey(tradeId), value: true }],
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

/** The clearing house becomes seller to the buyer, whose legs these are, and buyer to the seller. */
export function novate(
  state: WithJgbOtc,
  trade: JgbOtcTrade,
  legs: readonly Leg[],
  idIsTaken: boolean,
): Decision {
  const { tradeId, tradeDate, buyer, seller } = trade;
  if (idIsTaken) {
    const detail = `OTC JGB trade ${tradeId} has already been novated on ${tradeDate}.`;
    return reject('duplicate-trade', OWN_RULE, detail, { tradeId, tradeDate });
  }
  if (buyer === seller) {
    return reject('same-account', OWN_RULE, `${buyer} cannot trade with itself.`, { account: buyer });
  }
  return (
    refuseUnlessAbleToClear(state, buyer, JGB_OTC) ??
    refuseUnlessAbleToClear(state, seller, JGB_OTC) ??
    refuseUnlessRoom(state, buyer, legs) ??
    refuseUnlessRoom(state, seller, times(legs, -1)) ?? [
      JgbOtcTradeNovated(trade, [...takeOn(buyer, legs), ...giveUp(seller, legs)]),
    ]
  );
}
