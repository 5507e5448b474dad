import { reject, type Subject } from '@seisan/kernel';
import { allParticipants, declare } from '../../../house/emergencies/declaration';
import { defineCommand, defineEvent, type WithListed } from '../define';
import type { Series } from '../terms';
import { OptionScope, optionsIn, planInChunks } from './option-scope';

interface Options {
  readonly instruments: readonly string[];
}

const subjects = ({ instruments }: Options): Subject[] =>
  instruments.map((each) => `instrument:${each}` as const);

export const ExerciseHalted = defineEvent<Options>({
  type: 'ExerciseHalted',
  summary: 'An emergency stopped declarations of exercise.',
  audience: 'public',
  subjects,
  evolve({ listed }, { instruments }) {
    for (const instrument of instruments) listed.halted.add(instrument);
  },
});

export const ExerciseResumed = defineEvent<Options>({
  type: 'ExerciseResumed',
  summary: 'Declarations of exercise are taken again.',
  audience: 'public',
  subjects,
  evolve({ listed }, { instruments }) {
    for (const instrument of instruments) listed.halted.delete(instrument);
  },
});

function optionsRunning(state: WithListed, scope: OptionScope): Series[] {
  return optionsIn(state, scope).filter(({ instrument }) => !state.listed.halted.has(instrument));
}

function optionsHalted(state: WithListed, scope: OptionScope): Series[] {
  return optionsIn(state, scope).filter(({ instrument }) => state.listed.halted.has(instrument));
}

function describe({ instrument, underlying }: OptionScope): string {
  return instrument ?? (underlying === undefined ? 'all options' : `the options on ${underlying}`);
}

export const haltExercise = defineCommand({
  name: 'halt-exercise',
  summary: 'In an outage, take no more declarations of exercise until it is resumed (SEC-81)',
  body: OptionScope,
  decide(state, scope, context) {
    if (optionsRunning(state, scope).length === 0) {
      return reject(
        'nothing-to-halt',
        'SEC-81',
        'No such option is listed, or its exercise is halted already.',
      );
    }
    const text = `Exercise of ${describe(scope)} is halted. Declarations already made stand.`;
    return declare(context, 'exercise-halted', scope, allParticipants(state), text);
  },
  stages: [
    {
      name: 'halt-exercise',
      plan: (state, _context, scope) =>
        planInChunks(optionsRunning(state, scope), (instruments) => ExerciseHalted({ instruments })),
    },
  ],
});

export const resumeExercise = defineCommand({
  name: 'resume-exercise',
  summary: 'Take declarations of exercise again after a halt (SEC-81)',
  body: OptionScope,
  decide(state, scope, context) {
    if (optionsHalted(state, scope).length === 0) {
      return reject('exercise-not-halted', 'SEC-81', 'No such option is halted.');
    }
    const text = `Exercise of ${describe(scope)} is resumed.`;
    return declare(context, 'exercise-resumed', scope, allParticipants(state), text);
  },
  stages: [
    {
      name: 'resume-exercise',
      plan: (state, _context, scope) =>
        planInChunks(optionsHalted(state, scope), (instruments) => ExerciseResumed({ instruments })),
    },
  ],
});
