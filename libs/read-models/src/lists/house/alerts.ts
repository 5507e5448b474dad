import {
  AccountsMoved,
  ALERT_KINDS,
  AlertCleared,
  AlertRaised,
  CallDeadlineChanged,
  CCP,
  CURRENCIES,
  type Currency,
  DIRECTIONS,
  fields,
  type Instruction,
  instructionId,
  InstructionRevised,
  isPayment,
  MarginCallEnded,
  MarginCallOverdue,
  PaymentConfirmed,
  PaymentOverdue,
  PaymentWithheld,
  quantityLeft,
  SECURITIES_DIRECTIONS,
  SecuritiesMoved,
  SecuritiesOverdue,
  SecuritiesWithheld,
  signedAmount,
} from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { big, type Decimal, decimal, Field, type Figures, is, Optional } from '@seisan/kernel';
import type { Rows } from '../../tables/rows';
import { defineView } from '../../view';

const KINDS = ['payment-overdue', 'securities-overdue', 'margin-call-overdue', ...ALERT_KINDS] as const;

class AlertItem {
  @Field(instructionId, 'The id of the instruction or call, or a name for the matter.') about!: string;
  @Field(is.oneOf(KINDS)) kind!: (typeof KINDS)[number];
  @Field(fields.participantId, "`CCP` for the clearing house's own.") participant!: string;
  @Optional(fields.accountId, "A call's. The alert goes wherever the account does.") account?: string;
  @Optional(
    instructionId,
    "The call that has taken a missed one's place. The alert stays open until that is met.",
  )
  replacedBy?: string;
  @Optional(is.oneOf(CURRENCIES), 'Yen unless given.') currency?: Currency;
  @Optional(is.unsignedDecimal, 'What was called for, or what has still to be paid.') amount?: Decimal;
  @Optional(fields.instrumentId) instrument?: string;
  @Optional(is.count, 'What has still to move.') quantity?: number;
  @Optional(
    is.oneOf([...DIRECTIONS, ...SECURITIES_DIRECTIONS]),
    "An instruction's. With `receive` or `collect` it is the clearing house that is late.",
  )
  direction?: Instruction['direction'];
  @Optional(is.text(2000), 'What is wrong, unless it is a late instruction or call.') text?: string;
  @Optional(is.anyJson) figures?: Figures;
  @Field(is.instant, 'Where none was missed, the time at which it was raised.') deadline!: string;
  @Field(is.instant) raisedAt!: string;
  @Field(is.oneOf(['open', 'cleared'])) status!: 'open' | 'cleared';
}

function clear(rows: Rows<AlertItem>, { id }: { readonly id: string }): void {
  if (rows.get(id)) rows.patch(id, { status: 'cleared' });
}

type Lateness = Omit<AlertItem, 'raisedAt' | 'status'>;

function latenessOf(late: Instruction): Lateness {
  const { id: about, participant, direction, deadline } = late;
  const missed = { about, participant, direction, deadline };
  return isPayment(late)
    ? {
        ...missed,
        kind: 'payment-overdue',
        currency: late.currency,
        amount: decimal(big(signedAmount(late)).abs()),
      }
    : { ...missed, kind: 'securities-overdue', instrument: late.instrument, quantity: quantityLeft(late) };
}

function raise(rows: Rows<AlertItem>, late: Instruction, { header }: RecordedEvent): void {
  rows.put({ ...latenessOf(late), raisedAt: header.at, status: 'open' });
}

/** An open alert says what is late now, after a part has been delivered or the instruction has been revised. */
function follow(rows: Rows<AlertItem>, late: Instruction): void {
  if (rows.get(late.id)?.status === 'open') rows.patch(late.id, latenessOf(late));
}

export const alerts = defineView({
  name: 'alerts',
  summary: 'Deadlines that have been missed, and whatever else somebody must look into',
  item: AlertItem,
  audience: 'owners',
  keyOf: ({ about }) => about,
  ownersOf: ({ participant, account }) => [account ?? participant],
  filterBy: ['participant', 'about', 'kind', 'status', 'replacedBy'],
  project: (on) => [
    on(PaymentOverdue, raise),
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
    on(SecuritiesOverdue, raise),
    on(AlertRaised, (rows, alert, { header: { at } }) =>
      rows.put({ participant: CCP, deadline: at, ...alert, raisedAt: at, status: 'open' }),
    ),
    on(AlertCleared, (rows, { about }) => clear(rows, { id: about })),
    on(SecuritiesMoved, (rows, movement) => {
      if (quantityLeft(movement) === 0) clear(rows, movement);
      else follow(rows, movement);
    }),
    on(InstructionRevised, (rows, revised) => {
      if (revised.status !== 'overdue') clear(rows, revised);
      else follow(rows, revised);
    }),
    on(SecuritiesWithheld, clear),
    on(PaymentConfirmed, clear),
    on(PaymentWithheld, clear),
    on(MarginCallEnded, (rows, { id, replacedBy }) => {
      for (const alert of [rows.get(id) ?? [], rows.where({ replacedBy: id })].flat()) {
        if (alert.status === 'open')
          rows.put(replacedBy === undefined ? { ...alert, status: 'cleared' } : { ...alert, replacedBy });
      }
    }),
    on(CallDeadlineChanged, clear),
    on(AccountsMoved, (rows, { accounts, participant }) => {
      for (const { about, account } of rows.where({ status: 'open', kind: 'margin-call-overdue' })) {
        if (account !== undefined && accounts.includes(account)) rows.patch(about, { participant });
      }
    }),
  ],
});
