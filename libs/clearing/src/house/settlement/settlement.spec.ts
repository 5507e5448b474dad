import { given } from '@test/given';
import { amend, clockTo, closeAt, deposit, judgement, market, order, trade, withdraw } from '@test/orders';

const funded = ['ALPHA-H', 'BRAVO-H'].map((account) => deposit(account, '100000000'));

/** ALPHA is to receive ¥100,000 on 2 April, and BRAVO to pay it. */
const instructed = [
  market,
  funded,
  trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'),
  closeAt({ FUT: '35100' }),
];

const confirm = (participant: string) =>
  order('confirm-settlement', { instruction: `SI-20250402-${participant}` });
const statusesAre = (...statuses: string[]) =>
  ['settlement-instructions', {}, statuses.map((status) => ({ status }))] as const;

describe('the net payment (SEC-73-32)', () => {
  it('is one amount over all accounts and products', () =>
    // ALPHA gains 100,000 on the house's future and pays 3 × 220,000 for its customers' puts.
    given(
      market,
      trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'),
      trade('T2', 'PUT', 'ALPHA-C', 'CEDAR-H', 3, '220'),
    )
      .when(closeAt({ FUT: '35100', PUT: '200' }))
      .thenPayments({ ALPHA: '-560000', BRAVO: '-100000', CEDAR: '660000' }));

  it('is not instructed when it comes to nothing', () =>
    given(market, trade('T1', 'FUT', 'ALPHA-H', 'ALPHA-C', 1, '35000'))
      .when(closeAt({ FUT: '35100' }))
      .thenPayments({})
      .thenList('balances', { book: 'accrued' }, []));

  it('is paid by 13:00 and received at 14:45 on the next business day', () =>
    given(instructed)
      .startingAt('2025-05-02T08:00:00+09:00')
      .thenList('settlement-instructions', {}, [
        {
          participant: 'ALPHA',
          direction: 'receive',
          valueDate: '2025-05-07',
          deadline: '2025-05-07T14:45:00+09:00',
        },
        {
          participant: 'BRAVO',
          direction: 'pay',
          valueDate: '2025-05-07',
          deadline: '2025-05-07T13:00:00+09:00',
        },
      ]));

  it('takes the deadline in force on its value date', () =>
    given(amend('payment-deadlines', { pay: '11:00', receive: '12:00' }, '2025-04-02'), instructed).thenList(
      'settlement-instructions',
      { participant: 'BRAVO' },
      [{ deadline: '2025-04-02T11:00:00+09:00' }],
    ));

  it('is confirmed once, and passes through the bank', () =>
    given(instructed, confirm('BRAVO'))
      .when(confirm('BRAVO'))
      .thenRefused('no-open-instruction')
      .thenList(...statusesAre('pending', 'settled'))
      .thenList('trial-balance', { asset: 'JPY' }, [{ books: { bank: '-200100000', due: '100000' } }]));

  it('falls overdue after its deadline, with an alert that a late payment clears', async () => {
    await given(instructed)
      .when(clockTo('13:00:00'))
      .thenList(...statusesAre('pending', 'pending'));
    await given(instructed)
      .when(clockTo('13:00:01'))
      .thenList(...statusesAre('pending', 'overdue'))
      .thenList('alerts', {}, [
        { kind: 'payment-overdue', participant: 'BRAVO', amount: '100000', status: 'open' },
      ]);
    await given(instructed, clockTo('13:00:01'))
      .when(confirm('BRAVO'))
      .thenList('alerts', {}, [{ status: 'cleared' }]);
  });

  it('does not stop the day from closing when overdue', () =>
    given(instructed)
      .when(closeAt({ FUT: '35100' }))
      .thenList(...statusesAre('overdue', 'overdue')));
});

describe('a declared default (SEC-76)', () => {
  const declare = (participant: string) => order('declare-default', { participant, ...judgement });
  const defaulted = [instructed, declare('ALPHA')];

  it('stops novation on either side', async () => {
    await given(defaulted)
      .when(trade('T2', 'FUT', 'ALPHA-C', 'CEDAR-H', 1, '35000'))
      .thenRefused('participant-in-default', 'SEC-76');
    await given(defaulted)
      .when(trade('T2', 'FUT', 'CEDAR-H', 'ALPHA-H', 1, '35000'))
      .thenRefused('participant-in-default', 'SEC-76');
  });

  it('withholds a receipt already instructed', () =>
    given(defaulted)
      .when(confirm('ALPHA'))
      .thenRefused('payment-withheld', 'SEC-76')
      .thenList(...statusesAre('withheld', 'pending')));

  it('withholds later receipts too', () =>
    given(defaulted)
      .when(closeAt({ FUT: '35150' }))
      .thenList('balances', { book: 'withheld' }, [{ owner: 'ALPHA', amount: '150000' }]));

  it('still takes what the defaulter pays', () =>
    given(instructed, declare('BRAVO'))
      .when(confirm('BRAVO'), deposit('BRAVO-H', '1'))
      .thenList(...statusesAre('pending', 'settled')));

  it('withholds its collateral', () =>
    given(defaulted).when(withdraw('ALPHA-H', '1')).thenRefused('participant-in-default', 'SEC-76'));

  it('is declared once', () => given(defaulted).when(declare('ALPHA')).thenRefused('participant-in-default'));

  it('is made known to the others, without its grounds (SEC-77)', () =>
    given(defaulted).thenCheck(async (books) => {
      const [notice] = await books.list('events', { type: 'DefaultDeclared', by: 'CEDAR' });
      expect(notice.data).toEqual({ participant: 'ALPHA' });
    }));
});
