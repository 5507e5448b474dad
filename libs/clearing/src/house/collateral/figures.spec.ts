import { firms, pledge, priced, takeBack } from '@test/collateral';
import { fails, loses, m } from '@test/defaults';
import { given } from '@test/given';
import { admit, closeDay, deposit, future, list, order } from '@test/orders';
import { collateralValueCalculator } from './collateral-value-calculator';
import { keptForDebts } from './secured-debts';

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

describe("a defaulter's deposits (SEC-76(3), 78(1))", () => {
  // The house owes 20. One customer owes 70 against 30, and another 5 against 90.
  const owing = [
    [
      admit('ALPHA'),
      admit('ICARUS'),
      list(future),
      order('open-account', { participant: 'ICARUS', account: 'ICARUS-2', kind: 'customer' }),
    ],
    [
      deposit('ICARUS-H', m(100)),
      deposit('ICARUS-H', m(50), 'clearing-fund'),
      deposit('ICARUS-C', m(30)),
      deposit('ICARUS-2', m(90)),
    ],
    [
      loses('ICARUS-H', 'ALPHA-H', 20),
      loses('ICARUS-C', 'ALPHA-H', 70),
      loses('ICARUS-2', 'ALPHA-H', 5),
      closeDay,
      fails(),
    ],
  ];

  it.each([
    ['ICARUS-H', 'margin', 10], // 20, and the customer's shortfall of 40, less the fund of 50
    ['ICARUS-H', 'clearing-fund', 0], // The margin of 100 covers it all.
    ['ICARUS-2', 'margin', 5],
  ] as const)('keep in %s, as %s, ¥%dm', (account, purpose, millions) =>
    given(owing).thenCheck(({ sequencer }) =>
      expect(keptForDebts(sequencer.state, { account, purpose }).toFixed()).toBe(m(millions)),
    ),
  );
});
