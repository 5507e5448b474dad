import { type ClearingState, type Command, RULEBOOK } from '@seisan/clearing';
import type { Instruction } from '@seisan/engine';
import { type Caller, forbidden, isRejection, maySend, notFound, parseBody } from '@seisan/kernel';
import { FPML_COMMANDS } from './fpml';

/** The commands that have a route. */
export const COMMANDS: ReadonlyMap<string, Command> = new Map([
  ...[...RULEBOOK.commands].filter(([, command]) => !command.internal),
  ...FPML_COMMANDS.map(({ form }) => [form.name, form] as const),
]);

/** Stands in the journal for a name that a caller made up. */
const UNKNOWN = 'unknown';

/**
 * The checks at the door, in order: that the command exists, that the role may send it, and its body. The role is
 * checked here as well as by the guard, since each entry of a batch stands or falls alone.
 */
export function instructionFor(caller: Caller, name: string, given: unknown): Instruction<ClearingState> {
  const command = COMMANDS.get(name);
  if (!command) {
    return {
      name: UNKNOWN,
      refusal: notFound('unknown-command', `No command is named ${name.slice(0, 64)}.`),
    };
  }
  if (!maySend(caller.role, command)) {
    return { name, refusal: forbidden(`The ${caller.role} role may not send ${name}.`) };
  }
  const body = parseBody(command.body, given);
  if (isRejection(body)) return { name, refusal: body };
  const translation = FPML_COMMANDS.find(({ form }) => form === command);
  if (!translation) return { command, body };
  const translated = translation.translate(body);
  if (!isRejection(translated)) return instructionFor(caller, translation.command.name, translated);
  // It is refused as a rule would refuse it, so that one sent for another's account is forbidden first.
  return { command: { ...command, recall: undefined, decide: () => translated }, body };
}
