import { setImmediate as nextTurn } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { answerCalls } from '@seisan/threads';
import Database from 'better-sqlite3';
import { PastStates } from '../past-states';
import type { DaysWanted } from './day-keeper';

answerCalls(async ({ closedAt, position }: DaysWanted, { stopping }) => {
  const db = new Database(workerData as string, { readonly: true });
  try {
    const steps = new PastStates(db).keepDays(closedAt, position);
    while (!stopping.aborted && !steps.next().done) await nextTurn();
  } finally {
    db.close();
  }
});
