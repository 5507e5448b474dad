import {
  big,
  compareText,
  daysBetween,
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  type IsoDate,
  isRejection,
  malformed,
  Optional,
  reject,
  roundHalfUp,
} from '@seisan/kernel';
import { instrumentId, Judgement } from '../../../fields';
import { planFor } from '../../../house/define';
import { settlementPriceToday } from '../../../house/market-data/prices';
import { PricesRecorded } from '../../../house/market-data/record-prices';
import { previousPrice } from '../closing-prices';
import { defineCommand, defineEvent, type Stage, type WithListed } from '../define';
import { findSeries, productOf, tradingHasEnded } from '../series';
import type { Series } from '../terms';
import { sessionToday } from './session';

const RULE = 'COM-15';

export const PRICE_BASES = ['average', 'last-trade', 'previous', 'nearest-month', 'closing-order'] as const;

interface Fixing {
  readonly price: Decimal;
  readonly basis: (typeof PRICE_BASES)[number];
}

export const SettlementPriceFixed = defineEvent<
  Fixing & Partial<Judgement> & { readonly date: IsoDate; readonly instrument: string }
>({
  type: 'SettlementPriceFixed',
  summary: "A commodity's settlement price was fixed from the day's trades.",
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
});

function ownPrice(state: WithListed, series: Series): Fixing | undefined {
  const session = sessionToday(state, series.instrument);
  if (session && session.volume > 0) {
    const ticks = roundHalfUp(big(session.turnover).div(big(series.tick).times(session.volume)));
    return { price: decimal(ticks.times(series.tick)), basis: 'average' };
  }
  if (session) return { price: session.last.price, basis: 'last-trade' };
  const price = previousPrice(state, series);
  return price === undefined ? undefined : { price, basis: 'previous' };
}

/** A new month that has not traded borrows from the nearest that has a price; of two as near, the earlier. */
function nearestMonthsPrice(state: WithListed, series: Series): Fixing | undefined {
  const distance = (other: Series): number =>
    Math.abs(daysBetween(series.lastTradingDay, other.lastTradingDay));
  const [price] = [...state.listed.series.values()]
    .filter((other) => other.kind === series.kind && other.underlying === series.underlying)
    .filter((other) => !tradingHasEnded(state, other))
    .sort((a, b) => distance(a) - distance(b) || compareText(a.lastTradingDay, b.lastTradingDay))
    .flatMap(
      (other) => (settlementPriceToday(state, other.instrument) ?? ownPrice(state, other))?.price ?? [],
    );
  return price === undefined ? undefined : { price, basis: 'nearest-month' };
}

/** What COM-15 gives, for a series that it applies to and that still trades. */
export function priceByRule(state: WithListed, series: Series): Fixing | undefined {
  if (!productOf(series).pricedBy || tradingHasEnded(state, series)) return undefined;
  return ownPrice(state, series) ?? nearestMonthsPrice(state, series);
}

function fix(
  { day }: WithListed,
  { instrument }: Series,
  fixing: Fixing & Partial<Judgement>,
): DomainEvent[] {
  const date = day.businessDate;
  return [
    SettlementPriceFixed({ date, instrument, ...fixing }),
    PricesRecorded({ date, underlyings: [], prices: [{ instrument, price: fixing.price }] }),
  ];
}

/** A price that has been recorded is the clearing house's own determination (COM-15, proviso), and stands. */
export const fixSettlementPrices: Stage = {
  name: 'fix-settlement-prices',
  plan: (state) =>
    planFor(
      [...state.listed.series.values()].filter(
        (series) => productOf(series).pricedBy && !settlementPriceToday(state, series.instrument),
      ),
      ({ instrument }) => instrument,
      (series) => {
        const fixing = priceByRule(state, series);
        return fixing ? fix(state, series, fixing) : [];
      },
    ),
};

class UseClosingOrders extends Judgement {
  @Field(instrumentId)
  instrument!: string;

  @Optional(is.signedDecimal, 'The highest buy order standing at the end of the session.')
  bid?: Decimal;

  @Optional(is.signedDecimal, 'The lowest sell order.')
  offer?: Decimal;
}

export const useClosingOrders = defineCommand({
  name: 'use-closing-orders',
  summary:
    'Settle an agricultural or sugar month at a closing order that betters its previous price (COM-15(2)b)',
  body: UseClosingOrders,
  decide(state, { instrument, bid, offer, ...judgement }) {
    if (bid !== undefined && offer !== undefined && big(bid).gte(offer)) {
      return malformed([{ field: 'bid', message: 'must be below the offer, or the two would have traded' }]);
    }
    const series = findSeries(state, instrument);
    if (isRejection(series)) return series;
    if (productOf(series).pricedBy !== 'average') {
      const detail = `${instrument} is not an agricultural or sugar future.`;
      return reject('closing-orders-not-used', RULE, detail, { instrument });
    }
    const previous = previousPrice(state, series);
    if (previous === undefined) {
      return reject('no-previous-price', RULE, `${instrument} has no previous settlement price.`, {
        instrument,
      });
    }
    const offeredLower = offer !== undefined && big(offer).lt(previous);
    const price = offeredLower ? offer : bid !== undefined && big(bid).gt(previous) ? bid : undefined;
    if (price === undefined) {
      const detail = `No order offers below, or bids above, the previous price of ${previous}.`;
      return reject('no-better-order', RULE, detail, { previous, bid, offer });
    }
    return fix(state, series, { price: decimal(price), basis: 'closing-order', ...judgement });
  },
});
