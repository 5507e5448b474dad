import { cashMarket, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { decide } from '@test/listed';
import { clockTo, closeAt, closeDay, market, order, trade } from '@test/orders';

describe('positions that are ended at a set price (SEC-82)', () => {
  const settle = (instrument: string, price: string) => decide('settle-positions', { instrument, price });
  const futures = [market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'), closeAt({ FUT: '35100' })];

  it("pay a future's difference from its last mark or its trade, and need no price to close the day", () =>
    given(futures, trade('T2', 'FUT', 'CEDAR-H', 'ALPHA-H', 1, '34900'), settle('FUT', '34805'))
      .when(closeDay)
      .thenPositions({})
      // ALPHA: -295 × 1,000 × 3 + 95 × 1,000
      .thenPayments({ ALPHA: '-790000', BRAVO: '885000', CEDAR: '-95000' })
      .thenList('notices', { to: 'CEDAR', kind: 'new-terms' }, [{ rule: 'SEC-82' }]));

  it("pay an option's holder the price, and leave other series alone", () =>
    given(futures, trade('T2', 'PUT', 'ALPHA-H', 'CEDAR-H', 2, '500'), closeAt({ FUT: '35100', PUT: '500' }))
      .when(settle('PUT', '620'), closeAt({ FUT: '35100' }))
      .thenPositions({ 'ALPHA-H FUT': [3, 0], 'BRAVO-H FUT': [0, 3] })
      .thenPayments({ ALPHA: '1240000', CEDAR: '-1240000' })); // 620 × 1,000 × 2

  it('are paid at the next close though nothing else is open', () =>
    given(market, trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '500'), settle('PUT', '520'))
      .when(closeDay)
      .thenPayments({ ALPHA: '20000', BRAVO: '-20000' }));

  it('need a position, a price that the series can have, and no defaulter among the holders', async () => {
    await given(futures).when(settle('PUT', '1')).thenRefused('no-open-position', 'SEC-82');
    await given(futures).when(settle('FUT', '-1')).thenRefused('price-out-of-range');
    await given(
      futures,
      order('declare-default', { participant: 'BRAVO', reason: 'Insolvent', reference: 'R1' }),
    )
      .when(settle('FUT', '35000'))
      .thenRefused('participant-in-default');
  });
});

describe('another issue in place of one that cannot be had (SEC-82)', () => {
  const change = (substitute: string, ratio?: string) =>
    decide('change-deliverable', { instrument: 'S1', through: '2025-04-04', substitute, ratio });
  const sold = [cashMarket, sells('ALPHA', 'BRAVO', 200, 'S1', '1000')];

  it('is delivered on the same day, for the same money', () =>
    given(sold, change('S2', '1.5'))
      .when(toSettlementDay({ S2: '670' }))
      .thenList('settlement-instructions', { participant: 'ALPHA', valueDate: '2025-04-03' }, [
        { direction: 'receive', amount: '200000' },
        { direction: 'deliver', instrument: 'S2', quantity: 300 },
      ]));

  it('comes to whole trading units, and settles in the same way', async () => {
    const bond = register('B1', { class: 'corporate', maturity: '2030-03-20', coupon: '1' });
    await given(sold).when(change('S2', '1.25')).thenRefused('not-whole-units');
    await given(sold, bond).when(change('B1')).thenRefused('substitute-settles-otherwise', 'SEC-82');
    await given(sold).when(change('S1')).thenMalformed('substitute');
  });

  it('is not for a delivery that has failed', () =>
    given(sold, toSettlementDay({ S1: '1000' }), clockTo('13:00:01'))
      .when(change('S2'))
      .thenRefused('settlement-under-way', 'SEC-82'));
});
