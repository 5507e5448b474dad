import {
  at,
  entryOf,
  hasPassed,
  is,
  isRejection,
  reject,
  type Rejection,
  type TokyoTime,
} from '@seisan/kernel';
import { finalPriceToday } from '../../../house/market-data/prices';
import { defineParameter } from '../../../house/parameters/parameter';
import { defineCommand, defineEvent, type WithListed } from '../define';
import { findPosition, PositionRequest } from '../position-request';
import { freeLots } from '../positions';
import { expiresToday, finalDayOf, intrinsicValue, productOf } from '../series';
import type { Declarations } from '../state';
import { isOption, type OptionSeries } from '../terms';
import { findShare } from './shares';

const RULE = 'SEC-73-28';

const exerciseCutOff = defineParameter({
  name: 'exercise-cut-off',
  summary: 'The time on the exercise day by which an exercise or a waiver must be declared',
  rule: RULE,
  source: 'seisan',
  type: is.timeOfDay,
  initial: '16:15',
});

function declarationsOf({ listed }: WithListed, { account, instrument }: PositionRequest): Declarations {
  const byAccount = entryOf(listed.declarations, instrument, () => new Map<string, Declarations>());
  return entryOf(byAccount, account, () => ({ exercised: 0, waived: 0 }));
}

export const ExerciseDeclared = defineEvent<PositionRequest>({
  type: 'ExerciseDeclared',
  summary: 'A holder declared that it exercises options.',
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
  evolve(state, declaration) {
    declarationsOf(state, declaration).exercised += declaration.quantity;
  },
});

export const ExerciseWaived = defineEvent<PositionRequest>({
  type: 'ExerciseWaived',
  summary: 'A holder declared that options are not to be exercised.',
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
  evolve(state, declaration) {
    declarationsOf(state, declaration).waived += declaration.quantity;
  },
});

/** The series, if the account can still declare for that many lots of it. */
function findDeclarable(
  state: WithListed,
  request: PositionRequest,
  now: TokyoTime,
  intent: 'exercise' | 'waiver',
): OptionSeries | Rejection {
  const position = findPosition(state, request);
  if (isRejection(position)) return position;
  const { series } = position;
  const { instrument, quantity } = request;
  if (!isOption(series))
    return reject('not-an-option', RULE, `${instrument} is not an option.`, { instrument });

  const { american, exerciseRule: rule = RULE } = productOf(series);
  if (!expiresToday(state, series) && !(american && intent === 'exercise')) {
    const exerciseDay = finalDayOf(state, series);
    const detail = `A declaration of ${intent} for ${instrument} is made on ${exerciseDay} only.`;
    return reject('not-the-exercise-day', rule, detail, { exerciseDay });
  }
  const deadline = at(state.day.businessDate, exerciseCutOff.in(state));
  if (hasPassed(deadline, now)) {
    return reject('exercise-cut-off-passed', rule, `Declarations were due by ${deadline}.`, {
      deadline,
      now,
    });
  }
  const undeclared = freeLots(state, position, 'buy');
  if (quantity > undeclared) {
    const detail = `${request.account} has ${undeclared} long lots not yet exercised or waived.`;
    return reject('declaration-exceeds-position', rule, detail, { quantity, undeclared });
  }
  return series;
}

/** An option that gives futures or shares may be exercised at any price; one that gives cash, only at a profit. */
function refuseUnlessExercisable(state: WithListed, series: OptionSeries): Rejection | undefined {
  const { settlesIn } = productOf(series);
  if (settlesIn === 'futures') return undefined;
  if (settlesIn === 'shares') {
    const share = findShare(state, series);
    return isRejection(share) ? share : undefined;
  }
  const { underlying, strike } = series;
  const finalPrice = finalPriceToday(state, underlying);
  if (finalPrice === undefined) {
    return reject('final-price-missing', RULE, `Today's final price of ${underlying} is not in yet.`, {
      underlying,
    });
  }
  // SEC-73-28(3): at the money is not in the money.
  if (intrinsicValue(series, finalPrice).gt(0)) return undefined;
  const detail = 'An option that settles in cash cannot be exercised unless it is in the money.';
  return reject('option-not-in-the-money', RULE, detail, { strike, finalPrice });
}

export const exerciseOption = defineCommand({
  name: 'exercise-option',
  summary: "Declare an exercise, which is assigned and settled at the day's close",
  body: PositionRequest,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, request, { now }) {
    const series = findDeclarable(state, request, now, 'exercise');
    if (isRejection(series)) return series;
    const { instrument } = series;
    if (state.listed.halted.has(instrument)) {
      return reject('exercise-halted', 'SEC-81', `Exercise of ${instrument} is halted.`, { instrument });
    }
    return refuseUnlessExercisable(state, series) ?? [ExerciseDeclared(request)];
  },
});

export const waiveExercise = defineCommand({
  name: 'waive-exercise',
  summary: 'Declare that lots are not to be exercised, even if in the money',
  body: PositionRequest,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, request, { now }) {
    const series = findDeclarable(state, request, now, 'waiver');
    return isRejection(series) ? series : [ExerciseWaived(request)];
  },
});
