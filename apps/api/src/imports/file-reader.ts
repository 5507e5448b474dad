import { randomUUID } from 'node:crypto';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { FileOptions, Order } from '@seisan/imports';
import {
  type Caller,
  chunksOf,
  forbidden,
  isRejection,
  known,
  type RejectionData,
  unavailable,
} from '@seisan/kernel';
import { type Filters, LISTS, mayRead } from '@seisan/read-models';
import { Thread } from '@seisan/threads';
import { instructionFor } from '../commands/instructions';
import { Submit, submitOne } from '../commands/submit';
import { Ledger } from '../ledger/ledger';
import { ReadList } from '../queries/read-list';

export interface Upload {
  readonly kind: string;
  readonly bytes: Uint8Array;
  readonly options: FileOptions;
}

/** What an import asks of the ledger. */
export type Need =
  | { readonly send: Order; readonly dryRun?: boolean }
  | { readonly sendAll: readonly Order[]; readonly dryRun?: boolean }
  | { readonly list: string; readonly filters: Filters };

export type Turn =
  { readonly upload: Upload } | { readonly answer: unknown } | { readonly refusal: RejectionData };
export type Step = { readonly need: Need } | { readonly report: string[] };

/** Small, so that others' commands are decided between one batch and the next. */
export const BATCH_SIZE = 250;
const PAGE_ITEMS = 1000;

const deliveryOf = (dryRun: boolean | undefined): { dryRun: true } | { idempotencyKey: string } =>
  dryRun ? { dryRun } : { idempotencyKey: randomUUID() };

/** Runs the imports that the command line runs, for an upload, with its sender's own rights. */
@Injectable()
export class FileReader {
  private last = Promise.resolve();

  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly ledger: Ledger,
  ) {}

  /** A small workbook can hold a great deal, so files are opened one at a time. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work);
    this.last = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  }

  /** JPX's file takes seconds to read and check, so each file gets a thread, which ends with it. */
  readWhole(caller: Caller, upload: Upload, charge?: (commands: number) => void): Promise<string[]> {
    return this.inTurn(async () => {
      const thread = new Thread<Turn, Step>(require.resolve('./file-reader.worker'), {
        refusalWhenStopped: () => unavailable('shutting-down', 'The ledger is shutting down.'),
      });
      try {
        let step = await thread.call({ upload });
        while ('need' in step) {
          if (!('list' in step.need)) charge?.('send' in step.need ? 1 : step.need.sendAll.length);
          step = await thread.call(await this.turnAfter(caller, step.need));
        }
        return step.report;
      } finally {
        await thread.terminate();
      }
    });
  }

  async submit(
    caller: Caller,
    orders: readonly Order[],
    dryRun: boolean | undefined,
  ): ReturnType<Ledger['sequencer']['submit']> {
    const instructions = orders.map(({ command, body }) => instructionFor(caller, command, body));
    const answer = await this.commands.execute(
      new Submit({ caller, instructions, batch: true, ...deliveryOf(dryRun) }),
    );
    await letOthersRun();
    return answer;
  }

  /** For a report that is made from a command's events, which a batch's answer lacks. A refusal is thrown. */
  async submitAlone(
    caller: Caller,
    { command, body }: Order,
    dryRun: boolean | undefined,
    only?: string,
  ): ReturnType<typeof submitOne> {
    const instruction = instructionFor(caller, command, body);
    if ('refusal' in instruction) throw instruction.refusal;
    const answer = await submitOne(this.commands, {
      caller,
      instructions: [instruction],
      only: only === undefined ? undefined : [only],
      ...deliveryOf(dryRun),
    });
    await letOthersRun();
    return answer;
  }

  /** Every page, with all that has been written so far. */
  async all<Item>(caller: Caller, list: string, { asOf, ...filters }: Filters): Promise<Item[]> {
    if (!mayRead(caller.role, known(LISTS.get(list), list)))
      throw forbidden(`The ${caller.role} role may not read ${list}.`);
    const items: object[] = [];
    let cursor: string | undefined;
    do {
      const query = {
        list,
        caller,
        filters,
        limit: PAGE_ITEMS,
        cursor,
        asOf: asOf === undefined ? undefined : Number(asOf),
      };
      const page = await this.queries.execute(new ReadList(query, this.ledger.position));
      items.push(...page.items);
      cursor = page.next ?? undefined;
    } while (cursor !== undefined);
    return items as Item[];
  }

  private async turnAfter(caller: Caller, need: Need): Promise<Turn> {
    try {
      return { answer: await this.answerTo(caller, need) };
    } catch (error) {
      if (isRejection(error)) return { refusal: error.data };
      throw error;
    }
  }

  private async answerTo(caller: Caller, need: Need): Promise<unknown> {
    if ('list' in need) return this.all(caller, need.list, need.filters);
    if ('send' in need) {
      const { events } = await this.submitAlone(caller, need.send, need.dryRun);
      return { events: events.map(({ type, data }) => ({ type, data })) };
    }
    const results: object[] = [];
    for (const batch of chunksOf(need.sendAll, BATCH_SIZE)) {
      const { outcomes } = await this.submit(caller, batch, need.dryRun);
      results.push(...outcomes.map(({ rejection }) => ({ ok: !rejection, detail: rejection?.detail })));
    }
    return results;
  }
}
