/** Scenarios that are added up at once. Their profits fill one line of the processor's cache. */
const LANES = 8;

/**
 * The profits of many exposures in some scenarios, laid out for adding up large portfolios: a band of a few scenarios
 * holds every exposure, and is small enough to stay in the processor's cache while all the portfolios read it.
 */
export class ScenarioTable {
  readonly width: number;
  readonly bands: number;
  private readonly profits: Float64Array;

  /** It holds at least so many scenarios. */
  constructor(
    private readonly rows: number,
    scenarios: number,
  ) {
    this.bands = Math.ceil(scenarios / LANES);
    this.width = this.bands * LANES;
    this.profits = new Float64Array(rows * this.width);
  }

  /** Takes one for each of its scenarios. */
  setRow(row: number, profits: Float64Array): void {
    for (let band = 0; band < this.bands; band++) {
      const start = (band * this.rows + row) * LANES;
      for (let lane = 0; lane < LANES; lane++) this.profits[start + lane] = profits[band * LANES + lane] ?? 0;
    }
  }

  /** Sets one band of `total`, as far as that reaches, to the sum of `weight × row`, taken in order from zero. */
  addUp(band: number, rows: Uint32Array, weights: Float64Array, total: Float64Array): void {
    const first = band * LANES;
    if (first >= total.length) return;
    const profits = this.profits.subarray(first * this.rows, (first + LANES) * this.rows);
    let [a, b, c, d, e, f, g, h] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let next = 0; next < rows.length; next++) {
      const at = (rows[next] ?? 0) * LANES;
      const weight = weights[next] ?? 0;
      a += weight * (profits[at] ?? 0);
      b += weight * (profits[at + 1] ?? 0);
      c += weight * (profits[at + 2] ?? 0);
      d += weight * (profits[at + 3] ?? 0);
      e += weight * (profits[at + 4] ?? 0);
      f += weight * (profits[at + 5] ?? 0);
      g += weight * (profits[at + 6] ?? 0);
      h += weight * (profits[at + 7] ?? 0);
    }
    total.set([a, b, c, d, e, f, g, h].slice(0, total.length - first), first);
  }
}
