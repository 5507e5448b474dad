import type { DomainEvent, Subject } from '@seisan/kernel';
import { defineEvent } from '../define';
import type { HouseState } from '../state';
import type { Alert } from './state';

/** What somebody must look into, besides an instruction or a call that has missed its deadline. */

const subjects = ({ about, participant }: Pick<Alert, 'about' | 'participant'>): Subject[] => [
  `alert:${about}`,
  ...(participant === undefined ? [] : [`participant:${participant}` as const]),
];

export const AlertRaised = defineEvent<Alert>({
  type: 'AlertRaised',
  summary: 'Something needs looking into.',
  subjects,
  evolve({ alerts }, alert) {
    alerts.set(alert.about, alert);
  },
});

export const AlertCleared = defineEvent<Pick<Alert, 'about' | 'kind' | 'participant'>>({
  type: 'AlertCleared',
  summary: 'The cause of an alert has gone.',
  subjects,
  evolve({ alerts }, { about }) {
    alerts.delete(about);
  },
});

/** Nothing, if the same alert is open already. */
export function raiseAlert({ alerts }: HouseState, alert: Alert): DomainEvent[] {
  return alerts.get(alert.about)?.text === alert.text ? [] : [AlertRaised(alert)];
}

/** Nothing, if no alert is open about that. */
export function clearAlert({ alerts }: HouseState, about: string): DomainEvent[] {
  const open = alerts.get(about);
  return open ? [AlertCleared({ about, kind: open.kind, participant: open.participant })] : [];
}
