import { cashMarket, confirmDvp, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { clockTo, closeAt, judgement, market, order, trade } from '@test/orders';

const decide = (command: string, body: object) => order(command, { ...judgement, ...body });

/** On 2 April BRAVO pays ¥100,000 by 13:00 and ALPHA receives it at 14:45. Both have a margin call for 11:00. */
const payday = [market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 1, '35000'), closeAt({ FUT: '35100' })];

describe('a change of deadline (SEC-80)', () => {
  const payBy = (time: string) => decide('change-deadline', { date: '2025-04-02', direction: 'pay', time });
  const instructions = ['settlement-instructions', { direction: 'pay' }] as const;

  it('holds until the new time and no longer, and all participants are told', async () => {
    await given(payday, payBy('15:00'))
      .when(clockTo('15:00:00'))
      .thenList('settlement-instructions', {}, [
        { participant: 'ALPHA', deadline: '2025-04-02T14:45:00+09:00' },
        { participant: 'BRAVO', deadline: '2025-04-02T15:00:00+09:00', status: 'pending' },
      ])
      .thenList('notices', { kind: 'deadline-changed' }, [{ to: 'ALPHA' }, { to: 'BRAVO' }, { to: 'CEDAR' }])
      .thenList('emergencies', {}, [{ rule: 'SEC-80', terms: { time: '15:00' }, ...judgement }]);
    await given(payday, payBy('15:00'))
      .when(clockTo('15:00:01'))
      .thenList(...instructions, [{ status: 'overdue' }]);
  });

  it('gives an overdue payer time again', () =>
    given(payday, clockTo('13:30:00'))
      .when(payBy('14:00'))
      .thenList(...instructions, [{ status: 'pending' }])
      .thenList('alerts', { kind: 'payment-overdue' }, [{ status: 'cleared' }]));

  it('is not to a time that has gone, nor of instructions that are not there', async () => {
    await given(payday, clockTo('12:00:01'))
      .when(payBy('12:00'))
      .thenRefused('deadline-has-passed', 'SEC-80');
    await given(market).when(payBy('15:00')).thenRefused('no-open-instruction', 'SEC-80');
  });

  it("may be of one firm's margin call, which the others do not hear of", () =>
    given(payday, clockTo('11:30:00'))
      .when(
        decide('change-call-deadline', {
          date: '2025-04-02',
          participant: 'BRAVO',
          purpose: 'margin',
          deadline: '2025-04-02T03:00:00Z',
        }),
        clockTo('12:00:00'),
      )
      .thenList('margin-calls', { purpose: 'margin' }, [
        { account: 'ALPHA-H', status: 'overdue' },
        { account: 'BRAVO-H', status: 'open', deadline: '2025-04-02T12:00:00+09:00' },
      ])
      .thenList('alerts', { status: 'open' }, [{ participant: 'ALPHA' }])
      .thenList('notices', { kind: 'deadline-changed' }, [{ to: 'BRAVO' }])
      .thenCheck(async (books) => {
        await books.run(clockTo('12:00:01'));
        expect(await books.list('margin-calls', { account: 'BRAVO-H', purpose: 'margin' })).toMatchObject([
          { status: 'overdue' },
        ]);
      }));
});

describe('a postponed settlement (SEC-81(1))', () => {
  const postpone = (date: string, to: string, body: object = {}) =>
    decide('postpone-settlement', { date, to, ...body });
  const dvpDay = [cashMarket, sells('ALPHA', 'BRAVO', 100, 'S1', '1000'), toSettlementDay({ S1: '1000' })];

  it("is due on the new day at the same time, beside that day's own", () =>
    given(payday, postpone('2025-04-02', '2025-04-03'), clockTo('16:00:00'))
      .when(closeAt({ FUT: '35110' }))
      .thenList('settlement-instructions', { participant: 'BRAVO', valueDate: '2025-04-03' }, [
        {
          id: 'SI-20250402-BRAVO',
          amount: '100000',
          deadline: '2025-04-03T13:00:00+09:00',
          status: 'pending',
        },
        { id: 'SI-20250403-BRAVO', amount: '10000' },
      ])
      .thenList('alerts', { kind: 'payment-overdue' }, []));

  it.each([
    ['2025-04-02', 'date-too-early'],
    ['2025-04-05', 'not-a-business-day'],
  ])('cannot be to %s', (to, code) =>
    given(payday).when(postpone('2025-04-02', to)).thenRefused(code, 'SEC-81'),
  );

  it('keeps a DVP day open, so that nobody fails', () =>
    given(dvpDay, postpone('2025-04-03', '2025-04-04'), clockTo('16:00:00'), closeAt({ S1: '1000' }))
      .when(
        ['ALPHA:S1', 'BRAVO'].map((what) => confirmDvp(what)('2025-04-03')),
        clockTo('13:00:01'),
        confirmDvp('ALPHA')('2025-04-03'),
      )
      .thenList('settlement-instructions', {}, Array(4).fill({ valueDate: '2025-04-04', status: 'settled' }))
      .thenList('events', { type: 'FailRolled' }, []));

  it('is of a whole DVP day or none of it', () =>
    given(dvpDay)
      .when(postpone('2025-04-03', '2025-04-04', { participant: 'ALPHA' }))
      .thenRefused('dvp-postponed-whole'));
});

