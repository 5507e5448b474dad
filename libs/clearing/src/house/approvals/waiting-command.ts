import {
  type ApprovalTerms,
  type CommandDefinition,
  type Context,
  type Decision,
  isRejection,
  OWN_RULE,
  reject,
  SYSTEM,
  userOf,
} from '@seisan/kernel';
import { answersTo } from '../access/state';
import { inOneUnit } from '../define';
import { secondApproval } from '../parameters/controls';
import type { HouseState } from '../state';
import { ApprovalDeclined, ApprovalRequested, waitingFor } from './requests';

/** For each user, so that nobody can fill the list and keep out another's request. */
const MAX_WAITING = 200;

const USUAL_TERMS: ApprovalTerms<HouseState, object> = { isNeeded: (_state, _body, _caller, isOn) => isOn };

export function termsFor<State extends HouseState>({
  secondApproval: terms = true,
}: CommandDefinition<State>): ApprovalTerms<State, object> {
  return terms === true ? USUAL_TERMS : terms;
}

function request<State extends HouseState>(
  state: State,
  command: CommandDefinition<State>,
  body: object,
  { caller, position }: Context,
): Decision {
  const besides = termsFor(command).requested?.(state, body, caller) ?? [];
  if (isRejection(besides)) return besides;
  const same = waitingFor(state, command.name, body);
  if (same) {
    const detail = `The same ${command.name} is waiting as ${same.id}. A second user gives it effect with approve-request.`;
    return reject('already-awaiting-approval', OWN_RULE, detail, { request: same.id });
  }
  const own = [...state.approvals.waiting.values()].filter(
    ({ requestedBy }) => userOf(requestedBy) === userOf(caller),
  );
  if (own.length >= MAX_WAITING) {
    const detail = `A user can have ${MAX_WAITING} requests waiting for approval.`;
    return reject('too-many-requests-waiting', OWN_RULE, detail, { limit: MAX_WAITING });
  }
  const requester = { requestedBy: caller, answersTo: answersTo(state.access, caller) };
  return [ApprovalRequested({ id: `AP-${position}`, command: command.name, body, ...requester }), ...besides];
}

/**
 * A command as its first user meets it. It is decided at once, so that a refusal does not wait for the second user,
 * and is decided again on approval. A dry run goes on to show what the approval would do.
 */
export function waitingCommand<State extends HouseState>(
  command: CommandDefinition<State>,
): CommandDefinition<State> {
  const { name, shownToMarkets, stages } = command;
  return {
    ...command,
    shownToMarkets: shownToMarkets && [...shownToMarkets, ApprovalRequested.type],
    decide(state, body, context) {
      const { caller, dryRun } = context;
      const effects = command.decide(state, body, context);
      if (isRejection(effects)) return effects;
      if (
        caller.id === SYSTEM.id ||
        !termsFor(command).isNeeded(state, body, caller, secondApproval.in(state))
      ) {
        // It was asked for before the control was switched off, and must not be approved as well.
        const overtaken = waitingFor(state, name, body);
        const grounds = { reason: 'It was sent again, and needed no approval', reference: name };
        return overtaken ? [...effects, ApprovalDeclined({ id: overtaken.id, ...grounds })] : effects;
      }
      const requested = request(state, command, body, context);
      return dryRun && !isRejection(requested) ? [...requested, ...effects] : requested;
    },
    stages: stages?.map((stage) => ({
      ...stage,
      plan: (state, context, body) =>
        !context.dryRun && waitingFor(state, name, body)
          ? inOneUnit(() => [])
          : stage.plan(state, context, body),
    })),
  };
}
