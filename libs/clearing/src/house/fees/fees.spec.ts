import { given } from '@test/given';
import {
  admit,
  amend,
  clockTo,
  closeAt,
  deposit,
  finalPrice,
  future,
  judgement,
  list,
  market,
  order,
  put,
  trade,
} from '@test/orders';

const schedule =
  (rates: object[], monthly: object[] = [], from?: string) =>
  (today: string) =>
    amend('fee-schedule', { rates, monthly }, from ?? today);
const large = { name: 'Large', activity: 'trade', product: 'index-future', multiplier: '1000', perLot: '20' };
const micro = { ...large, name: 'Micro', multiplier: '10', perLot: '0.2' };
const options = { name: 'Options', activity: 'trade', product: 'index-option', basisPoints: '0.5' };
const close = closeAt({ FUT: '35000' });
const bought = (lots: number, id = 'T1') => trade(id, 'FUT', 'ALPHA-H', 'BRAVO-H', lots, '35000');
const APRIL_30 = '2025-04-30T08:00:00+09:00';

describe('fees (SEC-15)', () => {
  it('are nothing without a schedule', () =>
    given(market, bought(10))
      .startingAt(APRIL_30)
      .when(close)
      .thenList('fees', {}, [])
      .thenList('invoices', {}, []));

  it('accrue on each side by the first rate that fits, exactly', () =>
    given(
      schedule([large, micro, options, { name: 'Other', activity: 'trade', perLot: '99' }]),
      market,
      list(future, { instrument: 'MICRO', multiplier: '10' }),
      bought(10),
      bought(3, 'T2'),
      trade('T3', 'MICRO', 'ALPHA-H', 'CEDAR-H', 7, '35000'),
      trade('T4', 'PUT', 'CEDAR-H', 'ALPHA-H', 3, '415'),
    )
      .when(closeAt({ FUT: '35000', MICRO: '35000', PUT: '415' }))
      .thenList('fees', { by: 'ALPHA' }, [
        { name: 'Large', lots: 13, amount: '260' },
        { name: 'Micro', lots: 7, amount: '1.4' },
        { name: 'Options', value: '1245000', amount: '62.25' }, // 415 × 1,000 × 3 × 0.005%
      ])
      .thenList('fees', { by: 'BRAVO' }, [{ name: 'Large', amount: '260' }])
      .thenPayments({ ALPHA: '1245000', CEDAR: '-1245000' }));

  it("follow a give-up, at the rate of the trade's own day", () =>
    given(
      schedule([large]),
      schedule([{ ...large, perLot: '30' }], [], '2025-04-02'),
      market,
      bought(10),
      close,
      order('give-up', { tradeId: 'T1', tradeDate: '2025-04-01', side: 'buy', to: 'CEDAR-H' }),
      order('take-up', { tradeId: 'T1', tradeDate: '2025-04-01', side: 'buy' }),
    )
      .when(close)
      .thenList('fees', { date: '2025-04-02' }, [
        { participant: 'ALPHA', lots: -10, amount: '-200' },
        { participant: 'CEDAR', lots: 10, amount: '200' },
      ]));

  it("wait for the close of a night trade's own day", () =>
    given(schedule([large]), market, bought(1), clockTo('18:00:00'), bought(10, 'T2'), close)
      .when(close)
      .thenList('fees', { by: 'ALPHA' }, [
        { date: '2025-04-01', amount: '20' },
        { date: '2025-04-02', amount: '200' },
      ]));

  it('fall on an exercise and on its assignment', () =>
    given(
      schedule([{ name: 'Exercise', activity: 'exercise', perLot: '15' }]),
      [admit('ALPHA'), admit('BRAVO'), list(put, { lastTradingDay: '2025-04-01' })],
      trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 4, '500'),
      closeAt({ PUT: '500' }),
      finalPrice('33000'),
    )
      .when(closeAt({}))
      .thenList('fees', {}, [
        { participant: 'ALPHA', activity: 'exercise', amount: '60' },
        { participant: 'BRAVO', activity: 'exercise', amount: '60' },
      ]));

  it("take a lower rate on the part of a participant's month above a band", () =>
    given(
      schedule([
        {
          name: 'Value',
          activity: 'trade',
          basisPoints: '1',
          bands: [{ above: '500000000', basisPoints: '0.5' }],
        },
      ]),
      market,
      bought(10),
      close,
      bought(10, 'T2'),
    )
      .when(close)
      // ¥350m at 1 bp; then ¥150m at 1 bp and ¥200m at 0.5 bp.
      .thenList('fees', { by: 'ALPHA' }, [{ amount: '35000' }, { amount: '25000' }]));

  it('refuse a schedule with two lines of one name', () =>
    given()
      .when(schedule([large, { ...micro, name: 'Large' }]))
      .thenMalformed('value'));
});

