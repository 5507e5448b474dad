import type { DomainEvent, TokyoTime } from '@seisan/kernel';
import { defineEvent, type Stage } from '../define';
import type { HouseState } from '../state';
import { keepRequirement, renewCall } from './margin-calls';
import { type Assessment, MarginRun } from './margin-run';

type Breakdown = 'addOn' | 'gaps' | 'services';

/** The earliest journals have no breakdown. */
export type RecordedAssessment = Omit<Assessment, Breakdown> &
  Partial<Pick<Assessment, Breakdown>> & {
    /** When it was run, if not at the close. */
    readonly intraday?: TokyoTime;
  };

export const MarginAssessed = defineEvent<RecordedAssessment>({
  type: 'MarginAssessed',
  summary: "An account's margin requirement was worked out.",
  subjects: ({ account }) => [`account:${account}`],
  evolve(state, { account, requirement, services = [] }) {
    keepRequirement(state, account, 'margin', requirement);
    const { byService } = state.margin;
    if (requirement === '0') byService.delete(account);
    else byService.set(account, new Map(services.map((each) => [each.service, each.requirement])));
  },
});

/** Records an account's margin, whether it has risen or fallen, and calls for any shortfall. */
function reassess(state: HouseState, run: MarginRun, account: string): DomainEvent[] {
  const assessment = run.assess(account);
  return [MarginAssessed(assessment), ...renewCall(state, account, 'margin', assessment.requirement)];
}

export const assessMargin: Stage = {
  name: 'assess-margin',
  plan(state) {
    const run = new MarginRun(state, 'close');
    return run.plan((account) => reassess(state, run, account));
  },
};
