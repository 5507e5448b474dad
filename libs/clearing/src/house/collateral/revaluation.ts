import { type Decimal, decimal, Field, is, type IsoDate, isRejection } from '@seisan/kernel';
import { NoFields } from '../../fields';
import type { Routine } from '../day/routine';
import { defineCommand, defineEvent, planFor, type Stage } from '../define';
import { redeemDeposits } from '../open-business/deposit-income';
import { findSecurity } from '../securities/terms';
import { callsAfter } from './cover';
import { poolKey, poolsHoldingMoreThanYen } from './deposits';
import { CollateralRevalued } from './events';
import { RulingOnIssue } from './exclusions';
import { reviewFlags } from './flags';
import { noticesOf, poolAfter } from './pool-change';
import { SPLITTING_DEPOSITS } from './split-deposits';

function revaluation(name: string): Stage {
  return {
    name,
    plan: (state) =>
      planFor(poolsHoldingMoreThanYen(state), poolKey, (pool) => {
        const change = poolAfter(state, pool);
        if (!change.holdings) return [];
        return [CollateralRevalued(change), ...noticesOf(state, change), ...callsAfter(state, change)];
      }),
  };
}

/** For any command after which collateral may be worth something else. It records only what has changed. */
export const REVALUATION: readonly Stage[] = [revaluation('revalue-collateral'), reviewFlags];

/** Each day has its own prices from its opening. The close takes in whatever has been corrected since. */
export const collateralRoutine: Routine = {
  opening: [...SPLITTING_DEPOSITS, redeemDeposits, ...REVALUATION],
  closing: [revaluation('revalue-collateral-at-close')],
};

export const revalueCollateral = defineCommand({
  name: 'revalue-collateral',
  summary: 'Value all collateral again now, as after a late price or a change of rating',
  body: NoFields,
  decide: () => [],
  stages: REVALUATION,
});

class SetCollateralPrice extends RulingOnIssue {
  @Field(is.positiveDecimal, "In place of the market's, and before the schedule's rate.")
  price!: Decimal;
}

export const CollateralPriceSet = defineEvent<SetCollateralPrice & { readonly date: IsoDate }>({
  type: 'CollateralPriceSet',
  summary: "The clearing house set an issue's price as collateral after a sharp move.",
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ collateral }, { instrument, date, price }) {
    collateral.extraordinaryPrices.set(instrument, { date, price });
  },
});

export const setCollateralPrice = defineCommand({
  name: 'set-collateral-price',
  summary: "Change a security's price as collateral at once, after a sharp move in the market (SEC-16(4))",
  body: SetCollateralPrice,
  decide(state, body) {
    const security = findSecurity(state, body.instrument);
    if (isRejection(security)) return security;
    return [CollateralPriceSet({ ...body, price: decimal(body.price), date: state.day.businessDate })];
  },
  stages: REVALUATION,
});
