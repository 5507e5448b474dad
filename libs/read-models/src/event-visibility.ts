import { CCP, RULEBOOK } from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import {
  type Decimal,
  definitionOf,
  Field,
  is,
  type IsoDate,
  Optional,
  type Role,
  ROLES,
  type Subject,
} from '@seisan/kernel';

class PostingItem {
  @Field(is.text(64)) book!: string;
  @Field(is.text(64), 'An account, a participant or `CCP`.') owner!: string;
  @Field(is.text(64), 'A currency or an instrument.') asset!: string;
  @Field(is.signedDecimal) amount!: Decimal;
}

class CallerItem {
  @Optional(is.text(96), "A token's id, or `system`.") id?: string;
  @Field(is.oneOf(ROLES)) role!: Role;
  @Optional(is.text(32)) participant?: string;
  @Optional(is.text(300), 'The name that the token was issued to.') user?: string;
}

export class EventItem {
  @Field(is.count) position!: number;
  @Field(is.text(64)) type!: string;
  @Field(is.count) version!: number;
  @Field(is.anyJson) data!: unknown;
  @Field(is.listOf(is.objectOf(PostingItem), 0, 10_000)) postings!: PostingItem[];
  @Optional(is.listOf(is.text(128), 0, 10_000), 'The streams that it is in.') subjects?: string[];
  @Field(is.text(64), 'The command that caused it.') command!: string;
  @Field(is.objectOf(CallerItem), 'Who sent that command.') caller!: CallerItem;
  @Optional(is.text(255)) idempotencyKey?: string;
  @Field(is.date) businessDate!: IsoDate;
  @Field(is.instant, "On the ledger's clock.") at!: string;
  @Field(is.instant, "On the host's clock.") recordedAt!: string;
}

/** Tests an account or participant id. */
export type Owns = (id: string) => boolean;

/** The account or participant that a subject names, if it names one. */
export function partyIn(subject: string): string | undefined {
  const isParty = subject.startsWith('account:') || subject.startsWith('participant:');
  return isParty ? subject.slice(subject.indexOf(':') + 1) : undefined;
}

/** The subjects that the event names itself. A refusal names none, and belongs to whoever was refused. */
export function namedSubjects(event: RecordedEvent): readonly Subject[] {
  const definition = definitionOf(RULEBOOK, event);
  if (definition.subjects) return definition.subjects(event.data);
  const { participant } = event.header.caller;
  return participant === undefined || event.postings ? [] : [`participant:${participant}`];
}

function namedParties(event: RecordedEvent): string[] {
  return namedSubjects(event).flatMap((subject) => partyIn(subject) ?? []);
}

function isPartyTo(event: RecordedEvent, owns: Owns): boolean {
  const posted = (event.postings ?? []).some(([, owner]) => owner !== CCP && owns(owner));
  return posted || namedParties(event).some(owns);
}

/** An agent's net instruction posts to its non-clearing participants' accounts, but its figures are not theirs. */
function dataFor(event: RecordedEvent, owns: Owns): unknown {
  const definition = definitionOf(RULEBOOK, event);
  if (definition.redact) return definition.redact(event.data, owns);
  const named = definition.audience === 'public' ? [] : namedParties(event);
  return named.length === 0 || named.some(owns) ? event.data : {};
}

/**
 * An event as a reader may see it: whole for an operator, auditor or regulator (`owns` is absent), and for a
 * participant only if it is public or its own, with nothing in it of anyone else's.
 */
export function present(event: RecordedEvent, owns: Owns | undefined): EventItem | undefined {
  const definition = definitionOf(RULEBOOK, event);
  if (owns && definition.audience !== 'public') {
    if (definition.audience === 'confidential' || !isPartyTo(event, owns)) return undefined;
  }
  const { caller, idempotency, businessDate, at, recordedAt } = event.header;
  const knowsCaller = !owns || (caller.participant !== undefined && owns(caller.participant));
  return {
    position: event.position,
    type: event.type,
    version: event.version,
    data: owns ? dataFor(event, owns) : event.data,
    postings: (event.postings ?? [])
      .filter(([, owner]) => !owns || owns(owner))
      .map(([book, owner, asset, amount]) => ({ book, owner, asset, amount })),
    command: event.command,
    caller: knowsCaller ? caller : { role: caller.role },
    idempotencyKey: knowsCaller ? idempotency?.key : undefined,
    businessDate,
    at,
    recordedAt,
  };
}
