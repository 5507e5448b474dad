import { given } from '@test/given';
import { basketRepo, BILLION, closeJgbsAt, jgb, jgbMarket, jgbPrices, outright, repo } from '@test/jgb-otc';
import { admit, amend, closeDay, order } from '@test/orders';

const confirm = (instruction: string) => order('confirm-settlement', { instruction });
const alpha = { account: 'ALPHA-H' };

describe('novation', () => {
  it('nets by account, issue and day, with interest accrued to the settlement day', () =>
    given(jgbMarket, outright('1', 'ALPHA-H', 'BRAVO-H', { instrument: 'TEN', price: '99.5' }))
      .when(outright('2', 'CEDAR-H', 'ALPHA-H', { instrument: 'TEN', face: 400_000_000, price: '99.6' }))
      // 13 days from 20 March: 400m × 99.73% − 1bn × 99.63%
      .thenList('jgb-otc-obligations', alpha, [
        { settlementDate: '2025-04-02', kind: 'cash', net: '-597380000' },
        { settlementDate: '2025-04-02', kind: 'issue', asset: 'TEN', net: '600000000' },
      ]));

  it("has a repo's buyer pass on a coupon, on the Monday after one due on a Saturday", () =>
    given(jgbMarket)
      .when(
        repo('1', 'ALPHA-H', 'BRAVO-H', {
          instrument: 'TEN',
          startDate: '2025-09-16',
          endDate: '2025-09-26',
        }),
      )
      .thenList('jgb-otc-obligations', { ...alpha, asset: 'JPY' }, [
        { kind: 'coupon', settlementDate: '2025-09-22', net: '-18250000' },
        { settlementDate: '2025-09-16', net: '-1000000000' },
        { settlementDate: '2025-09-26', net: '1000100000' },
      ]));

  it('hides the counterparty', () =>
    given(jgbMarket)
      .when(basketRepo('1', 'ALPHA-H', 'BRAVO-H'), closeJgbsAt())
      .thenList('jgb-otc-trades', { by: 'ALPHA' }, [{ side: 'buy', endAmount: '1000070000' }])
      .thenCheck(async (books) => {
        for (const list of ['events', 'jgb-otc-obligations', 'basket-allocations', 'jgb-otc-marks'])
          expect(JSON.stringify(await books.list(list, { by: 'ALPHA' }))).not.toContain('BRAVO');
      }));

  it('refuses what it could not settle or mark', () =>
    given(
      jgbMarket,
      admit('DELTA'),
      jgb('NEW'),
      jgb('CORP', { class: 'corporate' }),
      jgb('OLD', { maturity: '2025-04-09' }),
    )
      .when(outright('1', 'ALPHA-H', 'BRAVO-H'))
      .thenCheck(async (books) => {
        const sides = ['2', 'ALPHA-H', 'BRAVO-H'] as const;
        for (const [code, sent] of [
          ['duplicate-trade', repo('1', 'ALPHA-H', 'BRAVO-H')],
          ['same-account', outright('2', 'ALPHA-H', 'ALPHA-H')],
          ['not-qualified', outright('2', 'ALPHA-H', 'DELTA-H')],
          ['not-a-jgb', outright(...sides, { instrument: 'CORP' })],
          ['price-missing', outright(...sides, { instrument: 'NEW' })],
          ['not-whole-units', outright(...sides, { face: 60_000 })],
          ['not-whole-units', basketRepo(...sides, { amount: '15000000' })],
          ['position-too-large', outright(...sides, { face: 1e15 })],
          ['not-a-settlement-day', outright(...sides, { settlementDate: '2025-04-01' })],
          ['not-a-settlement-day', outright(...sides, { settlementDate: '2025-04-05' })],
          ['not-a-settlement-day', repo(...sides, { endDate: '2026-04-02' })],
          ['repo-ends-too-soon', repo(...sides, { endDate: '2025-04-02' })],
          ['issue-not-outstanding', repo(...sides, { instrument: 'OLD' })],
          ['unknown-basket', basketRepo(...sides, { basket: 'NONE' })],
          ['business-still-open', order('designate-trust-account', alpha)],
        ] as const) {
          expect((await books.send(sent)).rejection?.code).toBe(code);
        }
      }));
});

