import { type Decimal, decimal, entryOf, proRata, sumOf } from '@seisan/kernel';
import { MarginRun } from '../margin/margin-run';
import type { Assessor } from '../margin/margin-service';
import { type Fund, isQualificationFund, type Service } from '../services';
import type { HouseState } from '../state';
import type { StressedAccount } from './cover';
import { isBehind, marginUnder } from './members';

/** An account in the services that a fund stands behind. */
export type Exposures = (account: string) => Pick<StressedAccount, 'margin' | 'losses'>;

/** COM-23's method: the part of a joint margin that is one service's goes by what each would need alone. */
function marginPart(
  margin: Decimal,
  alone: ReadonlyMap<Service, Assessor>,
  service: Service,
  account: string,
): Decimal {
  const needs = new Map(
    Array.from(alone, ([each, assessor]) => [each, assessor.marginOf(account, [])?.requirement ?? '0']),
  );
  return sumOf(needs.values()).eq(0) ? '0' : decimal(proRata(margin, needs).get(service) ?? 0);
}

/** Each account is worked out once. */
export function exposuresUnder(state: HouseState, run: MarginRun, fund: Fund): Exposures {
  const behind = [...run.assessors].filter(([margined]) => isBehind(fund, margined));
  const [joint] = behind.find(([{ services }]) => isQualificationFund(fund) && services.length > 1) ?? [];
  const alone = new Map(joint?.services.map((service) => [service, joint.assessor(state, run, service)]));
  const own = isQualificationFund(fund) && alone.get(fund);
  const assessors = own ? [own] : behind.map(([, assessor]) => assessor);
  const found = new Map<string, ReturnType<Exposures>>();
  return (account) =>
    entryOf(found, account, () => {
      const margin = marginUnder(state, fund, account);
      const byService = assessors.map((assessor) => assessor.stressLossesOf(account));
      return {
        margin: own && margin !== '0' ? marginPart(margin, alone, fund, account) : margin,
        losses: state.margin.stressScenarios.map((_, place) =>
          byService.reduce((sum, losses) => sum + (losses[place] ?? 0), 0),
        ),
      };
    });
}
