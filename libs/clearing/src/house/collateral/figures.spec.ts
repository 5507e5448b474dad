import { firms, pledge, priced, takeBack } from '@test/collateral';
import { given } from '@test/given';
import { collateralValueCalculator } from './collateral-value-calculator';

describe('the collateral calculator', () => {
  const valueOf = (input: object) =>
    collateralValueCalculator.calculate({ schedule: 'standard', date: '2025-04-01', ...input } as any);

  it('turns a foreign price into yen before the haircut', () => {
    const bond = {
      class: 'us-treasury',
      maturity: '2025-10-01',
      price: '100',
      quantity: 1000,
      exchangeRate: '150',
    };
    expect(valueOf(bond)).toEqual({ value: '142500', rate: '95' }); // $1,000 × 150 × 95%
  });

  it('needs no maturity for a share', () => {
    expect(valueOf({ class: 'share', price: '1001', quantity: 10 })).toEqual({ value: '7000', rate: '70' });
  });
});

it('counts towards a concentration only what is still deposited (SEC-29-4)', () =>
  given(firms, priced('S1', 'share', '1000', { listedQuantity: 2000 }), pledge('S1', 101))
    .when(takeBack('S1', 1))
    .thenList('events', { type: 'CollateralFlagCleared' }, [{ data: { kind: 'concentration' } }])); // 100 is 5%, and not over.