describe('new terms (SEC-82)', () => {
  const inCash = (instrument: string, price: string, through = '2025-04-04') =>
    decide('settle-in-cash', { instrument, through, price });
  const sold = [cashMarket, sells('ALPHA', 'BRAVO', 300, 'S1', '1000')];

  it('replace a booked delivery with its value, and leave the purchase money due', () =>
    given(sold, closeAt({ S1: '1000' }))
      .when(inCash('S1', '1200.5'), closeAt({ S1: '1000' }))
      .thenList('settlement-instructions', {}, [
        { kind: 'dvp', participant: 'ALPHA', direction: 'receive', amount: '300000' },
        { kind: 'dvp', participant: 'BRAVO', direction: 'pay', amount: '300000' },
        { kind: 'derivatives', participant: 'ALPHA', direction: 'pay', amount: '360150' }, // 300 × 1,200.5
        { kind: 'derivatives', participant: 'BRAVO', direction: 'receive', amount: '360150' },
      ])
      .thenList('notices', { to: 'CEDAR' }, [{ kind: 'new-terms', rule: 'SEC-82' }]));

  it('end a fail, once the cut-off has passed', async () => {
    const due = [sold, toSettlementDay({ S1: '1000' })];
    await given(due).when(inCash('S1', '1100')).thenRefused('settlement-under-way', 'SEC-82');
    await given(due, clockTo('13:00:01'))
      .when(inCash('S1', '1100'), closeAt({ S1: '1000' }), closeAt({ S1: '1000' }))
      .thenList('settlement-instructions', { kind: 'derivatives' }, [
        { amount: '330000' },
        { amount: '330000' },
      ])
      .thenList('settlement-instructions', { instrument: 'S1', valueDate: '2025-04-04' }, [])
      .thenList('events', { type: 'FailEnded' }, [{}, {}]);
  });

  describe('for a JGB that is instructed gross', () => {
    const bond = register('JGB1', { class: 'jgb', coupon: '0', maturity: '2030-03-20', tradingUnit: 50000 });
    const instructed = [cashMarket, bond, sells('ALPHA', 'BRAVO', 1_000_000, 'JGB1', '99')];

    it('price it by 100 of face value', () =>
      given(instructed)
        .when(inCash('JGB1', '99.5'), closeAt({ JGB1: '99' }))
        .thenList('settlement-instructions', { instrument: 'JGB1' }, [
          { status: 'deferred' },
          { status: 'deferred' },
        ])
        .thenList('settlement-instructions', { kind: 'derivatives' }, [
          { participant: 'ALPHA', direction: 'pay', amount: '995000' },
          { participant: 'BRAVO', direction: 'receive', amount: '995000' },
        ]));

    it('are refused while the clearing house holds bonds that it has not passed on', () =>
      given(instructed, closeAt({ JGB1: '99' }))
        .when()
        .thenCheck(async (books) => {
          const [{ id, valueDate }] = await books.list('settlement-instructions', { direction: 'deliver' });
          while (books.today < valueDate) await books.run(closeAt({ JGB1: '99' }));
          await books.run(order('confirm-settlement', { instruction: id }));
          expect((await books.send(inCash('JGB1', '99'))).rejection).toMatchObject({
            code: 'deliveries-unmatched',
          });
        }));

    it('a postponement moves both legs together', () =>
      given(instructed)
        .when()
        .thenCheck(async (books) => {
          const [{ id, valueDate }] = await books.list('settlement-instructions', { direction: 'deliver' });
          await books.run(
            decide('postpone-settlement', { date: valueDate, instruction: id, to: '2025-04-10' }),
          );
        })
        .thenList('settlement-instructions', { valueDate: '2025-04-10' }, [
          { direction: 'deliver' },
          { direction: 'receive' },
        ]));
  });

  it('need something to settle', () =>
    given(sold)
      .when(inCash('S1', '1000', '2025-04-02'))
      .thenRefused('no-open-delivery'));
});
