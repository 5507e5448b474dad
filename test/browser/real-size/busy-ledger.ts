import type { Http } from '@test/http';
import { admit, amend, closeDay, deposit, future, list, type Order, order, put, trade } from '@test/orders';

/** A ledger of JPX's size, with made-up series and firms. It opens on the last day of April, so its first close invoices. */
export const OPENS = '2025-04-30T08:00:00+09:00';

const [SERIES, FIRMS, TRADES] = [25_660, 50, 20_000];
const MONTHS = { 2506: '2025-06-12', 2507: '2025-07-10', 2509: '2025-09-11', 2512: '2025-12-11' };
const STRIKES = (SERIES - 4) / 8;

const CLEARS_SHARES = ['F07', 'F08'];

const firm = (place: number) => `F${String((place % FIRMS) + 1).padStart(2, '0')}`;

/** The calls sort before the puts, and there are over 12,000 of them. */
const series = Object.entries(MONTHS).flatMap(([month, lastTradingDay]) => [
  list(future, { instrument: `FUT_${month}`, lastTradingDay }),
  ...['call', 'put'].flatMap((right) =>
    Array.from({ length: STRIKES }, (_, place) => {
      const strike = String(20_000 + 10 * place);
      const instrument = `${right.slice(0, 3).toUpperCase()}_${month}_${strike}`;
      return list(future, { instrument, lastTradingDay, kind: 'index-option', right, strike, tick: '1' });
    }),
  ),
]);

const TRADED_OPTIONS = Object.keys(MONTHS).flatMap((month) =>
  Array.from({ length: 15 }, (_, place) => [
    `CAL_${month}_${35_000 + 250 * place}`,
    `PUT_${month}_${35_000 - 250 * place}`,
  ]).flat(),
);

/** Each firm buys from the next. A round of 50 is in one series, and three rounds in four are in the near future. */
function tradeNumbered(number: number) {
  const round = Math.floor(number / FIRMS);
  const [buyer, seller] = [`${firm(number)}-H`, `${firm(number + 1)}-${round % 2 ? 'C' : 'H'}`];
  const lots = 1 + ((number % FIRMS) % 3);
  const id = `T${String(number).padStart(5, '0')}`;
  return round % 4 === 3
    ? trade(id, TRADED_OPTIONS[(round - 3) / 4], buyer, seller, lots, '500')
    : trade(id, 'FUT_2506', buyer, seller, lots, String(35_000 + 10 * (round % 4)));
}

export const closingPrices = (date: string) =>
  order('record-prices', {
    date,
    underlyings: [
      { underlying: 'NK225', price: '35000' },
      { underlying: 'TOPIX', price: '2900' },
    ],
    prices: [
      { instrument: 'FUT_2506', price: '35100' },
      { instrument: 'WEEKLY', price: '100' },
      ...TRADED_OPTIONS.map((instrument) => ({ instrument, price: '510', volatility: '20' })),
    ],
  });

async function sendAll(operator: Http, orders: Order[]) {
  for (let start = 0; start < orders.length; start += 1000) {
    const commands = orders.slice(start, start + 1000).map(({ command, body }) => ({ command, body }));
    const { body } = await operator.post('/v1/batches', { commands });
    expect(body.results.filter(({ ok }: { ok: boolean }) => !ok)).toEqual([]);
  }
}

/**
 * Leaves it on the morning of 1 May. F01's customers have deposited far more than its house account is short, and
 * F07 holds an option whose exercise day it is.
 */
export async function fill(operator: Http) {
  const schedule = {
    rates: [{ name: 'Index futures and options', activity: 'trade', perLot: '21' }],
    monthly: [],
  };
  await sendAll(operator, [
    amend('fee-schedule', schedule, '2025-04-30'),
    ...Array.from({ length: FIRMS }, (_, place) =>
      admit(firm(place), CLEARS_SHARES.includes(firm(place)) ? { qualifications: ['index', 'cash'] } : {}),
    ),
    ...series,
    list(put, { instrument: 'WEEKLY', underlying: 'TOPIX', strike: '3000', lastTradingDay: '2025-04-30' }),
    trade('W1', 'WEEKLY', 'F07-H', 'F08-H', 5, '100'),
    deposit('F01-C', '900000000000'),
    ...Array.from({ length: TRADES }, (_, number) => tradeNumbered(number)),
  ]);
  await operator.run(closingPrices, closeDay);
}
