import { Field, OWN_RULE, reject } from '@seisan/kernel';
import { Judgement, recordId } from '../../fields';
import { defineCommand, defineEvent } from '../define';
import { clearAlert } from '../notices/alerts';

class ExplainBreak extends Judgement {
  @Field(recordId, 'An id from /v1/reconciliations, which is also what its alert is about.')
  id!: string;
}

export const BreakExplained = defineEvent<ExplainBreak>({
  type: 'BreakExplained',
  summary: "A difference from a bank's or a depository's statement was explained.",
  audience: 'confidential',
  subjects: ({ id }) => [`reconciliation:${id}`],
});

/** An explanation moves nothing: a payment that the books lack is still to be confirmed. */
export const explainBreak = defineCommand({
  name: 'explain-break',
  summary: 'Say why a statement differs from the books, which clears its alert',
  body: ExplainBreak,
  decide(state, explanation) {
    const { id } = explanation;
    if (state.alerts.get(id)?.kind !== 'reconciliation-break')
      return reject('unknown-break', OWN_RULE, `${id} is not a break that awaits an explanation.`, { id });
    return [BreakExplained(explanation), ...clearAlert(state, id)];
  },
});
