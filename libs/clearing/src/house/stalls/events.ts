import type { Subject } from '@seisan/kernel';
import { Judgement } from '../../fields';
import { defineEvent } from '../define';
import type { StallsState } from './state';

type Stalled = NonNullable<StallsState['stalled']>;

const subjects = ({ id }: { readonly id: string }): Subject[] => [`work:${id}`];

export const WorkStalled = defineEvent<Stalled>({
  type: 'WorkStalled',
  summary: 'A rule failed in long work, which now waits for an operator.',
  audience: 'confidential',
  subjects,
  evolve({ stalls }, stalled) {
    stalls.stalled = stalled;
  },
});

export const WorkSetAside = defineEvent<
  Judgement & StallsState['setAside'][number] & { readonly id: string }
>({
  type: 'WorkSetAside',
  summary: 'An operator chose to skip the unit at which a close, or other long work, had failed.',
  audience: 'confidential',
  subjects,
  evolve({ stalls }, { date, stage, unit }) {
    stalls.setAside = [...stalls.setAside.filter((each) => each.date === date), { date, stage, unit }];
  },
});

/** The rest of the work follows it, in the same command. */
export const WorkResumed = defineEvent<Pick<Stalled, 'id' | 'work'>>({
  type: 'WorkResumed',
  summary: 'Long work that had stalled goes on.',
  audience: 'confidential',
  subjects,
  evolve({ stalls }) {
    delete stalls.stalled;
  },
});
