import type { Books } from '@test/books';
import { cashMarket, confirmNonDvp, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { admit, closeDay, judgement, order, type Orders } from '@test/orders';

const bond = (terms: object = {}) =>
  register('B', {
    class: 'corporate',
    tradingUnit: 1_000_000,
    coupon: '1.2',
    maturity: '2034-12-20',
    ...terms,
  });
const due = (terms?: object) => [
  cashMarket,
  bond(terms),
  sells('ALPHA', 'BRAVO', 5_000_000, 'B', '100'),
  toSettlementDay({ B: '100' }),
];
const recordDate = (date: string) =>
  order('announce-record-date', { instrument: 'B', date, kind: 'record-date' });

describe('non-DVP settlement (SEC-48(2), 54)', () => {
  it('is paid by 13:00, with the rest at 14:45', () =>
    given(due()).thenList('settlement-instructions', { participant: 'BRAVO' }, [
      { direction: 'pay', amount: '5017095', deadline: '2025-04-03T13:00:00+09:00' }, // 104 days at 1.2%
      { direction: 'collect', quantity: 5_000_000, deadline: '2025-04-03T14:45:00+09:00' },
    ]));

  it('raises an alert for a delivery that is not made', () =>
    given(due(), confirmNonDvp('ALPHA:B', 1_000_000))
      .when(closeDay)
      .thenList('alerts', { kind: 'securities-overdue', participant: 'ALPHA' }, [{ quantity: 4_000_000 }]));
});

describe('a delivery slip (SEC-64)', () => {
  const offer = order(
    'offer-delivery-slip',
    { instruction: 'NDVP-20250403-ALPHA:B', quantity: 2_000_000, reason: 'Late' },
    'ALPHA',
  );
  const answer = async (books: Books, command: string, fields: object = {}, by: string | null = 'BRAVO') => {
    const [{ id }] = await books.list('delivery-slips');
    return (await books.send(order(command, { slip: id, ...fields }, by ?? undefined))).rejection;
  };

  it('settles its part of the day, and falls due on the 5th', () =>
    given(due(), offer).thenCheck(async (books) => {
      expect((await answer(books, 'accept-delivery-slip', {}, 'ALPHA'))?.status).toBe(403);
      await answer(books, 'accept-delivery-slip');
      const deliveries = await books.list('settlement-instructions', { direction: 'deliver' });
      expect(deliveries).toMatchObject([
        { quantity: 3_000_000, valueDate: '2025-04-03' },
        { quantity: 2_000_000, valueDate: '2025-04-09' },
      ]);
      await books.run(order('confirm-settlement', { instruction: deliveries[1].id }));
      expect(await books.list('delivery-slips', { by: 'ALPHA' })).toMatchObject([{ status: 'redeemed' }]);
      expect(JSON.stringify(await books.list('events', { by: 'ALPHA' }))).not.toContain('BRAVO');
      expect(JSON.stringify(await books.list('events', { by: 'BRAVO' }))).not.toContain('ALPHA');
    }));

  it.each<[string, string, Orders, object]>([
    ['the day before a record date', '2025-04-07', [due(), recordDate('2025-04-08')], {}],
    ['two days before one that is closed', '2025-04-03', [due(), recordDate('2025-04-06')], {}],
    ['the 5th day with consent', '2025-04-09', [due(), recordDate('2025-04-08')], { waiveRecordDate: true }],
    ['the 5th day when the date is later', '2025-04-09', [due(), recordDate('2025-04-10')], {}],
    ['two days before a coupon', '2025-04-08', due({ maturity: '2034-04-10' }), {}],
  ])('is due on %s, %s', (_, dueDate, setUp, consent) =>
    given(setUp, offer).thenCheck(async (books) => {
      await answer(books, 'accept-delivery-slip', consent);
      expect(await books.list('delivery-slips')).toMatchObject([{ dueDate }, { dueDate }]);
    }),
  );

  it('can be extended by the clearing house', () =>
    given(due(), offer).thenCheck(async (books) => {
      await answer(books, 'accept-delivery-slip');
      await answer(books, 'extend-delivery-slip', { dueDate: '2025-04-15', ...judgement }, null);
      expect(await books.list('settlement-instructions', { valueDate: '2025-04-15' })).toHaveLength(2);
    }));

  it('changes nothing without consent', async () => {
    await given(due(), offer).thenCheck(async (books) => {
      await answer(books, 'decline-delivery-slip');
      expect((await answer(books, 'accept-delivery-slip', {}, null))?.code).toBe('no-open-slip');
    });
    await given(due(), offer)
      .when(closeDay)
      .thenList('delivery-slips', { by: 'ALPHA' }, [{ status: 'lapsed' }])
      .thenList('settlement-instructions', { direction: 'deliver' }, [
        { quantity: 5_000_000, status: 'overdue' },
      ]);
  });
});

describe('drawn bonds (SEC-65)', () => {
  const settled = (terms: object) => [
    due(terms),
    confirmNonDvp('ALPHA:B'),
    confirmNonDvp('BRAVO:B'),
    closeDay,
  ];
  const claim = (quantity: number, announcedOn = '2025-04-03') =>
    order('exchange-drawn-bonds', {
      collection: 'NDVP-20250403-BRAVO:B',
      delivery: 'NDVP-20250403-ALPHA:B',
      quantity,
      announcedOn,
    });

  it('go back to their deliverer, which delivers others', () =>
    given(settled({ certificated: true }))
      .when(claim(1_000_000))
      .thenList('settlement-instructions', { valueDate: '2025-04-07', by: 'ALPHA' }, [
        { kind: 'drawn-bond', direction: 'collect', quantity: 1_000_000 },
        { kind: 'non-dvp', direction: 'deliver', quantity: 1_000_000 },
      ]));

  it.each([
    ['settled-before-the-drawing', true, [claim(1_000_000, '2025-04-04')]],
    ['more-than-settled', true, [claim(3_000_000), claim(3_000_000)]],
    ['not-a-certificated-bond', false, [claim(1_000_000)]],
  ])('are refused as %s', (code, certificated, claims) =>
    given(settled({ certificated })).when(claims).thenRefused(code, 'SEC-65'),
  );
});

describe("a non-clearing participant's deferral (EXC-5)", () => {
  const agency = [
    cashMarket,
    bond(),
    admit('AGENT', {
      qualifications: ['cash'],
      scope: 'agency',
      financials: { capital: '5000000000', netAssets: '30000000000', capitalRatio: '350' },
    }),
    order('register-non-clearing-participant', {
      participant: 'AGENT',
      nonClearing: 'NOVA',
      name: 'Nova Example',
      qualifications: ['cash'],
    }),
  ];
  const defer = (instrument: string, account = 'NOVA-H') =>
    order('defer-delivery', { account, instrument, quantity: 1_000_000 }, 'AGENT');

  it('is due on the 4th day, and overdue after it', () =>
    given(agency, defer('B'))
      .when(closeDay, closeDay, closeDay, closeDay)
      .thenList('deferrals', { by: 'AGENT' }, [{ dueDate: '2025-04-04', status: 'overdue' }]));

  it('is due before a record date, and ends when delivered', () =>
    given(agency, recordDate('2025-04-03'), defer('B')).thenCheck(async (books) => {
      const [{ id }] = await books.list('deferrals');
      await books.run(order('complete-deferral', { deferral: id }, 'AGENT'));
      expect(await books.list('deferrals')).toMatchObject([{ dueDate: '2025-04-02', status: 'delivered' }]);
    }));

  it('is refused in a DVP issue on a no-fail day', () =>
    given(
      agency,
      order('declare-no-fail-day', { date: '2025-04-01', instrument: 'S1', ...judgement }),
      defer('S2'),
    )
      .when(defer('S1'))
      .thenRefused('no-fail-day', 'EXC-5'));

  it("is not for a participant's own account", () =>
    given(agency).when(defer('B', 'AGENT-H')).thenRefused('not-a-non-clearing-account'));
});
