import { join } from 'node:path';
import { hasSqliteCode, JournalDamaged } from '@seisan/journal';
import { type IsoDate, messageOf } from '@seisan/kernel';
import { type Evidence, Examination } from './examination';
import type { Commits } from './export-file';
import { ReadModelCheck, ReadModelsDiffer, type ReadModelsFinding } from './read-model-check';
import { inScratch } from './scratch';

export interface VerifyOptions extends Evidence {
  /** Files of read models, and the fingerprint of the running code. */
  readonly readModels?: { readonly files: readonly string[]; readonly fingerprint: string };
}

export interface Whole {
  readonly ok: true;
  readonly ledgerId: string;
  readonly position: number;
  readonly hash: string;
  /** Set if what came up to this position was taken on the word of an earlier verification. */
  readonly resumedAt?: number;
  readonly commits: number;
  readonly closes: number;
  readonly unsignedCloses: readonly IsoDate[];
  readonly keys: Examination['keys'];
  /** What is no proof of damage, but must be asked about. */
  readonly warnings?: readonly string[];
  readonly checkpoints: number;
  readonly readModels: readonly ReadModelsFinding[];
}

export interface Faulty {
  readonly ok: false;
  readonly firstBadPosition: number;
  readonly problem: string;
}

export type Verdict = Whole | Faulty;

/** Throws at the first thing that is wrong. */
export async function examine(
  commits: Commits,
  examination: Examination,
  checks: readonly ReadModelCheck[] = [],
): Promise<Whole> {
  try {
    for await (const page of commits) {
      for (const commit of page) examination.take(commit);
      for (const check of checks) check.take(page);
    }
  } catch (error) {
    if (!hasSqliteCode(error, 'SQLITE_CORRUPT')) throw error;
    throw new JournalDamaged(
      examination.head.position + 1,
      `it cannot be read on from here: ${messageOf(error)}`,
    );
  }
  examination.finish();
  const { ledgerId, head, closes, unsigned, keys } = examination;
  const warnings = keys
    .filter(({ endorsed }) => endorsed === false)
    .map(
      ({ publicKey, from }) =>
        `The key ${publicKey}, which signs from ${from}, is not endorsed by the key before it.`,
    );
  return {
    ok: true,
    ledgerId,
    ...head,
    commits: examination.commits,
    closes,
    unsignedCloses: [...unsigned.keys()],
    keys,
    ...(warnings.length > 0 && { warnings }),
    checkpoints: examination.evidence.checkpoints?.length ?? 0,
    readModels: checks.map((check) => check.finish(head.position)),
  };
}

/** Any other error is thrown again. */
export function faultIn(error: unknown): Faulty {
  if (!(error instanceof JournalDamaged || error instanceof ReadModelsDiffer)) throw error;
  return { ok: false, firstBadPosition: error.position, problem: error.message };
}

/** It only reads, so the ledger may be running. What stops it from looking at all, such as a store that is down, is thrown. */
export function verify(commits: Commits, options: VerifyOptions = {}): Promise<Verdict> {
  return inScratch(async (scratch): Promise<Verdict> => {
    const { files = [], fingerprint = '' } = options.readModels ?? {};
    const checks: ReadModelCheck[] = [];
    try {
      for (const [index, file] of files.entries()) {
        checks.push(await ReadModelCheck.open(file, fingerprint, join(scratch, String(index))));
      }
      return await examine(commits, new Examination(options), checks);
    } catch (error) {
      return faultIn(error);
    } finally {
      for (const check of checks) check.close();
    }
  });
}
