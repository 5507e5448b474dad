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
  type DueCommand,
  evolve,
  forbidden,
  internalError,
  invariant,
  isRejection,
  known,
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
import { type Checked, runStages, type Worksite } from './long-work';
import type { Instruction } from './request';
import { type Failures, WorkFailed } from './work-failure';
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
  readonly failures: Failures;
  /** Set when `state` is the writer's own and must be left as it is: a dry run of one short command. */
  readonly decideOnly?: boolean;
  readonly dryRun?: boolean;
  /** Called between units of long work, to append what is cut and let the process answer others. */
  breathe(): Promise<void>;
}

type Entry = Pick<Piece, 'command' | 'index'>;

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
      const { rulebook, state, cutter } = this.bench;
      const before = cutter.nextPosition;
      // It is never journalled, so that the same request can be sent again once the work has gone on.
      const held = 'command' in instruction && rulebook.stalls.refuse(state, entry.command, instruction.body);
      if (held) return held;
      const outcome = 'refusal' in instruction ? instruction.refusal : this.accept(entry, instruction);
      if (isRejection(outcome)) {
        if (!batch && outcome.data.status !== REFUSED_BY_RULE) return outcome;
        this.record(entry, [CommandRejected(outcome.data)]);
      } else if ('command' in instruction) {
        const { command } = instruction;
        if (outcome) await this.work(entry, outcome, outcome.command === undefined ? command : undefined);
        if (command !== rulebook.housekeeping) this.leaveTrace(entry, before);
      }
    }
    return undefined;
  }

  /** Goes on with long work from where its last commit left it. */
  async resume(command: CommandDefinition<State>, index: number, progress: Progress): Promise<void> {
    const entry = { command: command.name, index };
    const before = this.bench.cutter.nextPosition;
    await this.work(entry, progress).catch((error: unknown) => {
      if (error instanceof WorkFailed) error.isCertain = true;
      throw error;
    });
    this.leaveTrace(entry, before);
  }

  /** Returns the long work that is to follow, if any is. */
  private accept(entry: Entry, { command, body }: DueCommand<State>): Rejection | Progress | undefined {
    let serialised: Checked;
    try {
      const events = this.decide(command, body);
      if (isRejection(events)) return events;
      serialised = serialise(events);
    } catch (error) {
      // Nothing has changed yet, so one faulty rule need not disturb the commands around it.
      this.bench.log.error({ err: error, command: command.name }, 'A rule failed');
      return internalError();
    }
    if (serialised.bytes > MAX_PIECE_BYTES) return tooLarge(serialised.bytes);
    const { rulebook, decideOnly } = this.bench;
    const resumed = decideOnly ? undefined : rulebook.stalls.resumedBy(serialised.events);
    const progress = resumed ?? (command.stages && { body: command.keepsBodyInState ? {} : body });
    this.apply(entry, serialised, progress);
    return progress;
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

  /**
   * Work that fails is undone if it can be, which is when it is `fresh` and none of it has yet been appended: the
   * writer is dropped, and finds out which. Otherwise it stalls, and the ledger waits for an operator.
   */
  private async work(entry: Entry, progress: Progress, fresh?: CommandDefinition<State>): Promise<void> {
    const { rulebook, state, failures, caller, log, dryRun } = this.bench;
    const name = progress.command ?? entry.command;
    const { stages = [] } = fresh ?? known(rulebook.commands.get(name), `the command ${name}`);
    const site: Worksite<State> = {
      rulebook,
      state,
      failures,
      context: () => this.context(undefined),
      check: (events) => check(entry, events),
      apply: (checked, after) => this.apply(entry, checked, { ...progress, after }),
      breathe: () => this.bench.breathe(),
    };
    const stopped = await runStages(site, stages, { ...progress, command: name });
    if (!stopped) return;
    const { work, failure } = stopped;
    if (dryRun) throw failure;
    if (fresh && !(rulebook.stalls.mustFinish(name) && failures.of(name))) throw failures.note(failure);
    failures.forget(name);
    log.error({ err: failure }, 'Long work has stalled');
    this.record(entry, [
      ...rulebook.stalls.record(state, work, failure.fault),
      CommandRejected(failure.replyTo(caller, 'work-stalled').data),
    ]);
  }

  private leaveTrace(entry: Entry, positionBefore: number): void {
    if (this.bench.cutter.nextPosition === positionBefore) this.record(entry, [NothingChanged({})]);
  }

  private record(entry: Entry, events: readonly DomainEvent[]): void {
    this.apply(entry, check(entry, events));
  }

  private apply(entry: Entry, { events, lines, bytes }: Checked, progress?: Progress): void {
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
function serialise(events: readonly DomainEvent[]): Checked {
  let bytes = 0;
  const lines = events.map((event) => {
    const asset = event.postings && unbalancedAsset(event.postings);
    if (asset !== undefined) throw new Error(`The postings of ${event.type} do not balance in ${asset}.`);
    const line = JSON.stringify(event);
    bytes += Buffer.byteLength(line) + 1;
    return line;
  });
  return { events, lines, bytes };
}

function check({ command }: Entry, events: readonly DomainEvent[]): Checked {
  const serialised = serialise(events);
  invariant(serialised.bytes <= MAX_PIECE_BYTES, `a unit of ${command} does not fit in a commit`);
  return serialised;
}

function tooLarge(bytes: number): Rejection {
  const detail = `Its events would take ${bytes} bytes and a commit holds ${MAX_PIECE_BYTES}. Send it in parts.`;
  return new Rejection({ status: 413, code: 'command-too-large', detail });
}
