// How long a node takes to come back. These are seconds on the clock, since a start waits for several threads.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { timed } from './figures';
import type { ServedLedger } from './served-ledger';

const TRIES = 3;

/** The largest view. */
const VIEW = 'settlement-instructions';

async function leastOf(attempt: () => Promise<number>): Promise<number> {
  let least = Infinity;
  for (let tries = 0; tries < TRIES; tries++) least = Math.min(least, await attempt());
  return least;
}

/** Until it is ready. It replays all that has followed its last snapshot. */
export function startAfterCrash(ledger: ServedLedger): Promise<number> {
  return leastOf(async () => {
    await ledger.server.stop('SIGKILL');
    return timed(() => ledger.start());
  });
}

/** Makes the read models look as if they had been written by a release in which that view was different. */
function ageView(data: string): void {
  const db = new Database(join(data, 'read-models.db'));
  db.prepare("UPDATE shapes SET shape = 'earlier' WHERE part = ?").run(`view:${VIEW}`);
  db.exec("UPDATE checkpoint SET fingerprint = 'earlier'");
  db.close();
}

/** Until it is ready and the changed view's list answers; and until that view has been rebuilt. */
export async function startAfterUpgrade(
  ledger: ServedLedger,
  data: string,
): Promise<{ answering: number; rebuilt: number }> {
  const isRebuilding = async (): Promise<boolean> =>
    (await ledger.patiently<{ rebuilding?: true }>(`/v1/${VIEW}?limit=100`)).rebuilding === true;
  let rebuilt = Infinity;
  const answering = await leastOf(async () => {
    await ledger.stop();
    ageView(data);
    const first = await timed(() => ledger.start().then(isRebuilding));
    const rest = await timed(async () => {
      while (await isRebuilding()) await sleep(50);
    });
    rebuilt = Math.min(rebuilt, first + rest);
    return first;
  });
  return { answering, rebuilt };
}
