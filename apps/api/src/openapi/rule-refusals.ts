import { OWN_RULE } from '@seisan/kernel';

/** By code, the articles that a refusal can cite: none, if they are chosen as it runs. */
export type RuleRefusals = Readonly<Record<string, readonly string[]>>;

/** For the document's own description, so that each operation need not repeat it. */
export const ABOUT_RULE_REFUSALS =
  "A command's 422 response lists the codes that its rules can refuse it with, in its description and as " +
  '`x-refusals`. The list is found by reading the source, and commands share checks, so it may have codes and ' +
  'articles that the command never gives. A later release may add codes. Where no article is listed, it depends on ' +
  `the product or the case. ${OWN_RULE} marks a rule of Seisan's own. A command that takes rows reports a refused row ` +
  'in an event, and still answers 200.';

/** What a command's 422 response says besides what all such responses do. */
export function describeRuleRefusals(
  description: string,
  refusals: RuleRefusals,
): { description: string; 'x-refusals': object[] } {
  const entries = Object.entries(refusals);
  const lines = entries.map(([code, rules]) => `- \`${code}\` ${rules.join(', ')}`.trimEnd());
  return {
    description: lines.length > 0 ? `${description}\n\n${lines.join('\n')}` : 'No rule refuses this command.',
    'x-refusals': entries.map(([code, rules]) => ({ code, ...(rules.length > 0 && { rules }) })),
  };
}
