import {
  type CommandDefinition,
  type Decision,
  Field,
  is,
  isRejection,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { accountId, instrumentId, Judgement, lots, recordId } from '../../../fields';
import { findAccount, participantOf } from '../../../house/membership/members';
import { type Side, SIDES } from '../../../house/trades/sides';
import { refuseIfPastDeadline } from '../commodities/deadlines';
import { defineCommand, type WithListed } from '../define';
import { productOf } from '../series';
import type { Movement, Transfer } from '../state';
import { findTransferable, TRANSFER_RULE as RULE } from './conditions';
import {
  TransferAccepted,
  TransferApproved,
  TransferDeclined,
  TransferRefused,
  TransferRequested,
  TransferWithdrawn,
} from './events';
import { movePosition } from './move-position';

export class TransferRequest implements Movement {
  @Field(accountId)
  from!: string;

  @Field(accountId)
  to!: string;

  @Field(instrumentId)
  instrument!: string;

  @Field(is.oneOf(SIDES), '`buy` for long lots, `sell` for short.')
  side!: Side;

  @Field(lots)
  quantity!: number;
}

const TRANSFER_ID = 'An id from /v1/transfers, such as "PT-20250402-ALPHA-H-1".';

class TransferReference {
  @Field(recordId, TRANSFER_ID)
  transfer!: string;
}

class TransferDecision extends Judgement {
  @Field(recordId, TRANSFER_ID)
  transfer!: string;
}

function nextId({ listed, day }: WithListed, from: string): string {
  const earlier = listed.transferCounts.get(from);
  const count = earlier?.date === day.businessDate ? earlier.count : 0;
  return `PT-${day.businessDate.replaceAll('-', '')}-${from}-${count + 1}`;
}

export const requestTransfer = defineCommand({
  name: 'request-transfer',
  summary: 'Apply to move open lots to another account; its owner must accept and the clearing house approve',
  body: TransferRequest,
  roles: ['participant'],
  actsFor: ({ from }) => from,
  decide(state, request, context) {
    const { from, to } = request;
    const giver = findAccount(state, from);
    if (isRejection(giver)) return giver;
    if (from === to) return reject('transfer-to-same-account', RULE, `${to} holds them already.`, { to });
    const found = findTransferable(state, request, context);
    if (isRejection(found)) return found;
    const late = productOf(found.series).pricedBy && refuseIfPastDeadline(state, 'transfer', context.now);
    if (late) return late;

    const transfer = { transfer: nextId(state, from), ...request };
    const ownAccount = participantOf(state, to).id === giver.participant;
    return [
      TransferRequested({ ...transfer, date: state.day.businessDate }),
      ...(ownAccount ? [TransferAccepted(transfer)] : []),
    ];
  },
});

function findTransfer(state: WithListed, id: string): { transfer: Transfer; accepted: boolean } | Rejection {
  const pending = state.listed.transfers.get(id);
  if (!pending) return reject('no-transfer-pending', RULE, `No transfer ${id} is pending.`, { transfer: id });
  const { accepted, ...transfer } = pending;
  return { transfer, accepted };
}

function defineAnswer(
  name: string,
  summary: string,
  by: 'from' | 'to',
  decide: (transfer: Transfer, accepted: boolean) => Decision,
): CommandDefinition<WithListed, TransferReference> {
  return defineCommand({
    name,
    summary,
    body: TransferReference,
    roles: ['participant'],
    actsFor: ({ transfer }, state) => state.listed.transfers.get(transfer)?.[by],
    decide(state, { transfer: id }) {
      const found = findTransfer(state, id);
      return isRejection(found) ? found : decide(found.transfer, found.accepted);
    },
  });
}

export const acceptTransfer = defineAnswer(
  'accept-transfer',
  'Consent to take a position over',
  'to',
  (transfer, accepted) =>
    accepted
      ? reject('already-accepted', RULE, `${transfer.transfer} awaits the clearing house's approval.`)
      : [TransferAccepted(transfer)],
);

export const declineTransfer = defineAnswer(
  'decline-transfer',
  'Refuse to take a position over',
  'to',
  (transfer) => [TransferDeclined(transfer)],
);

export const withdrawTransfer = defineAnswer(
  'withdraw-transfer',
  'Take back an application that has not been approved',
  'from',
  (transfer) => [TransferWithdrawn(transfer)],
);

export const approveTransfer = defineCommand({
  name: 'approve-transfer',
  summary:
    'Approve an accepted transfer: futures move at the previous settlement price, options free of payment',
  body: TransferDecision,
  decide(state, { transfer: id, ...judgement }, context) {
    const pending = findTransfer(state, id);
    if (isRejection(pending)) return pending;
    const { transfer, accepted } = pending;
    if (!accepted)
      return reject('consent-missing', RULE, `${transfer.to} has not accepted ${id}.`, { transfer: id });
    const found = findTransferable(state, transfer, context);
    if (isRejection(found)) return found;

    const { series, price } = found;
    return [
      TransferApproved({ ...transfer, price, ...judgement }),
      movePosition(series, { ...transfer, price: price ?? '0', rule: RULE }),
    ];
  },
});

export const refuseTransfer = defineCommand({
  name: 'refuse-transfer',
  summary: "Withhold the clearing house's approval of a transfer",
  body: TransferDecision,
  decide(state, { transfer: id, ...judgement }) {
    const pending = findTransfer(state, id);
    return isRejection(pending) ? pending : [TransferRefused({ ...pending.transfer, ...judgement })];
  },
});
