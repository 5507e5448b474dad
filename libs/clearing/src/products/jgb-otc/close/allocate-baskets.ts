import {
  big,
  type Decimal,
  decimal,
  type IsoDate,
  known,
  type Posting,
  roundUp,
  sumOf,
} from '@seisan/kernel';
import { TRANSIT } from '../../../house/books/chart';
import { businessDaysAfter, nextBusinessDay } from '../../../house/day/business-days';
import { planFor } from '../../../house/define';
import { closeToday } from '../../../house/market-data/prices';
import { defineEvent, type Stage, type WithJgbOtc } from '../define';
import {
  BASKET_UNIT,
  basketAsset,
  basketIn,
  FACE_UNIT,
  giveUp,
  type Leg,
  legsByAccount,
  takeOn,
  times,
} from '../legs';
import { collateralLegs, couponLegs, type Term } from '../trades/repo-legs';
import { bondAmount, issueNamed, latestPrices } from '../valuation';

interface BasketAllocation extends Term {
  readonly account: string;
  readonly basket: string;
  /** Yen that it has lent overnight. Negative, like `face`, for the repo's seller. */
  readonly amount: Decimal;
  readonly instrument: string;
  readonly face: Decimal;
}

export const BasketAllocated = defineEvent<BasketAllocation>({
  type: 'BasketAllocated',
  summary: 'An issue was allocated to a basket repo.',
  subjects: ({ account }) => [`account:${account}`],
});

function comingNight(state: WithJgbOtc): Term {
  const startDate = nextBusinessDay(state);
  return { startDate, endDate: businessDaysAfter(state, startDate, 1) };
}

/** The first in the basket that has today's price and is outstanding all the night. */
export function issueToAllocate(state: WithJgbOtc, basket: string): string | undefined {
  const { startDate, endDate } = comingNight(state);
  return state.jgbOtc.baskets.get(basket)?.issues.find((instrument) => {
    const { issueDate = startDate, maturity = endDate } = issueNamed(state, instrument);
    return issueDate <= startDate && endDate < maturity && (closeToday(state, instrument) ?? 0) >= 1;
  });
}

interface Due {
  readonly account: string;
  readonly basket: string;
  readonly legs: readonly Leg[];
}

export function basketsDueBy(state: WithJgbOtc, date: IsoDate): Due[] {
  return [...legsByAccount(state)].flatMap(([account, all]) => {
    const due = all.filter((leg) => leg.date <= date);
    return [...new Set(due.flatMap((leg) => basketIn(leg) ?? []))].map((basket) => ({
      account,
      basket,
      legs: due.filter((leg) => basketIn(leg) === basket),
    }));
  });
}

/**
 * A basket is delivered as an issue for one night. The next day that issue comes back (the unwind) and the basket
 * falls due again (the rewind), unless the repo's end cancels it. Their money cancels out, and so is not posted.
 */
export const allocateBaskets: Stage = {
  name: 'allocate-jgb-baskets',
  plan(state) {
    const night = comingNight(state);
    return planFor(
      basketsDueBy(state, night.startDate),
      ({ account, basket }) => `${account} ${basket}`,
      ({ account, basket, legs }) => {
        const instrument = known(issueToAllocate(state, basket), `an issue of ${basket}`);
        const security = issueNamed(state, instrument);
        const least = bondAmount(security, latestPrices(state)(instrument), FACE_UNIT, night.startDate);
        const unitFace = roundUp(big(BASKET_UNIT).div(least)).times(FACE_UNIT);
        const amount = decimal(sumOf(legs.map((leg) => leg.amount)));
        const units = big(amount).div(BASKET_UNIT);
        const issueLegs = times(
          [...collateralLegs(instrument, unitFace, night), ...couponLegs(state, security, unitFace, night)],
          units,
        );
        const rewind = { date: night.endDate, asset: basketAsset(basket), amount };
        return [
          BasketAllocated(
            { account, basket, ...night, amount, instrument, face: decimal(unitFace.times(units)) },
            [
              ...giveUp(account, legs),
              ...takeOn(account, [rewind, ...issueLegs]),
              ...times(issueLegs, -1)
                .filter((leg) => leg.coupon && leg.amount !== '0')
                .map((leg): Posting => [...TRANSIT, leg.asset, leg.amount]),
            ],
          ),
        ];
      },
    );
  },
};
