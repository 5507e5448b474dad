import { holdingsOf } from '../../house/books/balances';
import { BOOKS } from '../../house/books/chart';
import { lossesByModel } from '../../house/defaults/drills/stress-losses';
import type { OpenItem, ProductLine } from '../../house/product-line';
import type { Service } from '../../house/services';
import type { SecuritiesInstruction } from '../../house/settlement/state';
import { commodityMarginsOf } from './default/margin-keys';
import type { WithListed } from './define';
import { moveGiveUps } from './give-up/another-day';
import { commodityMargin, listedMargin } from './margin/listed-services';
import { LISTED_METERS } from './meters';
import { BRINGING_NIGHT_FORWARD } from './night/carry';
import { bandOfSeries, bandOfUnderlying } from './price-bands';
import { listedRoutine } from './routine';
import { productOf, refuseUnlessPriceable, seriesOf } from './series';

/** A future closed out today has left the books, but its difference reaches them only at the close. */
function* unmarked(state: WithListed, owners: readonly string[]): Generator<OpenItem> {
  for (const owner of owners) {
    for (const asset of state.listed.carriedValues.get(owner)?.keys() ?? []) {
      const isHeld = [BOOKS.long, BOOKS.short].some((book) =>
        holdingsOf(state.balances, book, owner).has(asset),
      );
      if (!isHeld) yield { book: 'unmarked', owner, asset, service: serviceOfAsset(state, asset) };
    }
  }
}

function serviceOfAsset({ listed }: WithListed, asset: string): Service | undefined {
  const series = listed.series.get(asset) ?? listed.deliverables.get(asset)?.series;
  return series && productOf(series).qualification;
}

/** A gross delivery that settles no trade comes from a futures month. */
function serviceOfMonth(
  { listed }: WithListed,
  { kind, tradeId, instrument }: SecuritiesInstruction,
): Service | undefined {
  const month = kind === 'gross' && tradeId === undefined ? listed.deliverables.get(instrument) : undefined;
  return month && productOf(month.series).qualification;
}

/** Futures and options, on securities, indices, rates and commodities. */
export const listedLine: ProductLine<WithListed> = {
  routine: listedRoutine,
  margin: [listedMargin, commodityMargin],
  meters: LISTED_METERS,
  openBusiness: {
    dateOfBook: () => undefined,
    serviceOfBook: () => undefined,
    serviceOfAsset,
    serviceOfDelivery: serviceOfMonth,
    outsideTheBooks: unmarked,
    originsOf: () => [],
    // A series works its final day and its delivery day out from the calendar as it stands.
    dayAfterClosure: () => undefined,
    toAnotherDay: [moveGiveUps],
    toAnotherOwner: [],
    // Options are adjusted on the ex-date, in the line's own routine.
    converting: [],
  },
  closeOut: {
    freezing: BRINGING_NIGHT_FORWARD,
    onDefault: [],
    facts: commodityMarginsOf,
    furtherGains: () => [],
    stressLosses: (state) =>
      [listedMargin, commodityMargin].flatMap((margined) => lossesByModel(state, margined)),
    paymentsAhead: () => [],
    doneOnDefault: () => [],
    unfinished: ({ closeOuts }, defaulter) =>
      [...closeOuts.replacements.values()]
        .filter((right) => right.defaulter === defaulter)
        .map(({ claim }) => claim),
  },
  porting: undefined,
  settlement: undefined,
  collateral: undefined,
  instruments: {
    lists: ({ listed }, instrument) => listed.series.has(instrument),
    refusePrice: refuseUnlessPriceable,
    bandOf: (state, instrument) => bandOfSeries(state, seriesOf(state, instrument)),
    bandOfUnderlying,
  },
  crossMargin: undefined,
};
