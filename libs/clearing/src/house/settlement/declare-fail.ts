import {
  big,
  decimal,
  type DomainEvent,
  Field,
  is,
  type IsoDate,
  isRejection,
  move,
  reject,
  type Rejection,
  truncate,
} from '@seisan/kernel';
import { TRANSIT } from '../books/chart';
import { businessDaysAfter, isOpenOn } from '../day/business-days';
import { defineCommand, defineEvent } from '../define';
import { couponDatesAround } from '../securities/accrued-interest';
import type { HouseState } from '../state';
import { instruct, InstructionRevised, reduceBy } from './events';
import { fromTransit, paymentIdFor } from './gross-delivery';
import { onNamedDay, withTimeAgain } from './moving';
import { findInstruction, isOpenSecurities, openPayment, type OpenSecurities } from './open-instructions';
import { inheritedBy, serviceOfDelivery } from './origins';
import { assetOf, instructionId, placeOf, type SecuritiesInstruction, signedAmount } from './state';
import { collectionsFacing } from './waiting';

class DeclareFail {
  @Field(instructionId, 'A gross `deliver` instruction that is due today or overdue.')
  instruction!: string;

  @Field(is.date, 'The day on which it will be delivered: by the 5th, counting from its value date.')
  settlementDate!: IsoDate;
}

export const GrossFailDeclared = defineEvent<DeclareFail & { readonly participant: string }>({
  type: 'GrossFailDeclared',
  summary: 'A gross delivery failed, and was put off to the next business day.',
  subjects: ({ instruction, participant }) => [`instruction:${instruction}`, `participant:${participant}`],
});

/**
 * SEC-73(2): the days up to the 5th. If the 5th is one of the three before a coupon date, those three are
 * left out and the coupon date is allowed instead. SEC-73-15(2) makes no such exception for a future's delivery.
 */
function daysAllowed(state: HouseState, delivery: SecuritiesInstruction): IsoDate[] {
  const { instrument, valueDate } = delivery;
  const days = [1, 2, 3, 4].map((count) => businessDaysAfter(state, valueDate, count));
  const fifth = businessDaysAfter(state, valueDate, 4);
  const { coupon, maturity } = state.securities.get(instrument) ?? {};
  if (coupon === undefined || maturity === undefined) return days;
  if (serviceOfDelivery(state, delivery) === 'jgb-futures') return days;
  const [, couponDate] = couponDatesAround(maturity, fifth);
  const firstShut = businessDaysAfter(state, couponDate, -3);
  if (fifth < firstShut) return days;
  return [...days.filter((day) => day < firstShut), businessDaysAfter(state, couponDate, 0)];
}

function refuseUnlessAllowed(
  state: HouseState,
  delivery: SecuritiesInstruction,
  settlementDate: IsoDate,
): Rejection | undefined {
  const { id, valueDate, failedOn } = delivery;
  if (failedOn !== undefined) {
    const detail = `${id} has been put off once, to ${valueDate}.`;
    return reject('fail-already-declared', 'SEC-73', detail, { instruction: id, valueDate });
  }
  const today = state.day.businessDate;
  if (valueDate > today) {
    return reject('before-value-date', 'SEC-73', `${id} is not due until ${valueDate}.`, { valueDate });
  }
  const allowed = daysAllowed(state, delivery).filter((day) => day >= today && isOpenOn(state, day));
  if (allowed.includes(settlementDate)) return undefined;
  const detail = `${id} cannot be put off to ${settlementDate}. The days allowed are: ${allowed.join(', ') || 'none'}.`;
  return reject('fail-date-not-allowed', 'SEC-73', detail, { settlementDate, allowed });
}

function putOffWhole(state: HouseState, securities: OpenSecurities, date: IsoDate): DomainEvent[] {
  const { instruction } = securities;
  const { failedOn = instruction.valueDate } = instruction;
  const failed = { ...securities, instruction: { ...instruction, failedOn } };
  return [failed, openPayment(state, instruction.against)].flatMap((leg) => {
    if (!leg) return [];
    return InstructionRevised({ ...onNamedDay(leg.instruction, date), status: withTimeAgain(leg.status) });
  });
}

/** The part that waits becomes a delivery of its own, with its share of the money. */
function putOffPart(
  state: HouseState,
  securities: OpenSecurities,
  quantity: number,
  date: IsoDate,
  id: string,
): DomainEvent[] {
  const { instruction } = securities;
  const against = paymentIdFor(id);
  const waiting = onNamedDay(
    { ...instruction, id, against, quantity, failedOn: instruction.valueDate },
    date,
  );
  const events = [
    reduceBy(
      securities,
      quantity,
      move(signedAmount(waiting), waiting.instrument, placeOf(securities), TRANSIT),
    ),
    ...instruct(state, waiting, fromTransit(waiting)),
  ];
  const payment = openPayment(state, instruction.against);
  if (!payment) return events;

  const whole = big(payment.instruction.amount);
  const amount = decimal(truncate(whole.times(quantity).div(instruction.quantity)));
  const later = onNamedDay({ ...payment.instruction, id: against, against: id, amount }, date);
  return [
    ...events,
    InstructionRevised(
      { ...payment.instruction, amount: decimal(whole.minus(amount)), status: payment.status },
      move(signedAmount(later), assetOf(later), placeOf(payment), TRANSIT),
    ),
    ...instruct(state, later, fromTransit(later), inheritedBy(later, payment)),
  ];
}

/** SEC-73(3) leaves the choice to the clearing house: a collection of just that size, or else the newest. */
function receiversInTurn(state: HouseState, delivery: SecuritiesInstruction): OpenSecurities[] {
  const newestFirst = collectionsFacing(state, delivery).reverse();
  const match = newestFirst.find(({ instruction }) => instruction.quantity === delivery.quantity);
  return match ? [match] : newestFirst;
}

export const declareFail = defineCommand({
  name: 'declare-fail',
  summary: 'Name the day on which a gross delivery that has failed will be made (SEC-73)',
  body: DeclareFail,
  roles: ['participant'],
  actsFor: ({ instruction }, state) =>
    state.settlement.instructions.get(instruction)?.instruction.participant,
  decide(state, { instruction: id, settlementDate }, { position }) {
    const open = findInstruction(state, id);
    if (isRejection(open)) return open;
    if (
      !isOpenSecurities(open) ||
      open.instruction.kind !== 'gross' ||
      open.instruction.direction !== 'deliver'
    ) {
      return reject('not-a-gross-delivery', 'SEC-73', `${id} is not a gross delivery.`, { instruction: id });
    }
    const delivery = open.instruction;
    const refusal = refuseUnlessAllowed(state, delivery, settlementDate);
    if (refusal) return refusal;

    const events = [
      GrossFailDeclared({ instruction: id, participant: delivery.participant, settlementDate }),
      ...putOffWhole(state, open, settlementDate),
    ];
    let short = delivery.quantity;
    for (const receiver of receiversInTurn(state, delivery)) {
      if (short <= 0) break;
      events.push(
        ...(receiver.instruction.quantity <= short
          ? putOffWhole(state, receiver, settlementDate)
          : putOffPart(state, receiver, short, settlementDate, `FAIL-${position}`)),
      );
      short -= receiver.instruction.quantity;
    }
    return events;
  },
});
