import { join } from 'node:path';
import type { Verdict } from '@seisan/audit';
import { perSecond, report, timed } from './figures';
import { novationRate } from './novation';
import { seisan, withLedger } from './served-ledger';

const TRADES = 1_000_000;

/** The command itself, from its start-up to its comparison of the read models with a replay. */
function verifyWhole(data: string): void {
  const verdict = JSON.parse(seisan('verify', '--data', data)) as Verdict;
  if (!verdict.ok || verdict.readModels[0]?.status !== 'equal') throw new Error(JSON.stringify(verdict));
}

export async function fullVerify(directory: string): Promise<void> {
  for (const as of ['block', 'batch'] as const) {
    const data = join(directory, as);
    const written = await withLedger(data, {}, (ledger) => novationRate(ledger, TRADES, as));
    const verified = TRADES / (await timed(() => verifyWhole(data)));
    report(`a full verify, against writing the trades by the ${as}`, perSecond, verified, written);
  }
}
