import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { register, sells } from '@test/cash-orders';
import { seisan } from '@test/cli';
import { given } from '@test/given';
import { TestServer } from '@test/http';
import { closeJgbsAt, jgbMarket, outright } from '@test/jgb-otc';
import { stress } from '@test/margin';
import { admit, amend, closeAt, deposit, future, judgement, list, market, order, trade } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import { itWithShared, sharedPath } from '@test/shared';
import { clearSwaps, closeOn, PLENTY, swapMarket } from '@test/swaps';
import { parse } from 'csv-parse/sync';

/** The items under a number, each as "item service description value". */
const disclosed =
  (item: string, expected: string[], keep = (_: any) => true) =>
  async (books: any) =>
    expect(
      (await books.list('disclosure-items', { item }))
        .filter(keep)
        .map((each: any) =>
          [
            each.item,
            each.service,
            each.description,
            each.value ?? (each.status === 'given' ? each.text : each.status),
          ]
            .filter(Boolean)
            .join(' '),
        ),
    ).toEqual(expected);
const listed = ({ service }: any) => service === 'listed';
const notZero = ({ value = '0' }: any) => value !== '0';

// ALPHA buys 2 futures at 35,000, and 3 puts at 220 for its customers. The future closes at 35,100, then 30,000.
const twoDays = [
  market,
  register('S1'),
  order('record-history', {
    underlying: 'S1',
    closes: ['2025-03-28', '2025-03-31', '2025-04-01'].map((date) => ({ date, price: '1000' })),
  }),
  [deposit('ALPHA-H', '9000000'), deposit('ALPHA-H', '4000000', 'clearing-fund')],
  order('deposit-collateral', { account: 'ALPHA-C', purpose: 'margin', asset: 'S1', quantity: 1000 }),
  trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 2, '35000'),
  trade('T2', 'PUT', 'ALPHA-C', 'CEDAR-H', 3, '220'),
  ['35100', '30000'].map((FUT) => closeAt({ FUT, PUT: '200' })),
];

