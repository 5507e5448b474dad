import {
  at,
  big,
  type Context,
  dateOf,
  decimal,
  type Decision,
  is,
  isRejection,
  Optional,
  reject,
  roundHalfUp,
  sumOf,
  type TimeOfDay,
  tokyoTime,
} from '@seisan/kernel';
import { participantId } from '../../../fields';
import { nextBusinessDay } from '../../../house/day/business-days';
import { openAuction } from '../../../house/defaults/auctions/running';
import { Defaulter } from '../../../house/defaults/case';
import { nextId } from '../../../house/defaults/numbering';
import { survivorsIn } from '../../../house/defaults/survivors';
import { defineParameter, type Parameter } from '../../../house/parameters/parameter';
import { defineCommand, type WithJgbOtc } from '../define';
import { JGB_OTC } from '../state';
import { JgbLotsOffered } from './events';
import { basketLots, Combination, forBidders, MAX_JGB_LOTS, stageOneLots, stageTwoLots } from './lots';
import { refuseUnlessFree } from './progress';
import type { JgbAuctionKind, JgbLot } from './state';

type Hours = Parameter<Record<'opens' | 'closes', TimeOfDay>>;

function hours(kind: JgbAuctionKind, rule: string, opens: TimeOfDay, closes: TimeOfDay): Hours {
  return defineParameter({
    name: `${kind}-auction-hours`,
    summary: `When bids are taken in a ${kind} auction`,
    rule,
    source: 'rulebook',
    type: is.recordOf(['opens', 'closes'], is.timeOfDay),
    initial: { opens, closes },
  });
}

/** A basket auction has no set start, and so opens as soon as it is called. */
const HOURS: Readonly<Record<JgbAuctionKind, Hours>> = {
  'jgb-basket': hours('jgb-basket', 'JGB-5-5', '00:00', '18:00'),
  'jgb-stage-one': hours('jgb-stage-one', 'JGB-9', '08:30', '09:30'),
  'jgb-stage-two': hours('jgb-stage-two', 'JGB-13', '09:00', '11:30'),
};

class OpenJgbAuction extends Defaulter {
  @Optional(
    is.instant,
    'By the usual hours unless given: today, or the next business day once they are over.',
  )
  opensAt?: string;

  @Optional(is.instant)
  closesAt?: string;
}

function offer(
  state: WithJgbOtc,
  kind: JgbAuctionKind,
  request: OpenJgbAuction,
  context: Context,
  lots: readonly JgbLot[],
  bidders = survivorsIn(state, JGB_OTC),
): Decision {
  const { participant: defaulter } = request;
  const { rule } = HOURS[kind];
  const { opens, closes } = HOURS[kind].in(state);
  const today = state.day.businessDate;
  const given = request.closesAt ?? request.opensAt;
  const usualDay = context.now < at(today, closes) ? today : nextBusinessDay(state);
  const day = given === undefined ? usualDay : dateOf(tokyoTime(given));
  const auction = nextId(state, 'JGB', defaulter);
  const rerunOn = state.jgbOtc.closeOuts.get(defaulter)?.reruns[kind];
  if (rerunOn !== undefined && today < rerunOn) {
    return reject('rerun-too-soon', rule, `The auction is run again on ${rerunOn}.`, { rerunOn });
  }
  const totalRisk = sumOf(lots.map(({ risk }) => risk));
  const opened = openAuction(
    {
      kind,
      rule,
      defaulter,
      service: JGB_OTC,
      bidders,
      mustApply: kind === 'jgb-stage-one',
      opensAt: tokyoTime(request.opensAt ?? at(day, opens)),
      closesAt: tokyoTime(request.closesAt ?? at(day, closes)),
      lots: lots.map((lot) => forBidders(kind, lot, decimal(roundHalfUp(big(lot.risk).div(totalRisk), 6)))),
    },
    context,
    auction,
  );
  if (isRejection(opened)) return opened;
  return [...opened, JgbLotsOffered({ defaulter, auction, kind, lots })];
}

export const openBasketAuction = defineCommand({
  name: 'open-basket-auction',
  summary: "Auction a defaulter's basket repos by their rate (JGB-5-2)",
  body: OpenJgbAuction,
  decide: (state, request, context) =>
    refuseUnlessFree(state, request.participant) ??
    offer(state, 'jgb-basket', request, context, basketLots(state, request.participant)),
});

class OpenStageOneAuction extends OpenJgbAuction {
  @Optional(is.listOf(participantId, 1, 1000), 'The listed members (JGB-6). All survivors unless given.')
  bidders?: string[];

  @Optional(
    is.listOf(is.objectOf(Combination), 0, MAX_JGB_LOTS),
    'What none names is one lot for each account.',
  )
  lots?: Combination[];
}

export const openStageOneAuction = defineCommand({
  name: 'open-stage-one-auction',
  summary: "Auction a defaulter's OTC JGBs in combined lots, among listed members who apply (JGB-7)",
  body: OpenStageOneAuction,
  decide(state, request, context) {
    const survivors = survivorsIn(state, JGB_OTC);
    const { participant: defaulter, bidders = survivors } = request;
    const refusal = refuseUnlessFree(state, defaulter);
    if (refusal) return refusal;
    if (state.jgbOtc.closeOuts.get(defaulter)?.stageOneHeld) {
      return reject('stage-one-over', 'JGB-11', 'What stage one left goes to stage two.', { defaulter });
    }
    const participant = bidders.find((bidder) => !survivors.includes(bidder));
    if (participant !== undefined) {
      return reject('not-a-survivor', 'JGB-6', `${participant} cannot clear OTC JGBs.`, { participant });
    }
    const lots = stageOneLots(state, defaulter, request.lots ?? []);
    return isRejection(lots)
      ? lots
      : offer(state, 'jgb-stage-one', request, context, lots, [...new Set(bidders)]);
  },
});

export const openStageTwoAuction = defineCommand({
  name: 'open-stage-two-auction',
  summary: "Auction what is left of a defaulter's OTC JGBs issue by issue, among all survivors (JGB-11)",
  body: OpenJgbAuction,
  decide(state, request, context) {
    const { participant: defaulter } = request;
    const refusal = refuseUnlessFree(state, defaulter);
    if (refusal) return refusal;
    const closeOut = state.jgbOtc.closeOuts.get(defaulter);
    if (!closeOut?.stageOneHeld && closeOut?.reruns['jgb-basket'] === undefined) {
      const detail = 'Stage two follows stage one, or a basket auction that was void.';
      return reject('stage-two-too-soon', 'JGB-11', detail, { defaulter });
    }
    return offer(state, 'jgb-stage-two', request, context, stageTwoLots(state, defaulter));
  },
});
