import {
  compareText,
  entryOf,
  Field,
  is,
  type IsoDate,
  isRejection,
  OWN_RULE,
  parseValue,
  reject,
} from '@seisan/kernel';
import { Judgement } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { clearAlert } from '../notices/alerts';
import { controlAlert } from './controls';
import { PARAMETERS } from './parameter';

class AmendParameter extends Judgement {
  @Field(is.text(64), 'A name from /v1/parameters.')
  parameter!: string;

  @Field(is.anyJson, 'The whole new value, in the form that /v1/parameters shows.')
  value!: unknown;

  @Field(is.date, 'The first business day on which it applies: the open one, or a later one.')
  effectiveDate!: IsoDate;
}

export const ParameterAmended = defineEvent<AmendParameter>({
  type: 'ParameterAmended',
  summary: 'A parameter was given a new value from a date.',
  audience: 'public',
  subjects: ({ parameter }) => [`parameter:${parameter}`],
  evolve(state, { parameter, effectiveDate, value }) {
    const amendments = entryOf(state.amendments, parameter, () => []);
    amendments.push({ effectiveDate, value });
    amendments.sort((a, b) => compareText(a.effectiveDate, b.effectiveDate));
  },
});

export const amendParameter = defineCommand({
  name: 'amend-parameter',
  summary: 'Change a rule parameter from a date',
  body: AmendParameter,
  secondApproval: true,
  decide(state, { parameter, value, effectiveDate, reason, reference }) {
    const definition = PARAMETERS.get(parameter);
    if (!definition) {
      return reject('unknown-parameter', OWN_RULE, `No parameter is named ${parameter}.`, { parameter });
    }
    const checked = parseValue(definition.type, value, 'value');
    if (isRejection(checked)) return checked;

    const { businessDate } = state.day;
    if (effectiveDate < businessDate) {
      const detail = 'An amendment cannot reach back into a day that has closed.';
      return reject('retroactive-amendment', OWN_RULE, detail, { effectiveDate, businessDate });
    }
    return [
      ParameterAmended({ parameter, value: checked, effectiveDate, reason, reference }),
      ...clearAlert(state, controlAlert(parameter)),
    ];
  },
});
