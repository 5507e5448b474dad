import { cashMarket, confirmDvp, sells } from '@test/cash-orders';
import { given } from '@test/given';
import { firms, settleAt, share, shareCall } from '@test/listed';
import { about, buyIn, closes, expectList, postpone, split } from '@test/open-business';
import { admit, clockTo, closeAt, judgement, list, order, trade } from '@test/orders';

const INSTRUCTIONS = 'settlement-instructions';
const NEW = { S1: '1000' };

/** ALPHA owes BRAVO 1,000 old shares on Thursday 3 April, the eve of the split. */
const onTheEve = (ratio = split(1, 2), price = '1000', onExDate: any[] = []) => [
  cashMarket,
  ratio,
  sells('ALPHA', 'BRAVO', 1000, 'S1', '2000'),
  closeAt({ S1: '2000' }),
  onExDate,
  closeAt({ S1: price }),
];
const cutOff = clockTo('15:00:00');

describe('a delivery that a split overtakes', () => {
  it('is owed in new shares, for the same money, at the same age and with its buy-in', () =>
    given(onTheEve(), cutOff, buyIn('BRAVO', 600))
      .when(closeAt(NEW))
      .thenList(INSTRUCTIONS, { by: 'BRAVO', kind: 'dvp', valueDate: '2025-04-04' }, [
        { amount: '2000000' },
        { quantity: 2000 },
      ])
      .thenList('fails', { by: 'BRAVO' }, [
        { quantity: 2000, value: '2000000', ages: [{ since: '2025-04-03', quantity: 2000 }] },
      ])
      .thenList('buy-ins', { by: 'BRAVO' }, [{ quantity: 1200 }]));

  it('has its fraction of a share paid for', () =>
    given(onTheEve(split(3, 1), '6000'))
      .when(closeAt({ S1: '6000' }))
      .thenList(INSTRUCTIONS, { direction: 'collect', valueDate: '2025-04-04' }, [{ quantity: 333 }])
      .thenList('entitlements', { kind: 'fraction' }, [
        { participant: 'ALPHA', amount: '-2000' },
        { participant: 'BRAVO', amount: '2000' },
      ])
      .thenCheck((books) => books.run(buyIn('BRAVO', 333))));

  it('is bought in on the eve with new shares', () =>
    given(onTheEve(), cutOff, buyIn('BRAVO', 1000))
      .when(sells('CEDAR', 'ALPHA', 2000, 'S1', '1010', 'buy-in'), closeAt(NEW))
      .thenList(INSTRUCTIONS, { direction: 'collect', valueDate: '2025-04-04' }, [
        { participant: 'BRAVO', kind: 'buy-in', quantity: 2000 },
      ])
      .thenList('fails', {}, []));

  it('is converted in a DVP day that has been postponed, and released against the same money', () =>
    given(onTheEve(), confirmDvp('ALPHA:S1', 400), postpone('2025-04-03', '2025-04-04'), closeAt(NEW))
      .when(
        ['ALPHA:S1', 'BRAVO'].map((id) => order('confirm-settlement', { instruction: `DVP-20250403-${id}` })),
      )
      .thenList(INSTRUCTIONS, { instrument: 'S1' }, [
        // 400 old shares, and 1,200 new ones.
        { participant: 'ALPHA', quantity: 1600, status: 'settled' },
        { participant: 'BRAVO', quantity: 2000, status: 'settled' },
      ]));

  it('is converted while the clearing house holds it for a buyer that has not paid', () =>
    given(onTheEve(), confirmDvp('ALPHA:S1'), closeAt(NEW))
      .when(order('confirm-settlement', { instruction: 'DVP-20250403-BRAVO' }))
      .thenList(INSTRUCTIONS, { direction: 'collect' }, [{ quantity: 2000, status: 'settled' }])
      .thenList('balances', { asset: 'S1' }, []));

  it('is converted on a slip', () =>
    given(
      cashMarket,
      split(1, 2),
      sells('ALPHA', 'BRAVO', 1000, 'S1', '2000', 'same-day'),
      order('net-same-day-trades', {}),
    ).thenCheck(async (books) => {
      const { events } = await about(
        books,
        'offer-delivery-slip',
        { direction: 'deliver' },
        { reason: 'Late' },
      );
      await books.run(
        order('accept-delivery-slip', { slip: events[0]?.data.id }),
        closeAt({ S1: '2000' }),
        closes(2, NEW),
      );
      await expectList(books, 'delivery-slips', {}, [{ quantity: 2000 }, { quantity: 2000 }]);
      await expectList(books, INSTRUCTIONS, { valueDate: '2025-04-07' }, [
        { quantity: 2000 },
        { quantity: 2000 },
      ]);
    }));

  it('is converted where a loan has booked it for a later day', () =>
    given(
      cashMarket,
      admit('LENDER', { type: 'securities-finance-company', qualifications: ['cash'] }),
      split(1, 2),
      order('novate-loan', {
        ...{
          noticeId: 'N',
          kind: 'stock-loan',
          leg: 'return',
          financeCompany: 'LENDER-H',
          account: 'BRAVO-H',
        },
        ...{ instrument: 'S1', quantity: 100, price: '2000', settlementDate: '2025-04-09' },
      }),
    )
      .when(closeAt({ S1: '2000' }), closes(3, NEW))
      .thenList('obligations', { by: 'BRAVO' }, [{ net: '200000' }, { net: '-200' }]));
});

describe('new terms on the eve of a split (SEC-82)', () => {
  const failed = [onTheEve(split(1, 2), '1000', [sells('DELTA', 'CEDAR', 5000, 'S1', '1000')]), cutOff];
  const inCash = (terms: object) =>
    order('settle-in-cash', { instrument: 'S1', through: '2025-04-04', ...terms, ...judgement });
  const delivering = { direction: 'deliver', valueDate: '2025-04-04' };

  it('are for the old shares, and leave the trades in new ones alone', () =>
    given(failed)
      .when(inCash({ price: '2000' }), closeAt(NEW))
      .thenList(INSTRUCTIONS, delivering, [{ participant: 'DELTA', quantity: 5000 }])
      .thenList(INSTRUCTIONS, { kind: 'derivatives' }, [
        { participant: 'ALPHA', direction: 'pay', amount: '2000000' },
        { participant: 'BRAVO', direction: 'receive', amount: '2000000' },
      ]));

  it('are for the new shares alone if they say so', () =>
    given(failed)
      .when(inCash({ price: '1000', newShares: true }), closeAt(NEW))
      .thenList(INSTRUCTIONS, delivering, [{ participant: 'ALPHA', quantity: 2000 }]));
});

describe('a new trading unit (SEC-79-2)', () => {
  it('reaches the share, so that an exercised call delivers shares', () =>
    given(
      firms,
      { ...share, body: { ...share.body, tradingUnit: 1000 } },
      list(shareCall, { multiplier: '1000' }),
      trade('T', 'SHARE-CALL', 'ALPHA-H', 'BRAVO-H', 2, '20'),
      split(1, 1, { underlying: 'KAPPA', unit: 100 }),
      settleAt({ 'SHARE-CALL': '20' }, { KAPPA: '2010' }),
    )
      .when(settleAt({}, { KAPPA: '2050' }))
      .thenList('obligations', { by: 'ALPHA' }, [
        { method: 'dvp', asset: 'JPY', net: '-4000000' },
        { method: 'dvp', asset: 'KAPPA', net: '2000' },
      ])
      .thenList('securities', {}, [{ tradingUnit: 100 }]));
});
