import type { Result } from '@test/books';
import type { Order } from '@test/orders';
import { type Calendar, daysAfter } from './calendar';
import { COUPON_RATE, DIVIDEND, FUTURES, groupOf, type Market } from './market';

/** Yen, or a security. S1 is counted in the shares of before its split. */
interface Entry {
  group: string;
  asset: string;
  amount: number;
  /** From this day on it is the group's. */
  date: string;
}

const YEN = 'JPY';

/**
 * Two books that know no clearing rule: what each firm's contracts promise, on the days that they were priced for,
 * and what has really moved. An issuer outside the ledger pays whoever holds its securities, so a firm that gets
 * them late is whole only if the ledger has passed on what it missed.
 */
export class Promises {
  private readonly promised: Entry[] = [];
  private readonly moved: Entry[] = [];
  private readonly futures: {
    group: string;
    instrument: keyof typeof FUTURES;
    lots: number;
    price: number;
  }[] = [];
  /** By future: its last settlement price. */
  readonly marks: Record<string, number> = {};
  /** How many fractions of a share have been paid for. Each price is truncated, and none earns a later dividend. */
  fractions = 0;

  constructor(
    private readonly market: Market,
    private readonly calendar: Calendar,
  ) {}

  private inOldShares(asset: string, quantity: number, date: string) {
    const { split, effectiveDate, isEx } = this.market;
    const isNew = asset === 'S1' && isEx && date >= effectiveDate;
    return isNew ? (quantity * split.sharesBefore) / split.sharesAfter : quantity;
  }

  private enter(book: Entry[], owner: string, asset: string, amount: number, date = this.calendar.today) {
    book.push({ group: groupOf(owner), asset, amount: this.inOldShares(asset, amount, date), date });
  }

  private side(account: string, side: string, asset: string, quantity: number, yen: number, date: string) {
    const sign = side === 'buy' ? 1 : -1;
    this.enter(this.promised, account, asset, sign * quantity, date);
    this.enter(this.promised, account, YEN, -sign * yen);
  }

  private sale(buyer: string, seller: string, asset: string, quantity: number, yen: number, date: string) {
    this.side(buyer, 'buy', asset, quantity, yen, date);
    this.side(seller, 'sell', asset, quantity, yen, date);
  }

  /** The amount and the day of a contract are taken as the ledger states them: other tests check how it prices one. */
  hear({ command, body }: Order, { events }: Result) {
    if (command === 'novate-trade') this.hearListedTrade(body);
    if (command === 'deposit-collateral')
      this.enter(this.moved, body.account, body.asset, -(body.quantity ?? body.amount));
    for (const { type, data, postings } of events) this.hearEvent(type, data, postings);
  }

  private hearListedTrade({ instrument, buyer, seller, quantity, price }: any) {
    if (instrument === 'CALL') this.sale(buyer, seller, YEN, 0, 100 * quantity * price, '');
    if (!(instrument in FUTURES)) return;
    this.futures.push(
      { group: groupOf(buyer), instrument, lots: quantity, price: +price },
      { group: groupOf(seller), instrument, lots: -quantity, price: +price },
    );
  }

  private hearEvent(type: string, data: any, postings: string[][] = []) {
    const { account, participant, buyer, seller, instrument, quantity, amount, settlementDate } = data;
    if (type === 'CashTradeNovated') this.sale(buyer, seller, instrument, quantity, +amount, settlementDate);
    if (type === 'LoanNovated')
      this.sale(account, data.financeCompany, instrument, quantity, +amount, settlementDate);
    if (type === 'DeliveryBooked')
      this.side(account, data.side, instrument, quantity, +amount, settlementDate);
    if (type === 'DeliveryMatched')
      this.side(account, data.side, data.asset, quantity, +amount, data.deliveryDay);
    // A repo leaves its bonds, and so their coupons, with its seller.
    if (type === 'JgbOtcTradeNovated' && data.kind !== 'outright')
      this.sale(buyer, seller, YEN, 0, amount - data.endAmount, '');
    if (type === 'JgbOtcTradeNovated' && data.kind === 'outright')
      this.sale(buyer, seller, instrument, data.face, +amount, settlementDate);

    // The stated charges: for a fail, and the price of a fraction of a share.
    if (type === 'FailRolled')
      this.enter(this.promised, participant, YEN, data.direction === 'collect' ? +data.charge : -data.charge);
    if (type === 'EntitlementArose' && data.kind === 'fraction') {
      const { sharesBefore, sharesAfter } = this.market.split;
      this.fractions++;
      const shares = (-quantity * sharesBefore) / sharesAfter;
      this.promised.push({
        group: groupOf(participant),
        asset: instrument,
        amount: shares,
        date: this.market.effectiveDate,
      });
      this.enter(this.promised, participant, YEN, +amount);
    }

    if (type === 'SecuritiesMoved')
      this.enter(
        this.moved,
        participant,
        instrument,
        data.direction === 'collect' ? data.moved : -data.moved,
      );
    if (type === 'PaymentConfirmed' || type === 'SurplusReturned') {
      const paid = postings.find(([book]) => book === 'bank');
      if (paid) this.enter(this.moved, participant, YEN, +paid[3]);
    }
  }

  /** What is still deposited at the end counts as held. */
  returnDeposit(account: string, asset: string, amount: number) {
    this.enter(this.moved, account, asset, amount);
  }

  /** What the issuers pay: the issue, the last day on which it can be had with the payment, and yen for one. */
  private income(): [string, string, number][] {
    const { couponDays, dividends } = this.market;
    return [
      ...Object.entries(couponDays).map(([bond, day]): [string, string, number] => [
        bond,
        daysAfter(day, -1),
        COUPON_RATE,
      ]),
      ...dividends.map(({ instrument, recordDate, amount }): [string, string, number] => [
        instrument,
        recordDate,
        +amount / this.inOldShares(instrument, 1, recordDate),
      ]),
    ];
  }

  private wealthIn(book: Entry[], group: string) {
    const own = book.filter((entry) => entry.group === group);
    const held = (asset: string, through = '9999') =>
      own.reduce(
        (total, entry) => total + (entry.asset === asset && entry.date <= through ? entry.amount : 0),
        0,
      );
    const income = this.income().map(([issue, lastDay, perUnit]) => perUnit * held(issue, lastDay));
    const principal = Object.keys(this.market.maturities).map((bond) => held(bond));
    const yen = [...income, ...principal].reduce((total, each) => total + each, held(YEN));
    return {
      [YEN]: yen,
      ...Object.fromEntries(['S1', 'S2', 'NEW', 'J', 'CORP', 'MAIZE'].map((asset) => [asset, held(asset)])),
    };
  }

  /** By group and asset: what it has beyond what it was promised. */
  differences(groups: readonly string[]) {
    return groups.flatMap((group) => {
      const [promised, moved]: Record<string, number>[] = [this.promised, this.moved].map((book) =>
        this.wealthIn(book, group),
      );
      for (const { instrument, lots, price } of this.futures.filter((each) => each.group === group))
        promised[YEN] += (this.marks[instrument] - price) * lots * Number(FUTURES[instrument].multiplier);
      return Object.keys(promised)
        .map((asset) => ({ group, asset, beyond: moved[asset] - promised[asset] }))
        .filter(
          ({ asset, beyond }) => Math.abs(beyond) > 0.01 + (asset === YEN ? this.fractions * DIVIDEND : 0),
        );
    });
  }
}
