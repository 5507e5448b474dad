import { MAX_COMMIT_BYTES, type Progress } from '@seisan/journal';
import {
  type Caller,
  type CommandDefinition,
  CommandRejected,
  type Context,
  dateOf,
  type Decision,
  definitionOf,
  type DomainEvent,
  evolve,
  forbidden,
  internalError,
  invariant,
  isRejection,
  type Log,
  NothingChanged,
  REFUSED_BY_RULE,
  Rejection,
  type Rulebook,
  type TokyoTime,
  unbalancedAsset,
} from '@seisan/kernel';
import { type CommitCutter, HEADER_BYTES, type Piece } from './commit-cutter';
import type { Reading } from './ledger-clock';
import type { Instruction } from './request';
import type { WriterIndex } from './writer-index';

export interface Workbench<State> {
  readonly rulebook: Rulebook<State>;
  readonly state: State;
  readonly index: WriterIndex;
  readonly cutter: CommitCutter;
  readonly caller: Caller;
  /** The ledger's time when the request was taken up. */
  readonly time: Reading;
  readonly log: Log;
  /** Set when `state` is the writer's own and must be left as it is: a dry run of one short command. */
  readonly decideOnly?: boolean;
  readonly dryRun?: boolean;
  /** Called between units of long work, to append what is cut and let the process answer others. */
  breathe(): Promise<void>;
}

type Entry = Pick<Piece, 'command' | 'index'>;
type Serialised = Pick<Piece, 'lines' | 'bytes'>;

const MAX_PIECE_BYTES = MAX_COMMIT_BYTES - HEADER_BYTES - 128;

/** The one write path: decides a request's commands in order, checks their events and folds them in. */
export class Execution<State> {
  constructor(private readonly bench: Workbench<State>) {}

  /** Returns a refusal only when it was not journalled: one that is no business decision, outside a batch. */
  async run(
    instructions: readonly Instruction<State>[],
    start: number,
    batch: boolean,
  ): Promise<Rejection | undefined> {
    for (const [index, instruction] of instructions.entries()) {
      if (index < start) continue;
      const entry = {
        command: 'refusal' in instruction ? instruction.name : instruction.command.name,
        index,
      };
      const before = this.bench.cutter.nextPosition;
      const refusal =
        'refusal' in instruction
          ? instruction.refusal
          : this.accept(entry, instruction.command, instruction.body);
      if (refusal) {
        if (!batch && refusal.data.status !== REFUSED_BY_RULE) return refusal;
        this.record(entry, [CommandRejected(refusal.data)]);
      } else if ('command' in instruction) {
        const { command, body } = instruction;
        if (command.stages) await this.runStages(entry, command, { body });
        if (command !== this.bench.rulebook.housekeeping) this.leaveTrace(entry, before);
      }
    }
    return undefined;
  }

  /** Goes on with long work from where its last commit left it. */
  async resume(command: CommandDefinition<State>, index: number, progress: Progress): Promise<void> {
    const entry = { command: command.name, index };
    const before = this.bench.cutter.nextPosition;
    await this.runStages(entry, command, progress);
    this.leaveTrace(entry, before);
  }

  private accept(entry: Entry, command: CommandDefinition<State>, body: object): Rejection | undefined {
    let events: Decision;
    let serialised: Serialised;
    try {
      events = this.decide(command, body);
      if (isRejection(events)) return events;
      serialised = serialise(events);
    } catch (error) {
      // Nothing has changed yet, so one faulty rule need not disturb the commands around it.
      this.bench.log.error({ err: error, command: command.name }, 'A rule failed');
      return internalError();
    }
    if (serialised.bytes > MAX_PIECE_BYTES) return tooLarge(serialised.bytes);
    this.apply(entry, events, serialised, command.stages && { body });
    return undefined;
  }

  private decide(command: CommandDefinition<State>, body: object): Decision {
    const { rulebook, state, index, caller } = this.bench;
    const recalled = command.recall?.(index.memos, state, body, caller);
    if (caller.role === 'participant') {
      const principal = command.actsFor?.(body, state, recalled);
      if (principal === undefined || !rulebook.owns(state, caller, principal)) {
        return forbidden('A participant may act on its own accounts and trades only.');
      }
    }
    return command.decide(state, body, this.context(recalled));
  }

  private async runStages(entry: Entry, command: CommandDefinition<State>, from: Progress): Promise<void> {
    const { body, after } = from;
    const stages = command.stages ?? [];
    const start = after ? stages.findIndex((stage) => stage.name === after.stage) : 0;
    invariant(start >= 0, `${command.name} stopped in a stage that this release does not have`);

    for (const stage of stages.slice(start)) {
      const plan = stage.plan(this.bench.state, this.context(undefined), body);
      for (const unit of [...plan.units].sort()) {
        if (stage.name === after?.stage && unit <= after.unit) continue;
        this.record(entry, plan.run(unit), { body, after: { stage: stage.name, unit } });
        await this.bench.breathe();
      }
    }
  }

  private leaveTrace(entry: Entry, positionBefore: number): void {
    if (this.bench.cutter.nextPosition === positionBefore) this.record(entry, [NothingChanged({})]);
  }

  private record(entry: Entry, events: readonly DomainEvent[], progress?: Progress): void {
    const serialised = serialise(events);
    invariant(serialised.bytes <= MAX_PIECE_BYTES, `a unit of ${entry.command} does not fit in a commit`);
    this.apply(entry, events, serialised, progress);
  }

  private apply(
    entry: Entry,
    events: readonly DomainEvent[],
    { lines, bytes }: Serialised,
    progress?: Progress,
  ): void {
    if (events.length === 0) return;
    const { rulebook, state, cutter } = this.bench;
    const at = this.now();
    const businessDate = rulebook.businessDate(state) ?? dateOf(at);
    cutter.add({ command: entry.command, index: entry.index, at, businessDate, lines, bytes, progress });
    if (this.bench.decideOnly) return;
    for (const event of events) {
      evolve(rulebook, state, event);
      const memos = definitionOf(rulebook, event).memos?.(event.data);
      if (memos) this.bench.index.memos.file(memos);
    }
  }

  private context(recalled: unknown): Context {
    const { caller, cutter, time, dryRun } = this.bench;
    return {
      now: this.now(),
      doubtedTime: time.doubtedTime,
      caller,
      position: cutter.nextPosition,
      recalled,
      dryRun,
    };
  }

  private now(): TokyoTime {
    return this.bench.rulebook.simulatedTime(this.bench.state) ?? this.bench.time.now;
  }
}

/** No event is serialised, and so none is appended, unless its postings balance. */
function serialise(events: readonly DomainEvent[]): Serialised {
  let bytes = 0;
  const lines = events.map((event) => {
    const asset = event.postings && unbalancedAsset(event.postings);
    if (asset !== undefined) throw new Error(`The postings of ${event.type} do not balance in ${asset}.`);
    const line = JSON.stringify(event);
    bytes += Buffer.byteLength(line) + 1;
    return line;
  });
  return { lines, bytes };
}

function tooLarge(bytes: number): Rejection {
  const detail = `Its events would take ${bytes} bytes and a commit holds ${MAX_PIECE_BYTES}. Send it in parts.`;
  return new Rejection({ status: 413, code: 'command-too-large', detail });
}
