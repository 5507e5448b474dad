import { type CommitHeader, EMPTY_JOURNAL, type Head, openCommit } from '@seisan/journal';
import {
  internalError,
  type DueCommand,
  type IsoDate,
  known,
  Rejection,
  SYSTEM,
  type TokyoTime,
} from '@seisan/kernel';
import { breathe } from './breath';
import { CommitCutter, type CommitSink, type Origin } from './commit-cutter';
import { recallEarlierAttempt } from './earlier-attempt';
import { Execution, type Workbench } from './execution';
import type { Reading } from './ledger-clock';
import { Outbox } from './outbox';
import { recover, type Recovered } from './recovery';
import { AnswerBuilder, idempotencyOf, type Reply, type Request } from './request';
import { WorkFailed } from './work-failure';
import type { WriterParts } from './writer-parts';

/** A large state is copied less often: about a tenth of the time that the events between took to decide. */
const SNAPSHOT_BYTES_PER_EVENT = 20;

/** Any more wait for the next turn, so that requests are not kept out. */
const MAX_DUE_AT_ONCE = 8;

/**
 * The writer's memory and the requests that change it. Its state runs ahead of the journal until `commit`
 * resolves; if any method throws, the whole writer is dropped and a new one is loaded.
 */
export class Writer<State> {
  readonly state: State;
  private readonly outbox: Outbox;
  private snapshotPosition: number;
  private snapshotWeight: number;
  private businessDate: IsoDate | undefined;
  private interrupted: CommitHeader | undefined;

  private constructor(
    private readonly parts: WriterParts<State>,
    recovered: Recovered<State>,
  ) {
    this.state = recovered.state;
    this.outbox = new Outbox(parts.journal, parts.tenure, recovered.checkpoint, parts.announce);
    this.snapshotPosition = this.snapshotWeight = recovered.snapshotPosition;
    this.interrupted = recovered.interrupted;
    this.businessDate = parts.rulebook.businessDate(this.state);
  }

  /** Reads the journal. Nothing may be handled until `finishInterruptedWork` has run. */
  static async load<State>(parts: WriterParts<State>): Promise<Writer<State>> {
    const recovered = await recover(parts.rulebook, parts.journal, parts.index, parts.snapshots);
    const writer = new Writer(parts, recovered);
    parts.tenure.adopt(writer.outbox.head.hash);
    writer.forgetOldKeys();
    await writer.resumeClock();
    if (!recovered.interrupted) await writer.commit();
    return writer;
  }

  /** Reads the journal, and finishes any long work that a crash interrupted. */
  static async loadAndFinish<State>(parts: WriterParts<State>, isSecondTry = false): Promise<Writer<State>> {
    const writer = await Writer.load(parts);
    try {
      await writer.finishInterruptedWork();
      return writer;
    } catch (error) {
      // The next writer knows the unit that spoilt this one's memory, and stalls before it.
      if (error instanceof WorkFailed && !isSecondTry) return Writer.loadAndFinish(parts, true);
      throw error;
    }
  }

  /** The end of what is durable. */
  get durable(): Head {
    return this.outbox.durable ?? EMPTY_JOURNAL;
  }

  /** The position of the last event decided. */
  get head(): number {
    return this.outbox.head.position;
  }

  get isSimulated(): boolean {
    return this.parts.rulebook.simulatedTime(this.state) !== undefined;
  }

  get hasFullAppend(): boolean {
    return this.outbox.bytes >= this.parts.commitBytes;
  }

  /** A business day has opened since the last `commit`, which keeps the state as that day's. */
  get hasOpenedDay(): boolean {
    return this.parts.rulebook.businessDate(this.state) !== this.businessDate;
  }

  /** Enough to be worth an append of its own, as a block of trades is. */
  get hasLargeAppend(): boolean {
    return this.outbox.bytes >= this.parts.commitBytes / 4;
  }

  /** Makes durable what has been decided so far. Unlike with `commit`, more may be decided meanwhile. */
  flush(): Promise<void> {
    return this.outbox.flush();
  }

  /** Goes on with long work that a crash cut short, if there is any. */
  async finishInterruptedWork(): Promise<void> {
    const header = this.interrupted;
    if (!header) return;
    const [name] = known(header.commands.at(-1), 'the interrupted command');
    const command = known(this.parts.rulebook.commands.get(name), `the command ${name}`);
    this.parts.log.info({ command: name, after: header.unfinished?.after }, 'Resuming interrupted work');
    const bench = this.workbench(header, this.journalSink(undefined));
    const index = header.offset + header.commands.length - 1;
    await new Execution(bench).resume(command, index, known(header.unfinished, 'its progress'));
    bench.cutter.finish();
    this.interrupted = undefined;
    await this.commit();
  }

  /** The reply must not be sent until `commit` has resolved. */
  async handle(request: Request<State>): Promise<Reply> {
    if (request.dryRun) return this.rehearse(request);
    const origin = { caller: request.caller, idempotency: idempotencyOf(request) };
    const answer = new AnswerBuilder(request);
    const conflict = await recallEarlierAttempt(this.parts.index, this.outbox, origin, answer);
    return conflict ?? this.execute(request, this.workbench(origin, this.journalSink(answer)), answer);
  }

  inspect<T>(read: (state: State, now: TokyoTime) => T | Rejection): T | Rejection {
    try {
      return read(this.state, this.time().now);
    } catch (error) {
      this.parts.log.error({ err: error }, 'An inquiry failed');
      return internalError();
    }
  }

