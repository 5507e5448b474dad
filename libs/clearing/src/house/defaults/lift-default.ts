import { type DomainEvent, Field, isRejection, known, move, reject, Rejection } from '@seisan/kernel';
import { Judgement, participantId } from '../../fields';
import { holdingsOf } from '../books/balances';
import { BOOKS } from '../books/chart';
import { afterDeposit } from '../collateral/move-collateral';
import { determinedLosses, openCorrection, standsInTheWay } from '../corrections/correction';
import { withTimeToPay } from '../corrections/revise-payments';
import { defineCommand, defineEvent, planFor, type Stage } from '../define';
import { productLines } from '../lines';
import { houseAccountOf, namesOf, participantNamed } from '../membership/members';
import { circulate, MarketsNotified } from '../notices/notices';
import { InstructionRevised } from '../settlement/events';
import { assetOf, isReceipt, type OpenInstruction, placeOf, signedAmount } from '../settlement/state';
import type { HouseState } from '../state';
import { findCase, periodOf, resultOf } from './case';
import { DefaultPeriodEnded, periodMarginLeft } from './period';
import type { DefaultCase } from './state';

class LiftDefault extends Judgement {
  @Field(participantId)
  participant!: string;
}

/** Like the declaration, it is told to all, and its grounds are not. */
export const DefaultLifted = defineEvent<LiftDefault & { readonly status: 'active' | 'left' }>({
  type: 'DefaultLifted',
  summary: "The cause of a participant's default has gone, and the measures against it have ended.",
  audience: 'public',
  subjects: ({ participant }) => [`participant:${participant}`],
  redact: (lifted, owns) => (owns(lifted.participant) ? lifted : { participant: lifted.participant }),
  evolve({ membership, defaults }, { participant, status }) {
    known(membership.participants.get(participant), participant).status = status;
    defaults.cases.delete(participant);
    defaults.portingOffers.delete(participant);
  },
});

function instructionsOf(state: HouseState, participant: string): OpenInstruction[] {
  const names = namesOf(state, participant);
  return [...state.settlement.instructions.values()].filter(({ instruction }) =>
    names.includes(instruction.participant),
  );
}

function refuseIfStillOwing(state: HouseState, participant: string): Rejection | undefined {
  const overdue = instructionsOf(state, participant)
    .filter(({ status, instruction }) => status === 'overdue' && !isReceipt(instruction))
    .map(({ instruction }) => instruction.id);
  if (overdue.length === 0) return undefined;
  const detail = `${participant} has yet to pay or deliver ${overdue[0]}, so the cause of its default has not gone.`;
  return reject('default-cause-remains', 'SEC-76', detail, {
    instructions: overdue.slice(0, 20),
    count: overdue.length,
  });
}

/** Whatever of the close-out has been done, and has given others rights that lifting would take away. */
function closeOutSoFar(state: HouseState, found: DefaultCase): string[] {
  const { defaulter, services, outsideCover, round, steps } = found;
  const { accounts } = participantNamed(state, defaulter);
  const opened = (['AU', 'JGB', 'TU'] as const).filter((prefix) =>
    state.defaults.numbered.has(`${prefix}-${defaulter}`),
  );
  const results = accounts.filter((account) =>
    services.some((service) => holdingsOf(state.balances, ...resultOf(account, service)).size > 0),
  );
  return [
    ...determinedLosses(state, [defaulter]),
    ...opened.map(
      (prefix) =>
        `${prefix === 'TU' ? 'the consultation' : 'the auction'} ${prefix}-${defaulter}-1 has been opened`,
    ),
    ...steps,
    ...results.map((account) => `${account} has been closed out or set off`),
    ...(round > 0 || outsideCover.size > 0 ? ['money has been paid or put up towards its loss'] : []),
    ...productLines().flatMap(({ closeOut }) => closeOut.doneOnDefault(state, accounts)),
  ];
}

/** A period that another default is in runs on. */
function endItsPeriods({ defaults }: HouseState, found: DefaultCase): DomainEvent[] {
  const others = [...defaults.cases.values()].filter((other) => other !== found);
  return [...defaults.periods]
    .filter(
      ([name, { from }]) =>
        periodOf(found, name) === from && others.every((other) => periodOf(other, name) !== from),
    )
    .map(([, period]) => DefaultPeriodEnded(period));
}

const releaseReceipts: Stage<LiftDefault> = {
  name: 'release-withheld-receipts',
  plan: (state, { now }, { participant }) =>
    planFor(
      instructionsOf(state, participant).filter(({ status }) => status === 'withheld'),
      ({ instruction }) => instruction.id,
      (open) => {
        const { instruction } = open;
        const deadline = withTimeToPay(state, instruction.deadline, now);
        const postings = move(signedAmount(instruction), assetOf(instruction), placeOf(open), [
          BOOKS.due,
          instruction.participant,
        ]);
        return [InstructionRevised({ ...instruction, deadline, status: 'pending' }, postings)];
      },
    ),
};

const releaseMargin: Stage = {
  name: 'release-lifted-period-margin',
  plan: (state) => ({
    units: [...state.margin.requirements['default-period'].keys()],
    run: (account) => periodMarginLeft(state, account),
  }),
};

/** Securities that were held back from it are released as they would be by a deposit. */
function releasingSecurities(): Stage<LiftDefault>[] {
  return afterDeposit().map((stage) => ({
    name: stage.name,
    plan: (state, context, { participant }) =>
      stage.plan(state, context, { account: houseAccountOf(participant) }),
  }));
}

export const liftDefault = defineCommand({
  name: 'lift-default',
  summary: 'End the measures against a defaulter whose cause has gone, before any close-out (SEC-76(5))',
  body: LiftDefault,
  secondApproval: true,
  decide(state, body, context) {
    const { participant } = body;
    const found = findCase(state, participant);
    if (isRejection(found)) return found;
    const refusal =
      standsInTheWay(`The default of ${participant} cannot be lifted`, closeOutSoFar(state, found)) ??
      refuseIfStillOwing(state, participant);
    if (refusal) return refusal;
    const text = `The default of ${participant} has been lifted.`;
    const opened = openCorrection(state, { ...body, text, corrects: `default:${participant}` }, [], context);
    if (isRejection(opened)) return opened;
    const status = participantNamed(state, participant).qualifications.size > 0 ? 'active' : 'left';
    const notice = { kind: 'default-lifted', rule: 'SEC-76', text, figures: { participant } };
    return [
      opened,
      DefaultLifted({ ...body, status }),
      ...endItsPeriods(state, found),
      ...circulate([participant, ...Object.values(found.survivors).flat()], notice),
      MarketsNotified(notice),
    ];
  },
  stages: () => [releaseReceipts, ...releasingSecurities(), releaseMargin],
});
