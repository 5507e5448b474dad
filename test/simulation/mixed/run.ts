import { SeededDraws } from '@seisan/kernel';
import type { Books } from '@test/books';
import { clockTo, closeDay, order, type Order, type Orders } from '@test/orders';
import { swapCurve } from '@test/swaps';
import { Calendar, daysAfter } from './calendar';
import { FUTURES, Market } from './market';
import { BUSINESS, DISTURBANCES, type Moves } from './moves';
import { Promises } from './promises';
import { BackOffices } from './settling';

const BUSY_DAYS = 7;
const MOST_DAYS = 25;
/** Just before and just after each deadline that a firm needs time to meet. */
const ROUNDS = ['09:00:00', '13:05:00', '13:50:00', '15:05:00', '16:10:00'];

/** Every line of business in one ledger, while the calendar, the issues and the agents change at random. */
export class MixedRun {
  readonly draws: SeededDraws;
  readonly calendar = new Calendar();
  readonly market: Market;
  private readonly promises: Promises;
  private readonly offices = new BackOffices(this);
  private issued = 0;

  constructor(
    private readonly books: Books,
    seed: number,
    /** Counts the commands accepted and the types of event. */
    private readonly reach: Record<string, number> = {},
  ) {
    this.draws = new SeededDraws(`mixed ${seed}`);
    this.market = new Market(this.draws, this.calendar);
    this.promises = new Promises(this.market, this.calendar);
  }

  /** For finding what is open. The model itself learns only from commands and events. */
  get state() {
    return this.books.sequencer.state;
  }

  get fails() {
    return [...this.state.cash.fails.values()].flatMap((fails) => [...fails.values()]);
  }

  isInDefault(owner: string) {
    const { accounts, participants } = this.state.membership;
    return participants.get(accounts.get(owner)?.participant ?? owner)?.status === 'defaulted';
  }

  newId() {
    return `M${++this.issued}`;
  }

  async send(sent: Order) {
    const result = await this.books.send(sent);
    if (result.rejection?.status === 400) this.fail(`${JSON.stringify(sent)} is malformed`, result.rejection);
    if (result.rejection) return result;
    if (sent.command === 'declare-closure') this.calendar.closures.add(sent.body.date);
    this.promises.hear(sent, result);

    for (const name of [sent.command, ...result.events.map(({ type }) => type)])
      this.reach[name] = (this.reach[name] ?? 0) + 1;
    for (const { type, data } of result.events) {
      const isOverdue = type === 'PaymentOverdue' || type === 'SecuritiesOverdue';
      if (isOverdue && !this.offices.isOwnFault(data))
        this.fail("a firm is overdue for another's failure", data);
    }
    return result;
  }

  private fail(what: string, figures: unknown): never {
    throw new Error(`${this.calendar.today}: ${what}: ${JSON.stringify(figures)}`);
  }

  private async sendAll(orders: Orders, mustBeAccepted: boolean): Promise<void> {
    if (typeof orders === 'function') return this.sendAll(orders(this.calendar.today), mustBeAccepted);
    if (Array.isArray(orders)) {
      for (const each of orders) await this.sendAll(each, mustBeAccepted);
      return;
    }
    const { rejection } = await this.send(orders);
    if (rejection && mustBeAccepted) this.fail(`${orders.command} was refused`, rejection);
  }

  private async draw(moves: Moves, count: number) {
    const urn = moves.flatMap(([weight, draw]) => Array.from({ length: weight }, () => draw));
    for (let drawn = 0; drawn < count; drawn++) await this.sendAll(this.draws.oneOf(urn)(this), false);
  }

  async play() {
    await this.sendAll(this.market.setUp(), true);
    for (let day = 1; day <= BUSY_DAYS; day++) await this.playDay(true);
    this.offices.lateness = 0;
    for (let day = BUSY_DAYS; this.stillOpen().length > 0 || this.calendar.today <= '2025-04-16'; day++) {
      if (day === MOST_DAYS) this.fail('business never settled', this.stillOpen());
      await this.playDay(false);
    }
    this.checkPromises();
  }

  private async playDay(isBusy: boolean) {
    this.offices.newDay();
    for (const time of ROUNDS) {
      const isNeeded = isBusy || time === ROUNDS[0] || this.hasWorkToday();
      if (!isNeeded) break;
      await this.sendAll(clockTo(time), true);
      if (isBusy) {
        await this.draw(DISTURBANCES, this.draws.oneOf([0, 0, 1]));
        await this.draw(BUSINESS, 3);
        this.checkDates();
      }
      await this.offices.round();
    }
    await this.closeOutDefaulter();
    await this.sendAll(this.pricesOfTheDay(isBusy), true);
    await this.closeDay();
    this.checkDates();
    this.checkAgents();
  }

  private async closeDay() {
    await this.sendAll(closeDay, true);
    this.calendar.today = this.calendar.after(1);
    if (this.books.today !== this.calendar.today) this.fail('another day has opened', this.books.today);
  }

  private hasWorkToday() {
    return [...this.state.settlement.instructions.values()].some(
      ({ instruction: { participant, valueDate } }) =>
        valueDate <= this.calendar.today && !this.isInDefault(participant),
    );
  }

