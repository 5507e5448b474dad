import { Unreadable } from '@seisan/formats';
import { FILE_KINDS, type LedgerAccess } from '@seisan/imports';
import { known, Rejection } from '@seisan/kernel';
import { answerCalls } from '@seisan/threads';
import type { Need, Step, Turn, Upload } from './file-reader';
import { unreadableFile } from './unreadable-file';

// The import and the server take turns. Each call runs it until it next needs the ledger, and the next call answers.
let server: { resolve(step: Step): void; reject(error: unknown): void } | undefined;
let importer: { resolve(answer: unknown): void; reject(error: Rejection): void } | undefined;

function ask<Answer>(need: Need): Promise<Answer> {
  return new Promise((resolve, reject) => {
    importer = { resolve, reject };
    server?.resolve({ need });
  });
}

const ledger: LedgerAccess = {
  send: (command, body, delivery) => ask({ send: { command, body }, dryRun: delivery?.dryRun }),
  sendAll: (orders, delivery) => ask({ sendAll: orders, dryRun: delivery?.dryRun }),
  get: async <Item>(list: string) => known((await ask<Item[]>({ list, filters: {} }))[0], list),
  all: (list, filters = {}) => ask({ list, filters }),
};

function start({ kind, bytes, options }: Upload): void {
  known(FILE_KINDS.get(kind), kind)
    .read(ledger, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), options)
    .then(
      (report) => server?.resolve({ report }),
      (error: unknown) => server?.reject(error instanceof Unreadable ? unreadableFile(error) : error),
    );
}

answerCalls(
  (turn: Turn) =>
    new Promise<Step>((resolve, reject) => {
      server = { resolve, reject };
      if ('upload' in turn) start(turn.upload);
      else if ('refusal' in turn) importer?.reject(new Rejection(turn.refusal));
      else importer?.resolve(turn.answer);
    }),
);
