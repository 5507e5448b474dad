import { type CommandDefinition, Field, isRejection, known } from '@seisan/kernel';
import { Judgement, recordId } from '../../fields';
import { definitionsFor, inOneUnit, type Stage } from '../define';
import type { HouseState } from '../state';
import { ApprovalDeclined, ApprovalGranted, findRequest, refuseUnlessSecondUser } from './requests';
import type { ApprovalRequest } from './state';
import { termsFor, waitingCommand } from './waiting-command';

class ApproveRequest {
  @Field(recordId, 'An id from /v1/approvals.')
  request!: string;
}

class DeclineRequest extends Judgement {
  @Field(recordId, 'An id from /v1/approvals.')
  request!: string;
}

type Commands<State> = ReadonlyMap<string, CommandDefinition<State>>;

/** It may run the long work of any of the commands, so it has the stages of them all. */
function stagesOfAll<State extends HouseState>(commands: Commands<State>): Stage<ApproveRequest, State>[] {
  return [...commands.values()].flatMap(({ name, stages = [] }) =>
    stages.map((stage): Stage<ApproveRequest, State> => ({
      name: `${name}/${stage.name}`,
      plan(state, context, { request }) {
        const granted = state.approvals.granted.get(name);
        if (granted?.id !== request) return inOneUnit(() => []);
        return stage.plan(state, { ...context, caller: granted.requestedBy }, granted.body);
      },
    })),
  );
}

function answersFor<State extends HouseState>(commands: Commands<State>): CommandDefinition<State>[] {
  const definitions = definitionsFor<State>();
  const commandOf = ({ command }: ApprovalRequest): CommandDefinition<State> =>
    known(commands.get(command), `the command ${command}`);

  const approveRequest = definitions.defineCommand({
    name: 'approve-request',
    summary: 'As a second user, give effect to a command that waits in /v1/approvals',
    body: ApproveRequest,
    recall(memos, state, { request: id }) {
      const request = state.approvals.waiting.get(id);
      return request && commandOf(request).recall?.(memos, state, request.body, request.requestedBy);
    },
    decide(state, { request: id }, context) {
      const request = findRequest(state, id);
      if (isRejection(request)) return request;
      const approvedBy = context.caller;
      const effects =
        refuseUnlessSecondUser(state, request, approvedBy) ??
        commandOf(request).decide(state, request.body, {
          ...context,
          caller: request.requestedBy,
          approvedBy,
        });
      return isRejection(effects) ? effects : [...effects, ApprovalGranted({ id, approvedBy })];
    },
    stages: stagesOfAll(commands),
  });

  const declineRequest = definitions.defineCommand({
    name: 'decline-request',
    summary: "Drop a command that waits in /v1/approvals, one's own or another's",
    body: DeclineRequest,
    decide(state, { request: id, ...grounds }) {
      const request = findRequest(state, id);
      if (isRejection(request)) return request;
      const besides = termsFor(commandOf(request)).declined?.(request.body, grounds) ?? [];
      return [...besides, ApprovalDeclined({ id, ...grounds })];
    },
  });

  return [approveRequest, declineRequest];
}

/** Makes each command that is marked `secondApproval` wait, and adds the two commands that answer a request. */
export function withSecondApproval<State extends HouseState>(commands: Commands<State>): Commands<State> {
  const marked = new Map([...commands].filter(([, command]) => command.secondApproval));
  const all = [...commands.values(), ...Array.from(marked.values(), waitingCommand), ...answersFor(marked)];
  return new Map(all.map((command) => [command.name, command]));
}
