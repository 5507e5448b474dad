import { cashMarket, sells } from '@test/cash-orders';
import { closes, firms, pledge, PRICE_DAY, priced, register } from '@test/collateral';
import { given } from '@test/given';
import { decide, firms as optionFirms, settleAt, shareCall } from '@test/listed';
import { closeAt, closeDay, list, order, trade } from '@test/orders';

/** It goes ex on Wednesday 2 April, so the depository has the new shares on Friday the 4th. */
const split = (sharesBefore: number, sharesAfter: number, more: object = {}) =>
  decide('announce-split', { underlying: 'S1', exDate: '2025-04-02', sharesBefore, sharesAfter, ...more });

describe('shares that split while deposited', () => {
  const deposited = [firms, priced('S1', 'share', '1000', { listedQuantity: 20_020 }), pledge('S1', 1001)];
  const toExDate = [closes('S1', { '2025-03-31': '1000' }), closeAt({ S1: '1000' })];
  const holding = (quantity: string, price: string, value: string) =>
    ['collateral', {}, [{ quantity, price, value, status: 'good' }]] as [string, object, object[]];

  it('stay old shares at the old price until the split takes effect', () =>
    given(deposited, split(1, 3), toExDate)
      .when(closeAt({ S1: '340' }))
      .thenList(...holding('1001', '1000', '700700'))); // 1,000 × 70% × 1,001

  it("are then new shares at the ex-date's price, and no nearer a concentration", () =>
    given(deposited, split(1, 3), toExDate, closeAt({ S1: '340' }))
      .when(closeAt({ S1: '350' }), closeDay)
      .thenList('events', { type: 'DepositSplit' }, [{ data: { collateralValue: '714714' } }]) // 340 × 70% × 3,003
      .thenList(...holding('3003', '350', '735735'))
      .thenList('margin-balances', { account: 'ALPHA-H' }, [{ collateral: '735735' }])
      .thenList('securities', {}, [{ listedQuantity: 60_060 }])
      .thenList('collateral-flags', {}, []));

  it('lose the fraction that a consolidation leaves', () =>
    given(deposited, split(10, 1), toExDate, closeAt({ S1: '10100' }))
      .when(closeAt({ S1: '10100' }))
      .thenList(...holding('100', '10100', '707000')));

  it.each([
    [
      "an exchange's close",
      order('record-exchange-closes', {
        market: 'TSE',
        date: '2025-04-01',
        closes: [{ instrument: 'S1', price: '900' }],
      }),
    ],
    ['a price that was set', decide('set-collateral-price', { instrument: 'S1', price: '900' })],
  ])('take %s from before the ex-date as that of an old share', (_, price) =>
    given(firms, priced('S1', 'share', '1000', { markets: ['TSE'] }), pledge('S1', 100), price, split(1, 2))
      .when(closeDay, closeDay, closeDay)
      .thenList('collateral', {}, [{ quantity: '200', price: '450', value: '63000', status: 'stale' }]),
  );
});

describe('a split and prices', () => {
  it('restates the closes from before its ex-date, so that margin sees no crash', () =>
    given(
      firms,
      register('S1', 'share'),
      closes('S1', { [PRICE_DAY]: '990', '2025-04-01': '1000' }),
      split(1, 2),
    )
      .when(closeDay, closes('S1', { '2025-04-02': '505' }))
      .thenList('price-history', {}, [{ price: '495' }, { price: '500' }, { price: '505' }]));

  it('margins and delivers an unsettled trade as old shares', () =>
    given(cashMarket, sells('ALPHA', 'BRAVO', 100, 'S1', '1000'), split(1, 2), closeAt({ S1: '1000' }))
      .when(closeAt({ S1: '500' }))
      // The scan range alone: 12% of 200 × 500, with nothing lost so far.
      .thenList('margin-balances', { account: 'BRAVO-H' }, [
        { requirement: expect.stringMatching(/^1200[01]$/) },
      ])
      .thenList('events', { type: 'DvpPriceFixed' }, [{ data: { price: '1000' } }]));

  it("restates an option's last settlement price with its strike", () =>
    given(
      optionFirms,
      list(shareCall, { underlying: 'S1' }),
      trade('T1', 'SHARE-CALL', 'ALPHA-H', 'BRAVO-H', 1, '40'),
    )
      .when(split(1, 2), settleAt({ 'SHARE-CALL': '41' }, { S1: '2010' }))
      .thenList('events', { type: 'SeriesAdjusted' }, [
        { data: { strike: '1000', quote: { price: '20.5' } } },
      ]));

  it('is of a share, and waits for the last one to take effect', async () => {
    const bond = register('S1', 'jgb', { maturity: '2030-03-20', coupon: '1' });
    const goneEx = [firms, register('S1', 'share'), split(1, 2), closeDay];
    await given(firms, bond).when(split(1, 2)).thenRefused('no-options-listed');
    await given(goneEx)
      .when(split(1, 2, { exDate: '2025-04-04' }))
      .thenRefused('split-under-way', 'SEC-79-2');
    await given(goneEx)
      .when(split(1, 2, { exDate: '2025-04-07' }))
      .thenAccepted();
  });
});
