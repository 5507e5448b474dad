import { add, type Decimal, decimal, type DomainEvent, entryOf, type IsoDate, known } from '@seisan/kernel';
import { addHolding } from '../../house/books/balances';
import { TRANSIT } from '../../house/books/chart';
import type { Service } from '../../house/services';
import { accrue } from '../../house/settlement/accruals';
import { closingPrice } from './closing-prices';
import { noteMark } from './corrections/record';
import { keepClosingLots } from './default/closing-lots';
import { defineEvent, type Stage, type WithListed } from './define';
import { holdersIn, type Position, positionOf } from './positions';
import { expiresToday, productOf, seriesOf, tradingHasEnded, valueOf } from './series';
import { countDifference, serviceOf } from './service-of';
import { isDelivered, isOption } from './terms';

interface Mark {
  readonly date: IsoDate;
  readonly account: string;
  readonly instrument: string;
  /** Long less short. */
  readonly net: number;
  /** Absent when the position has been closed out and only its trades' differences remain. */
  readonly price?: Decimal;
  /** Set when the price is the final one (SEC-73-24). */
  readonly final?: true;
  /** Yen to receive, or if negative to pay. */
  readonly variation: Decimal;
  /** Set when it is paid out of, or into, the account's deposit (COM-16). */
  readonly throughDeposit?: true;
}

export const PositionMarked = defineEvent<Mark>({
  type: 'PositionMarked',
  summary: "A futures position was marked to the day's price.",
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
  evolve(state, marked) {
    const { account, instrument, variation, throughDeposit } = marked;
    const { listed } = state;
    const series = seriesOf(state, instrument);
    countDifference(state, account, series, variation);
    keepClosingLots(state, series, marked);
    noteMark(state, marked);
    addHolding(listed.carriedValues, account, instrument, variation);
    if (throughDeposit) {
      const due = entryOf(listed.dueThroughDeposit, account, () => new Map<Service, Decimal>());
      const { qualification } = productOf(series);
      due.set(qualification, add(due.get(qualification) ?? '0', variation));
    }
  },
});

/** Each as `<instrument> <account>`. One closed out during the day has no lots left, but has its profit or loss. */
function futuresToMark(state: WithListed): string[] {
  const { carriedValues } = state.listed;
  const units: string[] = [];
  for (const [{ instrument }, accounts] of holdersIn(state, (series) => !isOption(series))) {
    for (const account of accounts) {
      if (!carriedValues.get(account)?.has(instrument)) units.push(`${instrument} ${account}`);
    }
  }
  for (const [account, values] of carriedValues) {
    for (const instrument of values.keys()) units.push(`${instrument} ${account}`);
  }
  return units;
}

/** SEC-73-22 to 73-24: against the trade price on the day, and from then on against the last mark. */
function mark(state: WithListed, { account, series, long, short }: Position): DomainEvent[] {
  const { instrument } = series;
  const net = long - short;
  const price = closingPrice(state, series);
  const value = valueOf(series, net === 0 ? 0 : known(price, `a price for ${instrument}`), net);
  const variation = decimal(value.minus(state.listed.carriedValues.get(account)?.get(instrument) ?? 0));
  if (variation === '0' && isDelivered(series) && tradingHasEnded(state, series)) return [];
  const final = expiresToday(state, series) || undefined;
  const throughDeposit =
    (productOf(series).pricedBy && state.listed.depositPayers.get(account) === 'approved') || undefined;
  return [
    PositionMarked(
      { date: state.day.businessDate, account, instrument, net, price, final, variation, throughDeposit },
      accrue(account, serviceOf(state, account, series), variation, TRANSIT),
    ),
  ];
}

export const markFutures: Stage = {
  name: 'mark-futures',
  plan: (state) => ({
    units: futuresToMark(state),
    run(unit) {
      const [instrument = '', account = ''] = unit.split(' ');
      return mark(state, positionOf(state, account, seriesOf(state, instrument)));
    },
  }),
};
