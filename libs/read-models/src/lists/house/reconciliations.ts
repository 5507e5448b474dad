import {
  BalanceReconciled,
  BOOKS,
  BreakExplained,
  CCP,
  DEPOSITORY,
  DvpDeliveriesMade,
  DvpReleasesMade,
  fields,
  Reconciliation,
  RECONCILIATION_STATUSES,
} from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { type Decimal, Field, is, isEvent, type IsoDate, negate, Optional } from '@seisan/kernel';
import { abridge } from '../../abridge';
import type { List } from '../../list';
import { defineView, sortable } from '../../view';
import { closedDays, ledger } from './ledger';
import { Moment } from './moment';

class ReconciliationItem extends Reconciliation {
  @Field(fields.recordId) id!: string;
  @Field(is.signedDecimal, 'What is stated, less what the books have.') difference!: Decimal;
  @Field(is.oneOf(RECONCILIATION_STATUSES)) status!: (typeof RECONCILIATION_STATUSES)[number];
  @Optional(is.text(1000), 'The explanation.') reason?: string;
  @Optional(is.text(200), "The explanation's.") reference?: string;
}

export const reconciliations = defineView({
  name: 'reconciliations',
  summary: "The bank's and the depositories' balances against the books, with the movements on one side only",
  item: ReconciliationItem,
  audience: 'confidential',
  keyOf: ({ id }) => id,
  filterBy: ['id', 'date', 'book', 'asset', 'status'],
  project: (on) => [
    on(BalanceReconciled, (rows, reconciled) => {
      const { reason, reference } = rows.get(reconciled.explainedIn ?? '') ?? {};
      rows.put({ ...reconciled, reason, reference });
    }),
    on(BreakExplained, (rows, { id, reason, reference }) =>
      rows.patch(id, { status: 'explained', reason, reference }),
    ),
  ],
});

class CustodyMovementItem {
  @Field(is.count, 'Of the event.') position!: number;
  @Field(is.date, 'The business day in which it was recorded.') date!: IsoDate;
  @Field(is.text(64), '`bank`, or a `depository:` book.') book!: string;
  @Field(fields.instrumentId, 'A currency or an issue.') asset!: string;
  @Field(is.signedDecimal, 'Into the clearing house, or if negative out of it.') amount!: Decimal;
  @Field(is.text(64)) event!: string;
  @Optional(is.text(35), "The instruction's id, as its ISO 20022 message gives it.") instruction?: string;
  @Optional(is.text(200)) reference?: string;
}

const isCustody = (book: string): boolean => book === BOOKS.bank || book.startsWith(`${DEPOSITORY}:`);

type Movement = Omit<CustodyMovementItem, 'position' | 'date' | 'event'>;

/** The depository sees each instruction move by itself, so those that were confirmed in bulk are listed one by one. */
function movementsIn(event: RecordedEvent): Movement[] {
  const posted = (event.postings ?? []).filter(([book]) => isCustody(book));
  const book = posted[0]?.[0] ?? '';
  if (isEvent(event, DvpDeliveriesMade)) {
    const { instrument: asset, deliveries } = event.data;
    return deliveries.map(([id, , moved, , , reference]) => ({
      book,
      asset,
      amount: String(moved),
      instruction: abridge(id),
      reference,
    }));
  }
  if (isEvent(event, DvpReleasesMade)) {
    return event.data.releases.map(([id, asset, moved]) => ({
      book,
      asset,
      amount: String(-moved),
      instruction: abridge(id),
    }));
  }
  const { id, reference } = event.data as { id?: string; reference?: string };
  const instruction = id === undefined ? undefined : abridge(id);
  return posted.map(([custodian, , asset, amount]) => ({
    book: custodian,
    asset,
    amount: negate(amount),
    instruction,
    reference,
  }));
}

/** The clearing house's log of movements is read between two closes, and only the events that it points to are opened. */
export const custodyMovements: List<CustodyMovementItem> = {
  name: 'custody-movements',
  summary: 'The movements that the ledger has booked in its accounts at the bank and the depositories',
  item: CustodyMovementItem,
  audience: 'confidential',
  heavy: true,
  filters: { from: is.date, to: is.date, asset: fields.instrumentId },
  *select(tables, { filters: { from = '', to = '9999', asset: wanted }, asOf, after }) {
    const days = new Moment(tables, asOf).all(closedDays);
    const start = days.findLast(({ date }) => date < from)?.position ?? 0;
    const end = days.find(({ nextDate }) => nextDate > to)?.position ?? asOf;
    const open = new Moment(tables, asOf).all(ledger)[0]?.businessDate ?? '';
    let last = 0;
    for (const [position, text] of tables.statements.movements.entries(
      CCP,
      Math.max(start, parseInt(after || '0') - 1),
      end,
    )) {
      if (position === last || !isCustody(text.split(' ')[1] ?? '')) continue;
      last = position;
      const event = tables.streams.eventAt(position);
      const date = days.find((day) => day.position >= position)?.date ?? open;
      for (const [place, movement] of movementsIn(event).entries()) {
        const key = `${sortable(position)} ${sortable(place)}`;
        if (key <= after || (wanted ?? movement.asset) !== movement.asset || date > to) continue;
        const { book, asset, amount, instruction, reference } = movement;
        yield [key, { position, date, book, asset, amount, event: event.type, instruction, reference }];
      }
    }
  },
};
