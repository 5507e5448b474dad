import { invariant, known } from '@seisan/kernel';
import type { MarginService } from './margin/margin-service';
import type { ProductLine } from './product-line';
import type { HouseState } from './state';

/**
 * The lines that the house has been given. They are held here and not in the state, which is plain data so that it
 * can be copied for snapshots and dry runs.
 */
let given: readonly ProductLine[] | undefined;

/** For the rulebook, which calls it once as it loads. */
export function giveLines<State extends HouseState>(lines: readonly ProductLine<State>[]): void {
  invariant(given === undefined, 'the house is given its product lines once');
  given = lines;
}

/** For use while a rule runs, and not as a file loads. */
export function productLines(): readonly ProductLine[] {
  return known(given, 'the list of product lines');
}

/** The answer of the first line that has one. */
export function askLines<Answer>(ask: (line: ProductLine) => Answer | undefined): Answer | undefined {
  for (const line of productLines()) {
    const answer = ask(line);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

export function marginServices(): MarginService[] {
  return productLines().flatMap(({ margin }) => margin);
}
