import { Field, is, Optional } from '@seisan/kernel';
import { accountId, lots } from '../../../fields';
import { type Side, SIDES, type TradeSide } from '../../../house/trades/sides';
import { TradeIdentity } from '../../../house/trades/trade-identity';

export class TradeReference extends TradeIdentity {
  @Field(is.oneOf(SIDES))
  side!: Side;
}

/** The body of a command that passes lots of one side to another account. */
export class PassingRequest extends TradeReference {
  @Optional(lots, 'All that the account holds of the side, and has not offered, unless given.')
  quantity?: number;

  @Optional(
    accountId,
    "Where several of the sender's accounts hold the side. Unless given, the one that has kept the rest.",
  )
  from?: string;
}

export function isSameTradeSide(a: TradeSide, b: TradeSide): boolean {
  return a.tradeId === b.tradeId && a.market === b.market && a.tradeDate === b.tradeDate && a.side === b.side;
}
