import { big, type Decimal, decimal, Field, is, truncate } from '@seisan/kernel';
import { clusteredTest, kupiecTest, type TestedDay } from '@seisan/pricing';

/** The last is never given. It stays for the programs that were written to expect it. */
const VERDICTS = ['consistent', 'too-many-breaches', 'fewer-breaches-than-allowed'] as const;
const SIGNIFICANCE = 0.025;

export const DEFAULT_CONFIDENCE = '99';
export const confidence = is.decimalBetween('50', '99.99');

export class CoverVerdict {
  @Field(is.unsignedDecimal, 'Percent of the trials with no breach, truncated.') cover!: Decimal;
  @Field(confidence, 'The cover that it is tested against.') confidence!: Decimal;
  @Field(is.unsignedDecimal, "Kupiec's likelihood ratio.") kupiec!: Decimal;
  @Field(is.unsignedDecimal, 'The chance of so many breaches or more, if the cover is as promised.')
  pValue!: Decimal;
  @Field(is.oneOf(VERDICTS), 'One-sided, at the 2.5% level: too few breaches is no failure.')
  verdict!: (typeof VERDICTS)[number];
}

export class AccountsVerdict extends CoverVerdict {
  @Field(is.count, 'One for each account and close.') trials!: number;
  @Field(is.count) breaches!: number;
  @Field(is.count, 'What the trials count for in the p-value, since breaches come in bunches.')
  independentTrials!: number;
}

const chanceOfBreach = (target: Decimal): number => 1 - Number(target) / 100;

const verdictOn = (pValue: number): Pick<CoverVerdict, 'pValue' | 'verdict'> => ({
  pValue: decimal(pValue.toFixed(6)),
  verdict: pValue < SIGNIFICANCE ? 'too-many-breaches' : 'consistent',
});

/** Of one position, tried day after day. There must be a trial. `target` is in percent. */
export function judgeCover(trials: number, breaches: number, target: Decimal): CoverVerdict {
  const { statistic, pValue } = kupiecTest(trials, breaches, chanceOfBreach(target));
  return {
    cover: decimal(
      truncate(
        big(trials - breaches)
          .times(100)
          .div(trials),
        2,
      ),
    ),
    confidence: target,
    kupiec: decimal(statistic.toFixed(4)),
    ...verdictOn(pValue),
  };
}

/** Of many accounts, tried on the same days. Kupiec's ratio is still given, but it overstates the evidence. */
export function judgeAccounts(days: readonly TestedDay[], target: Decimal): AccountsVerdict {
  const trials = days.reduce((sum, day) => sum + day.trials, 0);
  const breaches = days.reduce((sum, day) => sum + day.breaches, 0);
  const { independentTrials, pValue } = clusteredTest(days, chanceOfBreach(target));
  return {
    trials,
    breaches,
    independentTrials,
    ...judgeCover(trials, breaches, target),
    ...verdictOn(pValue),
  };
}
