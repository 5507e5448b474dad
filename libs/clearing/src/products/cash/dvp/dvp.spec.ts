import { cashMarket, confirmDvp, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { clockTo, closeAt, closeDay, deposit, judgement, order, withdraw } from '@test/orders';

const collections = (participant: string, expected: object[]) =>
  ['settlement-instructions', { participant, direction: 'collect' }, expected] as const;

/** BRAVO is to pay ¥2,010,000 for 1,000 shares that the DVP price values at ¥2,000,000. */
const due = [cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '2010'), toSettlementDay({ S1: '2000' })];

describe('netting (SEC-50)', () => {
  const busy = [
    cashMarket,
    sells('ALPHA', 'BRAVO', 1000, 'S1', '2010'),
    sells('BRAVO', 'ALPHA-C', 700, 'S1', '1990'),
    sells('CEDAR', 'ALPHA', 200, 'S2', '500.5'),
  ];

  it('keeps one obligation for each account, issue and day', () =>
    given(busy).thenList('obligations', { account: 'BRAVO-H' }, [
      { method: 'dvp', settlementDate: '2025-04-03', asset: 'JPY', net: '-617000' }, // 1,393,000 − 2,010,000
      { method: 'dvp', settlementDate: '2025-04-03', asset: 'S1', net: '300' },
    ]));

  it('instructs one amount for a participant, and one quantity for each issue', () =>
    given(busy)
      .when(toSettlementDay({ S1: '2000', S2: '510' }))
      .thenPayments({ ALPHA: '516900', BRAVO: '-617000', CEDAR: '100100' })
      .thenList('settlement-instructions', { by: 'ALPHA' }, [
        { kind: 'dvp', direction: 'receive', deadline: '2025-04-03T14:45:00+09:00' },
        { direction: 'deliver', instrument: 'S1', quantity: 300, deadline: '2025-04-03T13:00:00+09:00' },
        { direction: 'collect', instrument: 'S2', quantity: 200, deadline: '2025-04-03T14:15:00+09:00' },
      ])
      .thenList('obligations', {}, [])
      .thenList('netting-savings', { by: 'ALPHA' }, [
        { trades: 3, grossAmount: '3503100', netAmount: '516900', saved: '2986200', savedPercent: '85.24' },
      ])
      // 10 × 1,000 + 10 × 700 + 9.5 × 200
      .thenList('events', { type: 'DvpAmountExpected', by: 'ALPHA' }, [{ data: { differences: '18900' } }]));

  it("values a convertible with its accrued interest, and keeps the difference from a trade's", () =>
    // 1% for the 93 days from 31 December is ¥0.2547945 for ¥100: ¥7,643 on the trade, and 3 × ¥2,547 by units.
    given(
      cashMarket,
      register('CB', { class: 'convertible', tradingUnit: 1_000_000, coupon: '1', maturity: '2029-12-31' }),
      sells('ALPHA', 'BRAVO', 3_000_000, 'CB', '101'),
    )
      .when(toSettlementDay({ CB: '101' }))
      .thenPayments({ ALPHA: '3037643', BRAVO: '-3037643' })
      .thenList('dvp-prices', {}, [{ price: '101', unitValue: '1012547' }])
      .thenList('events', { type: 'DvpAmountExpected', by: 'ALPHA' }, [{ data: { differences: '2' } }]));

  it('takes the day after one that is declared closed', () =>
    given(
      cashMarket,
      sells('ALPHA', 'BRAVO', 100, 'S1', '10'),
      order('declare-closure', { date: '2025-04-03', ...judgement }),
    )
      .when(toSettlementDay({ S1: '10' }))
      .thenList(...collections('BRAVO', [{ valueDate: '2025-04-04' }])));

  it('does not close a day without a price to take the DVP price from (SEC-49)', () =>
    given(busy)
      .when(closeAt({ S1: '2000' }))
      .thenRefused('price-missing', 'SEC-49', { missing: ['S2'] }));
});

