import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import type { JournalLoss } from '@seisan/clearing';
import {
  checkpointInFile,
  copySoundCommits,
  type Head,
  JournalRewound,
  type JournalStore,
  type Loss,
  readStateLabel,
  withJournal,
} from '@seisan/journal';
import type { Log } from '@seisan/kernel';
import { preparedFolder } from './preparation';

/** What a running node had seen as it stopped, which may be more than its other files have. */
const LAST_SEEN = 'last-seen.json';

/** A loss that has been accepted, until a writer has put that in the journal. */
const ACCEPTED = 'accepted-loss.json';

interface Witness {
  readonly name: string;
  readonly seen: Head;
}

function writeJson(file: string, value: object): void {
  writeFileSync(`${file}.partial`, JSON.stringify(value), { flush: true });
  renameSync(`${file}.partial`, file);
}

function readJson(file: string): unknown {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

const evidenceOf = ({ position, hash }: Head): string => join('evidence', `${position}-${hash.slice(0, 8)}`);

/** The files in a directory that know how far the journal once reached, and so can show that it has lost events. */
export class Witnesses {
  constructor(private readonly directory: string) {}

  get acceptedLoss(): JournalLoss | undefined {
    return readJson(join(this.directory, ACCEPTED)) as JournalLoss | undefined;
  }

  forgetAcceptedLoss(): void {
    rmSync(join(this.directory, ACCEPTED), { force: true });
  }

  /** For a running node that stops. A journal that has lost its name is gone once it is closed, so it is copied. */
  async keep(loss: Loss, journal: JournalStore): Promise<void> {
    const { position, hash } = loss.seen;
    if (position > (this.seenBy(LAST_SEEN)?.position ?? 0))
      writeJson(join(this.directory, LAST_SEEN), { position, hash });
    if (loss instanceof JournalRewound) return;
    const folder = join(this.directory, evidenceOf(loss.seen));
    mkdirSync(folder, { recursive: true });
    await withJournal({ file: join(folder, 'journal.db') }, 'write', (copy) =>
      copySoundCommits(journal, copy),
    );
  }

  explain(loss: Loss): Error {
    const advice =
      loss instanceof JournalRewound
        ? 'Acknowledged events may have been lost, so this node has stopped and kept its files. ' +
          `Put the right journal back, or go on without them: seisan serve --accept-loss ${loss.seen.position}`
        : `So the node has stopped, and copies the journal that it had open into ${join(this.directory, evidenceOf(loss.seen))}.`;
    return new Error(`${loss.message} ${advice}`, { cause: loss });
  }

  /**
   * Throws, having changed nothing, if a file has seen what the journal lacks; unless `acceptLoss` names how far it
   * saw. The index is looked at only by the holder of the writer's lock, since a look would keep that holder out.
   */
  async check(
    journal: JournalStore,
    { holdsLock, acceptLoss, log }: { holdsLock: boolean; acceptLoss?: number; log: Log },
  ): Promise<void> {
    const names = readdirSync(this.directory).filter((name) => holdsLock || name !== 'index.db');
    for (const name of ['snapshot.bin', 'index.db', 'read-models.db'])
      names.push(join(preparedFolder(), name));
    const contradicted: Witness[] = [];
    for (const name of names) {
      const seen = this.seenBy(name);
      if (seen && !(await journal.holds(seen))) contradicted.push({ name, seen });
    }
    const [furthest] = contradicted.sort((a, b) => b.seen.position - a.seen.position);
    if (!furthest) return;
    const loss = new JournalRewound(furthest.seen, await journal.head(), join(this.directory, furthest.name));
    if (loss.end.position === 0) {
      throw new Error(
        `${loss.message} Check that the right one is named. Put the journal back, or make a new ledger in an empty directory.`,
      );
    }
    if (acceptLoss !== loss.seen.position) throw this.explain(loss);
    const evidence = this.setAside(contradicted, loss);
    log.error(
      { seen: loss.seen, end: loss.end, evidence },
      'Going on without the events that the journal has lost',
    );
  }

  private seenBy(name: string): Head | undefined {
    const file = join(this.directory, name);
    if (!existsSync(file)) return undefined;
    if (name === LAST_SEEN) return readJson(file) as Head | undefined;
    if (basename(name) === 'snapshot.bin') return readStateLabel(file)?.checkpoint;
    return /^(index|read-models(-\d+)?)\.db$/.test(basename(name)) ? checkpointInFile(file) : undefined;
  }

  /** The acceptance is written first and the furthest witness moved last, so a crash cannot hide the loss. */
  private setAside(contradicted: readonly Witness[], { seen, end }: JournalRewound): string {
    const evidence = evidenceOf(seen);
    mkdirSync(join(this.directory, evidence), { recursive: true });
    const accepted: JournalLoss = {
      seenPosition: seen.position,
      seenHash: seen.hash,
      endPosition: end.position,
      endHash: end.hash,
      host: hostname(),
      evidence,
    };
    writeJson(join(this.directory, ACCEPTED), accepted);
    for (const { name } of contradicted.toReversed()) {
      mkdirSync(join(this.directory, evidence, dirname(name)), { recursive: true });
      for (const file of [name, `${name}-wal`, `${name}-shm`]) {
        const from = join(this.directory, file);
        if (existsSync(from)) renameSync(from, join(this.directory, evidence, file));
      }
    }
    return evidence;
  }
}
