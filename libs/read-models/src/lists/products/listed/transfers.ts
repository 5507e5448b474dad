import {
  fields,
  TransferAccepted,
  TransferApproved,
  TransferDeclined,
  TransferLapsed,
  TransferRefused,
  TransferRequest,
  TransferRequested,
  TransferWithdrawn,
} from '@seisan/clearing';
import { type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../../view';

const STATUSES = ['requested', 'accepted', 'approved', 'refused', 'declined', 'withdrawn', 'lapsed'] as const;

class TransferItem extends TransferRequest {
  @Field(fields.recordId) transfer!: string;
  @Field(is.date, 'It lapses when this day closes.') date!: IsoDate;
  @Optional(is.signedDecimal, 'The price at which a future moved.') price?: Decimal;
  @Field(is.oneOf(STATUSES)) status!: (typeof STATUSES)[number];
}

export const transfers = defineView({
  name: 'transfers',
  summary: 'Transfers of positions, out and in',
  item: TransferItem,
  audience: 'owners',
  keyOf: ({ transfer }) => transfer,
  ownersOf: ({ from, to }) => [from, to],
  filterBy: ['from', 'to', 'status'],
  project: (on) => [
    on(TransferRequested, (rows, transfer) => rows.put({ ...transfer, status: 'requested' })),
    on(TransferAccepted, (rows, { transfer }) => rows.patch(transfer, { status: 'accepted' })),
    on(TransferApproved, (rows, { transfer, price }) => rows.patch(transfer, { status: 'approved', price })),
    on(TransferRefused, (rows, { transfer }) => rows.patch(transfer, { status: 'refused' })),
    on(TransferDeclined, (rows, { transfer }) => rows.patch(transfer, { status: 'declined' })),
    on(TransferWithdrawn, (rows, { transfer }) => rows.patch(transfer, { status: 'withdrawn' })),
    on(TransferLapsed, (rows, { transfer }) => rows.patch(transfer, { status: 'lapsed' })),
  ],
});
