import type { Books } from '@test/books';
import { cashMarket, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { clockTo, judgement, order } from '@test/orders';

const jgb = (maturity = '2034-12-20') =>
  register('J', { class: 'jgb', tradingUnit: 50_000, coupon: '1.2', maturity });
const sold = sells('ALPHA', 'BRAVO', 100_000_000, 'J', '99.5');
const due = (maturity?: string) => [cashMarket, jgb(maturity), sold, toSettlementDay({ J: '99.5' })];

async function about(books: Books, command: string, direction: string, fields: object = {}) {
  const [{ id }] = await books.list('settlement-instructions', { direction });
  return (await books.send(order(command, { instruction: id, ...fields }))).rejection;
}
const confirm = (books: Books, direction: string) => about(books, 'confirm-settlement', direction);
const putOff = (books: Books, settlementDate: string) =>
  about(books, 'declare-fail', 'deliver', { settlementDate });
const statuses = async (books: Books) =>
  (await books.list('settlement-instructions')).map(({ status }) => status);

describe('a JGB trade (SEC-71, 72)', () => {
  it('settles by itself, with accrued interest, by 13:30 and 14:00', () =>
    // 104 days from 20 December at 1.2% is ¥0.3419178 for ¥100.
    given(cashMarket, jgb(), sold, sells('BRAVO', 'ALPHA', 100_000_000, 'J', '99.6'))
      .thenList('settlement-instructions', { by: 'ALPHA' }, [
        { direction: 'deliver', quantity: 100_000_000, deadline: '2025-04-03T13:30:00+09:00' },
        { direction: 'receive', amount: '99841917', deadline: '2025-04-03T13:30:00+09:00' },
        { direction: 'collect', quantity: 100_000_000, deadline: '2025-04-03T14:00:00+09:00' },
        { direction: 'pay', amount: '99941917', deadline: '2025-04-03T14:00:00+09:00' },
      ])
      .thenCheck(async (books) => expect((await confirm(books, 'deliver'))?.code).toBe('before-value-date')));

  it('moves bonds and money together, and the seller first', () =>
    given(due()).thenCheck(async (books) => {
      expect((await confirm(books, 'pay'))?.code).toBe('not-yet-delivered');
      await confirm(books, 'deliver');
      expect(await statuses(books)).toEqual(['pending', 'pending', 'settled', 'settled']);
      await confirm(books, 'pay');
      expect(await books.list('balances')).toEqual([]);
    }));

  it("takes a defaulter's bonds and withholds its money (SEC-76)", () =>
    given(due(), order('declare-default', { participant: 'ALPHA', ...judgement })).thenCheck(
      async (books) => {
        await confirm(books, 'deliver');
        expect(await statuses(books)).toEqual(['pending', 'pending', 'settled', 'withheld']);
      },
    ));
});

describe('a gross fail (SEC-73)', () => {
  it('is put off once, for both sides, to a day up to the 5th', () =>
    given(due(), clockTo('14:00:01')).thenCheck(async (books) => {
      expect((await putOff(books, '2025-04-10'))?.code).toBe('fail-date-not-allowed');
      expect(await putOff(books, '2025-04-09')).toBeUndefined();
      const moved = { valueDate: '2025-04-09', status: 'pending' };
      expect(await books.list('settlement-instructions')).toMatchObject([moved, moved, moved, moved]);
      expect(await books.list('alerts', { kind: 'securities-overdue', status: 'open' })).toEqual([]);
      expect((await putOff(books, '2025-04-09'))?.code).toBe('fail-already-declared');
    }));

  it('splits a larger collection, with its money, so that only the shortfall waits', () =>
    given(
      cashMarket,
      jgb(),
      sold,
      sells('CEDAR', 'DELTA', 150_000_000, 'J', '100'),
      toSettlementDay({ J: '100' }),
    ).thenCheck(async (books) => {
      for (const participant of ['CEDAR', 'BRAVO']) {
        const [{ id }] = await books.list('settlement-instructions', { participant });
        await books.run(order('confirm-settlement', { instruction: id }));
      }
      await putOff(books, '2025-04-04');
      // Two thirds of 150,512,876 is 100,341,917.33.
      expect(await books.list('settlement-instructions', { by: 'DELTA' })).toMatchObject([
        { quantity: 100_000_000, valueDate: '2025-04-04', failedOn: '2025-04-03' },
        { amount: '100341917', valueDate: '2025-04-04' },
        { quantity: 50_000_000, valueDate: '2025-04-03' },
        { amount: '50170959', valueDate: '2025-04-03' },
      ]);
    }));

  it('avoids the three days before a coupon, and may take the coupon date instead', () =>
    given(due('2034-04-11')).thenCheck(async (books) =>
      expect((await putOff(books, '2025-04-09'))?.figures?.allowed).toEqual([
        '2025-04-04',
        '2025-04-07',
        '2025-04-11',
      ]),
    ));
});