  private async closeOutDefaulter() {
    if (!this.isInDefault('ECHO')) return;
    const commands = ['close-out-positions', 'close-out-cash'];
    await this.sendAll(
      commands.map((command) => order(command, { defaulter: 'ECHO', to: 'TAKER-H' })),
      false,
    );
  }

  /** Swap rates come back to nothing, and so does all that a swap has been paid. */
  private pricesOfTheDay(isBusy: boolean): Orders {
    const { market, calendar, draws } = this;
    if (isBusy) market.movePrices();
    const hasEnded = (instrument: string) =>
      instrument in FUTURES
        ? calendar.today > FUTURES[instrument as keyof typeof FUTURES].lastTradingDay
        : instrument === 'CALL' && !this.state.listed.series.has(instrument);
    const instruments = Object.keys(market.prices).filter((instrument) => !hasEnded(instrument));
    for (const instrument of instruments) this.promises.marks[instrument] = market.priceOf(instrument);
    const prices = instruments.map((instrument) => ({
      instrument,
      price: String(market.priceOf(instrument)),
    }));
    const fixings = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((back) => ({
      date: daysAfter(calendar.today, -back),
      price: '0',
    }));
    return [
      order('record-prices', { date: calendar.today, prices }),
      order('record-history', { underlying: 'TONA', closes: fixings }),
      swapCurve({ '1Y': isBusy ? String(draws.between(0, 3) / 100) : '0' }),
    ];
  }

  private datedBooks() {
    return [...this.state.balances].flatMap(([book, owners]) => {
      const date = /:(\d{4}-\d\d-\d\d)$/.exec(book)?.[1];
      return date ? [{ book, date, owners }] : [];
    });
  }

  private stillOpen() {
    const { settlement, balances } = this.state;
    return [
      ...[...settlement.instructions.values()].map(({ instruction }) => [
        instruction.participant,
        instruction.id,
      ]),
      ...this.datedBooks().flatMap(({ book, owners }) => [...owners.keys()].map((owner) => [owner, book])),
      ...[...(balances.get('jgb-otc-variation')?.keys() ?? [])].map((owner) => [owner, 'variation']),
    ].filter(([owner]) => !this.isInDefault(owner));
  }

  private checkDates() {
    const { settlement, margin, cash } = this.state;
    const dates = [
      ...[...settlement.instructions.values()].flatMap(({ instruction: { id, valueDate, deadline } }) => [
        [id, valueDate],
        [id, deadline],
      ]),
      ...[...margin.calls.values()].flat().map(({ id, deadline }) => [id, deadline]),
      ...this.datedBooks().map(({ book, date }) => [book, date]),
      ...this.fails.map(({ participant, rolledTo }) => [`a fail of ${participant}`, rolledTo]),
      ...[...cash.whenIssued.values()].map(({ terms }) => [terms.instrument, terms.settlementDate]),
    ];
    const closed = dates.filter(([, date]) => !this.calendar.isOpen(date.slice(0, 10)));
    if (closed.length > 0) this.fail('something is due on a closed day', closed);
  }

  /** Nothing stays with a firm that has merged, nor with an agent that has no client left. */
  private checkAgents() {
    const { membership, settlement } = this.state;
    const stray = [...settlement.instructions.values()].filter(
      ({ instruction: { account, participant } }) =>
        account && membership.accounts.get(account)?.participant !== participant,
    );
    if (stray.length > 0) this.fail('an instruction has not followed its account', stray);
    const agents = [...membership.nonClearing.values()].map(({ agent }) => agent);
    const hasNoBusiness = (firm: string) =>
      membership.participants.get(firm)?.status === 'merged' ||
      (['ALPHA', 'BRAVO'].includes(firm) && !agents.includes(firm));
    const left = this.fails.filter(
      ({ participant, rolledTo }) => rolledTo >= this.calendar.today && hasNoBusiness(participant),
    );
    if (left.length > 0) this.fail('a fail has not followed its account', left);
  }

  private checkPromises() {
    const { balances } = this.state;
    for (const [account, holdings] of balances.get('collateral:margin') ?? [])
      for (const [asset, amount] of holdings) this.promises.returnDeposit(account, asset, Number(amount));
    const hasDefaulted = this.isInDefault('ECHO');
    const groups = ['the agents', 'CEDAR', 'DELTA', 'LENDER', ...(hasDefaulted ? [] : ['ECHO and TAKER'])];
    const differences = this.promises.differences(groups);
    if (differences.length > 0) this.fail('firms have not had what they were promised', differences);

    const own = [...balances].filter(
      ([book]) => /^(split|depository):/.test(book) && book !== 'depository:collateral',
    );
    const left = own.map(([book, owners]) => [book, [...owners.get('CCP')!]]);
    if (left.length > 0) this.fail('the clearing house has securities left', left);
    const kept = Number(balances.get('entitlements')?.get('CCP')?.get('JPY') ?? 0);
    if (Math.abs(kept) > this.promises.fractions)
      this.fail('the clearing house has not passed on just what it was paid', kept);
  }
}
