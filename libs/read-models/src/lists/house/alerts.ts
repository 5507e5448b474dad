import {
  CallDeadlineChanged,
  fields,
  instructionId,
  InstructionRevised,
  MarginCallEnded,
  MarginCallOverdue,
  PaymentConfirmed,
  PaymentOverdue,
  PaymentWithheld,
  quantityLeft,
  SecuritiesMoved,
  SecuritiesOverdue,
  SecuritiesWithheld,
} from '@seisan/clearing';
import { type Decimal, Field, is, Optional } from '@seisan/kernel';
import type { Rows } from '../../tables/rows';
import { defineView } from '../../view';

const KINDS = ['payment-overdue', 'securities-overdue', 'margin-call-overdue'] as const;

class AlertItem {
  @Field(instructionId, 'The id of the instruction or call.') about!: string;
  @Field(is.oneOf(KINDS)) kind!: (typeof KINDS)[number];
  @Field(fields.participantId) participant!: string;
  @Optional(fields.accountId, "A call's. The alert goes wherever the account does.") account?: string;
  @Optional(is.unsignedDecimal, 'Yen.') amount?: Decimal;
  @Optional(fields.instrumentId) instrument?: string;
  @Optional(is.count, 'What had not moved by the deadline.') quantity?: number;
  @Field(is.instant) deadline!: string;
  @Field(is.instant) raisedAt!: string;
  @Field(is.oneOf(['open', 'cleared'])) status!: 'open' | 'cleared';
}

function clear(rows: Rows<AlertItem>, { id }: { readonly id: string }): void {
  if (rows.get(id)) rows.patch(id, { status: 'cleared' });
}

export const alerts = defineView({
  name: 'alerts',
  summary: 'Deadlines that have been missed',
  item: AlertItem,
  audience: 'owners',
  keyOf: ({ about }) => about,
  ownersOf: ({ participant, account }) => [account ?? participant],
  filterBy: ['participant', 'kind', 'status'],
  project: (on) => [
    on(PaymentOverdue, (rows, { id: about, participant, amount, deadline }, { header: { at } }) =>
      rows.put({
        about,
        kind: 'payment-overdue',
        participant,
        amount,
        deadline,
        raisedAt: at,
        status: 'open',
      }),
    ),
    on(MarginCallOverdue, (rows, { id: about, participant, account, amount, deadline }, { header: { at } }) =>
      rows.put({
        about,
        kind: 'margin-call-overdue',
        participant,
        account,
        amount,
        deadline,
        raisedAt: at,
        status: 'open',
      }),
    ),
    on(SecuritiesOverdue, (rows, late, { header: { at } }) =>
      rows.put({
        about: late.id,
        kind: 'securities-overdue',
        participant: late.participant,
        instrument: late.instrument,
        quantity: quantityLeft(late),
        deadline: late.deadline,
        raisedAt: at,
        status: 'open',
      }),
    ),
    on(SecuritiesMoved, (rows, movement) => {
      if (quantityLeft(movement) === 0) clear(rows, movement);
    }),
    on(InstructionRevised, (rows, revised) => {
      if (revised.status !== 'overdue') clear(rows, revised);
    }),
    on(SecuritiesWithheld, clear),
    on(PaymentConfirmed, clear),
    on(PaymentWithheld, clear),
    on(MarginCallEnded, clear),
    on(CallDeadlineChanged, clear),
  ],
});
