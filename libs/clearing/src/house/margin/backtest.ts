import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  OWN_RULE,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { CLOSES_KEPT } from '../market-data/prices';
import type { History, Quote } from '../market-data/state';
import { CoverVerdict, DEFAULT_CONFIDENCE, judgeCover } from './cover-verdict';
import { linearExposure, type MovesBy } from './model/exposure';
import type { MarginModel } from './model/margin-model';
import { moveEndingAt } from './model/past-moves';
import { Simulation } from './model/simulation';

const SIDES = { long: 1, short: -1 } as const;
const MAX_BREACHES_SHOWN = 1000;

/** So large a position that rounding its margin up to the yen covers nothing more. */
const YEN_PER_POINT = 1_000_000;

class Breach {
  @Field(is.date, 'The close at which the margin was set.') date!: IsoDate;
  @Field(is.unsignedDecimal, 'In points.') margin!: Decimal;
  @Field(is.unsignedDecimal, "In points, over the model's horizon.") loss!: Decimal;
}

export class Backtest extends CoverVerdict {
  @Field(is.oneOf(['long', 'short'])) side!: keyof typeof SIDES;
  @Field(is.date, 'The first close tested.') from!: IsoDate;
  @Field(is.date, 'The last.') to!: IsoDate;
  @Field(is.count) days!: number;
  @Field(is.count, 'Closes left out, with too little history before them or a break after.') skipped!: number;
  @Field(is.count, 'Days on which the loss was more than the margin.') breaches!: number;

  @Field(is.listOf(is.objectOf(Breach), 0, MAX_BREACHES_SHOWN), 'The latest, oldest first.')
  breachDays!: Breach[];
}

export interface BacktestTerms {
  readonly from?: IsoDate;
  readonly to?: IsoDate;
  readonly movesBy?: MovesBy;
  readonly confidence?: Decimal;
}

/** In points. */
interface Trial {
  readonly date: IsoDate;
  readonly change: number;
  readonly margin: Readonly<Record<keyof typeof SIDES, number>>;
}

/** Margins a future as the close of that day would have, from nothing but what a ledger would then have held. */
function trialAt(history: History, place: number, model: MarginModel, movesBy: MovesBy): Trial | undefined {
  const end = place + model.horizonDays;
  const [date, level, later] = [history.dates[place], history.closes[place], history.closes[end]];
  if (date === undefined || level === undefined || later === undefined) return undefined;
  if (Number.isNaN(moveEndingAt(history, end, model.horizonDays, movesBy))) return undefined;

  const start = Math.max(place + 1 - CLOSES_KEPT, 0);
  const past = {
    dates: history.dates.slice(start, place + 1),
    closes: history.closes.slice(start, place + 1),
  };
  const simulation = new Simulation(model, { today: date, stressScenarios: [], historyOf: () => past });
  const exposure = linearExposure({ factor: 'tested', movesBy, level }, YEN_PER_POINT);
  if (!simulation.revaluationOf(exposure).dates) return undefined;
  const marginOf = (units: number): number =>
    Number(simulation.riskOf([{ position: 'tested', exposure, units }]).amount) / YEN_PER_POINT;
  return {
    date,
    change: later - level,
    margin: { long: marginOf(SIDES.long), short: marginOf(SIDES.short) },
  };
}

const toPlaces = (value: number, places: number): Decimal => decimal(value.toFixed(places));

function judge(
  trials: readonly Trial[],
  side: keyof typeof SIDES,
  target: Decimal,
): Omit<Backtest, 'from' | 'to' | 'skipped'> {
  const breachDays = trials
    .map(({ date, change, margin }) => ({
      date,
      margin: toPlaces(margin[side], 6),
      loss: toPlaces(-SIDES[side] * change, 6),
    }))
    .filter(({ margin, loss }) => big(loss).gt(margin));
  const [days, breaches] = [trials.length, breachDays.length];
  return {
    side,
    days,
    breaches,
    ...judgeCover(days, breaches, target),
    breachDays: breachDays.slice(-MAX_BREACHES_SHOWN),
  };
}

/** Sets each day's margin against the move that followed, long and short. The closes are oldest first. */
export function backtest(
  closes: readonly Quote[],
  model: MarginModel,
  terms: BacktestTerms = {},
): Backtest[] | Rejection {
  const { from, to, movesBy = 'log-return', confidence: target = DEFAULT_CONFIDENCE } = terms;
  const history = { dates: closes.map(({ date }) => date), closes: closes.map(({ price }) => Number(price)) };
  const attempts = history.dates
    .slice(0, -model.horizonDays)
    .flatMap((date, place) =>
      date < (from ?? date) || date > (to ?? date) ? [] : [trialAt(history, place, model, movesBy)],
    );
  const trials = attempts.filter((trial) => trial !== undefined);
  const [first, last] = [trials[0], trials.at(-1)];
  if (!first || !last) {
    const needed = model.scenarios + 2 * model.horizonDays;
    const detail = `No day can be tested: each needs ${model.scenarios} moves before it and ${model.horizonDays} closes after.`;
    return reject('history-too-short', OWN_RULE, detail, { closes: closes.length, needed, from, to });
  }
  const period = { from: first.date, to: last.date, skipped: attempts.length - trials.length };
  return (['long', 'short'] as const).map((side) => ({ ...period, ...judge(trials, side, target) }));
}
