import { YEN } from '@seisan/clearing';
import {
  big,
  compareText,
  type Decimal,
  decimal,
  entryOf,
  type IsoDate,
  type Numeric,
  sumOf,
} from '@seisan/kernel';
import { priceHistory, prices } from '../../house/market-data';
import { accounts } from '../../house/membership';
import { Close } from '../../house/moment';
import { PositionValue } from '../../house/position-value';
import { settlementInstructions } from '../../house/settlement';
import { jgbOtcObligations } from './trades';

const UNSETTLED = ['pending', 'overdue', 'withheld'];

/** By issue or basket: each day's net face value, or a basket's yen, to collect or if negative to deliver. */
function legsOf(close: Close, account: string): Map<string, { isBasket: boolean; nets: Numeric[] }> {
  const legs = new Map<string, { isBasket: boolean; nets: Numeric[] }>();
  const addLeg = (asset: string, isBasket: boolean, net: Numeric): number =>
    entryOf(legs, asset, () => ({ isBasket, nets: [] })).nets.push(net);
  for (const { kind, asset, net } of close.all(jgbOtcObligations, { account }))
    if (kind === 'issue' || kind === 'basket') addLeg(asset, kind === 'basket', net);

  // The close before a settlement day turns that day's obligations into instructions.
  const participant = close.get(accounts, account)?.participant;
  for (const each of UNSETTLED.flatMap((status) =>
    close.all(settlementInstructions, { participant, status }),
  )) {
    const { service, instrument, direction, quantity = 0, settledQuantity = 0 } = each;
    if (service === 'jgb-otc' && each.account === account && instrument !== undefined)
      addLeg(instrument, false, (quantity - settledQuantity) * (direction === 'collect' ? 1 : -1));
  }
  return legs;
}

function priceAt(close: Close, instrument: string): Decimal | undefined {
  const isKnown = ({ date }: { date: IsoDate }): boolean => date <= close.date;
  const recorded =
    close.get(prices, `${close.date} ${instrument}`) ?? close.all(prices, { instrument }).findLast(isKnown);
  return (recorded ?? close.all(priceHistory, { underlying: instrument }).findLast(isKnown))?.price;
}

/** Notional is face value. A basket is counted in the yen that it secures, which is also its value. */
export function jgbValues(close: Close, account: string): PositionValue[] {
  return [...legsOf(close, account)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([asset, { isBasket, nets }]) => {
      const gross = sumOf(nets.map((net) => big(net).abs()));
      const price = isBasket ? '100' : priceAt(close, asset);
      const long = nets.filter((net) => big(net).gt(0)).length;
      const held = {
        date: close.date,
        account,
        product: `jgb-otc:${asset}`,
        currency: YEN,
        long,
        short: nets.length - long,
      } as const;
      if (price === undefined) return held;
      return {
        ...held,
        grossNotional: decimal(gross),
        netNotional: decimal(sumOf(nets)),
        marketValue: decimal(gross.times(price).div(100)),
      };
    });
}
