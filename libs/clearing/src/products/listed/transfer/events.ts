import { type Decimal, type IsoDate, known, type Subject } from '@seisan/kernel';
import { noteTransfer } from '../corrections/record';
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
  summary: 'A transfer of a position was asked for.',
  subjects,
  evolve({ listed }, { date, ...transfer }) {
    listed.transfers.set(transfer.transfer, { ...transfer, accepted: false });
    const earlier = listed.transferCounts.get(transfer.from);
    listed.transferCounts.set(transfer.from, { date, count: earlier?.date === date ? earlier.count + 1 : 1 });
  },
});

export const TransferAccepted = defineEvent<Transfer>({
  type: 'TransferAccepted',
  summary: 'The receiver agreed to a transfer of a position.',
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
  summary: 'The clearing house approved a transfer of a position.',
  subjects,
  evolve(state, approved) {
    end(state, approved);
    noteTransfer(state, approved);
  },
});

export const TransferRefused = defineEvent<Decided>({
  type: 'TransferRefused',
  summary: 'The clearing house refused a transfer of a position.',
  subjects,
  evolve: end,
});
export const TransferDeclined = defineEvent<Transfer>({
  type: 'TransferDeclined',
  summary: 'The receiver declined a transfer of a position.',
  subjects,
  evolve: end,
});
export const TransferWithdrawn = defineEvent<Transfer>({
  type: 'TransferWithdrawn',
  summary: 'A request to transfer a position was withdrawn.',
  subjects,
  evolve: end,
});
export const TransferLapsed = defineEvent<Transfer>({
  type: 'TransferLapsed',
  summary: 'A request to transfer a position was not decided in time.',
  subjects,
  evolve: end,
});
