import { decimal, type DomainEvent } from '@seisan/kernel';
import { auctionNamed, type AuctionOutcome, BidAwarded } from '../../../house/defaults/auctions/events';
import { endAuction, winnersOf } from '../../../house/defaults/auctions/running';
import type { Auction } from '../../../house/defaults/auctions/state';
import { AuctionConductRecorded } from '../../../house/defaults/case';
import { planFor } from '../../../house/define';
import type { Stage, WithJgbOtc } from '../define';
import { giveUp, netted, takeOn } from '../legs';
import { valueOfLegs } from '../valuation';
import { beginConsultation } from './consultation';
import { JgbAuctionConcluded, JgbLegsPassed } from './events';
import { tidying } from './frozen-accounts';
import { legsWon } from './lots';
import { conductIn, type LotOutcome, outcomesOf } from './outcomes';
import { settleChargeDeposits } from './provisional';
import type { Offer, Verdict } from './state';

interface Decided {
  readonly auction: Auction;
  readonly offer: Offer;
  readonly verdict: Verdict;
  readonly outcomes: readonly LotOutcome[];
}

function decidedAuctions(state: WithJgbOtc): Decided[] {
  return [...state.jgbOtc.closeOuts.values()].flatMap(({ offer, verdict }) => {
    if (!offer || !verdict) return [];
    const auction = auctionNamed(state, offer.auction);
    return { auction, offer, verdict, outcomes: outcomesOf(state, auction, offer, verdict.awarded) };
  });
}

/** JGB-5-6(2), 10(2), 14(2): the winner takes the defaulter's place, on the terms of its own bid. */
const passLots: Stage = {
  name: 'pass-jgb-lots',
  plan: (state) =>
    planFor(
      decidedAuctions(state).flatMap(({ auction, offer, outcomes }) =>
        outcomes.flatMap(({ lot, forBidders, fills }) =>
          winnersOf(auction, forBidders, fills).map((won) => ({
            defaulter: auction.defaulter,
            kind: offer.kind,
            lot,
            won,
          })),
        ),
      ),
      ({ won }) => `${won.auction} ${won.lot} ${won.participant}`,
      ({ defaulter, kind, lot, won }) => {
        const legs = netted(won.steps.flatMap((step) => legsWon(kind, lot, step)));
        const parties = { defaulter, from: lot.account, to: won.account, auction: won.auction, lot: won.lot };
        return [
          BidAwarded(won),
          JgbLegsPassed({ ...parties, cost: decimal(valueOfLegs(state, legs)) }, [
            ...giveUp(lot.account, legs),
            ...takeOn(won.account, legs),
          ]),
        ];
      },
    ),
};

function outcomeOf({ verdict, outcomes }: Decided): AuctionOutcome {
  if (outcomes.every(({ fills }) => fills.length === 0)) return 'void';
  return verdict.failure ? 'partly-awarded' : 'awarded';
}

function conclude(state: WithJgbOtc, decided: Decided): DomainEvent[] {
  const { auction, offer, verdict, outcomes } = decided;
  const { defaulter } = auction;
  const { kind } = offer;
  // A bid missed in stage one counts even if nothing is awarded.
  const counts = kind === 'jgb-stage-one' || (kind === 'jgb-stage-two' && !verdict.failure);
  return [
    ...(counts ? [AuctionConductRecorded(conductIn(auction, offer, outcomes))] : []),
    JgbAuctionConcluded({ defaulter, auction: auction.auction, kind, rerunOn: verdict.rerunOn }),
    ...endAuction(auction, outcomeOf(decided)),
    ...(verdict.consult ? beginConsultation(state, defaulter) : []),
  ];
}

/** Carries out whatever verdicts have been reached, by an operator's command or as a deadline passes. */
export const CONCLUDING: readonly Stage[] = [
  passLots,
  tidying('tidy-auctioned-jgb-accounts', 1, ({ jgbOtc }) =>
    [...jgbOtc.closeOuts.values()].some(({ verdict }) => verdict),
  ),
  settleChargeDeposits,
  {
    name: 'conclude-jgb-auctions',
    plan: (state) =>
      planFor(
        decidedAuctions(state),
        ({ offer }) => offer.auction,
        (decided) => conclude(state, decided),
      ),
  },
];
