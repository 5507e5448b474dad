import { cashMarket, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { admitToAll, bond, firms, jgb, settleAt } from '@test/listed';
import { closeDays } from '@test/membership';
import { about, expectList, senADay } from '@test/open-business';
import { clockTo, closeAt, list, order, trade } from '@test/orders';

const INSTRUCTIONS = 'settlement-instructions';
const B = { B: '100' };
const overdue = (...firms: string[]) =>
  [INSTRUCTIONS, { status: 'overdue' }, firms.map((participant) => ({ participant }))] as const;

describe("a seller's missed deadline (SEC-73(1), (3))", () => {
  const due = (terms?: object) => [
    cashMarket,
    senADay('2034-09-20', terms),
    sells('ALPHA', 'BRAVO', 100_000_000, 'B', '100'),
    toSettlementDay(B),
  ];

  it('makes the seller overdue and not the buyer, day after day', () =>
    given(due())
      .when(clockTo('14:05:00'), closeAt(B), clockTo('15:00:00'))
      .thenList(...overdue('ALPHA', 'ALPHA')));

  it('gives the buyer until its next usual time once the bonds have come', () =>
    given(due(), clockTo('14:05:00')).thenCheck(async (books) => {
      await about(books, 'confirm-settlement', { direction: 'deliver' });
      await books.run(closeAt(B), clockTo('14:00:00'));
      await expectList(books, ...overdue());
      await books.run(clockTo('14:00:01'));
      await expectList(books, ...overdue('BRAVO', 'BRAVO'));
    }));

  it('does not excuse a buyer whose bonds are there', () =>
    given(due(), sells('CEDAR', 'DELTA', 50_000_000, 'B', '100', 'same-day')).thenCheck(async (books) => {
      await about(books, 'confirm-settlement', { direction: 'deliver', participant: 'ALPHA' });
      await books.run(clockTo('14:05:00'));
      await expectList(books, ...overdue('BRAVO', 'BRAVO'));
    }));

  it('does not make a receiver outside DVP overdue either', () =>
    given(due({ class: 'corporate' }))
      .when(clockTo('15:00:00'))
      .thenList(INSTRUCTIONS, { direction: 'collect' }, [{ status: 'pending' }]));
});

describe('one bond, due under a future and under a cash trade', () => {
  const due = (maturity: string) => [
    firms,
    admitToAll('DELTA'),
    list(jgb),
    bond('B', '0.5', maturity),
    trade('F', 'JGB', 'ALPHA-H', 'BRAVO-H', 1, '139'),
    settleAt({ JGB: '139' }),
    closeDays(2),
    sells('DELTA', 'CEDAR', 100_000_000, 'B', '93'),
    toSettlementDay({ B: '93' }),
  ];
  const onDeliveryDay = (maturity = '2033-03-20') =>
    given(due(maturity)).startingAt('2025-06-13T08:00:00+09:00');

  it.each([
    ['DELTA', ['2025-06-20', '2025-06-23']],
    ['BRAVO', ['2025-06-23', '2025-06-20']],
  ])(
    "has %s's fail fall on the buyer in its own market (SEC-73(3), 73-15(3))",
    (participant, [alpha, cedar]) =>
      onDeliveryDay().thenCheck(async (books) => {
        await about(
          books,
          'declare-fail',
          { participant, direction: 'deliver' },
          { settlementDate: '2025-06-23' },
        );
        await expectList(books, INSTRUCTIONS, { direction: 'collect' }, [
          { participant: 'ALPHA', valueDate: alpha },
          { participant: 'CEDAR', valueDate: cedar },
        ]);
      }),
  );

  it("does not hand a cash seller's bonds to the futures buyer", () =>
    onDeliveryDay().thenCheck(async (books) => {
      await about(books, 'confirm-settlement', { participant: 'DELTA', direction: 'deliver' });
      const { rejection } = await about(books, 'confirm-settlement', {
        participant: 'ALPHA',
        direction: 'collect',
      });
      expect(rejection?.code).toBe('not-yet-delivered');
    }));

  it("lets only the cash seller's fail wait for a coupon (SEC-73(2), 73-15(2))", () =>
    onDeliveryDay('2033-06-30').thenCheck(async (books) => {
      const allowed = async (participant: string) =>
        (
          await about(
            books,
            'declare-fail',
            { participant, direction: 'deliver' },
            { settlementDate: '2025-07-31' },
          )
        ).rejection?.figures?.allowed;
      expect(await allowed('DELTA')).toEqual(['2025-06-23', '2025-06-24', '2025-06-30']);
      expect(await allowed('BRAVO')).toEqual(['2025-06-23', '2025-06-24', '2025-06-25', '2025-06-26']);
      await books.run(
        order('declare-fail', { instruction: 'DL-20250618:JGB:BRAVO-H:1', settlementDate: '2025-06-26' }),
      );
    }));
});
