import { type Decimal, Field, is } from '@seisan/kernel';
import { defineParameter, type Parameter, type ParameterSpec } from '../parameters/parameter';
import type { Fund } from './state';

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

function termsOf(
  fund: Fund,
  rule: string,
  source: ParameterSpec<FundTerms>['source'],
  initial: FundTerms,
): Parameter<FundTerms> {
  const summary = `How the ${fund} clearing fund is sized`;
  return defineParameter({
    name: `${fund}-fund`,
    summary,
    rule,
    source,
    type: is.objectOf(FundTerms),
    initial,
  });
}

export const FUND_TERMS: Readonly<Record<Fund, Parameter<FundTerms>>> = {
  listed: termsOf('listed', 'SEC-16', 'rulebook', { minimum: '10000000', groupsCovered: 2, meanMonths: 6 }),
  commodity: termsOf('commodity', 'SEC-16', 'seisan', {
    minimum: '10000000',
    groupsCovered: 2,
    meanMonths: 6,
  }),
  swaps: termsOf('swaps', 'SEC-16', 'rulebook', { minimum: '100000000', groupsCovered: 2, meanMonths: 0 }),
  'jgb-otc': termsOf('jgb-otc', 'SEC-16', 'seisan', {
    minimum: '100000000',
    groupsCovered: 2,
    meanMonths: 0,
  }),
};
