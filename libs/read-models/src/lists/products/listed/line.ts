import {
  COMMODITY_QUALIFICATIONS,
  isOption,
  MarkCorrected,
  PositionMarked,
  PriceCorrected,
  PRODUCTS,
  Series,
  TradeNovated,
  YEN,
} from '@seisan/clearing';
import { big, type Decimal, decimal, entryOf, known, sumOf } from '@seisan/kernel';
import { addTo } from '../../../view';
import { accountDays, addToDay } from '../../house/account-days';
import { positions } from '../../house/books';
import { priceHistory, prices } from '../../house/market-data';
import { Close } from '../../house/moment';
import { PositionValue } from '../../house/position-value';
import { type LineViews, novationsIn } from '../../house/product-line';
import { instruments } from './series';

/** A future that awaits delivery keeps its last price. */
export function priceAt(close: Close, instrument: string): Decimal | undefined {
  const today = close.get(prices, `${close.date} ${instrument}`);
  return (today ?? close.all(prices, { instrument }).findLast(({ date }) => date <= close.date))?.price;
}

function listedValues(close: Close, account: string): PositionValue[] {
  return close.all(positions, { account }).map(({ instrument, long, short }) => {
    const held = { date: close.date, account, product: instrument, currency: YEN, long, short } as const;
    const [series, price] = [close.get(instruments, instrument), priceAt(close, instrument)];
    if (!series || price === undefined) return held;
    const lot = big(series.strike ?? price)
      .abs()
      .times(series.multiplier);
    return {
      ...held,
      grossNotional: decimal(lot.times(long + short)),
      netNotional: decimal(lot.times(long - short)),
      marketValue: isOption(series)
        ? decimal(
            big(price)
              .times(series.multiplier)
              .times(long + short),
          )
        : '0',
    };
  });
}

function serviceOf({ kind }: Series): string {
  return COMMODITY_QUALIFICATIONS.includes(PRODUCTS[kind].qualification) ? 'commodity' : 'listed';
}

export const listedViews: LineViews = {
  name: 'listed',
  tradesInLots: true,
  additions: [
    addTo(prices, (on) => [
      on(PriceCorrected, (rows, { date, instrument, of, price }) => {
        if (of !== 'underlying') rows.put({ ...rows.get(`${date} ${instrument}`), date, instrument, price });
      }),
    ]),
    addTo(priceHistory, (on) => [
      on(PriceCorrected, (rows, { date, instrument: underlying, of, price }) => {
        if (of === 'underlying' || rows.get(`${underlying} ${date}`)) rows.put({ underlying, date, price });
      }),
    ]),
    addTo(accountDays, (on) => [
      on(MarkCorrected, (rows, { date, account, variation }) =>
        addToDay(rows, { date, account, currency: YEN }, 'variation', variation),
      ),
      on(PositionMarked, (rows, { date, account, variation, throughDeposit }) => {
        const day = { date, account, currency: YEN } as const;
        addToDay(rows, day, 'variation', variation);
        if (throughDeposit) addToDay(rows, day, 'settlement', variation);
      }),
    ]),
  ],
  positionValues: (close, account) =>
    listedValues(close, account).map((value) => [`listed ${value.product}`, value]),
  serviceOf: (close, product) => serviceOf(known(close.get(instruments, product), product)),
  novations: novationsIn(TradeNovated, (close) => {
    const terms = new Map<string, Series>();
    return ({ instrument, market, buyer, seller, quantity, price }) => {
      const series = entryOf(terms, instrument, () => known(close.get(instruments, instrument), instrument));
      const notional = big(series.strike ?? price)
        .abs()
        .times(series.multiplier)
        .times(quantity);
      return [
        {
          service: serviceOf(series),
          venue: market,
          currency: YEN,
          volume: quantity,
          notional,
          accounts: [buyer, seller],
        },
      ];
    };
  }),
  contracts(close, account, currency) {
    if (currency !== YEN) return {};
    const values = listedValues(close, account);
    const notionals = values.flatMap(({ grossNotional }) => grossNotional ?? []);
    return {
      longLots: values.reduce((lots, { long }) => lots + long, 0),
      shortLots: values.reduce((lots, { short }) => lots + short, 0),
      listedNotional: notionals.length === values.length ? decimal(sumOf(notionals)) : undefined,
    };
  },
};
