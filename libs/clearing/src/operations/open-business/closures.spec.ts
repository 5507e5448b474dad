import { cashMarket, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { jgb as otcBond, jgbMarket, jgbPrices, outright, repo } from '@test/jgb-otc';
import { bond, firms, jgb, settleAt } from '@test/listed';
import { closeDays } from '@test/membership';
import {
  about,
  buyIn,
  closes,
  closure,
  dividend,
  expectList,
  netsToday,
  senADay,
  split,
} from '@test/open-business';
import { admit, clockTo, closeAt, closeDay, list, market, order, trade } from '@test/orders';

const INSTRUCTIONS = 'settlement-instructions';
const sale = () => sells('ALPHA', 'BRAVO', 1000, 'S1', '2000');
const S1 = { S1: '2000' };

describe('a closure (SEC-4(2))', () => {
  it("leaves one day's trades one settlement day", () =>
    given(cashMarket, sale(), closure('2025-04-02'), sells('BRAVO', 'ALPHA', 1000, 'S1', '2030'))
      .when(closes(2, S1))
      .thenList(INSTRUCTIONS, { by: 'ALPHA' }, [
        { valueDate: '2025-04-04', direction: 'pay', amount: '30000' },
      ])
      .thenList('netting-savings', { by: 'ALPHA' }, [{ date: '2025-04-04', trades: 2 }]));

  it("moves each day's netting by a day, and leaves a loan for a later day where it is", () =>
    given(
      cashMarket,
      admit('LENDER', { type: 'securities-finance-company', qualifications: ['cash'] }),
      sale(),
      closeAt(S1),
      sells('ALPHA', 'BRAVO', 300, 'S1', '2000'),
      order('novate-loan', {
        ...{
          noticeId: 'N',
          kind: 'stock-loan',
          leg: 'start',
          financeCompany: 'LENDER-H',
          account: 'BRAVO-H',
        },
        ...{ instrument: 'S1', quantity: 100, price: '2000', settlementDate: '2025-04-09' },
      }),
    )
      .when(closure('2025-04-03'))
      .thenList('obligations', { by: 'BRAVO', asset: 'S1' }, [
        { settlementDate: '2025-04-04', net: '1000' },
        { settlementDate: '2025-04-07', net: '300' },
        { settlementDate: '2025-04-09', net: '100' },
      ]));

  it('does the same when it comes as a published holiday', () =>
    given(cashMarket, sale())
      .when(
        order('record-holidays', {
          holidays: ['01-01', '04-02', '04-03', '11-23'].map((day) => ({ date: `2025-${day}` })),
        }),
      )
      .thenList('obligations', { by: 'BRAVO', asset: 'S1' }, [{ settlementDate: '2025-04-07' }]));

  it('counts T+2 again for a JGB trade, whose seller passes on a coupon that it now keeps', () =>
    given(cashMarket, senADay('2034-04-04'), sells('ALPHA', 'BRAVO', 100_000_000, 'B', '100'))
      .when(closure('2025-04-02'), closes(2, { B: '100' }))
      // 181 days' interest to 3 April, less the coupon of 1,825,000.
      .thenCheck(netsToday({ ALPHA: 99_985_000, BRAVO: -99_985_000 })));

  it("moves a future's delivery, with nobody overdue", () =>
    given(
      firms,
      list(jgb),
      bond('JB370', '0.5', '2033-03-20'),
      trade('T', 'JGB', 'ALPHA-H', 'BRAVO-H', 1, '139'),
    )
      .startingAt('2025-06-13T08:00:00+09:00')
      .when(settleAt({ JGB: '139' }), closeDays(3), closure('2025-06-20'), closeDay)
      .thenList(INSTRUCTIONS, { kind: 'gross', by: 'BRAVO' }, [
        { valueDate: '2025-06-23', deadline: '2025-06-23T13:30:00+09:00', status: 'pending' },
        { valueDate: '2025-06-23', status: 'pending' },
      ])
      .thenList('futures-deliveries', { by: 'ALPHA' }, [{ deliveryDay: '2025-06-23' }]));

  it('moves an OTC leg only if its own day is closed', () =>
    given(jgbMarket, repo('R', 'ALPHA-H', 'BRAVO-H', { startDate: '2025-04-03' }))
      .when(closure('2025-04-03'))
      .thenCheck(async (books) => {
        const legs = await books.list('jgb-otc-obligations', { by: 'ALPHA' });
        expect([...new Set(legs.map(({ settlementDate }) => settlementDate))]).toEqual([
          '2025-04-04',
          '2025-04-09',
        ]);
      }));

  it('passes on the coupon that an OTC leg is moved across', () =>
    given(jgbMarket, otcBond('B', { coupon: '3.65', maturity: '2034-04-04' }), jgbPrices({ B: '100' }))
      .when(
        outright('1', 'ALPHA-H', 'BRAVO-H', { instrument: 'B', settlementDate: '2025-04-03' }),
        closure('2025-04-03'),
      )
      .thenList('entitlements', {}, [
        { participant: 'ALPHA', amount: '18250000', valueDate: '2025-04-04' },
        { participant: 'BRAVO', amount: '-18250000' },
      ]));

  it('moves a fail, which can still be bought in', () =>
    given(cashMarket, sale(), toSettlementDay(S1), clockTo('13:00:01'), buyIn('BRAVO', 1000))
      .when(closure('2025-04-04'), sells('CEDAR', 'ALPHA', 1000, 'S1', '2000', 'buy-in'))
      .thenList('buy-ins', { by: 'BRAVO' }, [{ status: 'filled', settlementDate: '2025-04-07' }])
      .thenList('obligations', { method: 'dvp' }, []));

  it("counts the 4th day again for a when-issued trade's mark and its margin", () =>
    given(
      cashMarket,
      order('open-when-issued', {
        instrument: 'S1',
        lastTradingDay: '2025-04-10',
        settlementDate: '2025-04-15',
        basePrice: '2000',
      }),
      sale(),
      closeAt({ S1: '2010' }),
    )
      .when(closure('2025-04-03'))
      .thenList('obligations', { by: 'BRAVO', method: 'non-dvp' }, [
        { settlementDate: '2025-04-07', net: '10000' },
      ])
      .thenList('when-issued-marks', { by: 'BRAVO' }, [{ valueDate: '2025-04-07' }])
      .thenList('margin-calls', { by: 'BRAVO', purpose: 'when-issued' }, [
        { deadline: '2025-04-07T14:00:00+09:00' },
      ]));

  it.each([
    ['counts the 5th day of a slip again', [], '2025-04-10'],
    [
      'keeps a slip before its record date',
      [order('announce-record-date', { instrument: 'C', date: '2025-04-09', kind: 'record-date' })],
      '2025-04-08',
    ],
  ])('%s', (_, announced, dueDate) =>
    given(cashMarket, register('C', { class: 'corporate', maturity: '2030-01-20' }), announced)
      .when(sells('ALPHA', 'BRAVO', 1_000_000, 'C', '100'), toSettlementDay({ C: '100' }))
      .thenCheck(async (books) => {
        const { events } = await about(
          books,
          'offer-delivery-slip',
          { direction: 'deliver' },
          { reason: 'Late' },
        );
        await books.run(order('accept-delivery-slip', { slip: events[0]?.data.id }), closure('2025-04-04'));
        await expectList(books, 'delivery-slips', {}, [{ dueDate }, { dueDate }]);
      }),
  );

  it('passes a dividend on by the old shares, once the split has been put off past its record date', () =>
    given(
      cashMarket,
      split(1, 2),
      dividend('2025-04-04'),
      closeAt(S1),
      sells('ALPHA', 'BRAVO', 1000, 'S1', '1000'),
    )
      .when(closure('2025-04-04'))
      .thenList('entitlements', { by: 'BRAVO' }, [{ quantity: '500', amount: '15000' }]));

  it('gives a give-up its three business days', () =>
    given(
      market,
      trade('T', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'),
      order('give-up', { tradeId: 'T', side: 'buy', to: 'CEDAR-H' }),
    )
      .when(closure('2025-04-02'))
      .thenList('give-ups', {}, [{ openUntil: '2025-04-07' }]));

  it('puts off the day on which a split takes effect, with the trades in old shares', () =>
    given(cashMarket, split(1, 2), sale(), closeAt(S1))
      .when(closure('2025-04-03'), closeAt({ S1: '1000' }))
      .thenList(INSTRUCTIONS, { direction: 'collect' }, [{ valueDate: '2025-04-04', quantity: 1000 }])
      .thenList('dvp-prices', {}, [{ price: '2000' }]));
});