describe("the standard's items", () => {
  it('give collateral before and after haircuts, and do not guess where cash is kept', () =>
    given(twoDays)
      .thenCheck(
        disclosed(
          '6.2.10',
          [
            'ClientIM_PreHaircut 1000000',
            'ClientIM_PostHaircut 700000',
            'TotalIM_PreHaircut 1000000',
            'TotalIM_PostHaircut 700000',
          ].map((row) => `6.2.10 ${row}`),
          notZero,
        ),
      )
      .thenCheck(disclosed('6_2_1', ['6.2.1 not-held']))
      .thenCheck(disclosed('4.1.5', ['4.1.5 listed 4000000', '4.1.5 4000000'], notZero))
      .thenCheck(disclosed('16.1', ['16.1.1 9000000', '16.1.2 4000000'])));

  it('give the back-test, the largest exposure and the largest payment', () =>
    // ALPHA loses 5,100 × 1,000 × 2 against a margin of ¥8.424m. That payment falls due after the last close, so the
    // largest yet due is CEDAR's ¥660,000 of premium from ALPHA, less ALPHA's gain of ¥200,000.
    given(twoDays)
      .thenCheck(
        disclosed('6.5', ['6.5.1.1 1', '6.5.2 3', '6.5.3 66.67', '6.5.4 1776000', '6.5.5 1776000'], notZero),
      )
      .thenCheck(
        disclosed('4.4.6', [
          '4.4.6 PeakDayAmountInPrevious12Months 1776000',
          '4.4.6 MeanAverageOverPrevious12Months 1776000',
        ]),
      )
      .thenCheck(disclosed('7.3.4', ['7.3.4 SameDayPayment_Total 460000'])));

  it('give volumes as a mean over the days, and one side of what is outstanding', () =>
    // 5 lots in two days: 2 × 35,000 × 1,000 and 3 × 34,000 × 1,000. The futures now stand at 30,000.
    given(twoDays)
      .thenCheck(
        disclosed(
          '23',
          [
            '23.1.1 listed ETD 3',
            '23.1.2 listed ETD 86000000',
            '23.2.1 listed ETD 162000000',
            '23.3.1 listed OSE 2.5',
            '23.3.2 listed OSE 86000000',
          ],
          notZero,
        ),
      )
      .thenCheck(disclosed('14.1', ['14.1.2 100'], notZero))
      .thenCheck(
        disclosed(
          '18.2',
          ['18.2.1', '18.2.2', '18.2.3'].map((item) => `${item} not-applicable`),
        ),
      ));

  it('count a swap once, though each side has its own event', () =>
    given(
      swapMarket,
      deposit('ALPHA-H', PLENTY),
      clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { fixedRate: '1' }),
      closeOn(),
    ).thenCheck(disclosed('23.1', ['23.1.1 swaps OTC 1', '23.1.2 swaps OTC 100000000000'])));

  it('give the share of securities trades that settle against payment', () =>
    // ¥1bn of JGBs and ¥1bn of shares do, and ¥500m of a corporate bond does not.
    given(
      jgbMarket,
      ['DELTA', 'ECHO'].map((firm) => admit(firm, { qualifications: ['cash'] })),
      [
        register('S1'),
        register('B1', { class: 'corporate', maturity: '2030-03-20', tradingUnit: 1_000_000 }),
      ],
      outright('J1', 'ALPHA-H', 'BRAVO-H'),
      [sells('DELTA', 'ECHO-H', 1_000_000, 'S1', '1000'), sells('DELTA', 'ECHO-H', 500_000_000, 'B1', '100')],
      closeJgbsAt({ S1: '1000', B1: '100' }),
    )
      .thenCheck(disclosed('12', ['12.1.1 80', '12.2.1 66.67'], notZero))
      .thenCheck(disclosed('23.2.1', ['23.2.1 cash ETD 1500000000', '23.2.1 jgb-otc OTC 1000000000'])));

  it("take the largest group's stress loss from its own worst scenario", () =>
    // Margin is 12%. In a fall of 30% two buyers each lose ¥6.3m beyond it; in a rise of 25% their seller loses ¥9.1m.
    given(
      market,
      amend(
        'listed-margin-model',
        { scenarios: 1250, horizonDays: 2, worstScenarios: 31, scanRange: '12', withoutStress: true },
        '2025-04-02',
      ),
      [stress('FALL', '-30'), stress('RISE', '25'), closeAt({ FUT: '35000' })],
      [
        trade('T1', 'FUT', 'ALPHA-H', 'CEDAR-H', 1, '35000'),
        trade('T2', 'FUT', 'BRAVO-H', 'CEDAR-H', 1, '35000'),
      ],
      closeAt({ FUT: '35000' }),
    )
      .thenCheck(
        disclosed(
          '4.4.3',
          [
            '4.4.3 listed PeakDayAmountInPrevious12Months 9100000',
            '4.4.3 listed MeanAverageOverPrevious12Months 4550000',
          ],
          listed,
        ),
      )
      .thenCheck(
        disclosed(
          '4.4.7',
          [
            '4.4.7 listed PeakDayAmountInPrevious12Months 12600000',
            '4.4.7 listed MeanAverageOverPrevious12Months 6300000',
          ],
          listed,
        ),
      )
      .thenCheck(disclosed('6.4.10', ['6.4.10 listed 2025-04-02'], listed))
      .thenCheck(disclosed('6.4.12', ['6.4.12 listed 2025-04-01'], listed)));

  it('give concentration as a mean and a peak, from ten members up', () => {
    // Five pairs hold 1 to 5 lots, so the largest five hold 21 of 30. Then the smallest pair has 11, and they hold 36 of 50.
    const pairs = [1, 2, 3, 4, 5].map((lots) => [
      [admit(`B${lots}`), admit(`S${lots}`)],
      trade(`T${lots}`, 'FUT', `B${lots}-H`, `S${lots}-H`, lots, '35000'),
    ]);
    const close = closeAt({ FUT: '35000' });
    return given(list(future), pairs, close, trade('T6', 'FUT', 'B1-H', 'S1-H', 10, '35000'), close)
      .thenCheck(disclosed('18.2.1', ['18.2.1 listed AverageInQuarter 71', '18.2.1 listed PeakInQuarter 72']))
      .thenCheck(disclosed('18.1.1', ['18.1.1.2 10'], notZero))
      .thenCheck(disclosed('18.4', ['18.4.1 listed 50'], notZero));
  });

  it("tell of the quarter's defaults", () =>
    given(
      twoDays,
      order('declare-default', { participant: 'BRAVO', ...judgement }),
      closeAt({ FUT: '30000', PUT: '200' }),
    ).thenCheck(
      disclosed('13.1.1', ["13.1.1 Defaults: 1. The defaulters' deposits met JPY 0, and left JPY 0"]),
    ));
});

describe('the published files', () => {
  const directory = scratchDirectory();
  let server: TestServer;
  const rowsIn = (path: string): string[][] =>
    parse(readFileSync(path), { bom: true, relax_column_count: true, relax_quotes: true });

  beforeAll(async () => {
    server = await TestServer.start();
    await server.operator.run(twoDays);
    await seisan('disclose', directory, '--url', server.url, '--token', server.operator.token!);
  });

  it('are written by the command line just as they are served', async () => {
    expect(readdirSync(directory)).toHaveLength(18);
    const path = join(directory, 'CCP_DataFile_4_3_2025Q2.csv');
    expect(rowsIn(path)[2]).toEqual([
      ...['2025-04-02', 'CCP', 'CCP', 'PostHaircut', 'JPY'],
      ...Array(4).fill('Not held'),
      ...Array(10).fill('0.00'),
      '4000000.00',
    ]);
    expect(`\uFEFF${(await server.operator.get('/v1/disclosure-files/4.3')).body}`).toBe(
      readFileSync(path, 'utf8'),
    );
    expect((await server.operator.get('/v1/disclosure-files/4.3?quarter=2024-Q1')).body.code).toBe(
      'nothing-to-report',
    );
  });

  itWithShared("have the names and columns of another clearing house's", () => {
    const headerOf = (path: string) =>
      rowsIn(path)[0]
        .map((heading) => heading.trim())
        .filter(Boolean);
    const published = sharedPath('data/reference/disclosure');
    for (const name of readdirSync(directory)) {
      const theirs = join(published, name.replace('CCP', 'ICEU').replace('2025Q2', '2018Q2'));
      expect([name, headerOf(join(directory, name))]).toEqual([name, headerOf(theirs)]);
    }
  });
});