describe('the release cap (SEC-53)', () => {
  const delivered = [due, confirmDvp('ALPHA:S1')];

  it('releases nothing to a receiver that has not paid', () =>
    given(delivered)
      .thenList(...collections('BRAVO', [{ status: 'pending' }]))
      .thenCheck(async (books) =>
        expect(await books.ask('release-cap', { participant: 'BRAVO' }, 'BRAVO')).toEqual({
          cover: '-10000',
          collateral: '0',
          cap: '-10000',
          heldBack: '2000000',
        }),
      ));

  it('releases everything once it prefunds', () =>
    given(delivered)
      .when(confirmDvp('BRAVO'))
      .thenList(...collections('BRAVO', [{ settledQuantity: 1000, status: 'settled' }])));

  it('releases each part as it is delivered', () =>
    given(due, confirmDvp('BRAVO'))
      .when(confirmDvp('ALPHA:S1', 300))
      .thenList(...collections('BRAVO', [{ settledQuantity: 300, status: 'pending' }])));

  it('releases whole units against what it has delivered', () =>
    // 900,000 delivered, less the difference of 10,000, covers 445 shares.
    given(cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '2010'), sells('BRAVO', 'CEDAR', 1000, 'S2', '900'))
      .when(toSettlementDay({ S1: '2000', S2: '900' }), confirmDvp('ALPHA:S1'), confirmDvp('BRAVO:S2'))
      .thenList(...collections('BRAVO', [{ settledQuantity: 400 }])));

  it('releases against settlement collateral, which then stays until payment (SEC-52)', async () => {
    const pledged = [delivered, deposit('BRAVO-H', '1100000', 'settlement')];
    await given(pledged)
      .when(withdraw('BRAVO-H', '90001', 'settlement'))
      .thenRefused('collateral-in-use', 'SEC-53', { free: '90000' })
      .thenList(...collections('BRAVO', [{ settledQuantity: 500 }]));
    await given(pledged, confirmDvp('BRAVO'))
      .when(withdraw('BRAVO-H', '1100000', 'settlement'))
      .thenAccepted();
  });

  it('takes no collateral after 14:00', () =>
    given(delivered, clockTo('14:00:01'))
      .when(deposit('BRAVO-H', '3000000', 'settlement'))
      .thenRefused('collateral-too-late', 'SEC-52'));

  it('releases on a payment that comes a day late', () =>
    given(delivered, closeDay)
      .when(order('confirm-settlement', { instruction: 'DVP-20250403-BRAVO' }))
      .thenList(...collections('BRAVO', [{ status: 'settled' }])));

  it('cannot be got round by confirming a collection', () =>
    given(delivered).when(confirmDvp('BRAVO:S1')).thenRefused('released-under-the-cap', 'SEC-53'));

  it('releases nothing to a defaulter, and withholds what it is owed (SEC-76)', () =>
    given(due, confirmDvp('BRAVO'), order('declare-default', { participant: 'BRAVO', ...judgement }))
      .when(confirmDvp('ALPHA:S1', 600), clockTo('14:45:00'))
      .thenList(...collections('BRAVO', [{ quantity: 600, status: 'withheld' }]))
      .thenList('balances', { book: 'withheld' }, [
        { asset: 'JPY', amount: '800000' },
        { asset: 'S1', amount: '600' },
      ]));
});

describe('the cut-off (SEC-50(4), 51)', () => {
  const payment = (participant: string, expected: object) =>
    ['settlement-instructions', { participant, kind: 'dvp' }, [expected, {}]] as const;
  const partly = [due, confirmDvp('BRAVO'), confirmDvp('ALPHA:S1', 600)];

  it('pays nothing out before it', () =>
    given(partly).when(confirmDvp('ALPHA')).thenRefused('amount-not-final', 'SEC-50'));

  it('applies prefunding to the final amount, and returns the surplus at 14:45', async () => {
    const settled = { amount: '1210000', prefunded: '1210000', surplus: '800000', status: 'settled' };
    await given(partly)
      .when(clockTo('14:44:59'))
      .thenList(...payment('BRAVO', { ...settled, surplusStatus: 'held' }));
    await given(partly)
      .when(clockTo('14:45:00'), confirmDvp('ALPHA'))
      .thenList(...payment('BRAVO', { ...settled, surplusStatus: 'returned' }))
      .thenList('balances', { owner: 'CCP' }, []);
  });

  it('asks by 14:15 for what a fail adds to a prefunded amount', () =>
    given(cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '2000'), sells('BRAVO', 'CEDAR', 1000, 'S2', '900'))
      .when(
        toSettlementDay({ S1: '2000', S2: '900' }),
        confirmDvp('BRAVO'),
        confirmDvp('ALPHA:S1'),
        clockTo('13:00:01'),
      )
      .thenList('settlement-instructions', { participant: 'BRAVO', direction: 'pay' }, [
        { amount: '2000000', prefunded: '1100000', status: 'pending', deadline: '2025-04-03T14:15:00+09:00' },
      ])
      .thenList(...collections('BRAVO', [{ settledQuantity: 500 }])));

  it('turns a receipt into a payment when only an adverse difference is left', () =>
    given(cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '1990'), toSettlementDay({ S1: '2000' }))
      .when(clockTo('13:00:01'))
      .thenPayments({ ALPHA: '-10000', BRAVO: '10000' }));

  it('leaves prefunding that was not made overdue', () =>
    given(due, confirmDvp('ALPHA:S1', 600))
      .when(clockTo('13:00:01'))
      .thenList('alerts', { kind: 'payment-overdue' }, [{ participant: 'BRAVO', amount: '1210000' }]));

  it.each([
    [1100, 'more-than-instructed'],
    [150, 'not-whole-units'],
  ])('refuses a delivery of %d as %s', (quantity, code) =>
    given(due).when(confirmDvp('ALPHA:S1', quantity)).thenRefused(code),
  );
});
