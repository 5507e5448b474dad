import { type Caller, is, type IsoDate, type Memos, reject, type Rejection } from '@seisan/kernel';
import { BUSINESS_DAYS_KEPT, businessDaysAfter } from '../../../house/day/business-days';
import { owns } from '../../../house/membership/members';
import { defineParameter } from '../../../house/parameters/parameter';
import { sidesFiled, type StandingSide } from '../../../house/trades/side-register';
import type { TradeSide } from '../../../house/trades/sides';
import { isMeantBy, refuseIfAmbiguous } from '../../../house/trades/trade-identity';
import type { WithListed } from '../define';
import type { GiveUp } from '../state';
import { isSameTradeSide, TradeReference } from './trade-reference';

const RULE = 'SEC-46-2';

const giveUpDays = defineParameter({
  name: 'give-up-days',
  summary:
    'A trade can be given up, moved or averaged until the close of this many business days after its own',
  rule: RULE,
  source: 'seisan',
  type: is.integer(0, BUSINESS_DAYS_KEPT),
  initial: 3,
});

/** One side of a trade, in one account's hands. */
export interface HeldSide extends StandingSide {
  readonly from: string;
  /** Its lots, besides those that have gone into an average. */
  readonly held: number;
  /** The last day on which they can be passed on. */
  readonly openUntil: IsoDate;
}

/** The sides that a request could mean, newest first. A participant finds only those that it holds. */
export function recallHeldSides(
  memos: Memos,
  state: WithListed,
  request: TradeReference & { readonly from?: string; readonly to?: string },
  caller: Caller,
): HeldSide[] {
  return sidesFiled(memos, state, request.tradeId, request.side)
    .filter((standing) => isMeantBy(request, standing))
    .flatMap((standing) => {
      const own = standing.holders.filter(
        ({ account }) => (request.from ?? account) === account && owns(state, caller, account),
      );
      const loose = own.filter(({ averagedInto }) => !averagedInto);
      const holder = loose.find(({ account }) => account !== request.to) ?? loose[0] ?? own[0];
      if (!holder) return [];
      const { tradeDate } = standing;
      const openUntil = businessDaysAfter(state, tradeDate, giveUpDays.in(state, tradeDate));
      return {
        ...standing,
        from: holder.account,
        held: holder.averagedInto ? 0 : holder.quantity,
        openUntil,
      };
    });
}

/** The one side that is meant, if it can still be passed on. */
export function findHeldSide(
  state: WithListed,
  tradeId: string,
  possible: readonly HeldSide[],
): HeldSide | Rejection {
  const [newest] = possible;
  if (!newest) return reject('unknown-trade', RULE, `No recent trade has the id ${tradeId}.`, { tradeId });
  const inTime = possible.filter(({ openUntil }) => openUntil >= state.day.businessDate);
  const [side] = inTime;
  if (!side) {
    const { openUntil } = newest;
    const detail = `Trade ${tradeId} could be passed on until the close of ${openUntil}.`;
    return reject('give-up-window-closed', RULE, detail, { tradeId, openUntil });
  }
  return refuseIfAmbiguous(inTime) ?? refuseIfAveraged(side) ?? side;
}

export function refuseIfAveraged({ tradeId, from, held, holders }: HeldSide): Rejection | undefined {
  const average = holders.find(({ account }) => account === from)?.averagedInto?.tradeId;
  if (held > 0 || average === undefined) return undefined;
  const detail = `Trade ${tradeId} has gone into the average ${average}. Pass that on instead.`;
  return reject('trade-averaged', RULE, detail, { tradeId, average });
}

/** The side's give-ups that await an answer. */
export function offersOf({ listed }: WithListed, side: TradeSide): GiveUp[] {
  return (listed.giveUps.get(side.tradeId) ?? []).filter((offer) => isSameTradeSide(offer, side));
}

/** How many lots a request passes on: those that it names, or all that are not on offer. */
export function findQuantity(
  state: WithListed,
  side: HeldSide,
  asked: number | undefined,
): number | Rejection {
  const { tradeId, from, held } = side;
  const offered = offersOf(state, side).reduce(
    (sum, offer) => sum + (offer.from === from ? offer.quantity : 0),
    0,
  );
  const quantity = asked ?? held - offered;
  if (quantity > held) {
    const detail = `${from} holds ${held} lots of trade ${tradeId}.`;
    return reject('quantity-exceeds-trade', RULE, detail, { tradeId, quantity, held });
  }
  if (quantity > 0 && quantity <= held - offered) return quantity;
  const detail = `${offered} of its ${held} lots are on offer already; withdraw that first.`;
  return reject('give-up-pending', RULE, detail, { tradeId, offered, held });
}
