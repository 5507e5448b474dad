import type { Role } from '@seisan/kernel';
import { print } from '../terminal';

/** The approver is a second operator. */
export type Tokens = Readonly<Record<Role | 'approver', string>>;

const SHOWN = ['operator', 'approver', 'participant', 'auditor', 'regulator', 'market'] as const;

export function printWayIn(url: string, data: string, tokens: Tokens): void {
  print('\nEach link signs a role in to the console. The participant is ALPHA.');
  for (const role of SHOWN) print(`  ${role.padEnd(12)}${url}/#token=${tokens[role]}`);
  print(`\nWhat follows "token=" also works for the API, which is described at ${url}/docs`);
  print(`  curl -H 'Authorization: Bearer ${tokens.participant}' ${url}/v1/positions`);
  print(`\nThe ledger is in ${data}, and docs/guides has a tour for each role.`);
  print('Ctrl-C stops it.');
}
