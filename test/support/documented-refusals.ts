import { REFUSED_BY_RULE, type RejectionData } from '@seisan/kernel';
import { COMMAND_REFUSALS } from '../../apps/api/src/openapi/command-refusals.generated';

/** Holds the OpenAPI document's list of a command's refusals to one that a rule has really given. */
export function expectToBeDocumented(command: string, { status, code, rule = '' }: RejectionData) {
  if (status !== REFUSED_BY_RULE) return;
  const rules = COMMAND_REFUSALS[command]?.[code];
  if (rules && (rules.length === 0 || rules.includes(rule))) return;
  throw new Error(
    `The API does not list ${code} (${rule}) among the refusals of ${command}. Run npm run refusals.`,
  );
}
