import {
  big,
  compareText,
  type Decimal,
  decimal,
  known,
  move,
  negate,
  OWN_RULE,
  type Posting,
  reject,
  Rejection,
  sumOf,
} from '@seisan/kernel';
import { addHolding } from '../../../house/books/balances';
import { BOOKS, TRANSIT } from '../../../house/books/chart';
import { standingPrice } from '../closing-prices';
import { defineEvent, type Stage, type WithListed } from '../define';
import { holdersIn, planByPosition } from '../positions';
import { valueOf } from '../series';
import { Series } from '../terms';

interface Cascade {
  readonly account: string;
  /** The year. */
  readonly instrument: string;
  readonly long: number;
  readonly short: number;
  /** The year's last settlement price, at which it ends and each month starts. */
  readonly price: Decimal;
  /** Yen: each month's part of the net position's value at that price. */
  readonly months: readonly { readonly instrument: string; readonly contractValue: Decimal }[];
}

export const PositionCascaded = defineEvent<Cascade>({
  type: 'PositionCascaded',
  summary: 'A position for a long delivery period became positions in the shorter ones within it.',
  subjects: ({ instrument, months }) =>
    [instrument, ...months.map((month) => month.instrument)].map((id) => `instrument:${id}` as const),
  evolve({ listed }, { account, instrument, months }) {
    for (const month of months) {
      addHolding(listed.carriedValues, account, instrument, negate(month.contractValue));
      addHolding(listed.carriedValues, account, month.instrument, month.contractValue);
    }
  },
});

export function cascadesToday({ day }: WithListed, { cascades, lastTradingDay }: Series): boolean {
  return cascades === true && lastTradingDay <= day.businessDate;
}

/** The listed series on the same underlying whose periods lie within the year's. */
export function monthsOf(
  { listed }: WithListed,
  { underlying, kind, deliveryPeriod: year }: Series,
): Series[] {
  const isWithin = ({ deliveryPeriod: month }: Series): boolean =>
    month !== undefined && year !== undefined && month.from >= year.from && month.to <= year.to;
  return [...listed.series.values()]
    .filter(
      (each) => each.underlying === underlying && each.kind === kind && !each.cascades && isWithin(each),
    )
    .sort((a, b) => compareText(a.instrument, b.instrument));
}

/** Months that did not add up to the year would change what its holders have bought and sold. */
export function refuseIfMonthsMissing(state: WithListed): Rejection | undefined {
  for (const year of holdersIn(state, (series) => cascadesToday(state, series)).keys()) {
    const { instrument, multiplier } = year;
    const inMonths = decimal(sumOf(monthsOf(state, year).map((month) => month.multiplier)));
    if (big(inMonths).eq(multiplier)) continue;
    const detail = `${instrument} cascades today. Its lot is ${multiplier}, and the months listed within its period come to ${inMonths}.`;
    return reject('months-not-listed', OWN_RULE, detail, { instrument, multiplier, inMonths });
  }
  return undefined;
}

/** It comes before marking, which takes the year to its last price and each month from there to its own. */
export const cascadePositions: Stage = {
  name: 'cascade-positions',
  plan: (state) =>
    planByPosition(
      state,
      holdersIn(state, (series) => cascadesToday(state, series)),
      ({ account, series, long, short }) => {
        const { price } = known(standingPrice(state, series), `a price for ${series.instrument}`);
        const months = monthsOf(state, series).map((month) => ({
          instrument: month.instrument,
          contractValue: decimal(valueOf(month, price, long - short)),
        }));
        const opening = (instrument: string, sign: 1 | -1): Posting[] => [
          ...move(decimal(sign * long), instrument, TRANSIT, [BOOKS.long, account]),
          ...move(decimal(sign * short), instrument, [BOOKS.short, account], TRANSIT),
        ];
        return [
          PositionCascaded({ account, instrument: series.instrument, long, short, price, months }, [
            ...opening(series.instrument, -1),
            ...months.flatMap(({ instrument }) => opening(instrument, 1)),
          ]),
        ];
      },
    ),
};
