import { big, type Decimal, decimal, Field, is, isRejection, negate, Optional, reject } from '@seisan/kernel';
import { accountId, instrumentId, lots, participantId } from '../../../fields';
import { caseSubjects } from '../../../house/defaults/case';
import { findDefaulterAccounts, refuseIfUnderAuction } from '../../../house/defaults/defaulter-accounts';
import {
  houseAccountOf,
  participantNamed,
  refuseUnlessAbleToClear,
  refuseUnlessQualified,
} from '../../../house/membership/members';
import { type Side, SIDES } from '../../../house/trades/sides';
import { carryContractValue, type Consideration, considerationFor, premiumPostings } from '../consideration';
import { defineCommand, defineEvent } from '../define';
import { lotsPosting } from '../positions';
import {
  findSeries,
  productOf,
  refuseUnlessOnTick,
  refuseUnlessValidPrice,
  tradingHasEnded,
} from '../series';
import { serviceOf } from '../service-of';
import { realisePremium } from './listed-lots';

export class Hedge {
  @Field(participantId) defaulter!: string;
  @Optional(accountId, "The defaulter's account that is hedged; its house account unless given.")
  account?: string;
  @Field(accountId, "A survivor's account, which takes the other side.") counterparty!: string;
}

class HedgePositions extends Hedge {
  @Field(instrumentId) instrument!: string;
  @Field(is.oneOf(SIDES), "The defaulter's side.") side!: Side;
  @Field(lots) quantity!: number;
  @Field(is.signedDecimal) price!: Decimal;
}

interface HedgeTrade extends Consideration {
  readonly defaulter: string;
  readonly instrument: string;
  readonly buyer: string;
  readonly seller: string;
  readonly quantity: number;
  readonly price: Decimal;
}

export const PositionsHedged = defineEvent<HedgeTrade>({
  type: 'PositionsHedged',
  summary: "A defaulter's positions were hedged with a survivor.",
  subjects: (hedge) => [...caseSubjects(hedge), `instrument:${hedge.instrument}`],
  redact: ({ buyer, seller, ...hedge }, owns) => ({
    ...hedge,
    ...(owns(buyer) && { buyer }),
    ...(owns(seller) && { seller }),
  }),
  evolve: (state, hedge) => carryContractValue(state, hedge, hedge.buyer, hedge.seller),
});

export const hedgePositions = defineCommand({
  name: 'hedge-positions',
  summary:
    "Trade a future or an option for a defaulter's account, to hedge it until the close-out (SEC-76(8))",
  body: HedgePositions,
  decide(state, request) {
    const {
      defaulter,
      account = houseAccountOf(defaulter),
      counterparty,
      instrument,
      side,
      quantity,
    } = request;
    const accounts = findDefaulterAccounts(state, { defaulter, account });
    const series = isRejection(accounts) ? accounts : findSeries(state, instrument);
    if (isRejection(series)) return series;
    if (tradingHasEnded(state, series)) {
      const { lastTradingDay } = series;
      return reject('trading-has-ended', 'SEC-46', `${instrument} last traded on ${lastTradingDay}.`, {
        lastTradingDay,
      });
    }
    const price = big(request.price);
    const { qualification } = productOf(series);
    // A loss is shared among those qualified for the service, who were listed on the day of the default.
    const refusal =
      refuseUnlessQualified(participantNamed(state, defaulter), qualification) ??
      refuseUnlessValidPrice(series, price) ??
      refuseUnlessOnTick(series, price) ??
      refuseUnlessAbleToClear(state, counterparty, qualification) ??
      refuseIfUnderAuction(state, defaulter, [account], [serviceOf(state, account, series)]);
    if (refusal) return refusal;

    const [buyer, seller] = side === 'buy' ? [account, counterparty] : [counterparty, account];
    const consideration = considerationFor(series, price, quantity);
    const { premium = '0' } = consideration;
    return [
      PositionsHedged(
        { defaulter, instrument, buyer, seller, quantity, price: decimal(price), ...consideration },
        [
          lotsPosting(buyer, instrument, 'buy', quantity),
          lotsPosting(seller, instrument, 'sell', quantity),
          ...premiumPostings(series, consideration, buyer, seller),
        ],
      ),
      ...realisePremium(state, account, series, side === 'buy' ? negate(premium) : premium),
    ];
  },
});
