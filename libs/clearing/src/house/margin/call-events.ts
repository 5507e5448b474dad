import { entryOf, known, type Subject } from '@seisan/kernel';
import { poolKey } from '../collateral/deposits';
import { defineEvent } from '../define';
import type { MarginCall } from './state';

type CallReference = Pick<MarginCall, 'id' | 'account'>;

/** In the earliest journals every call is for margin, and has neither of these. */
type Later = 'purpose' | 'requirement';
type RecordedCall = Omit<MarginCall, Later> & Partial<Pick<MarginCall, Later>>;

const subjects = ({ id, account }: CallReference): Subject[] => [`margin-call:${id}`, `account:${account}`];

export const MarginCalled = defineEvent<RecordedCall>({
  type: 'MarginCalled',
  summary: 'An account was called for more collateral.',
  subjects,
  evolve({ margin, day }, call) {
    const { account, purpose = 'margin' } = call;
    const { requirement = margin.requirements[purpose].get(account) ?? '0' } = call;
    entryOf(margin.calls, account, () => []).push({ ...call, purpose, requirement, overdue: false });

    if (margin.callsMade.date !== day.businessDate)
      margin.callsMade = { date: day.businessDate, counts: new Map() };
    const key = poolKey({ account, purpose });
    margin.callsMade.counts.set(key, (margin.callsMade.counts.get(key) ?? 0) + 1);
  },
});

interface CallEnding extends CallReference {
  /** `superseded`: it was still open when the requirement was next set. */
  readonly outcome: 'met' | 'superseded';
  /** The call that took its place, if the account was still short. */
  readonly replacedBy?: string;
}

export const MarginCallEnded = defineEvent<CallEnding>({
  type: 'MarginCallEnded',
  summary: 'A call was met, or a new requirement took its place.',
  subjects,
  evolve({ margin }, { id, account }) {
    const left = margin.calls.get(account)?.filter((call) => call.id !== id) ?? [];
    if (left.length === 0) margin.calls.delete(account);
    else margin.calls.set(account, left);
  },
});

export const MarginCallOverdue = defineEvent<RecordedCall>({
  type: 'MarginCallOverdue',
  summary: 'A call was not met by its deadline.',
  subjects,
  evolve({ margin }, { id, account }) {
    known(
      margin.calls.get(account)?.find((call) => call.id === id),
      'an open call',
    ).overdue = true;
  },
});
