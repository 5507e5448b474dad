import {
  big,
  decimal,
  type Decision,
  Field,
  type IsoDate,
  isRejection,
  move,
  negate,
  OWN_RULE,
  reject,
  type TokyoTime,
} from '@seisan/kernel';
import { Judgement } from '../../fields';
import { balanceOf } from '../books/balances';
import { BANK, collateralBook } from '../books/chart';
import { callsAfter } from '../collateral/cover';
import { depositOf, keptAt } from '../collateral/deposits';
import { CollateralWithdrawn } from '../collateral/events';
import { flagsAfter } from '../collateral/flags';
import { poolAfter } from '../collateral/pool-change';
import type { DepositNotice } from '../collateral/state';
import { DepositNotified } from '../collateral/take-deposit';
import { BUSINESS_DAYS_KEPT } from '../day/business-days';
import { type RecentDays, withinReach } from '../day/recent-days';
import { defineCommand, defineEvent } from '../define';
import { askLines } from '../lines';
import { participantNamed, participantOf } from '../membership/members';
import { notify } from '../notices/notices';
import { InstructionRevised } from '../settlement/events';
import { tabulate } from '../settlement/origins';
import { flagOverdueInstructions } from '../settlement/overdue';
import {
  assetOf,
  type Confirmed,
  depositoryFor,
  instructionId,
  isPayment,
  isReceipt,
  placeOf,
  type SecuritiesInstruction,
  signedAmount,
} from '../settlement/state';
import type { HouseState } from '../state';
import { determinedLosses, openCorrection, standsInTheWay } from './correction';
import { withTimeToPay } from './revise-payments';

class ReverseConfirmation extends Judgement {
  @Field(instructionId, 'An id from /v1/settlement-instructions, or from /v1/deposit-notices.')
  instruction!: string;
}

export const ConfirmationReversed = defineEvent<{ readonly id: string; readonly participant: string }>({
  type: 'ConfirmationReversed',
  summary: 'What was confirmed as paid, delivered or deposited had not been.',
  subjects: ({ id, participant }) => [`instruction:${id}`, `participant:${participant}`],
  evolve({ settlement, collateral }, { id }) {
    for (const day of [...settlement.confirmed.values(), ...collateral.confirmedNotices.values()])
      day.delete(id);
  },
});

function latestIn<T>(state: HouseState, days: RecentDays<Map<string, T>>, id = ''): [IsoDate, T] | undefined {
  for (const [date, day] of withinReach(state, days)) {
    const found = day.get(id);
    if (found) return [date, found];
  }
  return undefined;
}

function obstaclesToTakingBack(
  state: HouseState,
  date: IsoDate,
  delivery: SecuritiesInstruction,
  moved: number,
): string[] {
  const { instrument, direction } = delivery;
  const split = state.marketData.shareSplits.get(instrument);
  const held = -Number(balanceOf(state.balances, ...depositoryFor(delivery.kind), instrument));
  return [
    ...(delivery.slip === undefined ? [] : [`the delivery slip ${delivery.slip} has been redeemed by it`]),
    ...(split?.tookEffect && split.effectiveDate > date ? [`${instrument} has been split since`] : []),
    ...(direction === 'deliver' && held < moved
      ? [
          `${moved - held} of ${instrument} has been passed on, so the receivers' confirmations must be reversed first`,
        ]
      : []),
  ];
}

/** The instruction as it stood before, with the bank or the depository put back. */
function reopen(state: HouseState, date: IsoDate, { open, moved = 0 }: Confirmed, now: TokyoTime): Decision {
  const { instruction: before, origins = [] } = open;
  const { id, participant, deadline } = before;
  const blocked = standsInTheWay(
    `The confirmation of ${id} cannot be reversed`,
    isPayment(before) ? [] : obstaclesToTakingBack(state, date, before, moved),
  );
  const besides = blocked ?? askLines(({ settlement }) => settlement?.reverse(state, before)) ?? [];
  if (isRejection(besides)) return besides;

  // The clearing house that has yet to pay has its time again. A participant that never paid is as late as it is.
  const instruction = {
    ...before,
    deadline: isReceipt(before) ? withTimeToPay(state, deadline, now) : deadline,
  };
  const isWithheld = isReceipt(before) && participantNamed(state, participant).status === 'defaulted';
  const status = isWithheld ? 'withheld' : 'pending';
  const [amount, keptIn] = isPayment(before)
    ? [signedAmount(before), BANK]
    : [decimal(isReceipt(before) ? moved : -moved), depositoryFor(before.kind)];
  const postings = move(amount, assetOf(before), keptIn, placeOf({ instruction, status }));
  const unsettled = isPayment(instruction) ? instruction : { settledQuantity: 0, ...instruction };
  return [
    InstructionRevised({ ...unsettled, status, origins: tabulate(origins) }, postings),
    ConfirmationReversed({ id, participant }),
    ...besides,
  ];
}

