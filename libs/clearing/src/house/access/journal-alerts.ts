import { Field, is, Optional, OWN_RULE, reject } from '@seisan/kernel';
import { Judgement } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { clearAlert, raiseAlert } from '../notices';

const hash = is.matching(/^[0-9a-f]{64}$/, 'a SHA-256 hash, as 64 hex digits', '0'.repeat(64));

export class JournalLoss {
  @Field(is.count, 'The furthest that a node had seen the journal reach.') seenPosition!: number;
  @Field(hash) seenHash!: string;
  @Field(is.count, 'Where the journal ended when the loss was accepted.') endPosition!: number;
  @Field(hash) endHash!: string;
  @Field(is.text(255)) host!: string;
  @Field(is.text(255), "The folder, in that node's directory, that holds its files.") evidence!: string;
}

/** It changes no book: what was lost must be sent again. */
export const JournalLossAccepted = defineEvent<JournalLoss>({
  type: 'JournalLossAccepted',
  summary: 'An operator chose to go on with a journal that has lost commits.',
  audience: 'confidential',
});

export const acceptJournalLoss = defineCommand({
  name: 'accept-journal-loss',
  summary: 'Record that the ledger goes on although its journal lacks events that a node had seen',
  body: JournalLoss,
  internal: true,
  decide(state, loss) {
    const { seenPosition, endPosition, host, evidence } = loss;
    const text =
      `The journal lacks events that ${host} had seen, up to position ${seenPosition}. The ledger went on from ` +
      `position ${endPosition}, so commands that were acknowledged may be missing. The evidence is in ${evidence}.`;
    const about = `journal-loss:${seenPosition}`;
    const figures = { seenPosition, endPosition };
    const alert = raiseAlert(state, { about, kind: 'journal-rolled-back', text, figures });
    return alert.length > 0 ? [JournalLossAccepted(loss), ...alert] : [];
  },
});

class LossReview extends Judgement {
  @Field(is.count, "The alert's `seenPosition`.") seenPosition!: number;
}

export const JournalLossReviewed = defineEvent<LossReview>({
  type: 'JournalLossReviewed',
  summary: 'An operator has dealt with a loss from the journal.',
  audience: 'confidential',
});

export const reviewJournalLoss = defineCommand({
  name: 'review-journal-loss',
  summary: 'Clear the alert about a loss from the journal, once what was lost has been dealt with',
  body: LossReview,
  decide(state, review) {
    const { seenPosition } = review;
    const cleared = clearAlert(state, `journal-loss:${seenPosition}`);
    if (cleared.length > 0) return [JournalLossReviewed(review), ...cleared];
    const detail = `No alert is open about a loss up to position ${seenPosition}.`;
    return reject('unknown-journal-loss', OWN_RULE, detail, { seenPosition });
  },
});

export const RETENTION_ALERT = 'journal-retention';

class Retention {
  @Optional(is.text(2000), 'Absent once the store keeps every event again.') problem?: string;
}

export const reportRetention = defineCommand({
  name: 'report-journal-retention',
  summary: 'Raise or clear the alert that the store is dropping events from the journal',
  body: Retention,
  internal: true,
  decide: (state, { problem: text }) =>
    text === undefined
      ? clearAlert(state, RETENTION_ALERT)
      : raiseAlert(state, { about: RETENTION_ALERT, kind: 'journal-truncated', text }),
});
