import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { hasSqliteCode, type JournalStore, withJournal } from '@seisan/journal';
import { answerCalls, type CallContext } from '@seisan/threads';
import { Projector } from '../projector';
import { Closes } from './closes';
import type { Report, ThreadData } from './messages';
import { TokenHolders } from './token-holders';

/**
 * A transaction writes a row for each account that it touches, however few its events. So unless it is behind,
 * the projector rests for three times as long as it worked, and takes more at once.
 */
const LONGEST_REST_MS = 80;
/** After an upgrade, new commits get their turn between spells of this length at the views that changed. */
const REBUILD_SPELL_MS = 100;
const BACKLOG_BYTES = 3 * 1024 * 1024;

const { journal: location, file, shapes, keepsDays } = workerData as ThreadData;

async function follow(journal: JournalStore, { stopping, report }: CallContext<Report>): Promise<void> {
  const projector = await Projector.open(file, shapes, journal);
  const tokens = new TokenHolders(file);
  const closes = keepsDays ? new Closes(file) : undefined;
  const progress = (): void =>
    report({
      ...projector.end,
      rebuilding: projector.rebuilding,
      holders: tokens.advanceTo(projector.position),
      closedAt: closes?.advanceTo(projector.position),
    });
  const failed = new AbortController();
  const signal = AbortSignal.any([stopping, failed.signal]);

  async function keepUp(): Promise<void> {
    for await (const commits of journal.follow(projector.position, signal, (interruption) =>
      report({ interruption }),
    )) {
      if (signal.aborted) return;
      const started = performance.now();
      projector.project(commits);
      progress();
      const isBehind = commits.reduce((bytes, commit) => bytes + commit.bytes.length, 0) >= BACKLOG_BYTES;
      if (!isBehind) await sleep(Math.min(3 * (performance.now() - started), LONGEST_REST_MS));
    }
  }

  async function rebuild(): Promise<void> {
    while (projector.rebuilding.length > 0 && !signal.aborted) {
      projector.rebuildFor(REBUILD_SPELL_MS);
      progress();
      await sleep(0);
    }
  }

  try {
    progress();
    await Promise.all([keepUp(), rebuild()]);
  } finally {
    failed.abort();
    tokens.close();
    closes?.close();
    projector.close();
  }
}

// Its one call follows the journal until the thread is stopped. After a failure its owner starts another thread.
answerCalls((_: undefined, context: CallContext<Report>) =>
  withJournal(location, 'read', (journal) => follow(journal, context)).catch((error: unknown) => {
    // Damaged read models would fail at the same place for ever. Without their file they are rebuilt.
    if (hasSqliteCode(error, 'SQLITE_CORRUPT')) rmSync(file, { force: true });
    throw error;
  }),
);
