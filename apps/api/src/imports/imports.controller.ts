import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Controller, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import { TradeRowsRefused } from '@seisan/clearing';
import { sourceOf, Unreadable } from '@seisan/formats';
import {
  checkDay,
  entriesIn,
  type Entry,
  FILE_KINDS,
  type FileReport,
  IMPORT_KINDS,
  importEntries,
  type ImportKind,
  type ImportReport,
  MAX_UPLOAD_ROWS,
  type Reject,
  rejectsHeader,
  rejectsLine,
  type Renamed,
  RowOptions,
} from '@seisan/imports';
import { type Caller, malformed, notFound, Rejection } from '@seisan/kernel';
import type { FastifyRequest } from 'fastify';
import { RolesByName } from '../access/roles';
import { chargeFor, CurrentCaller } from '../http/authentication';
import { parseQueryString, type QueryString } from '../http/query-string';
import { Ledger } from '../ledger/ledger';
import { BATCH_SIZE, FileReader } from './file-reader';
import { mayUpload, typesOf, UPLOADS } from './routes';
import { unreadableFile } from './unreadable-file';

/** A workbook's cells can all refer to one long text, so its size does not bound what its rows hold. */
const MAX_UPLOAD_CHARACTERS = 16 * 1024 * 1024;

function tooLarge(): Rejection {
  const limits = `${MAX_UPLOAD_ROWS} rows and ${MAX_UPLOAD_CHARACTERS} characters`;
  const detail = `An upload can have at most ${limits}. Use seisan import for more.`;
  return new Rejection({ status: 413, code: 'request-too-large', detail });
}

/** Read to its end before anything is sent, so that a file that is refused changes nothing. */
async function readRows(reading: ReturnType<typeof entriesIn>): Promise<Entry[]> {
  const entries: Entry[] = [];
  let characters = 0;
  try {
    for (const entry of reading) {
      if (typeof entry !== 'number') {
        characters += entry.row.cells.reduce((sum, cell) => sum + cell.length + 1, 0);
        if (entries.push(entry) > MAX_UPLOAD_ROWS || characters > MAX_UPLOAD_CHARACTERS) throw tooLarge();
      }
      if (typeof entry === 'number' || entries.length % BATCH_SIZE === 0) await letOthersRun();
    }
    return entries;
  } catch (error) {
    throw error instanceof Unreadable ? unreadableFile(error) : error;
  }
}

function bytesOf({ body }: FastifyRequest): Buffer {
  if (Buffer.isBuffer(body)) return body;
  throw malformed([{ field: 'body', message: 'must be the file itself, as application/octet-stream' }]);
}

@Controller('v1/imports')
export class ImportsController {
  constructor(
    private readonly reader: FileReader,
    private readonly ledger: Ledger,
  ) {}

  /** It takes no idempotency key: the ledger knows each row again by its own id. */
  @Post(':kind')
  @RolesByName(UPLOADS, 'import', mayUpload)
  @HttpCode(200)
  async upload(
    @CurrentCaller() caller: Caller,
    @Param('kind') name: string,
    @Query() query: QueryString,
    @Req() request: FastifyRequest,
  ): Promise<ImportReport | FileReport> {
    const charge = (commands: number): void => chargeFor(request, commands);
    const [rows, whole] = [IMPORT_KINDS.get(name), FILE_KINDS.get(name)];
    if (rows) {
      const options: RowOptions = parseQueryString(typesOf(RowOptions), query);
      const bytes = bytesOf(request);
      return this.reader.inTurn(() => this.importRows(caller, rows, bytes, options, charge));
    }
    if (!whole) throw notFound('unknown-route', `The kinds of file are ${[...UPLOADS.keys()].join(', ')}.`);
    const options = parseQueryString(typesOf(whole.options), query);
    const report = await this.reader.readWhole(
      caller,
      { kind: name, bytes: bytesOf(request), options },
      charge,
    );
    return { position: this.ledger.position, report };
  }

  private async importRows(
    caller: Caller,
    kind: ImportKind,
    bytes: Buffer,
    options: RowOptions,
    charge: (commands: number) => void,
  ): Promise<ImportReport> {
    const openDay = checkDay(this.ledger.sequencer.state.day.businessDate, options.date);
    const renamed = kind.namesSeries ? await this.reader.all<Renamed>(caller, 'renamed-series', {}) : [];
    const entries = await readRows(entriesIn(kind, sourceOf(bytes), openDay, options, renamed));
    charge(entries.length);

    const rejects: Reject[] = [];
    const totals = await importEntries(kind, entries, {
      batchSize: BATCH_SIZE,
      reject: (row) => rejects.push(row),
      send: async (bodies) => {
        const orders = bodies.map((body) => ({ command: kind.command.name, body }));
        return (await this.reader.submit(caller, orders, options.dryRun)).outcomes;
      },
      sendBlock: (body) =>
        this.reader.submitAlone(
          caller,
          { command: 'novate-trades', body },
          options.dryRun,
          TradeRowsRefused.type,
        ),
    });
    return {
      ...totals,
      position: this.ledger.position,
      rejections: rejects.map(({ rejection }) => rejection),
      ...(rejects.length > 0 && {
        rejectedCsv: rejectsHeader(kind, options) + rejects.map(rejectsLine).join(''),
      }),
    };
  }
}
