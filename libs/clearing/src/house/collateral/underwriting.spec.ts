import { pledge, priced } from '@test/collateral';
import { given } from '@test/given';
import { admit, order } from '@test/orders';

describe('a bond that no securities firm underwrote (COM-19, note 3)', () => {
  const bond = (kind: string) => [
    admit('ALPHA'),
    priced('B1', kind, '100', { maturity: '2030-03-20', ratings: ['AA'] }),
  ];
  const privatelyPlaced = order('update-security', { instrument: 'B1', underwritten: false });

  it.each(['supranational', 'municipal', 'corporate', 'yen-foreign'])('is not taken if it is %s', (kind) =>
    given(bond(kind), pledge('B1', 1_000_000), privatelyPlaced)
      .when(pledge('B1', 1_000_000))
      .thenRefused('collateral-not-eligible', 'COM-19', { impairment: 'not-underwritten' }),
  );

  it.each(['government-guaranteed', 'special'])('is taken if it is %s', (kind) =>
    given(bond(kind), privatelyPlaced).when(pledge('B1', 1_000_000)).thenAccepted(),
  );
});
