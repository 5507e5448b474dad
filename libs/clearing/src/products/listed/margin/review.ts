import {
  add,
  big,
  chunksOf,
  compareText,
  type Decimal,
  decimal,
  entryOf,
  known,
  larger,
  multiply,
} from '@seisan/kernel';
import { planFor } from '../../../house/define';
import { marginServices } from '../../../house/lines';
import type { Costs, NotedClose, Review } from '../../../house/margin/margin-service';
import { LastPricesNoted } from '../../../house/margin/margin-test';
import { closingPrice, exercisePrice } from '../closing-prices';
import type { Stage, WithListed } from '../define';
import { accountsWithPositions } from '../positions';
import { expiresToday, intrinsicValue, productOf, valueOf } from '../series';
import { isOption, Series } from '../terms';
import { netLotsOf } from './listed-lots';
import { ListingOrder, type NetLots } from './listing-order';

/** A series with its settlement price at a close. The accounts that held it share one. */
interface NotedSeries {
  readonly series: Series;
  readonly price: Decimal;
}

/** Net positions at a close. There may be millions, so each is two numbers: its place in `series`, and its lots. */
export interface NotedLots {
  /** Shared by all the accounts. */
  readonly series: readonly NotedSeries[];
  readonly places: Uint32Array;
  readonly lots: Float64Array;
}

const NOT_WANTED = -1;

/** Gives a function that copies some net lots, of the series that pass a test and have a price. */
export function lotsNoter(
  { listed, marketData }: WithListed,
  isWanted: (series: Series) => boolean,
): (net: NetLots) => NotedLots {
  const all: NotedSeries[] = [];
  const found = new Map<string, number>();
  const placeOf = (instrument: string): number => {
    const [series, quote] = [listed.series.get(instrument), marketData.settlementPrices.get(instrument)];
    const place =
      series && quote && isWanted(series) ? all.push({ series, price: quote.price }) - 1 : NOT_WANTED;
    found.set(instrument, place);
    return place;
  };
  return (net) => {
    const [places, held] = [[] as number[], [] as number[]];
    net.forEach((lots, instrument) => {
      const place = lots === 0 ? NOT_WANTED : (found.get(instrument) ?? placeOf(instrument));
      if (place === NOT_WANTED) return;
      places.push(place);
      held.push(lots);
    });
    return { series: all, places: new Uint32Array(places), lots: new Float64Array(held) };
  };
}

/** What the futures have lost, and what the options cost to buy back. A split since leaves a series at its old price. */
export function costsOfLots(
  { listed, marketData }: WithListed,
  { date, lastPrices }: NotedClose,
): Costs<NotedLots> {
  const worth = new Map<NotedSeries, Decimal>();
  const worthOfLot = ({ series, price: then }: NotedSeries): Decimal => {
    const { instrument, underlying } = series;
    const wasSplit = (listed.splitOn.get(underlying) ?? '') > date;
    const now = wasSplit
      ? then
      : (lastPrices.get(instrument) ?? marketData.settlementPrices.get(instrument)?.price ?? then);
    return decimal(valueOf(series, big(now).minus(isOption(series) ? 0 : then), 1));
  };
  const of = ({ series, places, lots }: NotedLots): Decimal =>
    places.reduce((cost, place, next) => {
      const each = known(series[place], 'a noted series');
      return add(
        cost,
        multiply(
          entryOf(worth, each, () => worthOfLot(each)),
          String(-(lots[next] ?? 0)),
        ),
      );
    }, '0');
  return { of };
}

/** Lots that another service margins are tested there. */
export const listedReview: Review<WithListed, NotedLots> = {
  *note(state, services) {
    const isWanted = (series: Series): boolean => services.includes(productOf(series).qualification);
    const copy = lotsNoter(state, isWanted);
    const order = new ListingOrder(state);
    for (const account of [...state.listed.series.values()].some(isWanted)
      ? accountsWithPositions(state)
      : []) {
      const takenOver = marginServices().map((service) => service.lotsTakenOver?.(state, account));
      const rest = takenOver.some((taken) => taken?.size) ? netLotsOf(state, account) : undefined;
      for (const taken of takenOver) taken?.forEach((lots, id) => rest?.set(id, (rest.get(id) ?? 0) - lots));
      const noted = copy(rest ?? order.netLotsOf(account));
      if (noted.lots.length > 0) yield [account, noted];
    }
  },
  costs: costsOfLots,
};

const PRICES_PER_EVENT = 2000;

/** An option ends at what exercise gives. */
function lastPriceOf(state: WithListed, series: Series): Decimal | undefined {
  if (!isOption(series)) return closingPrice(state, series);
  const price = exercisePrice(state, series);
  return price && decimal(larger(intrinsicValue(series, price), 0));
}

/** A series takes its price with it when it expires, and positions of the last two closes may be in it. */
export const noteLastPrices: Stage = {
  name: 'note-last-prices',
  plan(state) {
    const expiring = [...(state.margin.noted.length > 0 ? state.listed.series.values() : [])]
      .filter((series) => expiresToday(state, series))
      .sort((a, b) => compareText(a.instrument, b.instrument))
      .flatMap((series): [string, Decimal][] => {
        const price = lastPriceOf(state, series);
        return price === undefined ? [] : [[series.instrument, price]];
      });
    return planFor(
      chunksOf(expiring, PRICES_PER_EVENT),
      (prices) => prices[0]?.[0] ?? '',
      (prices) => [LastPricesNoted({ prices: Object.fromEntries(prices) })],
    );
  },
};
