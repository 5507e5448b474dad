import { chunksOf, type DomainEvent, known, PREPARING, type StagePlan } from '@seisan/kernel';
import { planFor } from '../define';

/** Plans for stages too large to find, or to name, all their work at once. The writer breathes only between units. */

/** Work that records nothing, and only fills what would otherwise be worked out when it is first needed. */
export type Preparation = () => void;

/** Spreads a plan's groundwork over units of its own, in order. */
export function afterPreparing(preparations: readonly Preparation[], plan: StagePlan): StagePlan {
  const steps = new Map(
    preparations.map((step, place) => [PREPARING + String(place).padStart(9, '0'), step]),
  );
  return {
    units: [...steps.keys(), ...plan.units],
    run(unit) {
      const step = steps.get(unit);
      step?.();
      return step ? [] : plan.run(unit);
    },
  };
}

export interface Group {
  readonly name: string;
  /** In order. */
  readonly members: readonly string[];
  /** How many of them make one unit. Their events must fit in a commit together. */
  readonly perUnit?: number;
  /** It must not read what the events of another member change. */
  run(member: string): readonly DomainEvent[];
}

const MEMBERS_PER_UNIT = 100;

/**
 * As a unit for each `<group> <member>` would run, in far fewer units. So that it can resume, the stage's events
 * must either take every member that is done out of its group, or none.
 */
export function planInGroups(groups: readonly Group[]): StagePlan {
  return planFor(
    groups.flatMap((group) =>
      chunksOf(group.members, group.perUnit ?? MEMBERS_PER_UNIT).map((members) => ({ group, members })),
    ),
    ({ group, members }) => `${group.name} ${known(members.at(-1), 'a member')}`,
    ({ group, members }) => members.flatMap((member) => group.run(member)),
  );
}

/** For what the members of a group share: it is worked out as each group's turn comes, and then let go. */
export function forLatest<Key, Value>(find: (key: Key) => Value): (key: Key) => Value {
  let latest: { readonly key: Key; readonly value: Value } | undefined;
  return (key) => {
    if (!latest || latest.key !== key) latest = { key, value: find(key) };
    return latest.value;
  };
}