describe('the close', () => {
  it('delivers against market value, and pays the difference apart', () =>
    given(jgbMarket, outright('1', 'ALPHA-H', 'BRAVO-H', { price: '99.5' }), closeJgbsAt({ ZERO: '99.8' }))
      .when(confirm('OTC-20250402-BRAVO-H:ZERO'), confirm('OTC-20250402-ALPHA-H:ZERO'))
      .thenList('settlement-instructions', { participant: 'ALPHA' }, [
        { kind: 'jgb-otc', direction: 'receive', amount: '3000000', status: 'pending' },
        { kind: 'gross', direction: 'collect', quantity: BILLION, status: 'settled' },
        { kind: 'gross', direction: 'pay', amount: '998000000', status: 'settled' },
      ])
      .thenList('jgb-otc-obligations', {}, []));

  it('puts a failed delivery off, with the collection that faces it', () =>
    given(jgbMarket, outright('1', 'ALPHA-H', 'BRAVO-H'), closeJgbsAt())
      .when(order('declare-fail', { instruction: 'OTC-20250402-BRAVO-H:ZERO', settlementDate: '2025-04-04' }))
      .thenList('settlement-instructions', { valueDate: '2025-04-04', instrument: 'ZERO' }, [
        { account: 'ALPHA-H', service: 'jgb-otc', failedOn: '2025-04-02' },
        { account: 'BRAVO-H', direction: 'deliver' },
      ]));

  it('pays variation margin each day, and takes it back as the trade settles', () =>
    given(jgbMarket, outright('1', 'ALPHA-H', 'BRAVO-H', { settlementDate: '2025-04-04' }))
      .when(closeJgbsAt({ ZERO: '100.2' }), closeJgbsAt({ ZERO: '99.9' }), closeJgbsAt({ ZERO: '99.95' }))
      .thenList('jgb-otc-marks', alpha, [
        { value: '2000000', variation: '2000000', gain: '2000000' },
        { value: '-1000000', variation: '-3000000', gain: '-3000000' },
        { value: '0', variation: '1000000', gain: '500000' },
      ])
      .thenList('balances', { book: 'jgb-otc-variation' }, []));

  it('allocates a basket night by night, and moves only the change', () =>
    given(jgbMarket, basketRepo('1', 'ALPHA-H', 'BRAVO-H', { endDate: '2025-04-04' }))
      .when(closeJgbsAt(), closeJgbsAt({ ZERO: '99' }), closeJgbsAt({ ZERO: '99' }))
      // ¥10m at 99 needs 10,101,011 of face value, which rounds up to 10,150,000.
      .thenList('basket-allocations', alpha, [{ face: '1000000000' }, { face: '1015000000' }])
      .thenList('settlement-instructions', { participant: 'ALPHA', instrument: 'ZERO' }, [
        { valueDate: '2025-04-02', direction: 'collect', quantity: BILLION },
        { valueDate: '2025-04-03', direction: 'collect', quantity: 15_000_000 },
        { valueDate: '2025-04-04', direction: 'deliver', quantity: 1_015_000_000 },
      ])
      .thenList('balances', { owner: 'ALPHA', asset: 'JPY' }, [{ book: 'due', amount: '20000' }])
      .thenList('jgb-otc-obligations', {}, []));

  it("waits for today's prices", () =>
    given(jgbMarket, repo('1', 'ALPHA-H', 'BRAVO-H'), closeJgbsAt())
      .when(closeDay)
      .thenRefused('price-missing', 'SEISAN', { missing: ['ZERO'] }));

  it('waits for an issue that it can allocate', () =>
    given(jgbMarket, closeJgbsAt(), basketRepo('1', 'ALPHA-H', 'BRAVO-H'))
      .when(jgbPrices({ TEN: '100' }), closeDay)
      .thenRefused('no-issue-to-allocate'));
});

describe('margin and the fund', () => {
  it("scans a repo's end leg by 3%, and opens the fund", () =>
    given(jgbMarket, repo('1', 'ALPHA-H', 'BRAVO-H'))
      .when(closeJgbsAt())
      .thenList('margin-calls', alpha, [
        { purpose: 'clearing-fund', amount: '100000000' },
        { purpose: 'margin', amount: '30000000' },
      ]));

  it('replays moves of three days', () => {
    const days = ['12', '13', '14', '17', '18', '19', '21', '24', '25', '26', '27', '28', '31'];
    // It halves over three days, but by no more than a third over one or two.
    const closes = days.map((day, place) => ({
      date: `2025-03-${day}`,
      price: ['200', '150', '140'][place] ?? '100',
    }));
    return given(
      jgbMarket,
      amend(
        'jgb-otc-margin-model',
        { scenarios: 11, horizonDays: 3, worstScenarios: 1, scanRange: '3' },
        '2025-04-01',
      ),
      order('record-history', { underlying: 'ZERO', closes }),
      outright('1', 'ALPHA-H', 'BRAVO-H', { settlementDate: '2025-04-04' }),
    )
      .when(closeJgbsAt())
      .thenList('margin-calls', { ...alpha, purpose: 'margin' }, [{ amount: '500000000' }]);
  });
});
