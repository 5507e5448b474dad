import { known } from '@seisan/kernel';
import { ScenarioTable } from '@seisan/pricing';
import type { Outcomes, RiskPosition } from './exposure';
import { lengthOf, Revaluation } from './revaluation';
import type { Simulation } from './simulation';

/** The scenarios are cut into this many slices, and only one is in memory at a time. */
const SLICES = 16;

/** Each slice is revalued in this many steps, and added up in as many. */
const PARTS = 20;

/** Part of an account: the rows of the table that it holds, and how many units of each. */
interface Sum {
  readonly rows: Uint32Array;
  readonly units: Float64Array;
  readonly total: Float64Array;
}

const upTo = (length: number): number[] => Array.from({ length }, (_, place) => place);

/** The places, among so many, that fall in one part. */
function partOf(count: number, part: number): number[] {
  const size = Math.ceil(count / PARTS);
  return upTo(Math.min(size, count - part * size)).map((place) => part * size + place);
}

/**
 * Adds up many accounts together, a slice of the scenarios at a time, where their exposures are too many to be kept
 * revalued. Each is still revalued once, and each total is to the last bit what the account's own would be.
 */
export class SharedTotals {
  private readonly totals = new Map<string, RiskPosition[]>();
  private readonly rowOf = new Map<Outcomes, number>();
  private readonly rows: Outcomes[] = [];
  private readonly sums: Sum[] = [];
  private readonly steps: (() => void)[];
  private stepsDone = 0;
  /** The most scenarios that any account has. */
  private scenarios = 0;
  /** Of the slice under way. */
  private table?: ScenarioTable;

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

  /** Gives exposures their rows now, in this order. Accounts that hold them in the same order are added up sooner. */
  prepare(held: readonly Pick<RiskPosition, 'exposure'>[]): void {
    for (const each of held) this.rowFor(this.simulation.outcomesIn(each));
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
      this.scenarios = Math.max(this.scenarios, total.length);
      const rows = new Uint32Array(held.map((outcomes) => this.rowFor(outcomes)));
      this.sums.push({ rows, units: new Float64Array(units), total });
      return total;
    });
    this.totals.set(account, totals);
  }

  private rowFor(outcomes: Outcomes): number {
    let row = this.rowOf.get(outcomes);
    if (row === undefined) this.rowOf.set(outcomes, (row = this.rows.push(outcomes) - 1));
    return row;
  }

  private revalue(slice: number, part: number): void {
    const table = (this.table ??= new ScenarioTable(this.rows.length, Math.ceil(this.scenarios / SLICES)));
    const from = slice * table.width;
    const profits = new Float64Array(table.width);
    for (const row of partOf(this.rows.length, part)) {
      const outcomes = known(this.rows[row], 'an exposure');
      if (outcomes instanceof Revaluation) outcomes.fill(profits, from);
      else profits.set(outcomes.profits.subarray(from, from + table.width));
      table.setRow(row, profits);
    }
  }

  private addUp(slice: number, part: number): void {
    const table = known(this.table, 'a revalued slice');
    for (const band of partOf(table.bands, part)) {
      for (const { rows, units, total } of this.sums)
        table.addUp(band, rows, units, total.subarray(slice * table.width));
    }
  }

  private letGo(): void {
    this.rowOf.clear();
    this.rows.length = this.sums.length = 0;
    this.table = undefined;
  }
}
