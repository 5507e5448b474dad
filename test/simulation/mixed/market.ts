import type { SeededDraws } from '@seisan/kernel';
import { register } from '@test/cash-orders';
import { closes as history, pledge, PRICE_DAY } from '@test/collateral';
import { corn, jgb, shareCall } from '@test/listed';
import { contract, registerUnder } from '@test/membership';
import { admit, deposit, future, judgement, list, order, type Orders } from '@test/orders';
import { PLENTY, zeroCurve } from '@test/swaps';
import { type Calendar, daysAfter } from './calendar';

const ALL = ['cash', 'securities-options', 'jgb-futures', 'index', 'agricultural', 'swaps', 'jgb-otc'];
const CLIENTS = ALL.filter((each) => each !== 'swaps');
export const SIMPLE = ['cash', 'index'];

/**
 * ALPHA and BRAVO only clear for MINNOW and SPRAT, which go from one to the other. FOX may merge into CEDAR. ECHO may
 * default, and TAKER then takes over its business and its client GUPPY.
 */
export const ACCOUNTS = ['MINNOW-H', 'MINNOW-C', 'SPRAT-H', 'CEDAR-H', 'CEDAR-C', 'DELTA-H', 'FOX-H'];
export const SIMPLE_ACCOUNTS = [...ACCOUNTS, 'ECHO-H', 'GUPPY-H', 'TAKER-H'];

/** Those between whom business may pass are added together. */
export function groupOf(owner: string) {
  const firm = owner.replace(/-[HC]$/, '');
  if (['ALPHA', 'BRAVO', 'MINNOW', 'SPRAT'].includes(firm)) return 'the agents';
  if (['ECHO', 'GUPPY', 'TAKER'].includes(firm)) return 'ECHO and TAKER';
  return firm === 'FOX' ? 'CEDAR' : firm;
}

/** Yen for one of face value, and for one share. */
export const COUPON_RATE = 0.018;
export const DIVIDEND = 30;
const RATIOS = [
  [1, 2],
  [1, 3],
  [2, 1],
  [2, 3],
  [3, 1],
] as const;
export const FUTURES = {
  FUT: { ...future, price: 35_000, step: 10 },
  JGB: { ...jgb, lastTradingDay: '2025-04-03', deliveryDay: '2025-04-09', price: 139, step: 1 },
  CORN: { ...corn, lastTradingDay: '2025-04-04', price: 40_000, step: 10 },
};

/** The issues of one run. Their coupons, dividends, redemptions and split all fall while it has business open. */
export class Market {
  /** By bond: the day of its coupon. */
  readonly couponDays: Record<string, string>;
  /** By bond, for those that are redeemed during the run. */
  readonly maturities: Record<string, string>;
  readonly dividends: { instrument: string; recordDate: string; paymentDate: string; amount: string }[];
  readonly split: { exDate: string; sharesBefore: number; sharesAfter: number };
  readonly prices: Record<string, number> = {
    S1: 3000,
    S2: 500,
    NEW: 800,
    J: 100,
    SHORT: 100,
    CORP: 100,
    CB: 100,
    CALL: 20,
  };

  constructor(
    private readonly draws: SeededDraws,
    private readonly calendar: Calendar,
  ) {
    const day = (first: number, last: number) => daysAfter('2025-04-01', draws.between(first, last));
    this.maturities = { SHORT: day(6, 11), CB: day(6, 11) };
    this.couponDays = { J: day(2, 11), CORP: day(2, 11), SHORT: this.maturities.SHORT };
    this.dividends = ['S1', 'S2'].map((instrument) => ({
      instrument,
      recordDate: day(1, 9),
      paymentDate: '2025-04-16',
      amount: String(DIVIDEND),
    }));
    const [sharesBefore, sharesAfter] = draws.oneOf(RATIOS);
    this.split = { exDate: day(1, 8), sharesBefore, sharesAfter };
    for (const [instrument, { price }] of Object.entries(FUTURES)) this.prices[instrument] = price;
  }

  get effectiveDate() {
    return this.calendar.after(2, this.calendar.after(0, this.split.exDate));
  }

  get isEx() {
    return this.calendar.today >= this.split.exDate;
  }

  /** As it is quoted today. */
  priceOf(instrument: string) {
    const { sharesBefore, sharesAfter } = this.split;
    return instrument === 'S1' && this.isEx
      ? (this.prices.S1 * sharesBefore) / sharesAfter
      : this.prices[instrument];
  }

  movePrices() {
    this.prices.S1 += 6 * this.draws.between(-5, 5);
    for (const share of ['S2', 'NEW']) this.prices[share] += this.draws.between(-5, 5);
    for (const [instrument, { lastTradingDay, step }] of Object.entries(FUTURES))
      if (this.calendar.today <= lastTradingDay) this.prices[instrument] += step * this.draws.between(-2, 2);
  }

  setUp(): Orders {
    const bond = (id: string, kind: string, terms: object) =>
      register(id, { class: kind, tradingUnit: 1_000_000, ...terms });
    const coupon = (200 * COUPON_RATE).toFixed(1);
    const later = (date: string) => date.replace('2025', '2033');
    return [
      ['ALPHA', 'BRAVO'].map((firm) => admit(firm, { scope: 'agency', qualifications: CLIENTS })),
      ['CEDAR', 'DELTA', 'FOX'].map((firm) => admit(firm, { qualifications: ALL })),
      ['ECHO', 'TAKER'].map((firm) => admit(firm, { scope: 'agency', qualifications: SIMPLE })),
      admit('LENDER', { type: 'securities-finance-company', qualifications: ['cash'] }),
      ['MINNOW', 'SPRAT'].map((firm) => [
        registerUnder('ALPHA', firm, CLIENTS),
        contract('BRAVO', firm, CLIENTS),
      ]),
      registerUnder('ECHO', 'GUPPY', SIMPLE),
      contract('TAKER', 'GUPPY', SIMPLE),
      ['S1', 'S2', 'NEW'].map((share) => register(share)),
      bond('J', 'jgb', { coupon, maturity: later(this.couponDays.J) }),
      bond('SHORT', 'jgb', { coupon, maturity: this.maturities.SHORT }),
      bond('CORP', 'corporate', { coupon, maturity: later(this.couponDays.CORP) }),
      bond('CB', 'convertible', { maturity: this.maturities.CB }),
      ['S1', 'J', 'SHORT'].map((issue) => history(issue, { [PRICE_DAY]: String(this.prices[issue]) })),
      pledge('S1', 600, 'margin', 'DELTA-H'),
      pledge('J', 5_000_000, 'margin', 'MINNOW-H'),
      pledge('SHORT', 5_000_000, 'margin', 'FOX-H'),
      ['CEDAR-H', 'DELTA-H'].map((account) => deposit(account, PLENTY)),
      Object.entries(FUTURES).map(([instrument, { price, step, ...series }]) => list(series, { instrument })),
      list(shareCall, { instrument: 'CALL', underlying: 'S1', strike: '2400', lastTradingDay: '2025-04-08' }),
      order('open-when-issued', {
        instrument: 'NEW',
        lastTradingDay: '2025-04-07',
        settlementDate: '2025-04-10',
        basePrice: '800',
      }),
      order('register-jgb-basket', { basket: 'GC', name: 'General collateral', issues: ['J'] }),
      order('announce-split', { underlying: 'S1', ...this.split, ...judgement }),
      this.dividends.map((dividend) => order('announce-dividend', dividend)),
      zeroCurve,
    ];
  }
}
