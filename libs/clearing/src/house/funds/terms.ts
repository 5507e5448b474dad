import { type Decimal, Field, is } from '@seisan/kernel';
import { nextBusinessDay } from '../day/business-days';
import { defineParameter, type Parameter } from '../parameters/parameter';
import { ALL_FUNDS, type Edition, EDITIONS, forEachFund, type Fund, FUNDS, WATERFALLS } from '../services';
import type { HouseState } from '../state';

/** How far back cover figures and requirements are kept. */
export const MONTHS_KEPT = 12;

export class FundTerms {
  @Field(is.matching(/^(0|[1-9]\d{0,17})$/, 'whole yen, as a string', '10000000'), 'Of each participant.')
  minimum!: Decimal;

  @Field(is.integer(1, 10), 'It covers the default of this many groups of affiliates.')
  groupsCovered!: number;

  @Field(
    is.integer(0, MONTHS_KEPT),
    "It is at least the mean of this many months' cover figures; 0 for no mean.",
  )
  meanMonths!: number;
}

export const FUND_TERMS: Readonly<Record<Fund, Parameter<FundTerms>>> = forEachFund(
  ({ source, ...initial }, fund) =>
    defineParameter({
      name: `${fund}-fund`,
      summary: `How the ${fund} clearing fund is sized`,
      rule: 'SEC-16',
      source,
      type: is.objectOf(FundTerms),
      initial,
    }),
);

export const securitiesWaterfall = defineParameter<Edition>({
  name: 'securities-waterfall',
  summary:
    "Which securities waterfall applies. Under `present`, survivors' funds are drawn on and their special charge is capped",
  rule: 'SEC-79',
  source: 'rulebook',
  type: is.oneOf(EDITIONS),
  initial: '2011',
});

/** Those that a close sizes and calls. They follow the next day's edition, whose defaults will look back to them. */
export function fundsInForce(state: HouseState): readonly Fund[] {
  if (securitiesWaterfall.in(state, nextBusinessDay(state)) !== 'present') return FUNDS;
  return ALL_FUNDS.filter((fund) => fund !== WATERFALLS.securities.fund);
}
