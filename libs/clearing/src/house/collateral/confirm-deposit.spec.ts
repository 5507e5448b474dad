import { given } from '@test/given';
import { switchOn } from '@test/operators';
import { clockTo, closeAt, deposit, judgement, market, order, prices, trade, withdraw } from '@test/orders';

const controlled = [market, switchOn('confirm-deposits')];
const called = [controlled, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000'), closeAt({ FUT: '35000' })];

const notice = (account: string, amount: string, reference?: string) =>
  order('deposit-collateral', { ...deposit(account, amount).body, reference }, account.slice(0, -2));
const confirm = (account: string, reference: string) => order('confirm-deposit', { account, reference });
const bankSays = (instruction: string, advice: object) =>
  order('confirm-settlement', { instruction, direction: 'pay', currency: 'JPY', ...advice });
const marginCall = (status: string) =>
  ['margin-calls', { account: 'ALPHA-H', purpose: 'margin' }, [{ status }]] as const;
const bank = (amount: string) => ['balances', { book: 'bank' }, [{ amount }]] as const;

/** Worth 70% of ¥1,000 a share. */
const share = [
  order('register-security', {
    instrument: '1301',
    name: 'Example Foods',
    class: 'share',
    isin: 'JP3257200000',
  }),
  order('record-history', { underlying: '1301', closes: [{ date: '2025-03-28', price: '1000' }] }),
];
const shares = { account: 'ALPHA-H', purpose: 'margin', asset: '1301', quantity: 500 };

describe("a participant's deposit, under confirm-deposits", () => {
  it('meets no call and cannot be withdrawn', () =>
    given(called, notice('ALPHA-H', '1000000000000', 'D1'))
      .when({ ...withdraw('ALPHA-H', '900000000000'), by: 'ALPHA' })
      .thenRefused('withdrawal-exceeds-deposit')
      .thenList(...marginCall('open'))
      .thenList('deposit-notices', { by: 'ALPHA' }, [{ reference: 'D1', status: 'waiting' }])
      .thenList('deposit-notices', { by: 'BRAVO' }, []));

  it('counts once the operator confirms it, and only once', () =>
    given(called, notice('ALPHA-H', '1000000000', 'D1'), confirm('ALPHA-H', 'D1'))
      .when(confirm('ALPHA-H', 'D1'))
      .thenRefused('no-deposit-notice')
      .thenList(...marginCall('met'))
      .thenList(...bank('-1000000000')));

  it('cannot be confirmed by the participant', () =>
    given(controlled, notice('ALPHA-H', '5', 'D1'))
      .when({ ...confirm('ALPHA-H', 'D1'), by: 'ALPHA' })
      .thenRefused('forbidden'));

  it("is confirmed by the bank's message, which tells two of one reference apart by their amounts", () =>
    given(controlled, notice('ALPHA-H', '5', 'D1'), notice('BRAVO-H', '6', 'D1'))
      .when(bankSays('D1', { amount: '6', reference: 'BANK-1' }))
      .thenList('deposit-notices', {}, [
        { status: 'waiting' },
        { status: 'confirmed', confirmation: 'BANK-1' },
      ]));

  it.each([
    ['another amount', { amount: '4' }, 'not-as-instructed'],
    ['money going out', { amount: '5', direction: 'receive' }, 'not-as-instructed'],
    ["what could be either of two firms'", { amount: '5' }, 'ambiguous-deposit'],
  ])('is not confirmed by a message of %s', (_what, advice, code) =>
    given(controlled, notice('ALPHA-H', '5', 'D1'), notice('BRAVO-H', '5', 'D1'))
      .when(bankSays('D1', advice))
      .thenRefused(code),
  );

  it("is confirmed, for securities, by the depository's message", () =>
    given(controlled, share, order('deposit-collateral', { ...shares, reference: 'S1' }, 'ALPHA'))
      .when(
        order('confirm-settlement', {
          instruction: 'S1',
          direction: 'deliver',
          instrument: 'JP3257200000',
          quantity: 500,
          amount: '0',
        }),
      )
      .thenList('collateral', {}, [{ asset: '1301', value: '350000' }]));

  it("is not confirmed by the bank's word on another's deposit, which an operator had confirmed first", () =>
    given(controlled, notice('ALPHA-H', '5', 'D1'), notice('BRAVO-H', '5', 'D1'), confirm('ALPHA-H', 'D1'))
      .when(bankSays('D1', { amount: '5' }))
      .thenRefused('ambiguous-deposit'));

  it('can be declined', () =>
    given(controlled, notice('ALPHA-H', '5', 'D1'))
      .when(
        order('decline-deposit', { account: 'ALPHA-H', reference: 'D1', reason: 'Not sent' }, 'ALPHA'),
        confirm('ALPHA-H', 'D1'),
      )
      .thenRefused('no-deposit-notice'));
});

describe('a substitution', () => {
  const substitute = order(
    'substitute-collateral',
    {
      account: 'ALPHA-H',
      purpose: 'margin',
      reference: 'S1',
      deposit: { asset: '1301', quantity: 500 },
      withdraw: { asset: 'JPY', amount: '300' },
    },
    'ALPHA',
  );
  const asked = [controlled, share, deposit('ALPHA-H', '300'), substitute];

  it('gives nothing back until its deposit is confirmed', async () => {
    await given(asked)
      .when(prices({}))
      .thenList('collateral', {}, [{ asset: 'JPY' }])
      .thenList('settlement-instructions', {}, []);
    await given(asked)
      .when(confirm('ALPHA-H', 'S1'))
      .thenList('collateral', {}, [{ asset: '1301' }])
      .thenPayments({ ALPHA: '300' });
  });

  it('takes the deposit alone if the other asset has gone meanwhile', () =>
    given(asked, withdraw('ALPHA-H', '1'))
      .when(confirm('ALPHA-H', 'S1'))
      .thenList('collateral', {}, [{ asset: '1301' }, { quantity: '299' }])
      .thenList('notices', { kind: 'substitution-incomplete' }, [{ to: 'ALPHA' }]));
});

describe('a withdrawal', () => {
  const settleAll = async (books: any) => {
    for (const { id } of await books.list('settlement-instructions'))
      await books.run(order('confirm-settlement', { instruction: id }));
  };

  it('stops counting at once, and leaves the bank when its instruction is confirmed', () =>
    given(controlled, deposit('ALPHA-H', '1000'))
      .when(withdraw('ALPHA-H', '400'))
      .thenList('collateral', {}, [{ quantity: '600' }])
      .thenPayments({ ALPHA: '400' })
      .thenList(...bank('-1000'))
      .thenCheck(settleAll)
      .thenList(...bank('-600')));

  it('of securities is collected, on the next day if it is asked for late', () =>
    given(controlled, share, order('deposit-collateral', shares), clockTo('15:00:01'))
      .when(order('withdraw-collateral', shares))
      .thenList('settlement-instructions', {}, [
        { kind: 'collateral', direction: 'collect', quantity: 500, valueDate: '2025-04-02' },
      ])
      .thenCheck(settleAll)
      .thenList('balances', {}, []));

  it("goes back to the customer's account if its participant defaults first", () =>
    given(controlled, deposit('ALPHA-C', '1000'), withdraw('ALPHA-C', '400'))
      .when(order('declare-default', { participant: 'ALPHA', ...judgement }))
      .thenList('settlement-instructions', {}, [{ status: 'cancelled' }])
      .thenList('collateral', {}, [{ account: 'ALPHA-C', quantity: '1000' }]));
});
