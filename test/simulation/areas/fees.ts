import { amend } from '@test/orders';
import { defineArea } from '../area';
import { dayAfter } from '../model/world';

/** A rate for each day, so that a give-up must carry its trade's own. The month ends in the run. */
export default defineArea({
  with: ['give-ups'],
  days: 22,
  reaches: { commands: ['take-up'], rejections: [], outcomes: ['given up at an earlier rate', 'invoiced'] },
  join(world) {
    const days = Array.from({ length: 22 }, (_, day) => dayAfter(world.today, day));
    const yenPerLot = new Map(days.map((date) => [date, world.draws.between(1, 99)]));
    const sides = new Map<string, { payer: string; fee: number; offeredTo?: string }>();
    const sideOf = ({ tradeId, tradeDate, side }: any) => sides.get(`${tradeId} ${tradeDate} ${side}`)!;
    const unbilled = new Map<string, number>();
    const charge = (account: string, yen: number) =>
      unbilled.set(world.ownerOf(account), (unbilled.get(world.ownerOf(account)) ?? 0) + yen);
    const owing = (yenOf: (fees: number) => number) =>
      Object.fromEntries(
        [...unbilled].flatMap(([id, fees]) => (fees === 0 ? [] : [[id, String(yenOf(fees))]])),
      );

    return {
      setUp: Array.from(yenPerLot, ([date, yen]) =>
        amend(
          'fee-schedule',
          { rates: [{ name: 'Lots', activity: 'trade', perLot: String(yen) }], monthly: [] },
          date,
        ),
      ),
      // The run outlasts the seven business days for which a trade can be found.
      mayRefuse: ['unknown-trade'],
      accepted: {
        'novate-trade'({ tradeId, buyer, seller, quantity }) {
          for (const [side, payer] of Object.entries<string>({ buy: buyer, sell: seller })) {
            const fee = quantity * yenPerLot.get(world.today)!;
            sides.set(`${tradeId} ${world.today} ${side}`, { payer, fee });
            charge(payer, fee);
          }
        },
        'give-up': (body) => (sideOf(body).offeredTo = body.to),
        'take-up'(body) {
          const side = sideOf(body);
          charge(side.payer, -side.fee);
          charge((side.payer = side.offeredTo!), side.fee);
          if (body.tradeDate < world.today) world.outcomes.add('given up at an earlier rate');
        },
      },
      async check(books) {
        if (world.today === '2025-05-01') {
          const invoices = await books.list('invoices');
          expect(Object.fromEntries(invoices.map(({ participant, total }) => [participant, total]))).toEqual(
            owing((fees) => fees + Math.trunc(fees / 10)),
          );
          world.outcomes.add('invoiced');
          unbilled.clear();
        }
        const balances = await books.list('balances', { book: 'unbilled' });
        expect(Object.fromEntries(balances.map(({ owner, amount }) => [owner, amount]))).toEqual(
          owing((fees) => -fees),
        );
      },
    };
  },
});
