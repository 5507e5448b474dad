import { entryOf, known } from '@seisan/kernel';
import { addWeightedSum } from '@seisan/pricing';
import type { Outcomes, RiskPosition } from './exposure';
import { lengthOf, Revaluation } from './revaluation';
import type { Simulation } from './simulation';

/** The scenarios are cut into this many slices, and only one is in memory at a time. */
const SLICES = 16;

/** Each slice is revalued in this many steps, and added up in as many. */
const PARTS = 20;

/** An exposure's profits in the slice under way. */
interface Row {
  readonly outcomes: Outcomes;
  profits: Float64Array;
}

interface Sum {
  readonly rows: readonly Row[];
  readonly units: readonly number[];
  readonly total: Float64Array;
}

const upTo = (length: number): number[] => Array.from({ length }, (_, place) => place);

function partOf<T>(items: readonly T[], part: number): T[] {
  const size = Math.ceil(items.length / PARTS);
  return items.slice(part * size, (part + 1) * size);
}

/**
 * Adds up many accounts together, a slice of the scenarios at a time, where their exposures are too many to be kept
 * revalued. Each is still revalued once, and each total is to the last bit what the account's own would be.
 */
export class SharedTotals {
  private readonly totals = new Map<string, RiskPosition[]>();
  private readonly rowOf = new Map<Outcomes, Row>();
  private readonly rows: Row[] = [];
  private readonly sums: Sum[] = [];
  private readonly steps: (() => void)[];
  private stepsDone = 0;
  /** Scenarios in a slice. */
  private width = 0;

  constructor(
    private readonly simulation: Simulation,
    accounts: readonly string[],
    holdingsOf: (account: string) => readonly RiskPosition[],
  ) {
    this.steps = [
      ...accounts.map((account) => () => this.enter(account, holdingsOf(account))),
      ...upTo(SLICES).flatMap((slice) => [
        ...upTo(PARTS).map((part) => () => this.revalue(slice, part)),
        ...upTo(PARTS).map((part) => () => this.addUp(slice, part)),
      ]),
      () => this.letGo(),
    ];
  }

  /** The work of `of`, in short steps. */
  preparations(): (() => void)[] {
    return this.steps.map((_, place) => () => this.workUntil(place + 1));
  }

  /** A few holdings with the same risk as all of an account's. */
  of(account: string): RiskPosition[] | undefined {
    this.workUntil(this.steps.length);
    return this.totals.get(account);
  }

  private workUntil(end: number): void {
    while (this.stepsDone < end) this.steps[this.stepsDone++]?.();
  }

  private enter(account: string, holdings: readonly RiskPosition[]): void {
    const totals = this.simulation.condense(holdings, (held, units) => {
      const total = new Float64Array(lengthOf(known(held[0], 'a holding')));
      this.width = Math.max(this.width, Math.ceil(total.length / SLICES));
      this.sums.push({ rows: held.map((outcomes) => this.rowFor(outcomes)), units, total });
      return total;
    });
    this.totals.set(account, totals);
  }

  private rowFor(outcomes: Outcomes): Row {
    return entryOf(this.rowOf, outcomes, () => {
      const row = { outcomes, profits: new Float64Array() };
      this.rows.push(row);
      return row;
    });
  }

  private revalue(slice: number, part: number): void {
    const from = slice * this.width;
    for (const row of partOf(this.rows, part)) {
      if (slice === 0) row.profits = new Float64Array(this.width);
      const { outcomes, profits } = row;
      if (outcomes instanceof Revaluation) outcomes.fill(profits, from);
      else profits.set(outcomes.profits.subarray(from, from + this.width));
    }
  }

  private addUp(slice: number, part: number): void {
    for (const { rows, units, total } of partOf(this.sums, part)) {
      const vectors = rows.map(({ profits }) => profits);
      addWeightedSum(total.subarray(slice * this.width, (slice + 1) * this.width), vectors, units);
    }
  }

  private letGo(): void {
    this.rowOf.clear();
    this.rows.length = this.sums.length = 0;
  }
}
