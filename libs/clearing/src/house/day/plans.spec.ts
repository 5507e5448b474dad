import { NothingChanged, type StagePlan } from '@seisan/kernel';
import { afterPreparing, planInGroups } from './plans';

/** As the engine runs a plan, from after one unit if it is resumed. */
const run = (plan: StagePlan, after = '') =>
  [...plan.units]
    .sort()
    .filter((unit) => unit > after)
    .map((unit) => ({ unit, done: plan.run(unit).map(({ data }) => data) }));

const event = (name: string) => [{ ...NothingChanged({}), data: name }];

describe('plans for large stages', () => {
  const groupsOf = (members: Record<string, string[]>) =>
    planInGroups(
      Object.entries(members).map(([name, own]) => ({
        name,
        members: own,
        perUnit: 2,
        run: (member: string) => event(`${name} ${member}`),
      })),
    );

  it('goes through groups in the order that a unit for each member would', () => {
    expect(run(groupsOf({ 'A-1': ['X'], A: ['P', 'Q', 'R'], B: [] }))).toEqual([
      { unit: 'A Q', done: ['A P', 'A Q'] },
      { unit: 'A R', done: ['A R'] },
      { unit: 'A-1 X', done: ['A-1 X'] },
    ]);
  });

  it.each([
    ['stay', ['P', 'Q', 'R', 'S', 'T']],
    ['leave', ['R', 'S', 'T']],
  ])('resumes with the rest, when members that are done %s', (_, members) => {
    expect(run(groupsOf({ A: members }), 'A Q').flatMap(({ done }) => done)).toEqual(['A R', 'A S', 'A T']);
  });

  it('prepares in order, before any unit, and records nothing for it', () => {
    const taken: number[] = [];
    const steps = Array.from({ length: 11 }, (_, step) => () => taken.push(step));
    const units = run(afterPreparing(steps, { units: ['0-H'], run: () => event(taken.join()) }));
    expect(units.flatMap(({ done }) => done)).toEqual(['0,1,2,3,4,5,6,7,8,9,10']);
  });
});
