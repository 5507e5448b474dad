import { type Caller, known, OWN_RULE, reject, Rejection, type Subject, userOf } from '@seisan/kernel';
import { answersTo } from '../access/state';
import { defineEvent } from '../define';
import { secondApproval } from '../parameters/controls';
import type { HouseState } from '../state';
import type { ApprovalRequest } from './state';

const subjects = ({ id }: { readonly id: string }): Subject[] => [`approval:${id}`];

export const ApprovalRequested = defineEvent<ApprovalRequest>({
  type: 'ApprovalRequested',
  summary: 'A command was checked, and waits for a second user.',
  audience: 'confidential',
  subjects,
  evolve({ approvals }, request) {
    approvals.waiting.set(request.id, request);
  },
});

/** It follows the events that the command decided, and comes before those of its long work. */
export const ApprovalGranted = defineEvent<{ id: string; approvedBy: Caller }>({
  type: 'ApprovalGranted',
  summary: 'A second user approved a request, and its command was carried out.',
  audience: 'confidential',
  subjects,
  evolve({ approvals }, { id }) {
    const request = known(approvals.waiting.get(id), id);
    approvals.granted.set(request.command, request);
    approvals.waiting.delete(id);
  },
});

export const ApprovalDeclined = defineEvent<{ id: string; reason: string; reference: string }>({
  type: 'ApprovalDeclined',
  summary: 'A request for approval ended without its command being carried out.',
  audience: 'confidential',
  subjects,
  evolve({ approvals }, { id }) {
    approvals.waiting.delete(id);
  },
});

export function findRequest({ approvals }: HouseState, id: string): ApprovalRequest | Rejection {
  const detail = `No request ${id} is waiting for approval.`;
  return approvals.waiting.get(id) ?? reject('no-request-waiting', OWN_RULE, detail, { request: id });
}

/** A checked body has its fields in declared order, so equal requests read alike. */
export function waitingFor(
  { approvals }: HouseState,
  command: string,
  body: object,
): ApprovalRequest | undefined {
  const text = JSON.stringify(body);
  return [...approvals.waiting.values()].find(
    (request) => request.command === command && JSON.stringify(request.body) === text,
  );
}

/** Without the control, which leaves only a default on a live ledger waiting, any other user will do. */
export function refuseUnlessSecondUser(
  state: HouseState,
  request: Pick<ApprovalRequest, 'requestedBy' | 'answersTo'>,
  approver: Caller,
): Rejection | undefined {
  const figures = { requestedBy: userOf(request.requestedBy), approver: userOf(approver) };
  if (figures.requestedBy === figures.approver) {
    const detail = 'It must be approved by another user than the one who asked for it.';
    return reject('second-operator-required', OWN_RULE, detail, figures);
  }
  if (!secondApproval.in(state) || answersTo(state.access, approver) !== request.answersTo) return undefined;
  const detail =
    `One user alone could have made the tokens of both ${figures.requestedBy} and ${figures.approver}. ` +
    'If the ledger has no other operator, add one with seisan add-operator.';
  return reject('second-operator-required', OWN_RULE, detail, figures);
}
