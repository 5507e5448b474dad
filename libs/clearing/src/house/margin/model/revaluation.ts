import type { IsoDate } from '@seisan/kernel';
import type { Basis, Exposure, Outcomes } from './exposure';

/** One factor's past moves, as they were and then as scaled. All that rests on the factor shares them. */
export interface Replay {
  readonly moves: Float64Array;
  /** `e` to the power of each. */
  readonly growths: Float64Array;
}

/** What is kept of whole revaluations, over all ledgers in the thread: some 5,000 under the listed model. */
export const MAX_BYTES_KEPT = 96 * 2 ** 20;

interface Shelf {
  profits?: Float64Array;
}

/** Oldest first. What nothing else needs is not held on to. */
const shelves = new Set<{ readonly shelf: WeakRef<Shelf>; readonly bytes: number }>();
let bytesKept = 0;

function keep(shelf: Shelf, profits: Float64Array): void {
  bytesKept += profits.byteLength;
  for (const oldest of shelves) {
    if (bytesKept <= MAX_BYTES_KEPT) break;
    shelves.delete(oldest);
    bytesKept -= oldest.bytes;
    const emptied = oldest.shelf.deref();
    if (emptied) emptied.profits = undefined;
  }
  shelf.profits = profits;
  shelves.add({ shelf: new WeakRef(shelf), bytes: profits.byteLength });
}

/** One unit of an exposure in every scenario. A past move is revalued when asked for, with the same result each time. */
export class Revaluation implements Outcomes {
  readonly factors: readonly string[];
  readonly dates?: readonly IsoDate[];
  readonly fewDates?: readonly IsoDate[];
  readonly layout: string;
  readonly length: number;
  private readonly shelf: Shelf = { profits: undefined };

  constructor(
    private readonly exposure: Exposure,
    { factors, dates, fewDates, layout }: Basis,
    private readonly replay: Replay,
    /** As many as the moves. An exposure with no volatility disregards them. */
    private readonly volatilityGrowths: Float64Array,
    /** Yen, in the scenarios that follow the past moves: any steps of a scan, and each stress scenario. */
    private readonly others: readonly number[],
  ) {
    this.factors = factors;
    this.dates = dates;
    this.fewDates = fewDates;
    this.layout = layout;
    this.length = replay.moves.length + others.length;
  }

  /** Yen, in the order of `Outcomes.profits`. Past the end there is none. */
  profitIn(place: number): number {
    const { moves, growths } = this.replay;
    if (place >= moves.length) return this.others[place - moves.length] ?? 0;
    const { profits } = this.shelf;
    if (profits) return profits[place] ?? 0;
    return this.exposure.profitAt(moves[place] ?? 0, growths[place] ?? 1, this.volatilityGrowths[place] ?? 1);
  }

  /** Revalues as many scenarios as there is room for, from one place on. */
  fill(profits: Float64Array, from: number): void {
    const { exposure, volatilityGrowths, others } = this;
    const { moves, growths } = this.replay;
    const end = Math.min(from + profits.length, this.length);
    const endOfPast = Math.min(end, moves.length);
    let place = from;
    for (; place < endOfPast; place++) {
      const volatilityGrowth = volatilityGrowths[place] ?? 1;
      profits[place - from] = exposure.profitAt(moves[place] ?? 0, growths[place] ?? 1, volatilityGrowth);
    }
    for (; place < end; place++) profits[place - from] = others[place - moves.length] ?? 0;
  }

  get profits(): Float64Array {
    return this.whole();
  }

  /** Every scenario's, which are kept until later ones need the room. */
  whole(): Float64Array {
    if (this.shelf.profits) return this.shelf.profits;
    const whole = new Float64Array(this.length);
    this.fill(whole, 0);
    keep(this.shelf, whole);
    return whole;
  }
}

/** How many scenarios there are, without revaluing any. */
export function lengthOf(outcomes: Outcomes): number {
  return outcomes instanceof Revaluation ? outcomes.length : outcomes.profits.length;
}

/** Yen in one scenario, without revaluing the rest. Past the end there is none. */
export function profitIn(outcomes: Outcomes, place: number): number {
  return outcomes instanceof Revaluation ? outcomes.profitIn(place) : (outcomes.profits[place] ?? 0);
}
