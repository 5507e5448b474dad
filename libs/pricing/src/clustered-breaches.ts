/** One day's test of many accounts. */
export interface TestedDay {
  readonly trials: number;
  readonly breaches: number;
}

export interface ClusteredTest {
  /** How many independent trials would say as much as these do. */
  readonly independentTrials: number;
  /** One-sided: the chance of at least this many breaches. */
  readonly pValue: number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The binomial chance of `least` breaches or more. Terms are kept as logarithms, since the first can underflow. */
function chanceOfAtLeast(least: number, trials: number, chance: number): number {
  let [fewer, logTerm] = [0, trials * Math.log(1 - chance)];
  for (let count = 0; count < least; count++) {
    fewer += Math.exp(logTerm);
    logTerm += Math.log(((trials - count) / (count + 1)) * (chance / (1 - chance)));
  }
  return Math.max(1 - fewer, 0);
}

/**
 * The design effect: how many times more the count of breaches varies than it would among independent trials.
 * Neighbouring days share a day's move, so their covariance counts too.
 */
function bunching(days: readonly TestedDay[], trials: number, rate: number): number {
  if (rate === 0) return 1;
  // Nothing varies that could be measured, so all of a day's accounts are taken to move as one.
  if (days.length === 1 || rate === 1) return trials / days.length;
  const excesses = days.map((day) => day.breaches - day.trials * rate);
  const withinDays = sum(excesses.map((excess) => excess ** 2));
  const betweenDays = sum(excesses.map((excess, index) => excess * (excesses[index + 1] ?? 0)));
  const variance = ((withinDays + 2 * Math.max(betweenDays, 0)) * days.length) / (days.length - 1);
  return Math.min(Math.max(variance / (trials * rate * (1 - rate)), 1), trials);
}

/**
 * Could these breaches come from this chance of one, given that one market move breaches many accounts at once?
 * Both counts are divided by the design effect, and put to the exact binomial test. `days` are in order.
 */
export function clusteredTest(days: readonly TestedDay[], chance: number): ClusteredTest {
  const trials = sum(days.map((day) => day.trials));
  const rate = sum(days.map((day) => day.breaches)) / trials;
  const independentTrials = Math.round(trials / bunching(days, trials, rate));
  const breaches = independentTrials * rate;
  // The count is seldom whole, so its chance is interpolated between those of its neighbours, in logarithms.
  const part = breaches % 1;
  const chanceOf = (least: number): number => chanceOfAtLeast(least, independentTrials, chance);
  const pValue = chanceOf(Math.floor(breaches)) ** (1 - part) * chanceOf(Math.ceil(breaches)) ** part;
  return { independentTrials, pValue };
}
