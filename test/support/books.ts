import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type ClearingState, openLedger, RULEBOOK } from '@seisan/clearing';
import { Sequencer, type SequencerOptions } from '@seisan/engine';
import { type JournalStore, openJournal } from '@seisan/journal';
import { type Caller, isRejection, type RejectionData, SYSTEM } from '@seisan/kernel';
// Not through the API's index, which would load Nest into every rule's test.
import { instructionFor } from '../../apps/api/src/commands/instructions';
import { inquire } from '../../apps/api/src/queries/inquiries';
import { expectToBeDocumented } from './documented-refusals';
import { type Order, type Orders, START } from './orders';
import { Projections } from './projections';
import { recordingLog, scratchDirectory } from './scratch';

export type Result = { events: { type: string; data: any; postings?: any }[]; rejection?: RejectionData };

export type BooksOptions = Partial<SequencerOptions<ClearingState>> & { start?: string; live?: boolean };

export const callerFor = (participant?: string): Caller =>
  participant ? { id: participant, role: 'participant', participant } : { id: 'operator', role: 'operator' };

/** The real journal, writer and read models in one thread, without HTTP: quick enough for one a test. */
export class Books {
  readonly directory = scratchDirectory();
  readonly log = recordingLog();
  readonly journal: JournalStore;
  sequencer!: Sequencer<ClearingState>;
  private projections?: Promise<Projections>;

  private constructor(private readonly options: BooksOptions) {
    this.journal = options.journal ?? openJournal({ file: join(this.directory, 'journal.db') }, 'write');
  }

  static async open(options: BooksOptions = {}) {
    const books = new Books({ clock: () => Date.parse(options.start ?? START), ...options });
    await books.start();
    if (books.sequencer.position === 0) {
      const body = { ledgerId: 'test', simulated: !options.live };
      await books.sequencer.submit({ caller: SYSTEM, instructions: [{ command: openLedger, body }] });
    }
    return books;
  }

  get today() {
    return this.sequencer.state.day.businessDate;
  }

  async send({ command, body, by }: Order, idempotencyKey?: string): Promise<Result> {
    const caller = callerFor(by);
    // Through JSON, as it would come over HTTP.
    const instructions = [instructionFor(caller, command, JSON.parse(JSON.stringify(body)))];
    try {
      const { events, outcomes } = await this.sequencer.submit({ caller, instructions, idempotencyKey });
      const rejection = outcomes[0]?.rejection;
      if (rejection && !this.options.rulebook) expectToBeDocumented(command, rejection);
      return { events: [...events], rejection };
    } catch (error) {
      if (!isRejection(error)) throw error;
      if (error.data.status === 500) throw this.log.lines.at(-1)?.facts.err ?? error;
      return { events: [], rejection: error.data };
    }
  }

  /** Sends each in turn, and returns the last one's result. Any before it must be accepted. */
  async attempt(...orders: Orders[]): Promise<Result> {
    let result: Result = { events: [] };
    for (const each of orders) {
      if (result.rejection) throw new Error(`Refused while setting up: ${JSON.stringify(result.rejection)}`);
      if (typeof each === 'function') result = await this.attempt(each(this.today));
      else result = Array.isArray(each) ? await this.attempt(...each) : await this.send(each);
    }
    return result;
  }

  /** The events of a dry run of these orders, as one batch. */
  async rehearse(...orders: Order[]): Promise<Result['events']> {
    const caller = callerFor();
    const instructions = orders.map(({ command, body }) => instructionFor(caller, command, body));
    return [...(await this.sequencer.submit({ caller, instructions, dryRun: true })).events];
  }

  /** All must be accepted. */
  async run(...orders: Orders[]) {
    await this.attempt(...orders, []);
  }

  async list(name: string, { by, asOf, ...filters }: Record<string, any> = {}): Promise<any[]> {
    const projections = await (this.projections ??= Projections.of(this.journal));
    const { items } = await projections.list({
      list: name,
      caller: callerFor(by),
      filters,
      asOf,
      limit: 1e6,
    });
    return JSON.parse(JSON.stringify(items));
  }

  /** A refusal comes back as its data. */
  ask(name: string, body: object, by?: string): Promise<any> {
    return inquire(this.sequencer, { caller: callerFor(by), name, body }).catch((error) => {
      if (error.data?.status === 500) throw this.log.lines.at(-1)?.facts.err;
      return error.data;
    });
  }

  /** Starts again from the journal alone. */
  async restart() {
    await this.sequencer.close();
    for (const file of ['snapshot.bin', 'index.db']) rmSync(join(this.directory, file), { force: true });
    await this.start();
  }

  async close() {
    await this.sequencer.close();
    (await this.projections)?.release();
    this.projections = undefined;
    if (!this.options.journal) await this.journal.close();
  }

  async start() {
    const { directory, journal, log } = this;
    const defaults = { rulebook: RULEBOOK, directory, journal, log, fingerprint: 'test' };
    this.sequencer = await Sequencer.open({ ...defaults, ...this.options });
  }
}
