import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  Optional,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { underlyingId, wholeYen } from '../../../fields';
import { nextBusinessDay } from '../../../house/day/business-days';
import { type Security, securityQuantity } from '../../../house/securities/terms';
import { refuseUnlessWholeUnits } from '../../cash/issues';
import { findJgb } from '../baskets';
import { defineCommand, type WithJgbOtc } from '../define';
import { BASKET_UNIT, FACE_UNIT } from '../legs';
import { bondAmount, latestPrice } from '../valuation';
import { type JgbOtcTrade, Parties } from './jgb-trade';
import { novate, refuseUnlessTermFits } from './novation';
import { endAmountOf } from './repo-legs';
import { jgbTradesFiled } from './trade-file';

export const jgbPrice = is.decimalBetween('1', '1000');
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

  @Field(jgbPrice, 'For ¥100 of face value. Accrued interest is added.')
  price!: Decimal;

  @Optional(is.date, 'The next business day unless given.')
  settlementDate?: IsoDate;
}

export const novateJgbTrade = defineCommand<NovateJgbTrade, JgbOtcTrade[]>({
  name: 'novate-jgb-trade',
  summary: 'Take on an outright trade in JGBs, made over the counter',
  body: NovateJgbTrade,
  roles: ['market'],
  recall: (memos, state, { tradeId }) => jgbTradesFiled(memos, state, tradeId),
  decide(state, body, { recalled }) {
    const { face, price, settlementDate: date = nextBusinessDay(state) } = body;
    const security = refuseUnlessTermFits(state, date) ?? findDeliverable(state, body, date);
    if (isRejection(security)) return security;
    const amount = decimal(bondAmount(security, price, face, date));
    const terms = {
      kind: 'outright',

      settlementDate: date,
      amount,
    } as const;
    return novate(state, { ...body, ...terms }, recalled);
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

export const novateJgbRepo = defineCommand<NovateJgbRepo, JgbOtcTrade[]>({
  name: 'novate-jgb-repo',
  summary: 'Take on both legs of a repo of one issue',
  body: NovateJgbRepo,
  roles: ['market'],
  recall: (memos, state, { tradeId }) => jgbTradesFiled(memos, state, tradeId),
  decide(state, { startDate = nextBusinessDay(state), ...repo }, { recalled }) {
    const { rate, endDate } = repo;
    const security =
      refuseUnlessTermFits(state, startDate, endDate) ?? findDeliverable(state, repo, startDate, endDate);
    if (isRejection(security)) return security;
    const term = { startDate, endDate };
    const amount = decimal(repo.amount);
    const terms = { settlementDate: startDate, amount };
    const endAmount = endAmountOf(amount, rate, term);
    return novate(state, { ...repo, kind: 'repo', ...terms, endAmount }, recalled);
  },
});

class NovateBasketRepo extends Repo {
  @Field(underlyingId, `From /v1/jgb-baskets. The amount is in units of ${BASKET_UNIT}.`)
  basket!: string;
}

export const novateBasketRepo = defineCommand<NovateBasketRepo, JgbOtcTrade[]>({
  name: 'novate-basket-repo',
  summary: 'Take on a repo whose issues are allocated afresh each day from a basket',
  body: NovateBasketRepo,
  roles: ['market'],
  recall: (memos, state, { tradeId }) => jgbTradesFiled(memos, state, tradeId),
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
    const terms = { settlementDate: startDate, amount };
    const endAmount = endAmountOf(amount, rate, term);
    return (
      refuseUnlessTermFits(state, startDate, endDate) ??
      novate(state, { ...repo, kind: 'basket-repo', ...terms, endAmount }, recalled)
    );
  },
});
