import { big, entryOf } from '@seisan/kernel';
import type { CurveScenarios, PriceChanges } from '@seisan/pricing';
import type Big from 'big.js';
import type { SwapCurrency } from '../conventions';
import { opposite, type Swap, type SwapTerms } from '../terms';
import { type Flow, type Flows, type Legs, periodKey, plus, STEPS_IN_ONE } from '../valuation/flows';
import type { Valuation } from '../valuation/valuation';

/** Some swaps of one currency, in that currency. */
interface SwapResults {
  /** Today, and not rounded. */
  readonly value: Big;
  /** In each scenario. */
  readonly profits: Float64Array;
}

/**
 * A period's profit is cut to a whole number of these parts of a yen or a dollar. Sums of whole numbers are
 * exact, so results built up swap by swap are to the last digit those built afresh after a restart.
 */
const PARTS = 1024;

/** So that the second side of an application finds the first's. Each takes 16 bytes a scenario. */
const PERIODS_KEPT = 128;

interface Totals {
  readonly value: Big;
  readonly parts: Float64Array;
}

interface AccountResults {
  /** In every currency, as they were last seen. */
  swaps: readonly Swap[];
  readonly flows: Flows;
  totals: Totals;
  /** The last change that was worked out from these totals. An application that is cleared makes just that one. */
  tried?: { readonly changes: Flows; readonly totals: Totals };
}

function areSame(a: Flows, b: Flows): boolean {
  return (
    a.size === b.size &&
    [...a].every(
      ([key, { notional, fixed }]) => b.get(key)?.notional === notional && b.get(key)?.fixed === fixed,
    )
  );
}

/** The swaps to add to one list to make another. New swaps come last, so most of it is passed over unread. */
function differenceOf(before: readonly Swap[], after: readonly Swap[]): SwapTerms[] {
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  const [was, is] = [new Set(before.slice(same)), new Set(after.slice(same))];
  return [
    ...[...is].filter((swap) => !was.has(swap)),
    ...[...was].filter((swap) => !is.has(swap)).map(opposite),
  ];
}

/** Takes one period's profit on some legs out of each scenario's total, and puts in its profit on others. */
function replaceProfits(
  parts: Float64Array,
  { floating, annuity }: PriceChanges,
  before: Legs,
  after: Legs,
): void {
  const notionalBefore = Number(before.notional) * PARTS;
  const notionalAfter = Number(after.notional) * PARTS;
  const fixedBefore = (Number(before.fixed) / STEPS_IN_ONE) * PARTS;
  const fixedAfter = (Number(after.fixed) / STEPS_IN_ONE) * PARTS;
  for (let scenario = 0; scenario < parts.length; scenario++) {
    const onNotional = floating[scenario] ?? 0;
    const onFixed = annuity[scenario] ?? 0;
    const was = Math.trunc(notionalBefore * onNotional - fixedBefore * onFixed);
    parts[scenario] =
      (parts[scenario] ?? 0) - was + Math.trunc(notionalAfter * onNotional - fixedAfter * onFixed);
  }
}

/** Each account's results on one set of scenario curves. A change to an account costs only that change's revaluation. */
export class ScenarioBook {
  private readonly accounts = new Map<string, AccountResults>();
  private readonly recentPeriods = new Map<number, PriceChanges>();

  constructor(
    private readonly currency: SwapCurrency,
    private readonly valuation: Valuation,
    private readonly curves: CurveScenarios,
  ) {}

  /** `held` are all the account's swaps as they now stand. `supposed` ones are added to the answer, and not kept. */
  resultsOf(account: string, held: readonly Swap[], supposed: readonly SwapTerms[]): SwapResults {
    const { value, parts } = this.after(this.caughtUp(account, held), this.valuation.flowsOf(supposed));
    const profits = new Float64Array(parts.length);
    for (let scenario = 0; scenario < parts.length; scenario++)
      profits[scenario] = (parts[scenario] ?? 0) / PARTS;
    return { value, profits };
  }

  /** Compares the swaps themselves with those last seen, so it cannot miss a change. */
  private caughtUp(account: string, held: readonly Swap[]): AccountResults {
    const results = entryOf(this.accounts, account, (): AccountResults => {
      const totals = { value: big(0), parts: new Float64Array(this.curves.count) };
      return { swaps: [], flows: new Map(), totals };
    });
    const changes = this.valuation.flowsOf(
      differenceOf(results.swaps, held).filter(({ currency }) => currency === this.currency),
    );
    results.swaps = held;
    if (changes.size === 0) return results;

    results.totals = this.after(results, changes);
    results.tried = undefined;
    for (const [key, change] of changes) results.flows.set(key, plus(change, results.flows.get(key)));
    return results;
  }

  private after(results: AccountResults, changes: Flows): Totals {
    const { totals, tried, flows } = results;
    if (changes.size === 0) return totals;
    if (tried && areSame(tried.changes, changes)) return tried.totals;

    const parts = totals.parts.slice();
    for (const [key, change] of changes) {
      const before = flows.get(key) ?? { notional: 0n, fixed: 0n };
      replaceProfits(parts, this.changesIn(change), before, plus(change, before));
    }
    const value = totals.value.plus(this.valuation.worthOf(changes.values()));
    results.tried = { changes, totals: { value, parts } };
    return results.tried.totals;
  }

  private changesIn({ period }: Flow): PriceChanges {
    const { recentPeriods, curves } = this;
    return entryOf(recentPeriods, periodKey(period), () => {
      const [oldest] = recentPeriods.size < PERIODS_KEPT ? [] : recentPeriods;
      if (oldest) recentPeriods.delete(oldest[0]);
      const changes = oldest?.[1] ?? {
        floating: new Float64Array(curves.count),
        annuity: new Float64Array(curves.count),
      };
      curves.changesIn(this.valuation.placed(period), changes);
      return changes;
    });
  }
}
