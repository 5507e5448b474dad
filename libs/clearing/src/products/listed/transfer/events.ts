import { type Decimal, type IsoDate, known, type Subject } from '@seisan/kernel';
import { defineEvent, type WithListed } from '../define';
import type { Transfer } from '../state';

function subjects({ transfer, instrument, from, to }: Transfer): Subject[] {
  return [`transfer:${transfer}`, `instrument:${instrument}`, `account:${from}`, `account:${to}`];
}

function end({ listed }: WithListed, { transfer }: Transfer): void {
  listed.transfers.delete(transfer);
}

export const TransferRequested = defineEvent<Transfer & { readonly date: IsoDate }>({
  type: 'TransferRequested',
  subjects,
  evolve({ listed }, { date, ...transfer }) {
    listed.transfers.set(transfer.transfer, { ...transfer, accepted: false });
    const earlier = listed.transferCounts.get(transfer.from);
    listed.transferCounts.set(transfer.from, { date, count: earlier?.date === date ? earlier.count + 1 : 1 });
  },
});

export const TransferAccepted = defineEvent<Transfer>({
  type: 'TransferAccepted',
  subjects,
  evolve({ listed }, { transfer }) {
    known(listed.transfers.get(transfer), transfer).accepted = true;
  },
});

interface Decided extends Transfer {
  readonly reason: string;
  readonly reference: string;
}

export const TransferApproved = defineEvent<Decided & { readonly price?: Decimal }>({
  type: 'TransferApproved',
  subjects,
  evolve: end,
});

export const TransferRefused = defineEvent<Decided>({ type: 'TransferRefused', subjects, evolve: end });
export const TransferDeclined = defineEvent<Transfer>({ type: 'TransferDeclined', subjects, evolve: end });
export const TransferWithdrawn = defineEvent<Transfer>({ type: 'TransferWithdrawn', subjects, evolve: end });
export const TransferLapsed = defineEvent<Transfer>({ type: 'TransferLapsed', subjects, evolve: end });
