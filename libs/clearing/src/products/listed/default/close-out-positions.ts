import { Field, is, isRejection, malformed, Optional, orThrow, reject, type Rejection } from '@seisan/kernel';
import { accountId, lots } from '../../../fields';
import {
  accountsIn,
  DefaulterAccounts,
  findDefaulterAccounts,
  MAX_PRICES,
  nothingToCloseOut,
  refuseIfUnderAuction,
} from '../../../house/defaults/defaulter-accounts';
import { planFor } from '../../../house/define';
import { refuseIfRepeated } from '../../../house/market-data/prices';
import { refuseUnlessAbleToClear } from '../../../house/membership/members';
import { defineCommand, type Stage, type WithListed } from '../define';
import { type Position, unitOfPosition } from '../positions';
import { productOf } from '../series';
import { serviceOf } from '../service-of';
import { handOver, netOf, offsetBothSides, positionsAcross, realiseDifferences } from './listed-lots';
import { CloseOutPrice, findPrice } from './prices';

class Execution extends CloseOutPrice {
  @Optional(lots, "With `account`, a part of that account's net position. All of it unless given.")
  quantity?: number;
}

class CloseOutPositions extends DefaulterAccounts {
  @Field(accountId, 'The account of the participant that the clearing house has appointed to take them.')
  to!: string;

  @Optional(
    is.listOf(is.objectOf(Execution), 1, MAX_PRICES),
    'The series to close out, and at what. Unless given, all of them at their latest settlement prices.',
  )
  prices?: Execution[];
}

function positionsMeant(state: WithListed, request: CloseOutPositions): Position[] {
  const named = request.prices && new Set(request.prices.map(({ instrument }) => instrument));
  return positionsAcross(state, accountsIn(state, request)).filter(
    ({ series }) => named?.has(series.instrument) ?? true,
  );
}

function quantityMeant(position: Position, { prices }: CloseOutPositions): number {
  return (
    prices?.find(({ instrument }) => instrument === position.series.instrument)?.quantity ??
    netOf(position).quantity
  );
}

function refusePosition(
  state: WithListed,
  position: Position,
  request: CloseOutPositions,
): Rejection | undefined {
  const { account, series } = position;
  const [quantity, net] = [quantityMeant(position, request), netOf(position).quantity];
  if (quantity > net) {
    const detail = `${account} has a net ${net} lots of ${series.instrument}.`;
    return reject('close-out-exceeds-position', 'SEC-76', detail, { quantity, net });
  }
  const price = quantity === 0 ? undefined : findPrice(state, series, request.prices);
  if (isRejection(price)) return price;
  return (
    refuseIfUnderAuction(state, request.defaulter, [account], [serviceOf(state, account, series)]) ??
    (quantity === 0 ? undefined : refuseUnlessAbleToClear(state, request.to, productOf(series).qualification))
  );
}

const handOverPositions: Stage<CloseOutPositions> = {
  name: 'hand-over-positions',
  plan: (state, _context, request) =>
    planFor(positionsMeant(state, request), unitOfPosition, (position) => {
      const { account: from, series } = position;
      const quantity = quantityMeant(position, request);
      if (quantity === 0) return offsetBothSides(position);
      const price = orThrow(findPrice(state, series, request.prices));
      const handover = { side: netOf(position).side, quantity, from, to: request.to, price, rule: 'SEC-76' };
      return [...offsetBothSides(position), ...handOver(state, series, handover)];
    }),
};

export const closeOutPositions = defineCommand({
  name: 'close-out-positions',
  summary: "Close out a defaulter's futures and options through another participant (SEC-76(7), (9))",
  body: CloseOutPositions,
  decide(state, request) {
    const { defaulter, account, prices = [] } = request;
    if (account === undefined && prices.some(({ quantity }) => quantity !== undefined)) {
      return malformed([{ field: 'account', message: 'is required with a quantity' }]);
    }
    const named = prices.map(({ instrument }) => instrument);
    const accounts = refuseIfRepeated('prices', 'instrument', named) ?? findDefaulterAccounts(state, request);
    if (isRejection(accounts)) return accounts;
    const positions = positionsMeant(state, request);
    const held = new Set(positions.map(({ series }) => series.instrument));
    const stray = named.find((instrument) => !held.has(instrument));
    if (stray !== undefined) return nothingToCloseOut(defaulter, `position in ${stray}`);
    if (positions.length === 0) return nothingToCloseOut(defaulter, 'positions');
    return positions.map((position) => refusePosition(state, position, request)).find(Boolean) ?? [];
  },
  stages: [handOverPositions, realiseDifferences((_state, { defaulter }: CloseOutPositions) => defaulter)],
});
