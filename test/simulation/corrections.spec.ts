import { SeededDraws } from '@seisan/kernel';
import { Books } from '@test/books';
import { decide, firms, settleAt } from '@test/listed';
import { future, list, order, type Orders, put, trade } from '@test/orders';
import { positionsOf } from '@test/tables';

const DAYS = ['2025-04-01', '2025-04-02', '2025-04-03', '2025-04-04', '2025-04-07', '2025-04-08'];
/** The near series trade until the day before, and settle on this one. */
const EXPIRY = 2;
const ACCOUNTS = ['ALPHA-H', 'ALPHA-C', 'BRAVO-H', 'BRAVO-C', 'CEDAR-H'];
const MISTAKES = ['settlement price', 'final price', 'multiplier', 'confirmation'] as const;
const SEEDS = Number(process.env.SEISAN_TEST_SEEDS ?? 4);

/** Plays six days of random business. The draws are the same with the mistake and without it. */
async function play(seed: string, mistake: (typeof MISTAKES)[number], isMade: boolean) {
  const draws = new SeededDraws(seed);
  const below = (limit: number) => draws.between(0, limit - 1);
  const level = () => String(33000 + 10 * below(200));
  const madeOn = mistake === 'final price' ? EXPIRY : 1 + below(2);
  const foundOn = madeOn + 1 + below(2);
  const wrong = String(3000 + 10 * below(6000));
  const makes = (kind: string, day = madeOn) => isMade && mistake === kind && day === madeOn;

  const near = { lastTradingDay: DAYS[EXPIRY - 1] };
  const books = await Books.open();
  await books.run(
    firms,
    list(future, makes('multiplier') ? { multiplier: '300' } : {}),
    list(future, { ...near, instrument: 'NEAR' }),
  );
  await books.run(list(put, near), list(put, { ...near, instrument: 'CALL', right: 'call' }));

  const corrections: Orders[] = [];
  let unpaid: string | undefined;
  for (const [day, date] of DAYS.entries()) {
    for (let count = 0; count < 4; count++) {
      const instrument = day < EXPIRY ? ['FUT', 'NEAR', 'PUT', 'CALL'][count] : 'FUT';
      const buyer = below(ACCOUNTS.length);
      const seller = (buyer + 1 + below(ACCOUNTS.length - 1)) % ACCOUNTS.length;
      const price = ['PUT', 'CALL'].includes(instrument) ? String(1 + below(500)) : level();
      await books.run(
        trade(`${day}-${count}`, instrument, ACCOUNTS[buyer], ACCOUNTS[seller], 1 + below(9), price, {
          tradeDate: date,
        }),
      );
    }
    const [long] = (await books.list('positions', { instrument: 'FUT' })).filter(
      (each) => each.long > 0 && each.account !== 'CEDAR-C',
    );
    if (day > 0) {
      const { events } = await books.attempt(
        order('request-transfer', {
          from: long.account,
          to: 'CEDAR-C',
          instrument: 'FUT',
          side: 'buy',
          quantity: 1,
        }),
      );
      const { transfer } = events[0].data;
      await books.run(
        events.length > 1 ? [] : order('accept-transfer', { transfer }),
        decide('approve-transfer', { transfer }),
      );
    }
    for (const participant of ['ALPHA', 'BRAVO', 'CEDAR']) {
      const instruction = `SI-${date.replaceAll('-', '')}-${participant}`;
      const isMistaken = mistake === 'confirmation' && day === madeOn && unpaid === undefined;
      if (isMistaken) unpaid = instruction;
      if (below(2) === 0 && !isMistaken) await books.send(order('confirm-settlement', { instruction }));
    }
    if (makes('confirmation', day)) {
      await books.run(order('confirm-settlement', { instruction: unpaid }));
      corrections.push(decide('reverse-confirmation', { instruction: unpaid }));
    }
    if (makes('multiplier', day))
      corrections.push(decide('amend-instrument', { instrument: 'FUT', multiplier: '1000' }));
    if (day === foundOn) await books.run(corrections);

    const [price, final] = [level(), level()];
    if (makes('settlement price', day))
      corrections.push(decide('correct-price', { instrument: 'FUT', date, price }));
    if (makes('final price', day))
      corrections.push(decide('correct-final-price', { underlying: 'NK225', date, price: final }));
    if (day === EXPIRY)
      await books.run(
        order('record-final-price', {
          underlying: 'NK225',
          date,
          price: makes('final price') ? wrong : final,
        }),
      );
    const others: Record<string, string> = day < EXPIRY ? { NEAR: level(), PUT: '300', CALL: '300' } : {};
    await books.run(
      settleAt({ FUT: makes('settlement price', day) ? wrong : price, ...others }, { NK225: price }),
    );
  }

  const cash: Record<string, number> = {};
  for (const { participant, direction, amount, status } of await books.list('settlement-instructions')) {
    if (status !== 'cancelled')
      cash[participant] = (cash[participant] ?? 0) + (direction === 'pay' ? -amount : +amount);
  }
  const exercises = (await books.list('exercises')).map(({ account, instrument, quantity, amount }) => [
    account,
    instrument,
    quantity,
    amount,
  ]);
  const bank = mistake === 'confirmation' ? await books.list('balances', { book: 'bank' }) : [];
  const outcome = { cash, exercises, bank, positions: positionsOf(await books.list('positions')) };
  const corrected = (await books.list('corrections')).length;
  await books.close();
  return { outcome, corrected };
}

describe.each(MISTAKES)(
  'a wrong %s and its correction leave the same positions and total cash as no mistake',
  (mistake) => {
    it.each(Array.from({ length: SEEDS }, (_, seed) => seed))('with seed %i', async (seed) => {
      const { outcome } = await play(`${mistake} ${seed}`, mistake, false);
      expect(await play(`${mistake} ${seed}`, mistake, true)).toEqual({ outcome, corrected: 1 });
    });
  },
);
