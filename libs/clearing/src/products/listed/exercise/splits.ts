import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  known,
  larger,
  malformed,
  move,
  Optional,
  reject,
  Rejection,
  roundHalfUp,
} from '@seisan/kernel';
import { Judgement, underlyingId } from '../../../fields';
import { BOOKS, TRANSIT } from '../../../house/books/chart';
import { businessDaysAfter } from '../../../house/day/business-days';
import { planFor } from '../../../house/define';
import { goEx, restate } from '../../../house/market-data/share-splits';
import type { SettlementPrice } from '../../../house/market-data/state';
import { isBond } from '../../../house/securities/terms';
import { TradingUnitChanged } from '../../../house/securities/update-security';
import { settlementCycle } from '../../cash/trades/novate-cash-trade';
import { defineCommand, defineEvent, type Stage, type WithListed } from '../define';
import { holdersIn, planByPosition } from '../positions';
import { productOf } from '../series';
import type { Lots, Split } from '../state';
import { isOption, type OptionSeries, type Series } from '../terms';

const RULE = 'SEC-79-2';

/** JPX rounds an adjusted strike half up to the yen: 11,750 at four for one is 2,938. */
const STRIKE_PLACES = 0;
const SMALLEST_STRIKE = '1';

class AnnounceSplit extends Judgement implements Split {
  @Field(underlyingId, 'The share.')
  underlying!: string;

  @Field(is.date, 'Its options and its past closes are adjusted as this day opens.')
  exDate!: IsoDate;

  @Field(is.integer(1, 1000), 'This many shares become `sharesAfter`.')
  sharesBefore!: number;

  @Field(is.integer(1, 1000))
  sharesAfter!: number;

  @Optional(is.integer(1, 100_000), 'Shares in a trading unit, and so in a contract, from then on.')
  unit?: number;
}

export const SplitAnnounced = defineEvent<AnnounceSplit>({
  type: 'SplitAnnounced',
  summary: 'A split of a share, or a change of its trading unit, was announced.',
  audience: 'public',
  subjects: ({ underlying }) => [`underlying:${underlying}`],
  evolve({ listed }, { reason, reference, ...split }) {
    listed.splits.set(split.underlying, split);
  },
});

/** The position as it now stands. */
export const PositionAdjusted = defineEvent<Lots & { readonly account: string; readonly instrument: string }>(
  {
    type: 'PositionAdjusted',
    summary: 'A position in options on a share was adjusted for a split.',
    subjects: ({ instrument }) => [`instrument:${instrument}`],
  },
);

/** `quote` is its last settlement price in new shares, from which it is margined until it has the day's own. */
export const SeriesAdjusted = defineEvent<{
  instrument: string;
  strike: Decimal;
  multiplier: Decimal;
  quote?: SettlementPrice;
}>({
  type: 'SeriesAdjusted',
  summary: "A series' strike and size were adjusted for a split.",
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ listed, marketData }, { instrument, strike, multiplier, quote }) {
    marketData.revision++;
    if (quote) marketData.settlementPrices.set(instrument, quote);
    listed.series.set(instrument, {
      ...known(listed.series.get(instrument), instrument),
      strike,
      multiplier,
    });
  },
});

export const SplitApplied = defineEvent<Split>({
  type: 'SplitApplied',
  summary: 'Every series on a share has been adjusted for its split.',
  audience: 'public',
  subjects: ({ underlying }) => [`underlying:${underlying}`],
  evolve({ listed }, { underlying, exDate }) {
    listed.splits.delete(underlying);
    listed.splitOn.set(underlying, exDate);
  },
});

function isShareOption(series: Series): series is OptionSeries {
  return isOption(series) && productOf(series).settlesIn === 'shares';
}

function isShare({ securities, listed }: WithListed, underlying: string): boolean {
  const security = securities.get(underlying);
  if (security && !isBond(security)) return true;
  return [...listed.series.values()].some((each) => isShareOption(each) && each.underlying === underlying);
}

/** Where a contract's shares make whole contracts it becomes that many; otherwise it stays one, of an odd size. */
function adjust(
  series: OptionSeries,
  split: Split,
): { factor: number; multiplier: Decimal; strike: Decimal } {
  const { sharesBefore, sharesAfter, unit = Number(series.multiplier) } = split;
  const shares = Math.max(Math.floor((Number(series.multiplier) * sharesAfter) / sharesBefore), 1);
  const factor = shares % unit === 0 ? shares / unit : 1;
  const strike = roundHalfUp(big(series.strike).times(sharesBefore).div(sharesAfter), STRIKE_PLACES);
  return { factor, multiplier: String(shares / factor), strike: decimal(larger(strike, SMALLEST_STRIKE)) };
}

