import { type Context, type DomainEvent, type Figures, hasPassed, reject, Rejection } from '@seisan/kernel';
import type { Judgement } from '../../fields';
import { defineEvent } from '../define';
import { circulate } from '../notices';
import type { HouseState } from '../state';

export const EMERGENCY_POWERS = {
  'deadline-changed': 'SEC-80',
  'settlement-postponed': 'SEC-81(1)',
  'exercise-postponed': 'SEC-81(2)',
  'exercise-halted': 'SEC-81(2)',
  'exercise-resumed': 'SEC-81(2)',
  'new-terms': 'SEC-82',
  'delivery-changed': 'SEC-83-2',
} as const;
export type EmergencyPower = keyof typeof EMERGENCY_POWERS;

/** The decision. What it does to each instruction, call or series follows in events of their own. */
export const EmergencyDeclared = defineEvent<
  Judgement & { id: string; power: EmergencyPower; rule: string; terms: Figures }
>({
  type: 'EmergencyDeclared',
  summary: 'The clearing house used an emergency power.',
  audience: 'confidential',
  subjects: ({ id }) => [`emergency:${id}`],
});

export function allParticipants({ membership }: HouseState): string[] {
  return [...membership.participants.values()]
    .filter(({ status }) => status === 'active' || status === 'defaulted')
    .map(({ id }) => id);
}

/** Each article has the participants told first. */
export function declare(
  { position }: Context,
  power: EmergencyPower,
  { reason, reference, ...given }: Judgement,
  recipients: Iterable<string>,
  text: string,
): DomainEvent[] {
  const rule = EMERGENCY_POWERS[power];
  const terms: Figures = given;
  return [
    EmergencyDeclared({ id: `E-${position}`, power, rule, terms, reason, reference }),
    ...circulate(recipients, { kind: power, rule, text, figures: terms }),
  ];
}

export function refuseIfPassed(deadline: string, now: string): Rejection | undefined {
  if (!hasPassed(deadline, now)) return undefined;
  const detail = `Participants are told of a deadline beforehand, and ${deadline} has passed.`;
  return reject('deadline-has-passed', 'SEC-80', detail, { deadline, now });
}
