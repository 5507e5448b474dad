import { SeededDraws } from '@seisan/kernel';
import { Books } from '@test/books';
import { cashFirms, register, sells } from '@test/cash-orders';
import { clockTo, closeAt, deposit, order } from '@test/orders';
import Big from 'big.js';

const FIRMS = ['ALPHA', 'BRAVO', 'CEDAR', 'DELTA'];

/** Prices to a tenth of a yen on a unit of one leave fractions in the value of a fail. */
const ISSUES: Record<string, { tradingUnit: number; class: string; coupon?: string; maturity?: string }> = {
  S1: { class: 'share', tradingUnit: 100 },
  ETF: { class: 'fund', tradingUnit: 1 },
  CB: { class: 'convertible', tradingUnit: 100_000, coupon: '1.5', maturity: '2030-09-30' },
};

const TRADING_DAYS = 4;

/** Days of random trades, part deliveries, payments and collateral, and then days on which everything is done. */
async function play(books: Books, seed: number) {
  const draws = new SeededDraws(`cash ${seed}`);
  const anyPrice = () => `${draws.between(95, 105)}.${draws.between(0, 9)}`;
  const open = async (...directions: string[]) =>
    (await books.list('settlement-instructions')).filter(
      ({ direction, status }) => directions.includes(direction) && ['pending', 'overdue'].includes(status),
    );
  const confirm = (instruction: string, quantity?: number) =>
    order('confirm-settlement', { instruction, quantity });

  await books.run(
    cashFirms,
    Object.entries(ISSUES).map(([id, terms]) => register(id, terms)),
  );
  for (let day = 0; day < TRADING_DAYS + 4; day++) {
    const windingDown = day >= TRADING_DAYS + 2;
    for (let trades = day < TRADING_DAYS ? 10 : 0; trades > 0; trades--) {
      const issue = draws.oneOf(Object.keys(ISSUES));
      const [seller, buyer] = [0, 1].map(() => `${draws.oneOf(FIRMS)}-${draws.oneOf(['H', 'C'])}`);
      await books.run(
        sells(seller, buyer, draws.between(1, 9) * ISSUES[issue].tradingUnit, issue, anyPrice()),
      );
    }
    if (!windingDown)
      await books.run(deposit(`${draws.oneOf(FIRMS)}-H`, String(draws.between(1, 150_000)), 'settlement'));

    const due = (await open('deliver', 'pay')).map((each) => ({ ...each, turn: draws.between(0, 1000) }));
    for (const { id, instrument, quantity } of due.sort((a, b) => a.turn - b.turn)) {
      const unit = ISSUES[instrument]?.tradingUnit;
      if (windingDown) await books.run(confirm(id));
      else if (draws.between(0, 3) > 0)
        await books.run(confirm(id, unit && draws.between(1, quantity / unit) * unit));
    }
    if (windingDown || draws.between(0, 2) > 0) {
      await books.run(clockTo('14:45:00'));
      for (const { id } of await open('pay', 'receive')) {
        if (windingDown || draws.between(0, 3) > 0) await books.run(confirm(id));
      }
    }
    if (day === TRADING_DAYS) await books.restart();
    await books.run(closeAt(Object.fromEntries(Object.keys(ISSUES).map((issue) => [issue, anyPrice()]))));
  }
}

class Tally extends Map<string, Big> {
  add(key: string, amount: Big.BigSource) {
    this.set(key, this.of(key).plus(amount));
  }

  of(key: string) {
    return this.get(key) ?? new Big(0);
  }

  get nonZero() {
    return Object.fromEntries(
      [...this].filter(([, sum]) => !sum.eq(0)).map(([key, sum]) => [key, sum.toFixed()]),
    );
  }
}

const firmOf = (account: string) => account.slice(0, -2);
const SIGNS: Record<string, number> = { receive: 1, collect: 1, pay: -1, deliver: -1 };

