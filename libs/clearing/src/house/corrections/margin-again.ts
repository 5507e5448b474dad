import { big, type Decimal, type DomainEvent, type StagePlan, type TokyoTime } from '@seisan/kernel';
import { collateralBook } from '../books/chart';
import { REVALUATION } from '../collateral/revaluation';
import { inOneUnit, type Stage } from '../define';
import { MarginAssessed } from '../margin/assess-margin';
import { callForMore, openCallsOf, renewCall, requirementOf } from '../margin/margin-calls';
import { MarginRun } from '../margin/margin-run';
import type { HouseState } from '../state';
import { settleDifferences } from './revise-payments';

function holdsAny({ balances }: HouseState, account: string, assets: ReadonlySet<string>): boolean {
  for (const [book, owners] of balances) {
    if (book.startsWith(collateralBook(''))) continue;
    for (const asset of owners.get(account)?.keys() ?? []) if (assets.has(asset)) return true;
  }
  return false;
}

/** A call that still stands, for less, keeps its deadline. */
function callsAt(state: HouseState, account: string, requirement: Decimal): DomainEvent[] {
  if (big(requirement).gt(requirementOf(state, account)))
    return callForMore(state, account, 'margin', requirement);
  const [deadline] = openCallsOf(state, account, 'margin')
    .map((call) => call.deadline)
    .sort();
  return renewCall(state, account, 'margin', requirement, { deadline });
}

/** Unlike an intraday run it lowers as well as raises, since what stood was worked out from the mistake. */
function marginAgain(state: HouseState, assets: ReadonlySet<string>, now: TokyoTime): StagePlan {
  if (assets.size === 0) return inOneUnit(() => []);
  const run = new MarginRun(state, 'intraday');
  return run.plan((account) => {
    if (!holdsAny(state, account, assets) || run.refuseIfUnpriced([account])) return [];
    const assessment = run.assess(account);
    if (assessment.requirement === requirementOf(state, account)) return [];
    return [
      MarginAssessed({ ...assessment, intraday: now }),
      ...callsAt(state, account, assessment.requirement),
    ];
  });
}

/** What follows the restatements of a price or of terms. Whoever holds one of the assets is margined again. */
export function afterRestating<State extends HouseState, Body>(
  assetsOf: (state: State, body: Body) => readonly string[],
): Stage<Body, State>[] {
  const margining: Stage<Body, State> = {
    name: 'margin-after-correction',
    plan: (state, { now }, body) => marginAgain(state, new Set(assetsOf(state, body)), now),
  };
  return [settleDifferences, ...REVALUATION, margining];
}
