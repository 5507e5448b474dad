import {
  type Decimal,
  decimal,
  Field,
  is,
  isRejection,
  known,
  Optional,
  OWN_RULE,
  sumOf,
} from '@seisan/kernel';
import { instrumentId, participantId, recordId } from '../../../fields';
import {
  AwardAuction,
  awardWinners,
  beginAward,
  finishAuction,
  offerLots,
  OpenAuction,
  winsIn,
} from '../../../house/defaults/auctions/auctioning';
import { costOf } from '../../../house/defaults/auctions/award';
import { auctionNamed } from '../../../house/defaults/auctions/events';
import { findLot, refuseUnlessApplied, unknownAuction } from '../../../house/defaults/auctions/running';
import type { Lot } from '../../../house/defaults/auctions/state';
import { compensate } from '../../../house/defaults/compensation';
import { findDefaulterAccounts, refuseIfUnderAuction } from '../../../house/defaults/defaulter-accounts';
import { survivorsIn } from '../../../house/defaults/survivors';
import { planFor } from '../../../house/define';
import { refuseUnlessAbleToClear } from '../../../house/membership/members';
import { realiseDifferences } from '../../listed/default/listed-lots';
import type { SwapCurrency } from '../conventions';
import { defineCommand, defineInquiry, type Stage, type WithSwaps } from '../define';
import { variationHeld } from '../life/variation';
import { canonicalTerms, GivenSwap, notionalOn } from '../terms';
import { partsOf, type Portfolio, portfolioOf, portfoliosOf } from './swap-portfolios';

const KIND = 'swaps';

const SWAPS_A_PAGE = 1000;

function futuresIn({ futures }: Portfolio): string[] {
  return futures.map(({ instrument, lots }) => `${instrument} ${lots}`);
}

function lotFor(state: WithSwaps, portfolio: Portfolio, index: number): Lot {
  const { account, currency, swaps } = portfolio;
  return {
    lot: `L${index + 1}`,
    description: `A whole ${currency} portfolio, as marked at the last close before the award. The price is the yen paid to the winner.`,
    units: 1,
    best: 'lowest',
    ties: 'pro-rata',
    details: {
      currency,
      swaps: swaps.length,
      notional: decimal(sumOf(swaps.map((swap) => notionalOn(swap, state.day.businessDate)))),
      futures: futuresIn(portfolio),
    },
    account,
    priceStep: '1',
  };
}

function portfolioIn(state: WithSwaps, { account, details }: Lot): Portfolio {
  return portfolioOf(state, known(account, "a lot's account"), details?.currency as SwapCurrency);
}

export const openSwapAuction = defineCommand({
  name: 'open-swap-auction',
  summary: "Put a defaulter's swaps, with their cross-margined futures, to a sealed-bid auction",
  body: OpenAuction,
  decide(state, request, context) {
    const { defaulter } = request;
    const accounts = findDefaulterAccounts(state, request);
    if (isRejection(accounts)) return accounts;
    const portfolios = portfoliosOf(state, accounts);
    const takeFutures = portfolios.some(({ futures }) => futures.length > 0)
      ? survivorsIn(state, 'jgb-futures')
      : undefined;
    const bidders = survivorsIn(state, 'swaps').filter((id) => takeFutures?.includes(id) ?? true);
    const terms = {
      kind: KIND,
      rule: OWN_RULE,
      service: 'swaps',
      bidders,
      mustApply: true,
    } as const;
    return (
      refuseIfUnderAuction(state, defaulter, accounts, ['swaps']) ??
      offerLots(state, request, context, {
        ...terms,
        lots: portfolios.map((each, index) => lotFor(state, each, index)),
      })
    );
  },
});

/** A future may have been ported or have expired since, or a swap have matured. */
function isAsOffered(state: WithSwaps, lot: Lot): boolean {
  const portfolio = portfolioIn(state, lot);
  return (
    portfolio.swaps.length === lot.details?.swaps &&
    String(futuresIn(portfolio)) === String(lot.details.futures)
  );
}

const passPortfolios: Stage<AwardAuction> = {
  name: 'pass-portfolios',
  plan: (state, { now }, { auction }) =>
    planFor(
      winsIn(auctionNamed(state, auction)).flatMap(({ lot, winner }) =>
        partsOf(state, portfolioIn(state, lot), winner.account, now),
      ),
      ({ unit }) => unit,
      (part) => part.run(),
    ),
};

export const awardSwapAuction = defineCommand({
  name: 'award-swap-auction',
  summary: 'Open the bids for swap portfolios, and pass each to the bidder that asked least',
  body: AwardAuction,
  decide(state, request, context) {
    const begun = beginAward(state, request, context, KIND, (lot) => isAsOffered(state, lot));
    if (isRejection(begun)) return begun;
    const withFutures = winsIn(begun.opened).filter(({ lot }) => portfolioIn(state, lot).futures.length > 0);
    return (
      withFutures
        .map(({ winner }) => refuseUnlessAbleToClear(state, winner.account, 'jgb-futures'))
        .find(Boolean) ?? begun.events
    );
  },
  stages: [
    passPortfolios,
    awardWinners((state, { lot, winner: { auction, participant, steps } }) =>
      compensate(state, `${auction}:${lot.lot}`, participant, costOf(steps), {
        account: known(lot.account, 'an account'),
        service: 'swaps',
      }),
    ),
    realiseDifferences((state, { auction }: AwardAuction) => auctionNamed(state, auction).defaulter),
    finishAuction,
  ],
});

class PortfolioQuestion {
  @Field(recordId) auction!: string;
  @Field(recordId) lot!: string;
  @Field(participantId, 'One that has applied to bid.') participant!: string;
  @Optional(is.count, `How many swaps to skip. An answer has up to ${SWAPS_A_PAGE}.`) skip?: number;
}

class FuturesHeld {
  @Field(instrumentId) instrument!: string;
  @Field(is.integer(-1e9, 1e9), 'Long, or if negative short.') lots!: number;
}

class AuctionedPortfolio {
  @Field(is.listOf(is.objectOf(GivenSwap), 0, SWAPS_A_PAGE), 'As the winner would hold them.')
  swaps!: GivenSwap[];
  @Field(is.count, 'Swaps in all.') total!: number;
  @Field(is.listOf(is.objectOf(FuturesHeld), 0, 1000)) futures!: readonly FuturesHeld[];
  @Field(is.signedDecimal, "The swaps' value at the last close, in their currency.") markedAt!: Decimal;
}

export const auctionedPortfolio = defineInquiry({
  name: 'auctioned-portfolio',
  summary: 'The swaps and futures in one lot of a swap auction, for those that have applied to bid',
  input: PortfolioQuestion,
  output: AuctionedPortfolio,
  roles: ['participant', 'auditor', 'regulator'],
  isAbout: ({ participant }) => participant,
  answer(state, { auction: id, lot: name, participant, skip = 0 }) {
    const auction = state.auctions.get(id);
    if (auction?.kind !== KIND || !auction.bidders.includes(participant)) return unknownAuction(id);
    const lot = refuseUnlessApplied(auction, participant) ?? findLot(auction, name);
    if (isRejection(lot)) return lot;
    const { account, currency, swaps, futures } = portfolioIn(state, lot);
    return {
      swaps: swaps.slice(skip, skip + SWAPS_A_PAGE).map(canonicalTerms),
      total: swaps.length,
      futures,
      markedAt: variationHeld(state, account, currency),
    };
  },
});
