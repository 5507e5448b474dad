import { big, type Decimal, decimal, type DomainEvent, known, move, truncate } from '@seisan/kernel';
import { TRANSIT, YEN } from '../../../house/books/chart';
import { caseSubjects, resultOf } from '../../../house/defaults/case';
import { inOneUnit, planFor } from '../../../house/define';
import { InstructionRevised } from '../../../house/settlement/events';
import { openPayment, openSecurities } from '../../../house/settlement/open-instructions';
import { placeOf, signedAmount } from '../../../house/settlement/state';
import { defineEvent, type Stage, type WithListed } from '../define';
import { negativePricePostings } from '../delivery/negative-price';
import { valueOf } from '../series';
import { goodsDeliveryOf } from './failed-deliveries';
import { grantReplacement } from './replacement-cost';
import type { CloseOutState, Closure } from './state';

type Closures = NonNullable<CloseOutState['closures']>;

/** Recorded before any is carried out, because closing some would change on whom the rest fall. */
export const DeliveryClosuresFixed = defineEvent<Closures>({
  type: 'DeliveryClosuresFixed',
  summary: 'It was decided which commodity deliveries a default ends.',
  audience: 'confidential',
  subjects: caseSubjects,
  evolve({ closeOuts }, closures) {
    closeOuts.closures = closures;
  },
});

export const DeliveryClosuresDone = defineEvent<{ readonly defaulter: string }>({
  type: 'DeliveryClosuresDone',
  summary: 'The commodity deliveries that a default ends have all been ended.',
  audience: 'confidential',
  subjects: caseSubjects,
  evolve({ closeOuts }) {
    delete closeOuts.closures;
  },
});

/** They face another defaulter's deliveries, and end with those if its auction finds no bid either. */
export const DeliveriesLeftUnsold = defineEvent<{
  readonly defaulter: string;
  readonly instructions: readonly string[];
}>({
  type: 'DeliveriesLeftUnsold',
  summary: "A defaulter's deliveries found no bid, and wait for the auction of the defaulter that they face.",
  audience: 'confidential',
  subjects: caseSubjects,
  evolve({ closeOuts: { unsoldDeliveries }, settlement }, { instructions }) {
    for (const id of unsoldDeliveries) if (!settlement.instructions.has(id)) unsoldDeliveries.delete(id);
    for (const id of instructions) unsoldDeliveries.add(id);
  },
});

export const DeliveryClosedOut = defineEvent<
  Closure & { readonly participant: string; readonly price: Decimal }
>({
  type: 'DeliveryClosedOut',
  summary: 'A commodity delivery was ended at the delivery price.',
  subjects: ({ instruction, participant }) => [`instruction:${instruction}`, `participant:${participant}`],
});

/** COM-21(3), (5): as if resold or bought back at the delivery price, so neither the goods nor their money move. */
function close(state: WithListed, closures: Closures, closure: Closure): DomainEvent[] {
  const { instruction: id, lots, ground } = closure;
  const open = known(openSecurities(state, id), id);
  const delivery = known(goodsDeliveryOf(state, open), id);
  const { participant, account, side, series, price } = delivery;
  const result = resultOf(closures.chargedTo, closures.service);
  const ended = lots === delivery.lots ? 'set-off' : undefined;
  const quantity = lots * delivery.quantityPerLot;
  const value = decimal(truncate(valueOf(series, price, lots)));

  const events = [
    DeliveryClosedOut(
      { ...closure, participant, price },
      account === closures.chargedTo
        ? []
        : negativePricePostings(series, value, { account, side: side === 'buy' ? 'sell' : 'buy' }, result),
    ),
    InstructionRevised(
      {
        ...open.instruction,
        quantity: open.instruction.quantity - (ended ? 0 : quantity),
        status: ended ?? open.status,
      },
      move(
        String(side === 'buy' ? quantity : -quantity),
        open.instruction.instrument,
        placeOf(open),
        TRANSIT,
      ),
    ),
  ];
  const payment = openPayment(state, open.instruction.against);
  if (payment) {
    const whole = big(payment.instruction.amount);
    const part = decimal(truncate(whole.times(lots).div(delivery.lots)));
    events.push(
      InstructionRevised(
        {
          ...payment.instruction,
          amount: decimal(whole.minus(ended ? 0 : part)),
          status: ended ?? payment.status,
        },
        move(signedAmount({ ...payment.instruction, amount: part }), YEN, placeOf(payment), result),
      ),
    );
  }
  return ground === 'not-replaced'
    ? [...events, ...grantReplacement(state, closures, delivery, value)]
    : events;
}

export const CLOSING_DELIVERIES: readonly Stage[] = [
  {
    name: 'close-deliveries',
    plan(state) {
      const { closures } = state.closeOuts;
      if (!closures) return inOneUnit(() => []);
      return planFor(
        closures.each,
        ({ instruction }) => instruction,
        (closure) => close(state, closures, closure),
      );
    },
  },
  {
    name: 'end-closures',
    plan: ({ closeOuts: { closures } }) =>
      inOneUnit(() => (closures ? [DeliveryClosuresDone({ defaulter: closures.defaulter })] : [])),
  },
];
