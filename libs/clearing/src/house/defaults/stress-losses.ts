import { big, roundHalfUp } from '@seisan/kernel';
import type Big from 'big.js';
import { MarginRun } from '../margin/margin-run';
import type { StressScenario } from '../margin/model/stress';
import type { HouseState } from '../state';
import type { FurtherLoss } from './forecast';

/** Whole yen: what closing out each account in each service would cost under a scenario, by the margin models. */
export function stressLosses(ledger: HouseState, scenario: StressScenario): FurtherLoss[] {
  const state = { ...ledger, margin: { ...ledger.margin, stressScenarios: [scenario] } };
  const run = new MarginRun(state, 'what-if');
  return [...run.assessors].flatMap(([margined, assessor]) => {
    const { services } = margined;
    const assessors = services.map(
      (service) =>
        [service, services.length > 1 ? margined.assessor(state, run, service) : assessor] as const,
    );
    return [...new Set(margined.accountsIn(state))].flatMap((account) =>
      assessors.map(([service, its]) => {
        const [stressed = 0] = its.stressLossesOf(account);
        return {
          account,
          service,
          loss: roundHalfUp(big(stressed).plus(its.unmarkedLossOf?.(account) ?? 0)),
        };
      }),
    );
  });
}
