import { cashMarket, register, sells } from '@test/cash-orders';
import { given } from '@test/given';
import { closeAt, closeDay, deposit, judgement, order, withdraw } from '@test/orders';

const opened = [
  cashMarket,
  register('NEW'),
  order('open-when-issued', {
    instrument: 'NEW',
    lastTradingDay: '2025-04-02',
    settlementDate: '2025-04-08',
    basePrice: '1001',
  }),
];
const traded = [opened, sells('ALPHA', 'BRAVO', 1000, 'NEW', '1000')];
const marked = [traded, closeAt({ NEW: '1020' }), closeAt({ NEW: '990' })];
const moneyOf =
  (participant: string, expected: [valueDate: string, direction: string, amount: string][]) =>
  async (books: any) => {
    const payments = (await books.list('settlement-instructions', { participant })).filter(
      ({ amount }: any) => amount,
    );
    expect(payments.map(({ valueDate, direction, amount }: any) => [valueDate, direction, amount])).toEqual(
      expected,
    );
  };

describe('a when-issued trade (SEC-66 to 69)', () => {
  it('is marked daily, paid on the 4th day, and delivered outside DVP at the last price', () =>
    given(marked)
      .when(closeAt({ NEW: '1500' }), closeDay, closeDay)
      .thenCheck(
        moneyOf('BRAVO', [
          ['2025-04-04', 'receive', '20000'],
          ['2025-04-07', 'pay', '30000'],
          ['2025-04-08', 'pay', '990000'],
        ]),
      )
      .thenList('settlement-instructions', { direction: 'collect' }, [
        { kind: 'non-dvp', instrument: 'NEW', quantity: 1000 },
      ])
      .thenList('when-issued', {}, [{ status: 'delivered' }]));

  it("needs each day's price", () =>
    given(traded, closeAt({ NEW: '1020' }))
      .when(closeDay)
      .thenRefused('price-missing', undefined, { missing: ['NEW'] }));

  it('is not made after the last trading day', () =>
    given(marked)
      .when(sells('ALPHA', 'BRAVO', 100, 'NEW', '1000'))
      .thenRefused('trading-has-ended', 'SEC-69'));

  it('is settled with a slip only by leave of the clearing house (SEC-64(2))', async () => {
    const slip = (by?: string) =>
      order('offer-delivery-slip', { instruction: 'NDVP-20250408-ALPHA:NEW', reason: 'Late' }, by);
    const due = [marked, closeDay, closeDay, closeDay];
    await given(due).when(slip('ALPHA')).thenRefused('slip-needs-approval');
    await given(due).when(slip()).thenAccepted();
  });
});

describe('its margin (SEC-70, EXC-6)', () => {
  const calls = (expected: object[]) =>
    ['margin-calls', { account: 'BRAVO-H', purpose: 'when-issued' }, expected] as const;

  it('is 10% of the base price rounded up, on the net quantity, by 14:00 on the 4th day', () =>
    given(traded, sells('BRAVO', 'CEDAR', 400, 'NEW', '1000'), closeAt({ NEW: '1000' }))
      .when(sells('ALPHA', 'BRAVO', 100, 'NEW', '1000'), closeAt({ NEW: '1000' }))
      .thenList(
        ...calls([
          { amount: '60600', deadline: '2025-04-04T14:00:00+09:00' }, // 101 × 600
          { amount: '10100', deadline: '2025-04-07T14:00:00+09:00' },
        ]),
      ));

  it('stays until the settlement day has closed', async () => {
    const due = [marked, deposit('BRAVO-H', '101000', 'when-issued'), closeDay, closeDay, closeDay];
    const takeBack = withdraw('BRAVO-H', '101000', 'when-issued');
    await given(due).when(takeBack).thenRefused('withdrawal-leaves-shortfall');
    await given(due, closeDay).when(takeBack).thenAccepted();
  });
});

describe('an issue that does not go as planned (SEC-83)', () => {
  it('is cancelled, and its marks are given back', () =>
    given(marked)
      .when(order('cancel-when-issued', { instrument: 'NEW', ...judgement }), closeDay, closeDay, closeDay)
      .thenCheck(
        moneyOf('BRAVO', [
          ['2025-04-04', 'receive', '20000'],
          ['2025-04-07', 'pay', '30000'],
          ['2025-04-08', 'receive', '10000'],
        ]),
      )
      .thenList('settlement-instructions', { instrument: 'NEW' }, [])
      .thenList('obligations', {}, []));

  it('is delivered on another day, in another issue', () =>
    given(marked)
      .when(
        order('amend-when-issued', {
          instrument: 'NEW',
          settlementDate: '2025-04-04',
          deliverable: 'S1',
          ...judgement,
        }),
        closeAt({ S1: '990' }),
      )
      .thenList('settlement-instructions', { direction: 'deliver' }, [
        { instrument: 'S1', quantity: 1000, valueDate: '2025-04-04' },
      ]));
});
