import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  isRejection,
  larger,
  type Numeric,
  reject,
  type Rejection,
  sumOf,
  type TokyoTime,
} from '@seisan/kernel';
import type Big from 'big.js';
import { participantId } from '../../../fields';
import { holdingsOf } from '../../../house/books/balances';
import { collateralBook } from '../../../house/books/chart';
import { collateralValueOf } from '../../../house/collateral/deposits';
import { findParticipant, participantOf } from '../../../house/membership/members';
import { defineInquiry, type WithCash } from '../define';
import type { DvpDay } from '../state';
import { dvpValue, issueOf } from './day';
import { collateralDeadlinePassed } from './late-cut-off';

/** SEC-52: yen, over all of a participant's accounts. */
function settlementCollateralOf(state: WithCash, participant: string): Big {
  const accounts = state.membership.participants.get(participant)?.accounts ?? [];
  return sumOf(
    accounts
      .filter((account) => holdingsOf(state.balances, collateralBook('settlement'), account).size > 0)
      .map((account) => collateralValueOf(state, account, 'settlement')),
  );
}

function coverOn(day: DvpDay | undefined, participant: string): Big {
  return big(day?.parties.get(participant)?.cover ?? 0);
}

/** Collateral, less what stands behind the amounts unpaid on every day but one. */
function freeCollateralOf(state: WithCash, participant: string, except?: DvpDay): Big {
  const others = [...state.cash.dvpDays.values()].filter((day) => day !== except);
  const inUse = sumOf(others.map((day) => larger(coverOn(day, participant).neg(), 0)));
  return larger(settlementCollateralOf(state, participant).minus(inUse), 0);
}

/** SEC-53: the most, in yen at DVP prices, that can be released to a participant now. It may be negative. */
export function capOf(state: WithCash, day: DvpDay | undefined, participant: string): Big {
  return coverOn(day, participant).plus(freeCollateralOf(state, participant, day));
}

/** Collateral that securities have been released against stays until they are paid for. */
function refuseIfCollateralInUse(state: WithCash, account: string, value: Numeric): Rejection | undefined {
  const { id } = participantOf(state, account);
  const free = freeCollateralOf(state, id);
  const isInUse = free.lt(settlementCollateralOf(state, id));
  if (!isInUse || free.gte(value)) return undefined;
  const detail = `Only ¥${decimal(free)} of ${id}'s settlement collateral is free until it has paid.`;
  return reject('collateral-in-use', 'SEC-53', detail, { free: decimal(free), value: decimal(value) });
}

/** SEC-52(1): collateral that comes after its deadline releases nothing, so it is not taken while anything waits. */
function refuseIfCollateralLate(state: WithCash, account: string, now: TokyoTime): Rejection | undefined {
  const date = state.day.businessDate;
  const day = state.cash.dvpDays.get(date);
  if (!day?.parties.get(participantOf(state, account).id)?.ready.size) return undefined;
  const deadline = collateralDeadlinePassed(state, day, now);
  if (deadline === undefined) return undefined;
  const detail = `Settlement collateral for ${date} was due by ${deadline}. Only payment releases securities now.`;
  return reject('collateral-too-late', 'SEC-52', detail, { deadline });
}

/** Whether an account's settlement collateral may change to a new value now. */
export function refuseSettlementCollateral(
  state: WithCash,
  account: string,
  newValue: Decimal,
  now: TokyoTime,
): Rejection | undefined {
  const rise = big(newValue).minus(collateralValueOf(state, account, 'settlement'));
  return rise.gt(0)
    ? refuseIfCollateralLate(state, account, now)
    : refuseIfCollateralInUse(state, account, rise.neg());
}

class Input {
  @Field(participantId) participant!: string;
}

class Output {
  @Field(
    is.signedDecimal,
    'Yen: differences, plus what it has delivered and paid today, less what it has had.',
  )
  cover!: Decimal;

  @Field(is.unsignedDecimal, 'Yen of settlement collateral that no earlier day is using.')
  collateral!: Decimal;

  @Field(is.signedDecimal, 'Their sum: the most that can be released now.')
  cap!: Decimal;

  @Field(is.unsignedDecimal, 'Yen of securities that are allotted to it and held back by the cap.')
  heldBack!: Decimal;
}

export const releaseCapInquiry = defineInquiry({
  name: 'release-cap',
  summary: "How much more of today's DVP securities can be released to a participant (SEC-53)",
  input: Input,
  output: Output,
  roles: ['participant', 'auditor', 'regulator'],
  isAbout: ({ participant }) => participant,
  answer(state, { participant }) {
    const found = findParticipant(state, participant);
    if (isRejection(found)) return found;
    const day = state.cash.dvpDays.get(state.day.businessDate);
    const ready = day?.parties.get(participant)?.ready ?? [];
    const held = day ? Array.from(ready, ([issue, quantity]) => dvpValue(issueOf(day, issue), quantity)) : [];
    return {
      cover: decimal(coverOn(day, participant)),
      collateral: decimal(freeCollateralOf(state, participant, day)),
      cap: decimal(capOf(state, day, participant)),
      heldBack: decimal(sumOf(held)),
    };
  },
});
