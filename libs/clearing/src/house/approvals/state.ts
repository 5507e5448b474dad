import type { Caller } from '@seisan/kernel';

/** A command that one user has sent, and that waits for another. */
export interface ApprovalRequest {
  readonly id: string;
  readonly command: string;
  readonly body: object;
  readonly requestedBy: Caller;
  /** As it stood for the requester's token, which may since have been revoked. */
  readonly answersTo: string;
}

export interface ApprovalsState {
  readonly waiting: Map<string, ApprovalRequest>;
  /** By command: the latest to be approved, whose long work may still be running. */
  readonly granted: Map<string, ApprovalRequest>;
}

export function noApprovals(): ApprovalsState {
  return { waiting: new Map(), granted: new Map() };
}