  /** Lets a live ledger act on the deadlines that have passed. */
  async keepHouse(): Promise<void> {
    const { rulebook } = this.parts;
    if (rulebook.businessDate(this.state) === undefined) return;
    await this.handle({ caller: SYSTEM, instructions: [{ command: rulebook.housekeeping, body: {} }] });
  }

  /** Sends what the rules have made due, such as a timetabled close, as commands of the ledger's own. */
  async sendDueCommands(): Promise<void> {
    const { rulebook } = this.parts;
    for (let sent = 0; sent < MAX_DUE_AT_ONCE && rulebook.businessDate(this.state) !== undefined; sent++) {
      const due = this.nextDue();
      if (!due) return;
      const reply = await this.handle({ caller: SYSTEM, instructions: [due] });
      if (reply instanceof Rejection) return;
    }
  }

  /** Makes all that has been decided durable. */
  async commit(): Promise<void> {
    await this.outbox.flush();
    const checkpoint = this.outbox.durable;
    if (!checkpoint) return;
    const newDay = this.hasOpenedDay;
    this.businessDate = this.parts.rulebook.businessDate(this.state);
    if (newDay) this.forgetOldKeys();
    this.parts.index.keep(checkpoint, this.outbox.weight);
    const interval = Math.max(
      this.parts.snapshotEvery,
      this.parts.snapshots.bytes / SNAPSHOT_BYTES_PER_EVENT,
    );
    if (newDay || this.outbox.weight - this.snapshotWeight >= interval) await this.snapshot(newDay);
  }

  /** Only between a `commit` and the next `handle`, when the state is just what the journal says. */
  async snapshot(opensDay = false): Promise<void> {
    const checkpoint = this.outbox.durable;
    if (!checkpoint || this.interrupted) return;
    this.parts.index.commit(checkpoint);
    if (checkpoint.position === this.snapshotPosition) return;
    await this.parts.snapshots.save(
      { checkpoint, state: this.state },
      opensDay ? this.businessDate : undefined,
    );
    this.snapshotPosition = checkpoint.position;
    this.snapshotWeight = this.outbox.weight;
  }

  private nextDue(): DueCommand<State> | undefined {
    const context = { ...this.time(), caller: SYSTEM, position: this.head + 1, recalled: undefined };
    try {
      return this.parts.rulebook.dueCommand(this.state, context);
    } catch (error) {
      // Nothing has changed, so the writer can go on taking requests.
      this.parts.log.error({ err: error }, 'The rules failed to say what is due');
      return undefined;
    }
  }

  private time(): Reading {
    const { rulebook, clock } = this.parts;
    const simulated = rulebook.simulatedTime(this.state);
    return simulated === undefined ? clock.read(rulebook.clockTrust(this.state)) : { now: simulated };
  }

  private async resumeClock(): Promise<void> {
    const { rulebook, clock } = this.parts;
    const end = this.outbox.durable;
    if (!end || this.isSimulated) return;
    const last = openCommit(known(await this.outbox.commitAt(end.first), "the journal's last commit"));
    clock.resume(last.header.at, rulebook.clockTrust(this.state));
  }

  private forgetOldKeys(): void {
    const oldest = this.parts.rulebook.oldestDayKept(this.state);
    if (oldest !== undefined) this.parts.index.forgetBefore(oldest);
  }

  private async execute(
    request: Request<State>,
    bench: Workbench<State>,
    answer: AnswerBuilder,
  ): Promise<Reply> {
    const { instructions, batch = false } = request;
    const refusal = await new Execution(bench).run(instructions, answer.commandsAnswered, batch);
    bench.cutter.finish();
    return refusal ?? answer.build(this.outbox.head.position);
  }

  /** A dry run takes the real path, on a copy of the state if later steps depend on earlier ones. */
  private async rehearse(request: Request<State>): Promise<Reply> {
    const answer = new AnswerBuilder(request);
    let { head } = this.outbox;
    const sink: CommitSink = {
      head: () => head,
      accept: (commit) => {
        answer.add(commit);
        head = { ...head, position: head.position + commit.lines.length };
      },
    };
    const [first, ...others] = request.instructions;
    const decideOnly = others.length === 0 && !(first && 'command' in first && first.command.stages);
    const state = decideOnly ? this.state : structuredClone(this.state);
    const bench = { ...this.workbench({ caller: request.caller }, sink), state, decideOnly, dryRun: true };
    const reply = await this.parts.index.provisionally(() => this.execute(request, bench, answer));
    return reply instanceof Rejection ? reply : { ...reply, position: this.outbox.head.position };
  }

  private journalSink(answer: AnswerBuilder | undefined): CommitSink {
    return {
      head: () => this.outbox.head,
      accept: (commit) => {
        this.outbox.put(commit);
        this.parts.index.fileCommit(commit.header);
        answer?.add(commit);
      },
    };
  }

  private workbench(origin: Origin, sink: CommitSink): Workbench<State> {
    const { rulebook, index, log, failures, commitBytes } = this.parts;
    return {
      rulebook,
      index,
      log,
      failures,
      state: this.state,
      caller: origin.caller,
      time: this.time(),
      cutter: new CommitCutter(origin, sink, commitBytes),
      breathe: () => this.breathe(),
    };
  }

  private async breathe(): Promise<void> {
    if (this.hasFullAppend) await this.outbox.flush();
    await breathe();
  }
}
