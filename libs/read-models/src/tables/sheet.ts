import { add, addToTotal, type Decimal, type RunningTotal } from '@seisan/kernel';
import type { Stretch } from './contents';
import type { Run } from './runs';

/** One owner's balances that are not zero, as sorted lines of `asset book amount`. A movement has the same form. */
export type Sheet = readonly string[];

export const amountIn = (line: string): Decimal => line.slice(line.lastIndexOf(' ') + 1);

/** The index of the first line that does not sort before a text. */
export function seek(sheet: Sheet, text: string): number {
  let [low, high] = [0, sheet.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sheet[middle] ?? '') < text) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function amountAt(sheet: Sheet, place: string): Decimal {
  const line = sheet[seek(sheet, place)];
  return line?.startsWith(place) ? amountIn(line) : '0';
}

/** What some movements add to one balance. */
export interface Change {
  /** `asset book `, which sorts among lines as the line does. */
  readonly place: string;
  total: RunningTotal;
}

/** In the order of their places. Every movement is read here once, so the lines are not taken apart first. */
export function changesIn(runs: Iterable<Run>, { after, last }: Stretch): Change[] {
  const changes = new Map<string, Change>();
  for (const run of runs) {
    const { lines } = run;
    const isWithin = run.last <= last && parseInt(lines) > after;
    for (let start = 0, end; (end = lines.indexOf('\n', start)) >= 0; start = end + 1) {
      const [space, cut] = [lines.indexOf(' ', start), lines.lastIndexOf(' ', end) + 1];
      const position = isWithin ? last : Number(lines.slice(start, space));
      if (position <= after || position > last) continue;
      const place = lines.slice(space + 1, cut);
      let change = changes.get(place);
      if (!change) changes.set(place, (change = { place, total: 0 }));
      change.total = addToTotal(change.total, lines.slice(cut, end));
    }
  }
  return [...changes.values()].sort((a, b) => (a.place < b.place ? -1 : 1));
}

export function afterChanges(sheet: Sheet, changes: readonly Change[]): Sheet {
  if (changes.length === 0) return sheet;
  const merged: string[] = [];
  let next = 0;
  for (const { place, total } of changes) {
    let line = sheet[next];
    for (; line !== undefined && line < place; line = sheet[++next]) merged.push(line);
    let amount = String(total);
    if (line?.startsWith(place)) {
      amount = add(line.slice(place.length), amount);
      next++;
    }
    if (amount !== '0') merged.push(place + amount);
  }
  return merged.concat(sheet.slice(next));
}