describe.each([1, 2, 3, 4, 5, 6])('random days of DVP, seed %d', (seed) => {
  let books: Books;
  let events: any[];

  beforeAll(async () => {
    books = await Books.open();
    await play(books, seed);
    events = await books.list('events');
  });
  afterAll(() => books.close());

  it('leave the clearing house flat in cash and in every issue', async () => {
    const deposited = events
      .filter(({ type }) => type === 'CollateralDeposited')
      .map(({ data }) => Number(data.amount));
    const total = deposited.reduce((sum, amount) => sum + amount);
    expect(await books.list('trial-balance')).toEqual([
      { asset: 'JPY', books: { bank: String(-total), 'collateral:settlement': String(total) }, total: '0' },
    ]);
    expect((await books.list('balances')).filter(({ book }) => !/bank|collateral/.test(book))).toEqual([]);
    const { turnover, dvpDays, fails } = books.sequencer.state.cash;
    expect([turnover.size, dvpDays.size, fails.size]).toEqual([0, 0, 0]);
  });

  it('change when the contract amount is paid, but not its total', async () => {
    const agreed = new Tally();
    for (const { data } of events.filter(({ type }) => type === 'CashTradeNovated')) {
      for (const [account, sign] of [
        [data.buyer, 1],
        [data.seller, -1],
      ]) {
        agreed.add(`${firmOf(account)} ${data.instrument}`, sign * data.quantity);
        agreed.add(`${firmOf(account)} JPY`, -sign * data.amount);
      }
    }
    const settled = new Tally();
    for (const each of await books.list('settlement-instructions', { kind: 'dvp', status: 'settled' })) {
      settled.add(
        `${each.participant} ${each.instrument ?? 'JPY'}`,
        SIGNS[each.direction] * (each.quantity ?? each.amount),
      );
    }
    expect(events.some(({ type }) => type === 'FailRolled')).toBe(true);
    expect(settled.nonZero).toEqual(agreed.nonZero);
  });

  it('never release to a receiver more than its cap', async () => {
    const prices = await books.list('dvp-prices');
    const valueOf = (date: string, issue: string, quantity: number) => {
      const price = prices.find((each) => each.date === date && each.instrument === issue);
      return new Big(price?.unitValue ?? 0).times(quantity).div(price?.tradingUnit ?? 1);
    };
    // SEC-53 item by item, for each firm and settlement day, from the trades and the movements alone.
    const [cover, collateral] = [new Tally(), new Tally()];
    const difference = (firm: string, date: string, issue: string, quantity: number, amount: number) =>
      cover.add(`${firm} ${date}`, valueOf(date, issue, quantity).minus(amount));
    const dayOf = (id: string) => id.replace(/^DVP-(\d{4})(\d\d)(\d\d).*/, '$1-$2-$3');
    const releases: { id: string; isWithinCap: boolean }[] = [];

    for (const { type, data } of events) {
      const sign = SIGNS[data.direction];
      if (type === 'CashTradeNovated') {
        difference(
          firmOf(data.buyer),
          data.settlementDate,
          data.instrument,
          data.quantity,
          Number(data.amount),
        );
        difference(firmOf(data.seller), data.settlementDate, data.instrument, -data.quantity, -data.amount);
      } else if (type === 'FailRolled') {
        difference(data.participant, data.rolledTo, data.instrument, sign * data.quantity, sign * data.value);
        // Making the fail's value whole moves under a yen between the two days.
        difference(
          data.participant,
          data.date,
          data.instrument,
          -sign * data.quantity,
          -sign * data.excluded,
        );
      } else if (type === 'CollateralDeposited') {
        collateral.add(firmOf(data.account), data.amount);
      } else if (type === 'PaymentConfirmed' && data.kind === 'dvp' && sign < 0) {
        cover.add(`${data.participant} ${dayOf(data.id)}`, data.amount - (data.prefunded ?? 0));
      } else if (type === 'SecuritiesMoved') {
        const { participant, id, instrument, moved } = data;
        cover.add(`${participant} ${dayOf(id)}`, valueOf(dayOf(id), instrument, -sign * moved));
        if (sign < 0) continue;
        const shortfall = cover.of(`${participant} ${dayOf(id)}`).neg();
        releases.push({ id, isWithinCap: shortfall.lte(collateral.of(participant)) });
      }
    }
    expect(releases.length).toBeGreaterThan(10);
    expect(releases.filter(({ isWithinCap }) => !isWithinCap)).toEqual([]);
  });
});
