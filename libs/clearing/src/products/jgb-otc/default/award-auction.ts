import {
  big,
  type Context,
  decimal,
  type DomainEvent,
  Field,
  isRejection,
  known,
  larger,
  smaller,
  sumOf,
} from '@seisan/kernel';
import type Big from 'big.js';
import { recordId } from '../../../fields';
import { CCP } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { findAuctionToAward, openBids } from '../../../house/defaults/auctions/running';
import type { Auction } from '../../../house/defaults/auctions/state';
import { caseOf } from '../../../house/defaults/case';
import { chargedIn } from '../../../house/defaults/charges';
import { forecastCharges, lossFigures } from '../../../house/defaults/forecast';
import { leftIn, RESERVES } from '../../../house/defaults/reserves';
import type { FurtherLoss } from '../../../house/defaults/state';
import { defineCommand, type WithJgbOtc } from '../define';
import { JGB_OTC } from '../state';
import { CONCLUDING } from './concluding';
import { JgbAuctionDecided, JgbAwardMadeProvisional } from './events';
import {
  conductIn,
  costOfFills,
  isFilled,
  lossesAfter,
  type LotOutcome,
  outcomesOf,
  unitsWon,
} from './outcomes';
import {
  noticeProvisionalAward,
  provisionalAwardFor,
  provisionalVerdict,
  refuseForDeposits,
} from './provisional';
import { JGB_AUCTION_KINDS, type Offer, type Verdict } from './state';

/** With what a provisional allocation of this same loss has drawn. */
function firstTier(state: WithJgbOtc, defaulter: string): Big {
  const reserve = known(RESERVES[JGB_OTC].reserve, 'the first tier');
  const drawn = chargedIn([caseOf(state, defaulter)], JGB_OTC)('reserve', CCP);
  return smaller(leftIn(state, reserve).plus(drawn), reserve.in(state));
}

/** Yen: what the defaulter's own resources would leave. */
function lossWith(state: WithJgbOtc, defaulter: string, further: readonly FurtherLoss[]): Big {
  return big(lossFigures(state, caseOf(state, defaulter), further).losses[JGB_OTC] ?? 0);
}

/** JGB-5-6(4), (5), 15(1)(1): all or nothing, and only one more try. */
function basketVerdict(state: WithJgbOtc, { defaulter }: Auction, outcomes: readonly LotOutcome[]): Verdict {
  const filled = outcomes.every(isFilled);
  const loss = lossWith(state, defaulter, lossesAfter(state, defaulter, 'jgb-basket', outcomes));
  if (filled && loss.lte(firstTier(state, defaulter))) return { awarded: unitsWon(outcomes) };
  const isRerun = state.jgbOtc.closeOuts.get(defaulter)?.reruns['jgb-basket'] !== undefined;
  return {
    awarded: {},
    failure: filled ? 'loss-too-large' : 'too-few-bids',
    ...(isRerun ? { consult: true } : { rerunOn: nextBusinessDay(state) }),
  };
}

/** More than any deposit, so that what is left of it shows how much the defaulter's resources can still take. */
const EXHAUSTING_LOSS = big('1e24');

/**
 * JGB-10(4): each lot may cost its share, by risk, of the first tier and of what is left of the defaulter's own
 * resources. Both are net of what the basket auction cost. Of a split lot, the cheapest units that fit stand.
 */