export function refuseUnlessSplittable(
  state: WithListed,
  { underlying, exDate }: Split,
): Rejection | undefined {
  if (!isShare(state, underlying)) {
    const detail = `${underlying} is not a registered share or fund, and no securities option on it is listed.`;
    return reject('no-options-listed', RULE, detail, { underlying });
  }
  const effectiveDate = state.marketData.shareSplits.get(underlying)?.effectiveDate;
  if (effectiveDate !== undefined && exDate <= effectiveDate) {
    const detail = `The last split of ${underlying} takes effect on ${effectiveDate}. The next must go ex after that.`;
    return reject('split-under-way', RULE, detail, { exDate, effectiveDate });
  }
  return undefined;
}

export const announceSplit = defineCommand({
  name: 'announce-split',
  summary:
    "Adjust a share's options, closes and deposits for a split or a new trading unit; a later announcement replaces an earlier",
  body: AnnounceSplit,
  decide(state, split) {
    const { exDate } = split;
    const { businessDate } = state.day;
    if (split.sharesBefore === split.sharesAfter && split.unit === undefined) {
      return malformed([
        { field: 'sharesAfter', message: 'must differ from sharesBefore, unless unit is given' },
      ]);
    }
    if (exDate <= businessDate) {
      const detail = `Options are adjusted as the ex-date opens, so it must be after ${businessDate}.`;
      return reject('ex-date-not-ahead', RULE, detail, { exDate, businessDate });
    }
    return refuseUnlessSplittable(state, split) ?? [SplitAnnounced(split)];
  },
});

function splitsDue({ listed, day }: WithListed): Split[] {
  return [...listed.splits.values()].filter(({ exDate }) => exDate <= day.businessDate);
}

function adjustmentDue(state: WithListed, series: Series): ReturnType<typeof adjust> | undefined {
  const split = state.listed.splits.get(series.underlying);
  return split && split.exDate <= state.day.businessDate && isShareOption(series)
    ? adjust(series, split)
    : undefined;
}

const adjustPositions: Stage = {
  name: 'adjust-positions',
  plan: (state) =>
    planByPosition(
      state,
      holdersIn(state, (series) => adjustmentDue(state, series) !== undefined),
      ({ account, series, long, short }) => {
        const factor = adjustmentDue(state, series)?.factor ?? 1;
        if (factor === 1) return [];
        const { instrument } = series;
        const added = (lots: number): Decimal => decimal(big(lots).times(factor - 1));
        return [
          PositionAdjusted({ account, instrument, long: long * factor, short: short * factor }, [
            ...move(added(long), instrument, TRANSIT, [BOOKS.long, account]),
            ...move(added(short), instrument, [BOOKS.short, account], TRANSIT),
          ]),
        ];
      },
    ),
};

function adjustedQuote({ listed, marketData }: WithListed, series: Series): SettlementPrice | undefined {
  const quote = marketData.settlementPrices.get(series.instrument);
  if (!quote) return undefined;
  const split = known(listed.splits.get(series.underlying), 'a split');
  // A split that is applied late may find the ex-date's own price, which is a new share's already.
  if (quote.date >= split.exDate) return undefined;
  return {
    ...quote,
    price: restate(quote.price, split),
    forward: quote.forward && restate(quote.forward, split),
  };
}

const adjustSeries: Stage = {
  name: 'adjust-series',
  plan: (state) =>
    planFor(
      [...state.listed.series.values()].filter((series) => adjustmentDue(state, series)),
      ({ instrument }) => instrument,
      (series) => {
        const { strike, multiplier } = known(adjustmentDue(state, series), 'an adjustment');
        const quote = adjustedQuote(state, series);
        return [SeriesAdjusted({ instrument: series.instrument, strike, multiplier, quote })];
      },
    ),
};

const adjustCloses: Stage = {
  name: 'adjust-closes',
  plan: (state) =>
    planFor(
      splitsDue(state).filter(({ sharesBefore, sharesAfter }) => sharesBefore !== sharesAfter),
      ({ underlying }) => underlying,
      ({ underlying: instrument, exDate, sharesBefore, sharesAfter }) => {
        const firstDay = businessDaysAfter(state, exDate, 0);
        const effectiveDate = businessDaysAfter(state, firstDay, settlementCycle.in(state));
        return goEx(state, { instrument, exDate, effectiveDate, sharesBefore, sharesAfter });
      },
    ),
};

const changeTradingUnits: Stage = {
  name: 'change-trading-units',
  plan: (state) =>
    planFor(
      splitsDue(state),
      ({ underlying }) => underlying,
      ({ underlying: instrument, unit: tradingUnit }) =>
        tradingUnit !== undefined && state.securities.has(instrument)
          ? [TradingUnitChanged({ instrument, tradingUnit })]
          : [],
    ),
};

const finishSplits: Stage = {
  name: 'finish-splits',
  plan: (state) =>
    planFor(
      splitsDue(state),
      ({ underlying }) => underlying,
      (split) => [SplitApplied(split)],
    ),
};

/** Positions go first, while the series still have the terms from which their factors are worked out. */
export const SPLITTING: readonly Stage[] = [
  adjustPositions,
  adjustSeries,
  adjustCloses,
  changeTradingUnits,
  finishSplits,
];
