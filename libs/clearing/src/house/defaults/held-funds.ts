import { big, type Decimal, decimal, larger, sumOf } from '@seisan/kernel';
import type { Contributions } from '../funds/state';
import { participantNamed } from '../membership/members';
import { type WaterfallName, WATERFALLS } from '../services';
import type { HouseState } from '../state';
import { requirementBefore } from './bearers';
import { periodOf } from './case';
import { chargedIn } from './charges';
import type { DefaultPeriod } from './state';

/** A fund that a default period holds still. */
export interface HeldFund {
  readonly name: WaterfallName;
  readonly period: DefaultPeriod;
  /** Yen: what the participant had to keep in it on the day before the period. */
  readonly base: Decimal;
}

export function heldFundsOf(state: HouseState, participant: string): HeldFund[] {
  return [...state.defaults.periods]
    .filter(([name]) => WATERFALLS[name].holdsFund)
    .map(([name, period]) => ({
      name,
      period,
      base: requirementBefore(state, period.from, participant, name),
    }))
    .filter(({ base }) => base !== '0');
}

/** JGB-22-2: through a default period the requirement is that of the day before, less what losses have taken. */
export function heldThroughPeriod(
  state: HouseState,
  participant: string,
  funds: Contributions,
): Contributions {
  const { accounts } = participantNamed(state, participant);
  const held = heldFundsOf(state, participant).flatMap(({ name, period, base }) => {
    const { fund } = WATERFALLS[name];
    if (period.toppedUp || funds[fund] === undefined) return [];
    const cases = [...state.defaults.cases.values()].filter((found) => periodOf(found, name) === period.from);
    const charged = chargedIn(cases, name);
    const drawn = sumOf(accounts.map((account) => charged('fund', account)));
    return [[fund, decimal(larger(big(base).minus(drawn), 0))] as const];
  });
  return { ...funds, ...Object.fromEntries(held) };
}
