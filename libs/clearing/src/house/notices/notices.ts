import type { DomainEvent, Figures, Subject } from '@seisan/kernel';
import { defineEvent } from '../define';

export interface Notice {
  /** The one participant told. */
  readonly to: string;
  /** Stable, like a rejection's code. */
  readonly kind: string;
  readonly rule: string;
  readonly text: string;
  readonly figures?: Figures;
}

export type Message = Omit<Notice, 'to'>;

export const NoticeGiven = defineEvent<Notice>({
  type: 'NoticeGiven',
  summary: 'A participant was given a notice.',
  subjects: ({ to }) => [`participant:${to}`],
});

/** Where an article says that the clearing house "shall notify". */
export function notify(recipients: Iterable<string>, notice: Message): DomainEvent[] {
  return Array.from(recipients, (to) => NoticeGiven({ to, ...notice }));
}

export const NoticeCirculated = defineEvent<Message & { readonly to: readonly string[] }>({
  type: 'NoticeCirculated',
  summary: 'Several participants were given one notice.',
  subjects: ({ to }) => to.map((participant): Subject => `participant:${participant}`),
  redact: (notice, owns) => ({ ...notice, to: notice.to.filter(owns) }),
});

/** One notice to many, in one event that stays small however many they are. None learns who the others are. */
export function circulate(recipients: Iterable<string>, notice: Message): DomainEvent[] {
  const to = [...new Set(recipients)];
  return to.length > 0 ? [NoticeCirculated({ to, ...notice })] : [];
}

/** To the operators of the designated markets, who hold tokens of the market role. */
export const MarketsNotified = defineEvent<Message>({
  type: 'MarketsNotified',
  summary: 'The markets were given a notice.',
  audience: 'confidential',
  subjects: () => [],
});
