import { entryOf, known } from '@seisan/kernel';
import { addWeighted } from '@seisan/pricing';
import type { Blend, Source, WeightedHistory } from './exposure';
import { MarginModel } from './margin-model';
import { datesOfAll, NO_HISTORY, onDates, type PastMoves, pastMovesOf, underModel } from './past-moves';

/** Past moves that are made of several histories': a term between two others, or one history continued by another. */

const MAX_BLENDS = 20_000;
const blends = new Map<string, Blend>();

/** As a rule the same object for the same sources, so that a run works out its moves once. */
export function blendOf(all: readonly Source[]): Blend {
  const sources = all.filter(({ weight }) => weight !== 0);
  const key = JSON.stringify(sources);
  if (blends.size >= MAX_BLENDS && !blends.has(key)) blends.clear();
  return entryOf(blends, key, () => ({ key, sources }));
}

/** The two points around a term, each with its weight in a straight line between them. Beyond the ends, the end. */
export function pointsAround<Point>(
  points: readonly Point[],
  termOf: (point: Point) => number,
  term: number,
): [point: Point, weight: number][] {
  const before = points.findLast((point) => termOf(point) <= term);
  const after = points.find((point) => termOf(point) >= term);
  if (before === undefined) return after === undefined ? [] : [[after, 1]];
  if (after === undefined || termOf(after) === termOf(before)) return [[before, 1]];
  const weight = (term - termOf(before)) / (termOf(after) - termOf(before));
  return [
    [before, 1 - weight],
    [after, weight],
  ];
}

interface Derived {
  readonly from: readonly PastMoves[];
  readonly moves: PastMoves;
}

/** A month's term shortens every day, so a history that is no longer added to would gather these without end. */
const MOST_DERIVED = 256;
const derived = new WeakMap<PastMoves, Map<string, Derived>>();

/** The same object while it is made from the same moves. It goes when the first of them that has any does. */
function derive(key: string, from: readonly PastMoves[], work: () => PastMoves): PastMoves {
  const owner = from.find(({ dates }) => dates.length > 0);
  if (!owner) return known(from[0], 'a source');
  const byKey = derived.get(owner) ?? new Map<string, Derived>();
  const last = byKey.get(key);
  if (last?.from.every((each, place) => each === from[place])) return last.moves;
  if (byKey.size >= MOST_DERIVED) byKey.clear();
  const moves = work();
  derived.set(owner, byKey.set(key, { from, moves }));
  return moves;
}

/** Each day takes the history's own move if it has one, and else the stand-in's. */
function continued(model: MarginModel, own: PastMoves, standIn: PastMoves, weight: number): PastMoves {
  const dates = datesOfAll(own.dates.length > 0 ? [own, standIn] : [standIn]).dates.slice(-model.scenarios);
  const ownMoves = onDates(own.asTheyWere, own.dates, dates);
  const isOwn = onDates(new Float64Array(own.dates.length).fill(1), own.dates, dates);
  const moves = onDates(standIn.asTheyWere, standIn.dates, dates).map((move, day) =>
    isOwn[day] ? (ownMoves[day] ?? 0) : move * weight,
  );
  const count = isOwn.reduce((sum, each) => sum + each, 0);
  return {
    ...underModel(model, dates, moves),
    broken: own.broken || (standIn.broken && count < dates.length),
    until: [own.until, standIn.until]
      .filter((date) => date !== undefined)
      .sort()
      .at(-1),
    own: count,
  };
}

/** Each part is scaled before they are added, so that the sum lies between them in every scenario. */
function weightedSum(parts: readonly PastMoves[], weights: readonly number[]): PastMoves {
  const { dates, layout } = datesOfAll(parts);
  const sum = (movesIn: (part: PastMoves) => Float64Array): Float64Array => {
    const total = new Float64Array(dates.length);
    parts.forEach((part, place) =>
      addWeighted(total, onDates(movesIn(part), part.dates, dates), weights[place] ?? 0),
    );
    return total;
  };
  return {
    dates,
    layout,
    asTheyWere: sum((part) => part.asTheyWere),
    scaled: parts[0]?.scaled && sum((part) => part.scaled ?? part.asTheyWere),
    sufficient: parts.every(({ sufficient }) => sufficient),
    broken: parts.some(({ broken }) => broken),
    until: parts.flatMap(({ until }) => until ?? []).sort()[0],
    own: Math.min(...parts.map(({ own }) => own)),
  };
}

export function blendedMoves(
  { key, sources }: Blend,
  model: MarginModel,
  pastIn: (history: WeightedHistory) => PastMoves,
): PastMoves {
  const parts = sources.map(({ standIn, ...source }) => {
    const own = pastIn(source);
    const other = standIn && pastIn(standIn);
    if (!other?.dates.length) return own;
    return derive(`continued ${String(standIn?.weight)}`, [own, other], () =>
      continued(model, own, other, standIn?.weight ?? 1),
    );
  });
  const [first = pastMovesOf(NO_HISTORY, model, 'difference')] = parts;
  const weights = sources.map(({ weight }) => weight);
  const isWhole = Math.abs(weights.reduce((sum, weight) => sum + weight, 0) - 1) < 1e-12;
  if (parts.length === 0 || (isWhole && parts.every((part) => part === first))) return first;
  return derive(key, parts, () => weightedSum(parts, weights));
}
