import { existsSync, renameSync, writeFileSync } from 'node:fs';
import {
  JournalDamaged,
  type JournalStore,
  readState,
  readStateLabel,
  sha256,
  stateFileOf,
} from '@seisan/journal';
import { type Evidence, Examination, type Findings } from './examination';
import { examine, faultIn, type Verdict } from './verify';

export interface Resumption extends Evidence {
  /** Where each verification leaves what the next goes on from. It must be as safe from tampering as the auditor. */
  readonly file: string;
  /** Stands for the running code. After an upgrade the journal is read from its start. */
  readonly fingerprint: string;
}

function findingsIn(file: string, fingerprint: string): Findings | undefined {
  try {
    return readState<Findings>(file, fingerprint).state;
  } catch {
    return undefined;
  }
}

/** The hash at the end of what was verified stands for all of it, so a journal that still has it has not been rewritten. */
async function requireSamePast(journal: JournalStore, { file, checkpoints = [] }: Resumption): Promise<void> {
  const verified = readStateLabel(file)?.checkpoint;
  if (!verified) {
    if (existsSync(file))
      throw new Error(`${file} is not the record of a verification. Name another file, or delete it.`);
    return;
  }
  if (!(await journal.holds(verified))) {
    const { position } = await journal.head();
    throw position < verified.position
      ? new JournalDamaged(position + 1, `it ends here, and was last verified up to ${verified.position}`)
      : new JournalDamaged(1, `it is not the history that was last verified, up to ${verified.position}`);
  }
  for (const checkpoint of checkpoints.filter(({ position }) => position <= verified.position)) {
    if (await journal.holds(checkpoint)) continue;
    throw new JournalDamaged(
      1,
      `it does not match the checkpoint of ${checkpoint.date}, at ${checkpoint.position}`,
    );
  }
}

/**
 * Verifies what has been added since the last verification that used the same file, so that a daily check takes a
 * day's work. The older commits are not read, so only a full verification finds damage to their bytes.
 */
export async function verifyOn(journal: JournalStore, options: Resumption): Promise<Verdict> {
  const { file, keys = [] } = options;
  // Closes that passed under other keys have not been checked against these.
  const fingerprint = sha256(options.fingerprint, ...keys.toSorted());
  try {
    await requireSamePast(journal, options);
    const earlier = findingsIn(file, fingerprint);
    const resumedAt = earlier?.head.position;
    const examination = new Examination(options, earlier);
    const verdict = await examine(journal.read(resumedAt ?? 0), examination);
    const snapshot = { checkpoint: examination.head, state: examination.findings };
    writeFileSync(`${file}.partial`, stateFileOf(snapshot, fingerprint), { mode: 0o600, flush: true });
    renameSync(`${file}.partial`, file);
    return { ...verdict, resumedAt };
  } catch (error) {
    return faultIn(error);
  }
}
