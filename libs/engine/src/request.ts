import { type CommitHeader, eventsOf, type OpenedCommit, type RecordedEvent, sha256 } from '@seisan/journal';
import {
  type Caller,
  chunksOf,
  type CommandDefinition,
  CommandRejected,
  isEvent,
  type Rejection,
  type RejectionData,
} from '@seisan/kernel';

/** A command that is ready to be decided, or an entry of a batch that was refused at the door. */
export type Instruction<State> =
  | { readonly command: CommandDefinition<State>; readonly body: object }
  | { readonly name: string; readonly refusal: Rejection };

export interface Request<State> {
  readonly caller: Caller;
  /** Absent for the ledger's own commands, which nobody sends twice. */
  readonly idempotencyKey?: string;
  readonly instructions: readonly Instruction<State>[];
  /** A batch journals every refusal, so that it can give each entry's first result again. */
  readonly batch?: boolean;
  readonly dryRun?: boolean;
  /** The only types of event that are wanted in the answer. */
  readonly only?: readonly string[];
}

/** What came of one command. */
export interface Outcome {
  /** Of its last event. */
  readonly position: number;
  readonly rejection?: RejectionData;
}

export interface Answer {
  readonly position: number;
  readonly outcomes: readonly Outcome[];
  /** As many of the events as an answer holds. A batch gets none but those that `only` names. */
  readonly events: readonly RecordedEvent[];
  /** There were more. */
  readonly truncated: boolean;
}

const USUAL_ANSWER_EVENTS = 1000;

/** For a caller that names the types it wants. Each row of the longest command may be refused in an event of its own. */
export const MAX_ANSWER_EVENTS = 2000;

/** Of the JSON of `[true, content]`, in parts, since one long string is slow to make. */
function hashOfBatch(content: readonly unknown[]): string {
  const parts = chunksOf(content, 250).map(
    (chunk, place) => (place ? ',' : '') + JSON.stringify(chunk).slice(1, -1),
  );
  return sha256('[true,[', ...parts, ']]');
}

export function idempotencyOf<State>(request: Request<State>): CommitHeader['idempotency'] {
  if (request.idempotencyKey === undefined) return undefined;
  const content = request.instructions.map((instruction) =>
    'refusal' in instruction
      ? [instruction.name, instruction.refusal.data]
      : [instruction.command.name, instruction.body],
  );
  const requestHash = request.batch ? hashOfBatch(content) : sha256(JSON.stringify([false, content]));
  return { key: request.idempotencyKey, requestHash };
}

const lineOf = (type: string): string => `{"type":"${type}"`;
const REJECTION_LINE = lineOf(CommandRejected.type);

/** Builds the answer from the request's commits alone, so that a repeat gets just what the first got. */
export class AnswerBuilder {
  private readonly outcomes: Outcome[] = [];
  private readonly events: RecordedEvent[] = [];
  private position: number | undefined;
  private truncated = false;
  /** How the lines of the events that are wanted begin. */
  private readonly wanted: readonly string[];
  private readonly limit: number;

  constructor({ batch, only }: Pick<Request<unknown>, 'batch' | 'only'>) {
    this.wanted = only?.map(lineOf) ?? (batch ? [] : ['']);
    this.limit = only ? MAX_ANSWER_EVENTS : USUAL_ANSWER_EVENTS;
  }

  get commandsAnswered(): number {
    return this.outcomes.length;
  }

  add(commit: OpenedCommit): void {
    const { header, lines } = commit;
    let position = header.first - 1;
    header.commands.forEach(([, count], index) => {
      position += count;
      const last = position;
      const rejected = lines[last - header.first]?.startsWith(REJECTION_LINE);
      const [event] = rejected ? eventsOf(commit, (wanted) => wanted === last) : [];
      this.outcomes[header.offset + index] =
        event && isEvent(event, CommandRejected) ? { position, rejection: event.data } : { position };
    });
    this.position = position;
    const { wanted } = this;
    if (wanted.length === 0 || this.truncated) return;
    const isWanted = (at: number): boolean =>
      wanted.some((start) => lines[at - header.first]?.startsWith(start));
    for (const event of eventsOf(commit, isWanted)) {
      this.truncated = this.events.length === this.limit;
      if (this.truncated) return;
      this.events.push(event);
    }
  }

  /** `journalEnd` stands as the position of a request that journalled nothing. */
  build(journalEnd: number): Answer {
    const { position = journalEnd, outcomes, events, truncated } = this;
    return { position, outcomes, events, truncated };
  }
}

export type Reply = Answer | Rejection;
