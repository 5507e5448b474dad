import { add, type Decimal, Field, is, isRejection, negate, Optional, reject } from '@seisan/kernel';
import { accountId, instrumentId, lots } from '../../fields';
import { collateralValueOf } from '../collateral/deposits';
import { defineInquiry } from '../define';
import { MAX_PRICES_PER_COMMAND, SeriesPrice, UnderlyingPrice } from '../market-data/quoted-prices';
import { findAccount } from '../membership/members';
import { type Side, SIDES } from '../trades/sides';
import { refuseUnlessRecordable } from './intraday-prices';
import { requirementOf } from './margin-calls';
import { Assessment, MarginRun } from './margin-run';

const MAX_TRADES = 1000;

class Trade {
  @Field(instrumentId)
  instrument!: string;

  @Field(is.oneOf(SIDES))
  side!: Side;

  @Field(lots)
  quantity!: number;

  @Optional(is.signedDecimal, 'Needed only for an instrument that has never had a price.')
  price?: Decimal;
}

class WhatIf {
  @Field(accountId)
  account!: string;

  @Optional(is.listOf(is.objectOf(Trade), 0, MAX_TRADES), 'Without any, the account as it now stands.')
  trades?: Trade[];

  @Optional(is.listOf(is.objectOf(UnderlyingPrice), 0, 500), 'In place of the latest.')
  underlyings?: UnderlyingPrice[];

  @Optional(is.listOf(is.objectOf(SeriesPrice), 0, MAX_PRICES_PER_COMMAND), 'In place of the latest.')
  prices?: SeriesPrice[];
}

class Answer extends Assessment {
  @Field(is.unsignedDecimal, 'Yen: the requirement now in force.') lastAssessed!: Decimal;
  @Field(is.unsignedDecimal, 'The yen value of what is deposited as margin.') collateral!: Decimal;
  @Field(is.signedDecimal, 'Collateral less requirement; negative for a shortfall.') excess!: Decimal;
}

export const whatIf = defineInquiry({
  name: 'what-if',
  summary: 'The margin that an account would need after some trades, at the latest prices',
  input: WhatIf,
  output: Answer,
  roles: ['participant', 'auditor', 'regulator'],
  isAbout: ({ account }) => account,
  answer(state, { account, trades = [], underlyings = [], prices = [] }, context) {
    const found = findAccount(state, account);
    const given = { underlyings, prices };
    const refusal = isRejection(found) ? found : refuseUnlessRecordable(state, given, context);
    if (refusal) return refusal;

    const supposed = trades.map(({ instrument, side, quantity, price }) => ({
      instrument,
      units: side === 'buy' ? quantity : -quantity,
      price,
    }));
    const run = new MarginRun(state, 'what-if', given, supposed);
    for (const { instrument, price } of trades) {
      if (!run.clears(instrument)) {
        const detail = `${instrument} is not cleared, or has expired.`;
        return reject('unknown-instrument', 'SEC-3', detail, { instrument });
      }
      const unfit = price && refuseUnlessRecordable(state, { prices: [{ instrument, price }] }, context);
      if (unfit) return unfit;
    }
    const unpriced = run.refuseIfUnpriced([account]);
    if (unpriced) return unpriced;

    const assessment = run.assess(account);
    const collateral = collateralValueOf(state, account, 'margin');
    const excess = add(collateral, negate(assessment.requirement));
    return { ...assessment, lastAssessed: requirementOf(state, account), collateral, excess };
  },
});
