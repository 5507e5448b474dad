import { readFileSync } from 'node:fs';
import { optionPriceCalculator } from '@seisan/clearing';
import { readJpxPrices } from '@seisan/formats';
import { given } from '@test/given';
import { importInto } from '@test/importing';
import { itWithShared, sharedPath } from '@test/shared';
import { forwardsIn } from './forwards';

const HEADER =
  'Issue Name,Strike Price,Settlement Price,Theoretical Price,Underlying Price,Volatility,Interest Rate,Days until Maturity';
const option = (right: string, price: number, volatility: number | '' = '', strike = 35000) =>
  `${right}_225_250612_${strike},${strike},${price},,35500,${volatility},1,73`;

const expectForward = (rows: string[], forward: number | undefined) =>
  given().thenCheck(async (books) => {
    await importInto(books, 'jpx-prices', [HEADER, ...rows].join('\n'), { list: true });
    const [quote] = await books.list('prices', { instrument: 'PUT_225_250612_35000' });
    expect(quote.forward && Math.round(quote.forward)).toBe(forward);
  });

describe("an imported option's forward", () => {
  it('comes from put-call parity in a month with no future', () =>
    // 35,000 + (1,000 − 1,499) × e^(1% × 73/365).
    expectForward([option('CAL', 1000), option('PUT', 1499)], 34500));

  it('allows for a call and a put that are quoted at different volatilities', () =>
    // Black-76 at 35,000: 1,245.97 at 20% and 1,557.17 at 25%. Plain parity would give 34,688.
    expectForward([option('CAL', 1245.97, 20), option('PUT', 1557.17, 25)], 35000));

  it('is not swayed by one wrong price', () =>
    expectForward(
      [35000, 35250, 35500].flatMap((strike, place) => [
        option('CAL', place === 2 ? 9000 : 1000, '', strike),
        option('PUT', 1000 + (strike - 35000) * 0.998, '', strike),
      ]),
      35000,
    ));

  it("is the future's theoretical price where there is one", () =>
    expectForward(
      ['FUT_225_250612,,35400,35432,35500,,1,73', option('CAL', 1000), option('PUT', 1499)],
      35432,
    ));

  it('is left out where no strike has both', () => expectForward([option('PUT', 1499)], undefined));

  itWithShared("gives JPX's settlement prices again in every month, dividends or not", () => {
    const rows = readJpxPrices(readFileSync(sharedPath('data/jpx/jpx_settlement_prices_20250613.csv')));
    const forwardOf = forwardsIn(rows);
    for (const [product, most] of [
      ['225', 0.0005],
      ['TPX', 0.0005],
      ['7203', 0.003],
    ] as const) {
      const misses = rows
        .filter(
          (row) =>
            row.product === product && row.right && Number(row.price) > 0.003 * Number(row.underlyingPrice),
        )
        .filter((row) => Math.abs(Number(row.strike) / Number(row.underlyingPrice) - 1) < 0.1)
        .map((row) => {
          const input: any = { ...row, forward: forwardOf(row), days: row.daysToMaturity };
          return Math.abs((optionPriceCalculator.calculate(input) as any).price / Number(row.price) - 1);
        });
      expect(misses.length).toBeGreaterThan(20);
      expect(misses.reduce((sum, miss) => sum + miss) / misses.length).toBeLessThan(most);
    }
  });
});

it('searches once a month that has only puts, and so implies no forward', () => {
  let reads = 0;
  const puts: any[] = Array.from({ length: 100 }, (_, n) => ({
    ...{ style: 'option', product: '225', right: 'put', strike: String(30_000 + n) },
    get price() {
      reads++;
      return '10';
    },
  }));
  expect(new Set(puts.map(forwardsIn(puts)))).toEqual(new Set([undefined]));
  expect(reads).toBe(puts.length);
});