describe('an invoice', () => {
  const qualification = { name: 'Index', qualification: 'index', amount: '120000', waivedUpTo: '100000' };

  it('truncates each line, then the tax on their sum, and is collected on the 20th', () =>
    given(
      schedule([large, micro]),
      market,
      list(future, { instrument: 'MICRO', multiplier: '10' }),
      bought(13),
      trade('T3', 'MICRO', 'ALPHA-H', 'BRAVO-H', 39, '35000'),
    )
      .startingAt(APRIL_30)
      .when(closeAt({ FUT: '35000', MICRO: '35000' }))
      // 260 + 7.8, of which 267 is billed; tax is 26.7, of which 26.
      .thenList('invoices', { by: 'ALPHA' }, [
        { invoice: 'INV-202504-ALPHA', fees: '267', tax: '26', total: '293' },
      ])
      .thenList('settlement-instructions', { kind: 'fees', by: 'ALPHA' }, [
        { id: 'INV-202504-ALPHA', direction: 'pay', amount: '293', deadline: '2025-05-20T13:00:00+09:00' },
      ])
      .thenList('balances', { book: 'unbilled' }, [])
      .thenList('balances', { owner: 'CCP', asset: 'JPY' }, [
        { book: 'consumption-tax', amount: '52' },
        { book: 'fees', amount: '534' },
      ]));

  it('waives a monthly fee unless the other fees are above its level', () =>
    given(
      schedule([large], [qualification]),
      market,
      bought(5000),
      trade('T2', 'FUT', 'ALPHA-H', 'CEDAR-H', 1, '35000'),
    )
      .startingAt(APRIL_30)
      .when(close)
      .thenList('invoices', {}, [
        { participant: 'ALPHA', fees: '220020', total: '242022' },
        { participant: 'BRAVO', fees: '100000', total: '110000' },
        { participant: 'CEDAR', fees: '20', total: '22' },
      ]));

  it('is issued for each month that ended while the ledger was idle, and is never born overdue', () =>
    given(schedule([], [{ ...qualification, waivedUpTo: undefined }]), admit('ALPHA'))
      .when(order('advance-clock', { to: '2025-06-02T09:00:00+09:00' }))
      .thenList('invoices', {}, [
        { month: '2025-04', total: '132000', dueDate: '2025-06-03' },
        { month: '2025-05', total: '132000', dueDate: '2025-06-20' },
      ]));

  it('is issued at once to a defaulter, and set off with its other debts', () =>
    given(
      schedule([large]),
      market,
      bought(10),
      close,
      order('declare-default', { participant: 'ALPHA', ...judgement }),
      close,
    )
      .when(order('set-off-default', { participant: 'ALPHA' }))
      .thenList('settlement-instructions', { kind: 'fees' }, [
        { id: 'INV-20250403-ALPHA', amount: '220', status: 'set-off' },
      ])
      .thenList('balances', { owner: 'ALPHA-H', book: 'default:index' }, [{ amount: '-220' }]));
});

describe('interest on yen collateral', () => {
  const rate = (percent: string, from: string) => amend('collateral-interest-rate', percent, from);

  it('accrues for every night at its own rate, and is paid untaxed', () =>
    given(
      rate('0.5', '2025-05-30'),
      rate('-0.1', '2025-06-01'),
      admit('ALPHA'),
      deposit('ALPHA-H', '265000000'),
      deposit('ALPHA-H', '100000000', 'clearing-fund'),
    )
      .startingAt('2025-05-30T08:00:00+09:00')
      .when(order('advance-clock', { to: '2025-06-02T09:00:00+09:00' }))
      // ¥365m: ¥5,000 for each of Friday and Saturday night, less ¥1,000 for Sunday's.
      .thenList('collateral-interest', {}, [{ date: '2025-05-30', nights: 3, amount: '9000' }])
      .thenList('invoices', {}, [{ month: '2025-05', tax: '0', interest: '9000', total: '-9000' }])
      .thenList('settlement-instructions', {}, [
        { direction: 'receive', amount: '9000', valueDate: '2025-06-20' },
      ]));

  it('goes on the invoice of its own month when idle days pass at once', () =>
    given(rate('0.5', '2025-04-28'), admit('ALPHA'), deposit('ALPHA-H', '365000000'))
      .startingAt('2025-04-28T08:00:00+09:00')
      .when(order('advance-clock', { to: '2025-06-04T09:00:00+09:00' }))
      // ¥5,000 a night. 1 June is a Sunday, so its night follows Friday 30 May.
      .thenList('collateral-interest', {}, [
        { date: '2025-04-28', nights: 3, amount: '15000' },
        { date: '2025-05-01', nights: 32, amount: '160000' },
        { date: '2025-06-02', nights: 2, amount: '10000' },
      ])
      .thenList('invoices', {}, [
        { month: '2025-04', total: '-15000' },
        { month: '2025-05', total: '-160000' },
      ])
      .thenList('balances', { book: 'unbilled' }, [{ amount: '10000' }]));

  it('waits for its own month, and makes no invoice for a month that earned none', () =>
    given(
      rate('0.5', '2025-05-01'),
      admit('ALPHA'),
      deposit('ALPHA-H', '365000000'),
      order('advance-clock', { to: '2025-05-02T09:00:00+09:00' }),
    )
      .startingAt('2025-04-28T08:00:00+09:00')
      .when(
        order('apply-to-leave', { participant: 'ALPHA', qualifications: ['index'] }),
        order('advance-clock', { to: '2025-05-07T09:00:00+09:00' }),
      )
      .thenList('invoices', {}, [{ month: '2025-05', total: '-5000' }])
      .thenList('balances', { book: 'unbilled' }, []));

  it('stops for a firm that is leaving, which is paid at once so that it can go', () =>
    given(
      rate('0.5', '2025-04-01'),
      admit('ALPHA'),
      deposit('ALPHA-H', '365000000'),
      order('advance-clock', { to: '2025-04-02T09:00:00+09:00' }),
      order('apply-to-leave', { participant: 'ALPHA', qualifications: ['index'] }),
    )
      .when(order('advance-clock', { to: '2025-04-03T09:00:00+09:00' }))
      .thenList('invoices', {}, [{ invoice: 'INV-20250403-ALPHA', total: '-5000', dueDate: '2025-04-04' }])
      .thenList('balances', { book: 'unbilled' }, []));
});
