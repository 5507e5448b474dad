import { Field, is, type IsoDate, Optional, reject, type Rejection } from '@seisan/kernel';
import { marketId, tradeId } from '../../fields';
import type { TradeName } from './trade-register';

/** How a command names a trade. */
export class TradeIdentity {
  @Field(tradeId)
  tradeId!: string;

  @Optional(marketId, 'Needed only when the id alone could mean two trades.')
  market?: string;

  @Optional(is.date, 'Needed only when the id alone could mean two trades.')
  tradeDate?: IsoDate;
}

export function isMeantBy(
  { market, tradeDate }: Omit<TradeIdentity, 'tradeId'>,
  candidate: TradeName,
): boolean {
  return (
    (market ?? candidate.market) === candidate.market &&
    (tradeDate ?? candidate.tradeDate) === candidate.tradeDate
  );
}

export function refuseIfAmbiguous(
  candidates: readonly TradeName[],
  rule = 'SEC-46-2',
): Rejection | undefined {
  const trades = [...new Set(candidates.map(({ market, tradeDate }) => `${market} ${tradeDate}`))];
  if (trades.length < 2) return undefined;
  const detail = 'The id could mean more than one trade: give market and tradeDate.';
  return reject('ambiguous-trade', rule, detail, { trades });
}
