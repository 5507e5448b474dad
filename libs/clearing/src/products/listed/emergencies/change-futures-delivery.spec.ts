import { given } from '@test/given';
import { bond, decide, firms, jgb, settleAt } from '@test/listed';
import { closeDays } from '@test/membership';
import { closeDay, list, order, trade } from '@test/orders';

/** For June 2025 the factors are 0.672413 for JB367 and 0.663065 for JB370, which as a 20-year bond is not in the basket. */
const lastDay = (...orders: any[]) =>
  given(
    firms,
    list(jgb),
    bond('JB367', '0.2', '2032-06-20'),
    bond('JB370', '0.5', '2033-03-20', { issueDate: '2013-03-20' }),
    trade('T', 'JGB', 'ALPHA-H', 'BRAVO-H', 2, '139'),
    settleAt({ JGB: '139' }),
    orders,
  ).startingAt('2025-06-13T08:00:00+09:00');
const change = (terms: object) => decide('change-futures-delivery', { instrument: 'JGB', ...terms });
const otherBond = { admit: 'JB370', withdraw: 'JB367' };
const matched = closeDays(3);
const buyersLegs = ['settlement-instructions', { by: 'ALPHA', kind: 'gross', status: 'pending' }] as const;

describe('a JGB future that is hard to deliver (SEC-83-2)', () => {
  // 2 × 139,000,000 × 0.663065 = 184,332,070. To the 24th, 96 days at 0.5% are 0.1315068 for ¥100.
  it('is matched in another bond, for another day', () =>
    lastDay(change({ ...otherBond, deliveryDay: '2025-06-24' }))
      .when(matched)
      .thenList(...buyersLegs, [{ instrument: 'JB370', valueDate: '2025-06-24' }, { amount: '184595083' }]));

  it('has its deliveries put off once it is matched', () =>
    lastDay(matched)
      .when(change({ deliveryDay: '2025-06-24' }))
      .thenList(...buyersLegs, [
        { instrument: 'JB367', valueDate: '2025-06-24' },
        { valueDate: '2025-06-24' },
      ]));

  // To the 20th, 92 days are 0.1260273, or ¥126,027 a lot.
  it('is invoiced again in another bond once it is matched', () =>
    lastDay(matched)
      .when(change(otherBond), closeDay)
      .thenList(...buyersLegs, [
        { instrument: 'JB370', quantity: 200_000_000, valueDate: '2025-06-20' },
        { amount: '184584124' },
      ])
      .thenList('futures-deliveries', { by: 'ALPHA' }, [{ asset: 'JB370', factor: '0.663065' }]));

  it.each([
    ['date-too-early', [], { deliveryDay: '2025-06-18' }],
    ['bond-not-deliverable', [], { withdraw: 'JB370' }],
    ['bond-not-deliverable', [bond('ZERO', '0', '2033-03-20')], { admit: 'ZERO' }],
    [
      'deliveries-unmatched',
      [matched, closeDay, order('confirm-settlement', { instruction: 'DL-20250618:JGB:BRAVO-H:1' })],
      otherBond,
    ],
  ])('is refused as %s', (code, before, terms) => lastDay(before).when(change(terms)).thenRefused(code));
});