function stageOneVerdict(
  state: WithJgbOtc,
  { defaulter }: Auction,
  outcomes: readonly LotOutcome[],
): Verdict {
  const unpaid = lossesAfter(state, defaulter, 'jgb-stage-one', []);
  const totalRisk = sumOf(outcomes.map(({ lot }) => lot.risk));
  const affordable = ({ lot, fills }: LotOutcome): number => {
    const probe = { account: lot.account, service: JGB_OTC, loss: EXHAUSTING_LOSS } as const;
    const ownResources = EXHAUSTING_LOSS.minus(lossWith(state, defaulter, [...unpaid, probe]));
    const allowance = firstTier(state, defaulter).plus(ownResources).times(lot.risk).div(totalRisk);
    const unitCosts = fills.flatMap((fill) =>
      Array<Big>(fill.units).fill(costOfFills(state, 'jgb-stage-one', lot, [{ ...fill, units: 1 }])),
    );
    let cost = big(0);
    return (
      unitCosts.map((each) => (cost = cost.plus(each))).findLastIndex((total) => total.lte(allowance)) + 1
    );
  };
  const awarded = Object.fromEntries(outcomes.map((outcome) => [outcome.lot.lot, affordable(outcome)]));
  if (outcomes.every(({ lot }) => awarded[lot.lot] === lot.units)) return { awarded };
  return { awarded, failure: outcomes.every(isFilled) ? 'loss-too-large' : 'too-few-bids' };
}

/** JGB-14(4), 15(1)(2). */
function stageTwoResult(state: WithJgbOtc, auction: Auction, offer: Offer, { now }: Context): DomainEvent {
  const { defaulter } = auction;
  const names = { defaulter, auction: auction.auction };
  const outcomes = outcomesOf(state, auction, offer);
  if (!outcomes.every(isFilled))
    return JgbAuctionDecided({ ...names, awarded: {}, failure: 'too-few-bids', consult: true });
  const found = caseOf(state, defaulter);
  const { charges, uncovered } = forecastCharges(
    state,
    { ...found, auctions: [...found.auctions, conductIn(auction, offer, outcomes)] },
    lossesAfter(state, defaulter, offer.kind, outcomes),
  );
  if (uncovered[JGB_OTC] !== undefined)
    return JgbAuctionDecided({ ...names, awarded: {}, failure: 'loss-too-large', consult: true });
  const paid = chargedIn([found], JGB_OTC);
  const toCome = charges.map((each) => ({
    ...each,
    amount: decimal(larger(big(each.amount).minus(paid(each.tier, each.payer)), 0)),
  }));
  const provisional = provisionalAwardFor(state, toCome, now);
  return provisional
    ? JgbAwardMadeProvisional({ ...names, ...provisional })
    : JgbAuctionDecided({ ...names, awarded: unitsWon(outcomes) });
}

class AwardJgbAuction {
  @Field(recordId, 'A basket, stage-one or stage-two auction in which bidding is over.')
  auction!: string;
}

export const awardJgbAuction = defineCommand({
  name: 'award-jgb-auction',
  summary:
    'Open the bids for OTC JGBs, and award the lots whose cost the waterfall can bear (JGB-5-6, 10, 14)',
  body: AwardJgbAuction,
  decide(state, { auction: id }, context) {
    const found = findAuctionToAward(state, id, JGB_AUCTION_KINDS, context.now);
    if (isRejection(found)) return found;
    const names = { defaulter: found.defaulter, auction: id };
    const closeOut = known(state.jgbOtc.closeOuts.get(found.defaulter), 'a close-out');
    const offer = known(closeOut.offer, 'the lots on offer');
    if (closeOut.provisional) {
      const verdict = provisionalVerdict(state, offer, closeOut.provisional, context.now);
      return verdict
        ? [JgbAuctionDecided({ ...names, ...verdict })]
        : refuseForDeposits(state, closeOut.provisional);
    }
    const { events, opened } = openBids(state, found, context);
    if (offer.kind === 'jgb-stage-two') return [...events, stageTwoResult(state, opened, offer, context)];
    const verdictOn = offer.kind === 'jgb-basket' ? basketVerdict : stageOneVerdict;
    return [
      ...events,
      JgbAuctionDecided({ ...names, ...verdictOn(state, opened, outcomesOf(state, opened, offer)) }),
    ];
  },
  stages: [noticeProvisionalAward, ...CONCLUDING],
});
