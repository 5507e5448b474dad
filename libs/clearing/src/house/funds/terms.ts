import { type Decimal, Field, is } from '@seisan/kernel';
import { defineParameter, type Parameter } from '../parameters/parameter';
import { forEachFund, type Fund } from '../services';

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
