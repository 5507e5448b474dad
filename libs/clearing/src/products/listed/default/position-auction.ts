import { Field, isRejection, known, type TokyoTime } from '@seisan/kernel';
import {
  AwardAuction,
  awardWinners,
  beginAward,
  finishAuction,
  isFullyAwarded,
  offerLots,
  OpenAuction,
} from '../../../house/defaults/auctions/auctioning';
import { auctionNamed } from '../../../house/defaults/auctions/events';
import type { Lot } from '../../../house/defaults/auctions/state';
import { caseSubjects, serviceName } from '../../../house/defaults/case';
import {
  accountsIn,
  findDefaulterAccounts,
  refuseIfUnderAuction,
} from '../../../house/defaults/defaulter-accounts';
import { survivorsIn } from '../../../house/defaults/survivors';
import { inOneUnit, planFor } from '../../../house/define';
import { type Service, WATERFALL_OF } from '../../../house/services';
import type { Side } from '../../../house/trades/sides';
import { defineCommand, defineEvent, type Stage, type WithListed } from '../define';
import { type Position, positionOf, unitOfPosition } from '../positions';
import { productOf, seriesOf } from '../series';
import { serviceOf } from '../service-of';
import { isOption } from '../terms';
import { handOver, netOf, offsetBothSides, positionsAcross, realiseDifferences } from './listed-lots';
import { type Matter, matterKey } from './state';

const KIND = 'positions';

class OpenPositionAuction extends OpenAuction {
  @Field(serviceName, 'A qualification for futures or options.') service!: Service;
}

function lotFor(position: Position, index: number): Lot {
  const { account, series } = position;
  const { instrument, tick } = series;
  const { side, quantity } = netOf(position);
  const floor = isOption(series) ? '0' : tick;
  return {
    lot: `L${index + 1}`,
    description: `The winner ${side}s ${instrument}. A unit is one lot, at the price bid.`,
    units: quantity,
    best: side === 'buy' ? 'highest' : 'lowest',
    ties: 'pro-rata',
    details: { instrument, side },
    account,
    lowestPrice: productOf(series).signedPrice ? undefined : floor,
    priceStep: tick,
  };
}

function offeredIn({ account, details }: Lot): { account: string; instrument: string; side: Side } {
  return {
    account: known(account, "a lot's account"),
    instrument: String(details?.instrument),
    side: details?.side as Side,
  };
}

/** Futures that have passed to a swap account are auctioned with its swaps. */
function positionsMeant(state: WithListed, request: OpenPositionAuction): Position[] {
  return positionsAcross(state, accountsIn(state, request)).filter(
    ({ account, series }) =>
      request.service !== 'swaps' && serviceOf(state, account, series) === request.service,
  );
}

const offsetPositions: Stage<OpenPositionAuction> = {
  name: 'offset-positions',
  plan: (state, _context, request) =>
    planFor(positionsMeant(state, request), unitOfPosition, offsetBothSides),
};

export const openPositionAuction = defineCommand({
  name: 'open-position-auction',
  summary: "Put a defaulter's futures and options in one service to a sealed-bid auction (COM-22, SEC-76(7))",
  body: OpenPositionAuction,
  decide(state, request, context) {
    const { defaulter, service } = request;
    const accounts = findDefaulterAccounts(state, request);
    if (isRejection(accounts)) return accounts;
    const lots = positionsMeant(state, request)
      .filter(({ long, short }) => long !== short)
      .map(lotFor);
    const rule = WATERFALL_OF[service] === 'commodity' ? 'COM-22' : 'SEC-76';
    const terms = {
      kind: KIND,
      rule,
      service,
      bidders: survivorsIn(state, service),
      mustApply: false,
    };
    return (
      refuseIfUnderAuction(state, defaulter, accounts, [service]) ??
      offerLots(state, request, context, { ...terms, lots })
    );
  },
  stages: [offsetPositions, realiseDifferences((_state, { defaulter }: OpenPositionAuction) => defaulter)],
});

function isStillHeld(state: WithListed, lot: Lot): boolean {
  const { account, instrument, side } = offeredIn(lot);
  const series = state.listed.series.get(instrument);
  const position = series && positionOf(state, account, series);
  return position !== undefined && position[side === 'buy' ? 'long' : 'short'] >= lot.units;
}

/** COM-22(2): the time for a consultation runs from here. */
export const AuctionFellShort = defineEvent<Matter & { readonly auction: string; readonly at: TokyoTime }>({
  type: 'AuctionFellShort',
  summary: "An auction left some of a defaulter's positions unsold.",
  audience: 'confidential',
  subjects: (short) => [...caseSubjects(short), `auction:${short.auction}`],
  evolve({ closeOuts }, short) {
    closeOuts.shortAuctions.set(matterKey(short), short.at);
  },
});

const noteShortfall: Stage<AwardAuction> = {
  name: 'note-shortfall',
  plan: (state, { now }, { auction }) =>
    inOneUnit(() => {
      const held = auctionNamed(state, auction);
      const { defaulter, service } = held;
      return isFullyAwarded(held) ? [] : [AuctionFellShort({ defaulter, service, auction, at: now })];
    }),
};

export const awardPositionAuction = defineCommand({
  name: 'award-position-auction',
  summary: 'Open the bids for positions, and move the lots to the winners, each at its own price',
  body: AwardAuction,
  decide(state, request, context) {
    const begun = beginAward(state, request, context, KIND, (lot) => isStillHeld(state, lot));
    return isRejection(begun) ? begun : begun.events;
  },
  stages: [
    awardWinners<WithListed>((state, { lot, winner }, { rule }) => {
      const { account: from, instrument, side } = offeredIn(lot);
      return winner.steps.flatMap(({ price, units: quantity }) =>
        handOver(state, seriesOf(state, instrument), {
          side,
          quantity,
          from,
          to: winner.account,
          price,
          rule,
        }),
      );
    }),
    realiseDifferences((state, { auction }: AwardAuction) => auctionNamed(state, auction).defaulter),
    noteShortfall,
    finishAuction,
  ],
});
