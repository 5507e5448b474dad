import { big, type Decimal, decimal, larger, sumOf } from '@seisan/kernel';
import type { Contributions } from '../funds/state';
import { participantNamed } from '../membership/members';
import { WATERFALL_NAMES, WATERFALL_OF, type WaterfallName, WATERFALLS } from '../services';
import type { HouseState } from '../state';
import { requirementBefore } from './sharing';

/** Yen, by waterfall: what a participant had to keep, on the day before the period, in each fund that the period holds. */
export function baseOf(state: HouseState, participant: string): Map<WaterfallName, Decimal> {
  const { period } = state.defaults;
  if (!period || period.toppedUp) return new Map();
  const bases = WATERFALL_NAMES.filter(
    (name) => WATERFALLS[name].holdsFund && period.waterfalls.includes(name),
  ).map((name) => [name, requirementBefore(state, period.from, participant, name)] as const);
  return new Map(bases.filter(([, base]) => base !== '0'));
}

/** JGB-22-2: through a default period the requirement is that of the day before, less what losses have taken. */
export function heldThroughPeriod(
  state: HouseState,
  participant: string,
  funds: Contributions,
): Contributions {
  const charges = [...state.defaults.cases.values()]
    .filter(({ periodFrom }) => periodFrom === state.defaults.period?.from)
    .flatMap((each) => [...each.charges.values()]);
  const { accounts } = participantNamed(state, participant);
  const held = [...baseOf(state, participant)].flatMap(([name, base]) => {
    const { fund } = WATERFALLS[name];
    if (funds[fund] === undefined) return [];
    const drawn = charges
      .filter(
        ({ service, tier, payer }) =>
          WATERFALL_OF[service] === name && tier === 'fund' && accounts.includes(payer),
      )
      .map(({ amount }) => amount);
    return [[fund, decimal(larger(big(base).minus(sumOf(drawn)), 0))] as const];
  });
  return { ...funds, ...Object.fromEntries(held) };
}
