import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  negate,
  Optional,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { underlyingId, wholeYen } from '../../../fields';
import { YEN } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { type Security, securityQuantity } from '../../../house/securities/terms';
import { refuseUnlessWholeUnits } from '../../cash/issues';
import { findJgb } from '../baskets';
import { defineCommand, type WithJgbOtc } from '../define';
import { BASKET_UNIT, basketAsset, FACE_UNIT } from '../legs';
import { bondAmount, latestPrice } from '../valuation';
import { novate, Parties, recallTradeId, refuseUnlessTermFits } from './novation';
import { cashLegs, collateralLegs, couponLegs, endAmountOf } from './repo-legs';

export const repoRate = is.decimalBetween('-20', '20');

/** An issue that can be marked from today, and delivered on its last day. */
function findDeliverable(
  state: WithJgbOtc,
  { instrument, face }: { instrument: string; face: number },
  first: IsoDate,
  last = first,
): Security | Rejection {
  const security = findJgb(state, instrument);
  if (isRejection(security)) return security;
  const { issueDate = first, maturity = last } = security;
  if (first < issueDate || last >= maturity) {
    const detail = `${instrument} can be delivered only from its issue until the day before it matures, on ${maturity}.`;
    return reject('issue-not-outstanding', OWN_RULE, detail, { instrument, maturity });
  }
  if (latestPrice(state, instrument) === undefined) {
    return reject('price-missing', OWN_RULE, `${instrument} has never been priced.`, {
      missing: [instrument],
    });
  }
  return refuseUnlessWholeUnits({ instrument, tradingUnit: FACE_UNIT }, face) ?? security;
}

class NovateJgbTrade extends Parties {
  @Field(underlyingId, 'A registered JGB that has a price.')
  instrument!: string;

  @Field(securityQuantity, `In units of ${FACE_UNIT}.`)
  face!: number;

  @Field(is.decimalBetween('1', '1000'), 'For ¥100 of face value. Accrued interest is added.')
  price!: Decimal;

  @Optional(is.date, 'The next business day unless given.')
  settlementDate?: IsoDate;
}

export const novateJgbTrade = defineCommand<NovateJgbTrade, boolean>({
  name: 'novate-jgb-trade',
  summary: 'Take on an outright trade in JGBs, made over the counter',
  body: NovateJgbTrade,
  roles: ['market'],
  recall: recallTradeId,
  decide(state, body, { recalled }) {
    const { instrument, face, price, settlementDate: date = nextBusinessDay(state) } = body;
    const security = refuseUnlessTermFits(state, date) ?? findDeliverable(state, body, date);
    if (isRejection(security)) return security;
    const amount = decimal(bondAmount(security, price, face, date));
    const legs = [
      { date, asset: instrument, amount: String(face) },
      { date, asset: YEN, amount: negate(amount) },
    ];
    const terms = {
      kind: 'outright',
      tradeDate: state.day.businessDate,
      settlementDate: date,
      amount,
    } as const;
    return novate(state, { ...body, ...terms }, legs, recalled);
  },
});

class Repo extends Parties {
  @Field(wholeYen, 'What the buyer pays at the start.')
  amount!: Decimal;

  @Field(repoRate, 'Percent a year, Act/365.')
  rate!: Decimal;

  @Optional(is.date, 'The next business day unless given.')
  startDate?: IsoDate;

  @Field(is.date)
  endDate!: IsoDate;
}

class NovateJgbRepo extends Repo {
  @Field(underlyingId, 'A registered JGB that has a price.')
  instrument!: string;

  @Field(securityQuantity, `In units of ${FACE_UNIT}.`)
  face!: number;
}

export const novateJgbRepo = defineCommand<NovateJgbRepo, boolean>({
  name: 'novate-jgb-repo',
  summary: 'Take on both legs of a repo of one issue',
  body: NovateJgbRepo,
  roles: ['market'],
  recall: recallTradeId,
  decide(state, { startDate = nextBusinessDay(state), ...repo }, { recalled }) {
    const { instrument, face, rate, endDate } = repo;
    const security =
      refuseUnlessTermFits(state, startDate, endDate) ?? findDeliverable(state, repo, startDate, endDate);
    if (isRejection(security)) return security;
    const term = { startDate, endDate };
    const amount = decimal(repo.amount);
    const legs = [
      ...collateralLegs(instrument, face, term),
      ...cashLegs(amount, rate, term),
      ...couponLegs(state, security, face, term),
    ];
    const terms = { tradeDate: state.day.businessDate, settlementDate: startDate, amount };
    const endAmount = endAmountOf(amount, rate, term);
    return novate(state, { ...repo, kind: 'repo', ...terms, endAmount }, legs, recalled);
  },
});

class NovateBasketRepo extends Repo {
  @Field(underlyingId, `From /v1/jgb-baskets. The amount is in units of ${BASKET_UNIT}.`)
  basket!: string;
}

export const novateBasketRepo = defineCommand<NovateBasketRepo, boolean>({
  name: 'novate-basket-repo',
  summary: 'Take on a repo whose issues are allocated afresh each day from a basket',
  body: NovateBasketRepo,
  roles: ['market'],
  recall: recallTradeId,
  decide(state, { startDate = nextBusinessDay(state), ...repo }, { recalled }) {
    const { basket, rate, endDate } = repo;
    if (!state.jgbOtc.baskets.has(basket)) {
      return reject('unknown-basket', OWN_RULE, `There is no basket ${basket}.`, { basket });
    }
    const amount = decimal(repo.amount);
    if (!big(amount).mod(BASKET_UNIT).eq(0)) {
      const detail = `A basket repo is in units of ¥${BASKET_UNIT}, and ${amount} is not a whole number of them.`;
      return reject('not-whole-units', OWN_RULE, detail, { basket, amount, tradingUnit: BASKET_UNIT });
    }
    const term = { startDate, endDate };
    const legs = [...collateralLegs(basketAsset(basket), amount, term), ...cashLegs(amount, rate, term)];
    const terms = { tradeDate: state.day.businessDate, settlementDate: startDate, amount };
    const endAmount = endAmountOf(amount, rate, term);
    return (
      refuseUnlessTermFits(state, startDate, endDate) ??
      novate(state, { ...repo, kind: 'basket-repo', ...terms, endAmount }, legs, recalled)
    );
  },
});
