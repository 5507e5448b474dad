import { openCommit } from '@seisan/journal';
import { known, Rejection } from '@seisan/kernel';
import type { Origin } from './commit-cutter';
import type { Outbox } from './outbox';
import type { AnswerBuilder } from './request';
import type { WriterIndex } from './writer-index';

/** Loads what the key has been answered already, which for an interrupted batch is only its start. */
export async function recallEarlierAttempt(
  index: WriterIndex,
  outbox: Outbox,
  { caller, idempotency }: Origin,
  answer: AnswerBuilder,
): Promise<Rejection | undefined> {
  if (!idempotency) return undefined;
  for (const earlier of index.commitsUnder(caller, idempotency.key)) {
    if (earlier.requestHash !== idempotency.requestHash) {
      // Two programs of one firm may each count their keys from 1.
      if (earlier.callerId !== caller.id) continue;
      const detail = 'This Idempotency-Key was used for a different request.';
      return new Rejection({ status: 409, code: 'idempotency-key-reused', detail });
    }
    answer.add(openCommit(known(await outbox.commitAt(earlier.first), 'an indexed commit')));
  }
  return undefined;
}
