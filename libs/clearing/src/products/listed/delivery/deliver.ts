import {
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  is,
  type IsoDate,
  known,
  larger,
  truncate,
} from '@seisan/kernel';
import { TRANSIT } from '../../../house/books/chart';
import { planFor } from '../../../house/define';
import { notify } from '../../../house/notices';
import { defineParameter } from '../../../house/parameters/parameter';
import { accruedInterest } from '../../../house/securities/accrued-interest';
import { instructGrossDelivery, jgbDeadlines } from '../../../house/settlement/gross-delivery';
import { type Side, SIDES } from '../../../house/trades/sides';
import { closingPrice } from '../closing-prices';
import { noteInvoice } from '../corrections/record';
import { keepGoodsMatch, noteOffsettingLots } from '../default/goods-matches';
import { defineEvent, type Stage, type WithListed } from '../define';
import { holdersIn, type Position, positionOf } from '../positions';
import { expiresToday, productOf, seriesOf, valueOf } from '../series';
import { isDelivered, type Series } from '../terms';
import { basketOf, deliveryDayOf } from './basket';
import { finalLotsOf, type Match, matchPositions } from './matching';
import { negativePricePostings } from './negative-price';
import { reclassify, type TaxClass } from './tax-classes';

export const goodsDeadlines = defineParameter({
  name: 'goods-deadlines',
  summary: "When a commodity's seller must hand over its warrant, and the buyer pay, on the delivery day",
  rule: 'SEISAN',
  source: 'seisan',
  type: is.recordOf(['deliver', 'pay'], is.timeOfDay),
  initial: { deliver: '12:00', pay: '13:00' },
});

interface Invoice {
  /** Face value, or the commodity's own unit. */
  readonly quantity: number;
  readonly price: Decimal;
  readonly factor?: Decimal;
  readonly accruedInterest?: Decimal;
  /** Whole yen from buyer to seller, with the accrued interest. Negative at a negative price. */
  readonly amount: Decimal;
}

/** One account's side of a match. It does not name the other. */
export interface FuturesDelivery extends Invoice {
  /** The id of its settlement instruction. */
  readonly id: string;
  readonly account: string;
  readonly instrument: string;
  readonly side: Side;
  readonly lots: number;
  readonly asset: string;
  readonly taxClass?: TaxClass;
  readonly deliveryDay: IsoDate;
}

export const DeliveryMatched = defineEvent<FuturesDelivery & { readonly match?: number }>({
  type: 'DeliveryMatched',
  summary: 'An expiring futures position became a delivery.',
  subjects: ({ id, account, instrument }) => [
    `instruction:${id}`,
    `account:${account}`,
    `instrument:${instrument}`,
  ],
  // The number that a commodity's two sides share would hint at how many others deliver.
  redact: ({ match, ...delivery }) => delivery,
  evolve(state, delivery) {
    const { id, instrument, asset, price, quantity, lots, match } = delivery;
    noteInvoice(state, delivery);
    const deliverable = { series: seriesOf(state, instrument), price, quantityPerLot: quantity / lots };
    state.listed.deliverables.set(asset, deliverable);
    if (match !== undefined)
      keepGoodsMatch(state, id, { ...deliverable, match, matchedOn: state.day.businessDate });
  },
});

/** SEC-73-11(2): the last settlement price, for a bond times its factor and with its accrued interest. */
function invoiceFor(state: WithListed, series: Series, { asset, lots }: Match): Invoice {
  const price = known(closingPrice(state, series), 'a delivery price');
  const units = big(series.multiplier).times(lots);
  const value = valueOf(series, price, lots);
  if (productOf(series).settlesIn === 'goods') {
    return { quantity: units.toNumber(), price, amount: decimal(truncate(value)) };
  }
  const { factor } = known(
    basketOf(state, series).find(({ instrument }) => instrument === asset),
    'a deliverable bond',
  );
  const face = units.times(100);
  const interest = accruedInterest(
    known(state.securities.get(asset), asset),
    face,
    deliveryDayOf(state, series),
  );
  const amount = decimal(truncate(value.times(factor)).plus(interest));
  return { quantity: face.toNumber(), price, factor, accruedInterest: decimal(interest), amount };
}

function instruct(
  state: WithListed,
  series: Series,
  match: Match,
  ids: Record<Side, string>,
  index: number,
): DomainEvent[] {
  const { asset, lots, taxClass } = match;
  const invoice = invoiceFor(state, series, match);
  const deliveryDay = deliveryDayOf(state, series);
  const deadlines = (productOf(series).settlesIn === 'bonds' ? jgbDeadlines : goodsDeadlines).in(
    state,
    deliveryDay,
  );
  return SIDES.flatMap((side) => {
    const party = { id: ids[side], account: side === 'buy' ? match.buyer : match.seller, side };
    const delivery = {
      ...party,
      instrument: series.instrument,
      lots,
      asset,
      taxClass,
      ...invoice,
      deliveryDay,
    };
    return [
      DeliveryMatched(
        productOf(series).settlesIn === 'goods' ? { ...delivery, match: index } : delivery,
        negativePricePostings(series, delivery.amount, delivery, TRANSIT),
      ),
      ...instructGrossDelivery(state, {
        ...party,
        instrument: asset,
        quantity: invoice.quantity,
        amount: decimal(larger(invoice.amount, 0)),
        valueDate: deliveryDay,
        deadlines,
        service: productOf(series).qualification,
      }),
    ];
  });
}

interface Unit {
  readonly name: string;
  run(): DomainEvent[];
}

function deliveriesOf(state: WithListed, series: Series, positions: readonly Position[]): Unit[] {
  const counts = new Map<string, number>();
  const nextId = (account: string): string => {
    counts.set(account, (counts.get(account) ?? 0) + 1);
    return `DL-${state.day.businessDate.replaceAll('-', '')}:${series.instrument}:${account}:${counts.get(account) ?? 0}`;
  };
  return matchPositions(state, series, positions).map((match, index) => {
    const ids = { buy: nextId(match.buyer), sell: nextId(match.seller) };
    return { name: ids.sell, run: () => instruct(state, series, match, ids, index) };
  });
}

function reclassificationsOf(
  state: WithListed,
  { instrument }: Series,
  positions: readonly Position[],
): Unit[] {
  const declared = positions.map((position) => finalLotsOf(state, position));
  return reclassify(declared).flatMap(({ account, participant, exempt }, index) => {
    const before = declared[index]?.exempt ?? exempt;
    const lots = before.long + before.short - exempt.long - exempt.short;
    if (lots === 0) return [];
    const text = `${lots} tax-exempt lots of ${instrument} in ${account} have no match, and are treated as taxable.`;
    const notice = {
      kind: 'reclassified-as-taxable',
      rule: 'SEC-73-10',
      text,
      figures: { account, instrument, lots },
    };
    return { name: `${instrument} ${account}`, run: () => notify([participant], notice) };
  });
}

/** The lots stay on the books until the next stage, so a close that resumes here finds the same matches. */
export const matchDeliveries: Stage = {
  name: 'match-deliveries',
  plan(state) {
    const months = holdersIn(state, (series) => isDelivered(series) && expiresToday(state, series));
    return planFor(
      [...months].flatMap(([series, accounts]) => {
        const positions = accounts.map((account) => positionOf(state, account, series));
        const offsetting = {
          name: series.instrument,
          run: () => noteOffsettingLots(state, series, positions),
        };
        return [
          offsetting,
          ...reclassificationsOf(state, series, positions),
          ...deliveriesOf(state, series, positions),
        ];
      }),
      ({ name }) => name,
      (unit) => unit.run(),
    );
  },
};
