import { FILE_KINDS, type LedgerAccess } from '@seisan/imports';
import { Rejection } from '@seisan/kernel';
import type { Books } from './books';

/** Imports a file that is read whole into a scenario's books, with no server. Returns the report's lines. */
export function importInto(books: Books, kind: string, file: string | Buffer, options: object = {}) {
  const ledger: LedgerAccess = {
    async send(command, body) {
      const { rejection, events } = await books.attempt([{ command, body }]);
      if (rejection) throw new Rejection(rejection);
      return { events };
    },
    async sendAll(orders) {
      const results = [];
      for (const each of orders) {
        const { rejection } = await books.attempt([each]);
        results.push({ ok: !rejection, detail: rejection?.detail });
      }
      return results;
    },
    get: async (list) => (await books.list(list))[0],
    all: (list, filters) => books.list(list, filters),
  };
  return FILE_KINDS.get(kind)!.read(ledger, Buffer.from(file), options);
}
