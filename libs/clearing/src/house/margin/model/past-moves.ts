import { dayNumber, entryOf, type IsoDate } from '@seisan/kernel';
import { scaledToCurrentVolatility } from '@seisan/pricing';
import type { History } from '../../market-data/state';
import type { MovesBy } from './exposure';
import type { MarginModel } from './margin-model';

/** Calendar days between two closes. Tokyo's longest closure, in 2019, made eleven. */
export const LONGEST_BREAK_DAYS = 14;

/** A history's latest moves, oldest first: as many as the model replays, or all that there are. */
export interface PastMoves {
  /** The day on which each ended. */
  readonly dates: readonly IsoDate[];
  /** The dates as one text, so that two factors with the same days are quickly seen to have them. */
  readonly layout: string;
  readonly asTheyWere: Float64Array;
  /** At today's volatility, if the model scales. Too few to be `sufficient` are left as they were. */
  readonly scaled?: Float64Array;
  /** There are enough of them, and the price did move. */
  readonly sufficient: boolean;
  /** Some were left out: they spanned a break in the history, or a price that has no logarithm. */
  readonly broken: boolean;
  /** The day of the latest close. */
  readonly until?: IsoDate;
  /** How many are the history's own, and not a stand-in's. */
  readonly own: number;
}

export const NO_HISTORY: History = { dates: [], closes: [] };

/** Histories share their dates, and reading one is the slowest part of finding a move. */
const dayNumbers = new Map<IsoDate, number>();

function dayOf(date: IsoDate = ''): number {
  return dayNumbers.get(date) ?? entryOf(dayNumbers, date, () => dayNumber(date));
}

/** NaN if it would span a break in the history, or needs the logarithm of a price of zero or less. */
export function moveEndingAt(
  { dates, closes }: History,
  end: number,
  horizonDays: number,
  movesBy: MovesBy,
): number {
  const start = end - horizonDays;
  if (dayOf(dates[end]) - dayOf(dates[start]) > LONGEST_BREAK_DAYS) {
    for (let place = start; place < end; place++) {
      if (dayOf(dates[place + 1]) - dayOf(dates[place]) > LONGEST_BREAK_DAYS) return NaN;
    }
  }
  const from = closes[start] ?? NaN;
  const to = closes[end] ?? NaN;
  if (movesBy === 'difference') return to - from;
  return from > 0 && to > 0 ? Math.log(to / from) : NaN;
}

const MAX_LAYOUTS = 64;
const layouts = new Map<string, Pick<PastMoves, 'dates' | 'layout'>>();

/** Most factors have the same days, which are then held once and compared at a glance. */
export function layoutOf(dates: readonly IsoDate[]): Pick<PastMoves, 'dates' | 'layout'> {
  const layout = dates.join();
  if (layouts.size >= MAX_LAYOUTS && !layouts.has(layout)) layouts.clear();
  return entryOf(layouts, layout, () => ({ dates, layout }));
}

/** Judges whether some moves are enough for a model, and scales them as it asks. */
export function underModel(
  { scenarios, decay }: MarginModel,
  dates: readonly IsoDate[],
  asTheyWere: Float64Array,
): Omit<PastMoves, 'broken' | 'until' | 'own'> {
  const sufficient = asTheyWere.length === scenarios && asTheyWere.some((move) => move !== 0);
  const scale = (): Float64Array =>
    sufficient ? scaledToCurrentVolatility(asTheyWere, Number(decay)) : asTheyWere;
  return { ...layoutOf(dates), asTheyWere, scaled: decay ? scale() : undefined, sufficient };
}

function readMoves(history: History, model: MarginModel, movesBy: MovesBy): PastMoves {
  const dates: IsoDate[] = [];
  const found: number[] = [];
  let broken = false;
  for (
    let end = history.dates.length - 1;
    end >= model.horizonDays && found.length < model.scenarios;
    end--
  ) {
    const move = moveEndingAt(history, end, model.horizonDays, movesBy);
    if (Number.isNaN(move)) {
      broken = true;
    } else {
      found.push(move);
      dates.push(history.dates[end] ?? '');
    }
  }
  const origin = { broken, until: history.dates.at(-1), own: found.length };
  return { ...underModel(model, dates.reverse(), new Float64Array(found.reverse())), ...origin };
}

const remembered = new WeakMap<History, Map<string, PastMoves>>();

/** The same object for the same history, which is replaced whenever a close is added to it. */
export function pastMovesOf(history: History, model: MarginModel, movesBy: MovesBy): PastMoves {
  const readings = remembered.get(history) ?? new Map<string, PastMoves>();
  remembered.set(history, readings);
  const key = `${model.scenarios} ${model.horizonDays} ${model.decay ?? ''} ${movesBy}`;
  return entryOf(readings, key, () => readMoves(history, model, movesBy));
}

/** Restates values held by one list of dates by another, with 0 for a day not held. Both lists are in order. */
export function onDates(
  values: Float64Array,
  held: readonly IsoDate[],
  wanted: readonly IsoDate[],
): Float64Array {
  if (held === wanted) return values;
  const restated = new Float64Array(wanted.length);
  let from = 0;
  wanted.forEach((date, place) => {
    while ((held[from] ?? date) < date) from++;
    if (held[from] === date) restated[place] = values[from] ?? 0;
  });
  return restated;
}

/** The days of some moves together, and their layout. */
export function datesOfAll(pasts: readonly PastMoves[]): Pick<PastMoves, 'dates' | 'layout'> {
  const [first] = pasts;
  if (first && pasts.every(({ layout }) => layout === first.layout))
    return { dates: first.dates, layout: first.layout };
  return layoutOf([...new Set(pasts.flatMap(({ dates }) => dates))].sort());
}
