import { Field, is, type IsoDate, known, type Memos, reject, type Rejection } from '@seisan/kernel';
import { BUSINESS_DAYS_KEPT, businessDaysAfter, nextBusinessDay } from '../../../house/day/business-days';
import { securityQuantity } from '../../../house/securities/terms';
import { instruct, movementKey, type SecuritiesMovement } from '../../../house/settlement/events';
import { fromTransit } from '../../../house/settlement/gross-delivery';
import {
  instructionId,
  type SecuritiesDirection,
  type SecuritiesInstruction,
} from '../../../house/settlement/state';
import { deadlineFor } from '../deadlines';
import { defineCommand, defineEvent, type WithCash } from '../define';
import { routeOf } from '../issues';

class ExchangeDrawnBonds {
  @Field(instructionId, 'The instruction under which the claimant collected the drawn bonds.')
  collection!: string;

  @Field(instructionId, 'The instruction under which they were delivered to the clearing house.')
  delivery!: string;

  @Field(securityQuantity, 'Face value.')
  quantity!: number;

  @Field(is.date, 'The day on which the winning numbers were announced.')
  announcedOn!: IsoDate;
}

interface Exchange extends ExchangeDrawnBonds {
  readonly id: string;
  readonly date: IsoDate;
  readonly instrument: string;
}

const claimKey = (instruction: string): string => `x ${instruction} `;

export const DrawnBondsClaimed = defineEvent<Exchange>({
  type: 'DrawnBondsClaimed',
  summary: 'A receiver claimed other bonds in place of drawn ones.',
  audience: 'confidential',
  subjects: ({ collection, delivery }) => [`instruction:${collection}`, `instruction:${delivery}`],
  memos: ({ id, date, collection, delivery, quantity }) =>
    [collection, delivery].map((each) => ({ day: date, key: claimKey(each) + id, value: quantity })),
});

/** An instruction's last movement, and how much of what it moved has been claimed already. */
interface Recalled {
  readonly movement?: SecuritiesMovement;
  readonly claimed: number;
}

function recallInstruction(memos: Memos, state: WithCash, id: string): Recalled {
  const days = Array.from({ length: BUSINESS_DAYS_KEPT + 1 }, (_, back) =>
    businessDaysAfter(state, state.day.businessDate, -back),
  );
  const movement = days
    .map((day) => memos.get(day, movementKey(id)) as SecuritiesMovement | undefined)
    .find(Boolean);
  const claims = days.flatMap((day) => memos.startingWith(day, claimKey(id)) as number[]);
  return { movement, claimed: claims.reduce((total, each) => total + each, 0) };
}

function refuseUnlessClaimable(
  { movement, claimed }: Recalled,
  id: string,
  direction: SecuritiesDirection,
  { quantity, announcedOn }: ExchangeDrawnBonds,
): Rejection | undefined {
  if (movement?.direction !== direction) {
    const detail = `${id} is not a non-DVP instruction to ${direction} that settled in the last ${BUSINESS_DAYS_KEPT} business days.`;
    return reject('unknown-movement', 'SEC-65', detail, { instruction: id });
  }
  if (movement.movedOn < announcedOn) {
    const detail = `${id} settled on ${movement.movedOn}, before the drawing was announced.`;
    return reject('settled-before-the-drawing', 'SEC-65', detail, { instruction: id, announcedOn });
  }
  const left = (movement.settledQuantity ?? 0) - claimed;
  if (quantity <= left) return undefined;
  return reject('more-than-settled', 'SEC-65', `${left} of ${id} can be claimed, not ${quantity}.`, {
    quantity,
    left,
  });
}

export const exchangeDrawnBonds = defineCommand({
  name: 'exchange-drawn-bonds',
  summary: 'Have bonds that were delivered after being drawn for redemption exchanged for others (SEC-65)',
  body: ExchangeDrawnBonds,
  recall: (memos, state, { collection, delivery }) => ({
    collected: recallInstruction(memos, state, collection),
    delivered: recallInstruction(memos, state, delivery),
  }),
  decide(state, claim, { recalled: { collected, delivered }, position }) {
    const refusal =
      refuseUnlessClaimable(collected, claim.collection, 'collect', claim) ??
      refuseUnlessClaimable(delivered, claim.delivery, 'deliver', claim);
    if (refusal) return refusal;
    const { instrument, participant: claimant } = known(collected.movement, 'a collection');
    const delivery = known(delivered.movement, 'a delivery');
    if (delivery.instrument !== instrument) {
      return reject('different-issues', 'SEC-65', `${claim.delivery} did not deliver ${instrument}.`, {
        instrument,
      });
    }
    const security = known(state.securities.get(instrument), instrument);
    if (!security.certificated || routeOf(security) !== 'non-dvp') {
      const detail = `Only bonds outside the depository are exchanged, and ${instrument} is not one.`;
      return reject('not-a-certificated-bond', 'SEC-65', detail, { instrument });
    }

    const id = `DRAWN-${position}`;
    const valueDate = nextBusinessDay(state);
    const leg = (
      kind: 'drawn-bond' | 'non-dvp',
      participant: string,
      direction: SecuritiesDirection,
    ): SecuritiesInstruction => ({
      id: `${id}:${direction}-${kind === 'drawn-bond' ? 'drawn' : 'sound'}`,
      kind,
      participant,
      valueDate,
      direction,
      instrument,
      quantity: claim.quantity,
      deadline: deadlineFor(state, 'non-dvp', direction, valueDate),
    });
    const legs = [
      leg('drawn-bond', claimant, 'deliver'),
      leg('drawn-bond', delivery.participant, 'collect'),
      leg('non-dvp', delivery.participant, 'deliver'),
      leg('non-dvp', claimant, 'collect'),
    ];
    return [
      DrawnBondsClaimed({ ...claim, id, date: state.day.businessDate, instrument }),
      ...legs.flatMap((each) => instruct(state, each, fromTransit(each))),
    ];
  },
});
