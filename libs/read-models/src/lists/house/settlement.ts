import {
  ConfirmationReversed,
  CURRENCIES,
  type Currency,
  DIRECTIONS,
  fields,
  type Instruction,
  INSTRUCTION_KINDS,
  instructionId,
  type InstructionKind,
  InstructionRevised,
  OPEN_STATUSES,
  PaymentConfirmed,
  PaymentInstructed,
  PaymentOverdue,
  PaymentWithheld,
  type Purpose,
  PURPOSES,
  quantityLeft,
  SECURITIES_DIRECTIONS,
  SecuritiesInstructed,
  SecuritiesMoved,
  SecuritiesOverdue,
  SecuritiesWithheld,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../view';

const STATUSES = [...OPEN_STATUSES, 'settled', 'deferred', 'set-off', 'cancelled'] as const;
const SURPLUS_STATUSES = ['held', 'returned', 'withheld'] as const;

class PoolItem {
  @Field(fields.accountId) account!: string;
  @Field(is.oneOf(PURPOSES)) purpose!: Purpose;
}

class InstructionItem {
  @Field(instructionId) id!: string;
  @Field(is.oneOf(INSTRUCTION_KINDS)) kind!: InstructionKind;
  @Field(fields.participantId) participant!: string;
  @Optional(fields.accountId, "A gross instruction's.") account?: string;
  @Field(is.date) valueDate!: IsoDate;
  @Field(is.oneOf([...DIRECTIONS, ...SECURITIES_DIRECTIONS]), 'What the participant does.')
  direction!: Instruction['direction'];
  @Optional(is.oneOf(CURRENCIES), 'Yen unless given.') currency?: Currency;
  @Optional(is.unsignedDecimal, 'To pay or receive.') amount?: Decimal;
  @Optional(is.unsignedDecimal, 'The part of the amount that prefunding met.') prefunded?: Decimal;
  @Optional(is.unsignedDecimal, 'Prefunding that a fail left over.') surplus?: Decimal;
  @Optional(is.oneOf(SURPLUS_STATUSES)) surplusStatus?: (typeof SURPLUS_STATUSES)[number];
  @Optional(fields.instrumentId, 'To deliver or collect.') instrument?: string;
  @Optional(is.count) quantity?: number;
  @Optional(is.count, 'The part of the quantity that has moved.') settledQuantity?: number;
  @Optional(instructionId, 'The other leg of a gross delivery.') against?: string;
  @Optional(is.oneOf(['jgb-otc']), 'Set on a gross delivery of OTC JGBs.') service?: 'jgb-otc';
  @Optional(fields.tradeId, 'The trade that a gross delivery settles.') tradeId?: string;
  @Optional(fields.recordId, 'The delivery slip that it redeems.') slip?: string;
  @Optional(is.date, 'When a gross delivery that failed was first due.') failedOn?: IsoDate;
  @Optional(is.objectOf(PoolItem), 'Where withdrawn collateral was deposited.') withdrawnFrom?: PoolItem;
  @Optional(is.date, 'The day that a delivery was priced for, if it has been moved.') firstDue?: IsoDate;
  @Optional(is.flag, 'Its value date was chosen, so that only a closure of that very day moves it.')
  dayNamed?: boolean;
  @Field(is.instant) deadline!: string;
  @Field(
    is.oneOf(STATUSES),
    '`deferred`: all of it was put off to a later instruction. `set-off`: see /v1/defaults.',
  )
  status!: (typeof STATUSES)[number];
  @Optional(is.text(200), "The settlement bank's or the depository's.") reference?: string;
}

export const settlementInstructions = defineView({
  name: 'settlement-instructions',
  summary: 'What each participant pays, receives, delivers or collects, and by when',
  item: InstructionItem,
  audience: 'owners',
  keyOf: ({ id }) => id,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['id', 'valueDate', 'participant', 'status', 'kind', 'direction', 'instrument'],
  // A large day has 800,000 in DVP, each first pending and then settled.
  storedAs: { id: 'key', participant: 'owner' },
  commonValues: { kind: ['dvp'], direction: SECURITIES_DIRECTIONS, status: ['pending', 'settled'] },
  project: (on) => [
    on(PaymentInstructed, (rows, { origins, ...payment }) =>
      rows.put({ kind: 'derivatives', ...payment, status: 'pending' }),
    ),
    on(PaymentOverdue, (rows, { id }) => rows.patch(id, { status: 'overdue' })),
    on(PaymentWithheld, (rows, { id }) => rows.patch(id, { status: 'withheld' })),
    on(PaymentConfirmed, (rows, { id, reference }) => rows.patch(id, { status: 'settled', reference })),
    on(ConfirmationReversed, (rows, { id }) => {
      if (rows.get(id)) rows.patch(id, { reference: undefined });
    }),
    on(SecuritiesInstructed, (rows, instruction) => rows.put({ ...instruction, status: 'pending' })),
    on(SecuritiesOverdue, (rows, { id }) => rows.patch(id, { status: 'overdue' })),
    on(SecuritiesWithheld, (rows, { id }) => rows.patch(id, { status: 'withheld' })),
    on(SecuritiesMoved, (rows, { moved, movedOn, ...instruction }) =>
      rows.patch(instruction.id, {
        ...instruction,
        ...(quantityLeft(instruction) === 0 && { status: 'settled' }),
      }),
    ),
    on(InstructionRevised, (rows, { origins, ...revised }) =>
      rows.put({ kind: 'derivatives', ...rows.get(revised.id), ...revised }),
    ),
  ],
});
