import { randomUUID } from 'node:crypto';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Controller, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { sourceOf, Unreadable } from '@seisan/formats';
import {
  checkDay,
  entriesIn,
  type Entry,
  IMPORT_KINDS,
  importEntries,
  type ImportKind,
  type ImportReport,
  MAX_UPLOAD_ROWS,
  type Reject,
  rejectsHeader,
  rejectsLine,
} from '@seisan/imports';
import { type Caller, is, type IsoDate, malformed, maySend, notFound, Rejection } from '@seisan/kernel';
import type { FastifyRequest } from 'fastify';
import { RolesByName } from '../access/roles';
import { WRITE_PARAMETERS } from '../commands/contract';
import { instructionFor } from '../commands/instructions';
import { Submit } from '../commands/submit';
import { chargeFor, CurrentCaller } from '../http/authentication';
import { parseQueryString, type QueryString } from '../http/query-string';
import { Ledger } from '../ledger/ledger';

export const IMPORT_PARAMETERS = { ...WRITE_PARAMETERS, date: is.date };

/** Small, so that others' commands are decided between one batch and the next. */
const BATCH_SIZE = 250;

/** A workbook's cells can all refer to one long text, so its size does not bound what its rows hold. */
const MAX_UPLOAD_CHARACTERS = 16 * 1024 * 1024;

function tooLarge(): Rejection {
  const limits = `${MAX_UPLOAD_ROWS} rows and ${MAX_UPLOAD_CHARACTERS} characters`;
  const detail = `An upload can have at most ${limits}. Use seisan import for more.`;
  return new Rejection({ status: 413, code: 'request-too-large', detail });
}

/** Read to its end before anything is sent, so that a file that is refused changes nothing. */
async function readUpload(kind: ImportKind, bytes: Buffer, openDay: IsoDate): Promise<Entry[]> {
  const entries: Entry[] = [];
  let characters = 0;
  try {
    for (const entry of entriesIn(kind, sourceOf(bytes), openDay)) {
      if (typeof entry !== 'number') {
        characters += entry.row.cells.reduce((sum, cell) => sum + cell.length + 1, 0);
        if (entries.push(entry) > MAX_UPLOAD_ROWS || characters > MAX_UPLOAD_CHARACTERS) throw tooLarge();
      }
      if (typeof entry === 'number' || entries.length % BATCH_SIZE === 0) await letOthersRun();
    }
    return entries;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    throw new Rejection({ status: 400, code: 'unreadable-file', detail: error.message });
  }
}

@Controller('v1/imports')
export class ImportsController {
  /** A small workbook can hold a great deal, so files are opened one at a time. */
  private lastUpload = Promise.resolve();

  constructor(
    private readonly bus: CommandBus,
    private readonly ledger: Ledger,
  ) {}

  /** It takes no idempotency key: the ledger knows each row again by its own id. */
  @Post(':kind')
  @RolesByName(IMPORT_KINDS, 'import', (role, { command }) => maySend(role, command))
  @HttpCode(200)
  async upload(
    @CurrentCaller() caller: Caller,
    @Param('kind') name: string,
    @Query() query: QueryString,
    @Req() request: FastifyRequest,
  ): Promise<ImportReport> {
    const kind = IMPORT_KINDS.get(name);
    if (!kind)
      throw notFound('unknown-route', `The kinds of file are ${[...IMPORT_KINDS.keys()].join(', ')}.`);
    const { dryRun, date } = parseQueryString(IMPORT_PARAMETERS, query);
    if (!Buffer.isBuffer(request.body)) {
      throw malformed([{ field: 'body', message: 'must be the file itself, as application/octet-stream' }]);
    }

    const bytes = request.body;
    const report = this.lastUpload.then(async () => {
      const entries = await readUpload(
        kind,
        bytes,
        checkDay(this.ledger.sequencer.state.day.businessDate, date),
      );
      chargeFor(request, entries.length);
      return this.submit(caller, kind, entries, dryRun);
    });
    this.lastUpload = report.then(
      () => undefined,
      () => undefined,
    );
    return report;
  }

  private async submit(
    caller: Caller,
    kind: ImportKind,
    entries: readonly Entry[],
    dryRun: boolean | undefined,
  ): Promise<ImportReport> {
    const rejects: Reject[] = [];
    const totals = await importEntries(kind, entries, {
      batchSize: BATCH_SIZE,
      reject: (row) => rejects.push(row),
      send: async (bodies) => {
        const instructions = bodies.map((body) => instructionFor(caller, kind.command.name, body));
        const delivery = dryRun ? { dryRun } : { idempotencyKey: randomUUID() };
        const { outcomes } = await this.bus.execute(
          new Submit({ caller, instructions, batch: true, ...delivery }),
        );
        await letOthersRun();
        return outcomes;
      },
    });
    return {
      ...totals,
      position: this.ledger.position,
      rejections: rejects.map(({ rejection }) => rejection),
      ...(rejects.length > 0 && { rejectedCsv: rejectsHeader(kind) + rejects.map(rejectsLine).join('') }),
    };
  }
}