/** The notice waits again, and what the deposit had covered is called for. */
function takeBack(state: HouseState, notice: DepositNotice): Decision {
  const { id, account, purpose, incoming, outgoing } = notice;
  const { asset, amount } = incoming;
  const held = depositOf(state, account, purpose, asset);
  const blocked = standsInTheWay(`The confirmation of ${id} cannot be reversed`, [
    ...(big(held).lt(amount) ? [`${account} has only ${held} of ${asset} left for ${purpose}`] : []),
    ...(outgoing ? [`${outgoing.asset} has been given back for it`] : []),
  ]);
  if (blocked) return blocked;
  const flows = new Map([[asset, negate(amount)]]);
  const after = poolAfter(state, notice, flows);
  return [
    CollateralWithdrawn(
      { ...after, asset, amount },
      move(amount, asset, [collateralBook(purpose), account], keptAt(asset)),
    ),
    ConfirmationReversed({ id, participant: participantOf(state, account).id }),
    DepositNotified(notice),
    ...flagsAfter(state, notice, flows),
    ...callsAfter(state, after),
  ];
}

function reversalOf(
  state: HouseState,
  id: string,
  now: TokyoTime,
): [participant: string, Decision] | undefined {
  const [, notice] = latestIn(state, state.collateral.confirmedNotices, id) ?? [];
  if (notice) return [participantOf(state, notice.account).id, takeBack(state, notice)];
  const named = latestIn(state, state.settlement.confirmed, id);
  if (!named) return undefined;
  const { participant, against } = named[1].open.instruction;
  const otherLeg = latestIn(state, state.settlement.confirmed, against);
  const legs = (otherLeg ? [named, otherLeg] : [named]).map(([date, leg]) => reopen(state, date, leg, now));
  return [
    participant,
    legs.find(isRejection) ?? legs.flatMap((events) => (isRejection(events) ? [] : events)),
  ];
}

export const reverseConfirmation = defineCommand({
  name: 'reverse-confirmation',
  summary: 'Reopen a payment, a delivery or a deposit that was confirmed by mistake',
  body: ReverseConfirmation,
  secondApproval: true,
  decide(state, { instruction: id, ...judgement }, context) {
    const [participant, events] = reversalOf(state, id, context.now) ?? [];
    if (participant === undefined || !events) {
      const detail =
        `${id} has no confirmation of the last ${BUSINESS_DAYS_KEPT} business days that can be reversed. ` +
        'One that has been revised since cannot be, nor a DVP delivery, which is passed on as it is confirmed.';
      return reject('no-confirmation', OWN_RULE, detail, { instruction: id });
    }
    const { status } = participantNamed(state, participant);
    const refusal = standsInTheWay(`The confirmation of ${id} cannot be reversed`, [
      ...determinedLosses(state, [participant]),
      ...(status === 'left' || status === 'merged' ? [`${participant} has ${status}`] : []),
    ]);
    if (refusal) return refusal;
    if (isRejection(events)) return events;
    const text = `The confirmation of ${id} was a mistake, and it is open again.`;
    const opened = openCorrection(state, { ...judgement, text, corrects: `instruction:${id}` }, [], context);
    if (isRejection(opened)) return opened;
    return [
      opened,
      ...events,
      ...notify([participant], { kind: 'correction', rule: OWN_RULE, text, figures: { instruction: id } }),
    ];
  },
  stages: [flagOverdueInstructions],
});
