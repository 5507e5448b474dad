import { Field, is, OWN_RULE, reject } from '@seisan/kernel';
import { Judgement } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { clearAlert } from './alerts';
import type { AlertKind } from './state';

/** These tell of something that has happened, so no later event would ever clear them. */
const REVIEWABLE: readonly AlertKind[] = ['signing-key-unendorsed', 'close-unit-set-aside'];

class ReviewAlert extends Judgement {
  @Field(is.text(200), "The alert's `about`.")
  about!: string;
}

export const AlertReviewed = defineEvent<ReviewAlert>({
  type: 'AlertReviewed',
  summary: 'An operator reviewed an alert.',
  audience: 'confidential',
  subjects: ({ about }) => [`alert:${about}`],
});

export const reviewAlert = defineCommand({
  name: 'review-alert',
  summary:
    'Clear the alert about an unendorsed signing key, or about work set aside, once it has been looked into',
  body: ReviewAlert,
  decide(state, review) {
    const { about } = review;
    const kind = state.alerts.get(about)?.kind;
    if (kind && REVIEWABLE.includes(kind)) return [AlertReviewed(review), ...clearAlert(state, about)];
    const detail = `No alert of the kind ${REVIEWABLE.join(' or ')} is open about that. Others clear with their cause.`;
    return reject('alert-not-reviewable', OWN_RULE, detail, { about });
  },
});
