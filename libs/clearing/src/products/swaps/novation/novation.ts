import {
  big,
  type Context,
  decimal,
  type DomainEvent,
  reject,
  type Rejection,
  type TokyoTime,
} from '@seisan/kernel';
import { CCP } from '../../../house/books/chart';
import { yenPerUnit } from '../../../house/market-data/prices';
import { hasCreditAddOn } from '../../../house/membership/measures-in-force';
import { participantOf } from '../../../house/membership/members';
import { applyBuffer, bufferStanding } from '../buffer/buffer';
import type { WithSwaps } from '../define';
import { swapPostings } from '../portfolio';
import { assessment, standingRequirementOf, swapCollateralOf } from '../risk/assessment';
import { intradayRequirementOf, type SwapRequirement } from '../risk/requirement';
import { SwapRisk } from '../risk/swap-risk';
import type { Application } from '../state';
import { largestNotionalFrom, opposite, type SwapTerms, withIds } from '../terms';
import { timeOf } from '../timetable';
import { type Acceptance, type MarginStanding, swapTolerance, testAcceptance } from './acceptance';
import { allowanceOf } from './allowance';
import { remainingDaysOf } from './eligibility';
import { SwapApplicationEnded, type SwapNovation, SwapsNovated, type Timing } from './events';

/** One side of an application, put to the acceptance test. */
interface TestedSide extends Acceptance {
  readonly account: string;
  readonly swaps: readonly SwapTerms[];
  readonly requirement: SwapRequirement;
  readonly standing: MarginStanding;
}

/** `before` is the other side, which may have drawn on the same broker's buffer. */
export function testSide(
  state: WithSwaps,
  account: string,
  swaps: readonly SwapTerms[],
  risk = new SwapRisk(state),
  before?: TestedSide,
): TestedSide {
  const participant = participantOf(state, account);
  const requirement = intradayRequirementOf(state, account, { swaps, risk });
  const buffer = bufferStanding(state, account);
  const drawn = before && participantOf(state, before.account) === participant ? before.bufferToApply : 0;
  const standing: MarginStanding = {
    required: requirement.required,
    deposited: swapCollateralOf(state, account),
    standingRequirement: standingRequirementOf(state, account),
    ...buffer,
    bufferUnapplied: decimal(big(buffer.bufferUnapplied).minus(drawn)),
    allowance: allowanceOf(state, account),
    creditAddOn: hasCreditAddOn(state, participant.id),
  };
  const sizes = swaps.map((swap) => ({
    notional: big(largestNotionalFrom(swap, state.day.businessDate)).times(yenPerUnit(state, swap.currency)),
    remainingDays: remainingDaysOf(state, swap),
  }));
  return {
    account,
    swaps,
    requirement,
    standing,
    ...testAcceptance(standing, sizes, swapTolerance.in(state)),
  };
}

export function testBothSides(
  state: WithSwaps,
  { account, counterparty, swaps }: Application,
): [TestedSide, TestedSide] {
  const risk = new SwapRisk(state);
  const first = testSide(state, account, swaps, risk);
  return [first, testSide(state, counterparty, swaps.map(opposite), risk, first)];
}

/** IRS-49(3). The figures are for the account's own participant only. */
export function marginShort({ account, shortfall, failed, standing }: TestedSide): Rejection {
  const detail = `${account} would be ¥${shortfall} short of the ¥${standing.required} of margin required.`;
  return reject('swap-margin-short', 'IRS-49', detail, { account, shortfall, failed, ...standing });
}

export function timingOf(state: WithSwaps, now: TokyoTime): Timing {
  return { at: now, late: now >= timeOf(state, 'evening') || undefined };
}

export function openSwaps(novation: SwapNovation): DomainEvent {
  const { account, swaps } = novation;
  return SwapsNovated(novation, [...swapPostings(account, swaps), ...swapPostings(CCP, swaps.map(opposite))]);
}

/** IRS-49(1): the clearing house takes each side's place opposite the other. */
export function novate(
  state: WithSwaps,
  { applicationId, account, counterparty }: Application,
  sides: readonly TestedSide[],
  { now, position }: Context,
): DomainEvent[] {
  const date = state.day.businessDate;
  return [
    SwapApplicationEnded({ applicationId, account, counterparty, date, outcome: 'cleared' }),
    ...sides.flatMap(({ account, swaps, requirement, shortfall, bufferToApply }, index) => [
      openSwaps({
        applicationId,
        account,
        swaps: withIds(swaps, position, 1 + index * swaps.length),
        tolerated: decimal(big(shortfall).minus(bufferToApply)),
        ...timingOf(state, now),
      }),
      ...applyBuffer(state, account, bufferToApply, 'novation'),
      ...assessment(state, account, 'novation', requirement, bufferToApply),
    ]),
  ];
}
