import {
  add,
  type Decimal,
  decimal,
  isRejection,
  malformed,
  type Memos,
  negate,
  type Rejection,
  sumOf,
} from '@seisan/kernel';
import { YEN } from '../../../house/books/chart';
import { businessDaysAfter, nextBusinessDay } from '../../../house/day/business-days';
import {
  blockedBy,
  type Correctable,
  type CorrectableTerms,
  refuseUnlessAllActive,
  type TradeRestatement,
} from '../../../house/trades/correctable';
import { withoutCounterparty } from '../../../house/trades/sides';
import { refuseUnlessWholeUnits } from '../../cash/issues';
import { defineEvent, type WithJgbOtc } from '../define';
import { BASKET_UNIT, FACE_UNIT, giveUp, netted, takeOn, times } from '../legs';
import { JGB_OTC } from '../state';
import { bondAmount, issueNamed } from '../valuation';
import { jgbPrice, repoRate } from './commands';
import type { JgbOtcTrade } from './jgb-trade';
import { countTurnover, refuseUnlessAbleToTake } from './novation';
import { endAmountOf, legsOfTrade } from './repo-legs';
import { type FiledJgbTrade, fileJgbTrade, jgbTradesFiled, restatedJgbTrade } from './trade-file';

/** The name that tells an OTC JGB trade from a market's with the same id. */
const MARKET = 'JGB-OTC';

export const JgbOtcTradeRestated = defineEvent<
  FiledJgbTrade & { readonly was: Pick<JgbOtcTrade, 'amount' | 'endAmount'> }
>({
  type: 'JgbOtcTradeRestated',
  summary: 'The legs of a cancelled or corrected OTC JGB trade or repo were put right.',
  subjects: ({ tradeId, buyer, seller }) => [
    `jgb-otc-trade:${tradeId}`,
    `account:${buyer}`,
    `account:${seller}`,
  ],
  redact: withoutCounterparty,
  evolve(state, { was, cancelled, ...trade }) {
    const change = (name: keyof typeof was): Decimal =>
      add(cancelled ? '0' : (trade[name] ?? '0'), negate(was[name] ?? '0'));
    countTurnover(state, { ...trade, amount: change('amount'), endAmount: change('endAmount') });
  },
  memos: ({ was, ...trade }) => [fileJgbTrade(trade, 'restated')],
});

function termsOfTrade({ cancelled, price, rate = '0', face, amount }: FiledJgbTrade): CorrectableTerms {
  return { price: price ?? rate, quantity: cancelled ? 0 : (face ?? Number(amount)) };
}

export function jgbTradesToCorrect(memos: Memos, state: WithJgbOtc, tradeId: string): Correctable[] {
  return jgbTradesFiled(memos, state, tradeId).map((novated) => {
    const trade = restatedJgbTrade(memos, novated) ?? novated;
    const restate = (terms: CorrectableTerms): TradeRestatement | Rejection =>
      restateJgbTrade(state, trade, terms);
    return {
      tradeId,
      market: MARKET,
      service: JGB_OTC,
      instrument: trade.instrument ?? trade.basket ?? '',
      tradeDate: trade.tradeDate,
      ...termsOfTrade(trade),
      restate,
    };
  });
}

function findCorrected(
  state: WithJgbOtc,
  trade: JgbOtcTrade,
  { price, quantity }: CorrectableTerms,
): JgbOtcTrade | Rejection {
  const { kind, instrument, settlementDate: startDate, endDate = startDate } = trade;
  const priceType = kind === 'outright' ? jgbPrice : repoRate;
  if (!priceType.accepts(price))
    return malformed([{ field: 'price', message: `must be ${priceType.expects}` }]);
  const units =
    instrument === undefined
      ? { instrument: trade.basket ?? '', tradingUnit: BASKET_UNIT }
      : { instrument, tradingUnit: FACE_UNIT };
  const refusal = refuseUnlessWholeUnits(units, quantity);
  if (refusal) return refusal;
  if (instrument !== undefined && kind === 'outright') {
    const amount = decimal(bondAmount(issueNamed(state, instrument), price, quantity, startDate));
    return { ...trade, price, face: quantity, amount };
  }
  const sized =
    instrument === undefined ? { ...trade, amount: String(quantity) } : { ...trade, face: quantity };
  return { ...sized, rate: price, endAmount: endAmountOf(sized.amount, price, { startDate, endDate }) };
}

function restateJgbTrade(
  state: WithJgbOtc,
  trade: JgbOtcTrade,
  terms: CorrectableTerms,
): TradeRestatement | Rejection {
  const { tradeId, buyer, seller, amount, endAmount, settlementDate } = trade;
  const cancelled = terms.quantity === 0 || undefined;
  const corrected =
    refuseUnlessAllActive(state, [buyer, seller]) ?? (cancelled ? trade : findCorrected(state, trade, terms));
  if (isRejection(corrected)) return corrected;

  const changed = netted([
    ...times(legsOfTrade(state, trade), -1),
    ...(cancelled ? [] : legsOfTrade(state, corrected)),
  ]);
  // Each close instructs the next day's legs. What it has instructed in yen can be made up a day later.
  const today = state.day.businessDate;
  if (changed.some(({ asset, date }) => asset !== YEN && businessDaysAfter(state, date, 0) <= today)) {
    const detail = `The bonds of trade ${tradeId} have been instructed for ${settlementDate}. Only its price or rate can be corrected now.`;
    return blockedBy('settlement', detail, { settlementDate });
  }
  const next = nextBusinessDay(state);
  const legs = netted(
    changed.map((leg) => ({ ...leg, date: leg.date < next ? next : businessDaysAfter(state, leg.date, 0) })),
  );
  const refusal =
    terms.quantity > termsOfTrade(trade).quantity ? refuseUnlessAbleToTake(state, trade, legs) : undefined;
  if (refusal) return refusal;

  const yen = decimal(sumOf(legs.filter(({ asset }) => asset === YEN).map((leg) => leg.amount)));
  const postings = [...takeOn(buyer, legs), ...giveUp(seller, legs)];
  return {
    events: [JgbOtcTradeRestated({ ...corrected, cancelled, was: { amount, endAmount } }, postings)],
    differences: [
      { account: buyer, currency: YEN, amount: yen },
      { account: seller, currency: YEN, amount: negate(yen) },
    ],
  };
}
