import { Field, is, type IsoDate } from '@seisan/kernel';
import { Judgement } from '../../../fields';
import { refuseUnlessOpenDay } from '../../../house/day/business-days';
import { defineCommand, defineEvent } from '../define';
import { type Kind, KINDS, PRODUCTS } from '../products';

class SuspendAutomaticExercise extends Judgement {
  @Field(is.oneOf(KINDS.filter((kind) => PRODUCTS[kind].style === 'option')))
  kind!: Kind;

  @Field(is.date, 'The open business day.')
  date!: IsoDate;
}

export const AutomaticExerciseSuspended = defineEvent<SuspendAutomaticExercise>({
  type: 'AutomaticExerciseSuspended',
  summary: 'Options of a kind are not exercised on a day unless declared.',
  audience: 'public',
  evolve({ listed }, { kind, date }) {
    listed.manualExercise.set(kind, date);
  },
});

export const suspendAutomaticExercise = defineCommand({
  name: 'suspend-automatic-exercise',
  summary:
    "After an outage, exercise only what is declared among today's expiring options (SEC-73-4(4), 73-18(4))",
  body: SuspendAutomaticExercise,
  decide: (state, body) => refuseUnlessOpenDay(state, body.date) ?? [AutomaticExerciseSuspended(body)],
});
