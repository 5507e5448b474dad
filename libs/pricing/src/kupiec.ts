import { normalCdf } from './normal-distribution';

export interface KupiecTest {
  /** The likelihood ratio. It is chi-squared with one degree of freedom if the model is right. */
  readonly statistic: number;
  /** One-sided: the chance of at least this many breaches. Too few is no evidence against a margin. */
  readonly pValue: number;
}

function logLikelihood(trials: number, breaches: number, chance: number): number {
  const term = (count: number, probability: number): number =>
    count === 0 ? 0 : count * Math.log(probability);
  return term(breaches, chance) + term(trials - breaches, 1 - chance);
}

/** Kupiec's 1995 test of the proportion of failures: could this many breaches come from this chance of one? */
export function kupiecTest(trials: number, breaches: number, chance: number): KupiecTest {
  const ratio = logLikelihood(trials, breaches, breaches / trials) - logLikelihood(trials, breaches, chance);
  const statistic = Math.max(2 * ratio, 0);
  const excess = Math.sign(breaches - trials * chance) * Math.sqrt(statistic);
  return { statistic, pValue: normalCdf(-excess) };
}
