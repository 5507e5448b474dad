import { big, type Decimal, decimal, larger, sumOf } from '@seisan/kernel';
import type { Contributions } from '../funds/state';
import { participantNamed } from '../membership/members';
import type { ClearingState } from '../../state';
import { chargeKey, requirementBefore } from './sharing';

/** The funds that are neither sized afresh nor topped up until a default period ends. */
const HELD_FUNDS = ['jgb-otc', 'swaps'] as const;
type HeldFund = (typeof HELD_FUNDS)[number];

/** Yen, by fund: what a participant had to keep, on the day before the period, in each that the period holds. */
export function baseOf(state: ClearingState, participant: string): Map<HeldFund, Decimal> {
  const { period } = state.defaults;
  if (!period || period.toppedUp) return new Map();
  const bases = HELD_FUNDS.filter((fund) => period.waterfalls.includes(fund)).map(
    (fund) => [fund, requirementBefore(state, period.from, participant, fund)] as const,
  );
  return new Map(bases.filter(([, base]) => base !== '0'));
}

/** JGB-22-2: through a default period the requirement is that of the day before, less what losses have taken. */
export function heldThroughPeriod(
  state: ClearingState,
  participant: string,
  funds: Contributions,
): Contributions {
  const held = [...baseOf(state, participant)]
    .filter(([fund]) => funds[fund] !== undefined)
    .map(([fund, base]) => {
      const cases = [...state.defaults.cases.values()].filter(
        ({ periodFrom }) => periodFrom === state.defaults.period?.from,
      );
      const keys = participantNamed(state, participant).accounts.map((payer) =>
        chargeKey({ service: fund, tier: 'fund', payer }),
      );
      const drawn = sumOf(cases.flatMap(({ charges }) => keys.map((key) => charges.get(key)?.amount ?? 0)));
      return [fund, decimal(larger(big(base).minus(drawn), 0))] as const;
    });
  return { ...funds, ...Object.fromEntries(held) };
}
