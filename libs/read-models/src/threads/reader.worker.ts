import { workerData } from 'node:worker_threads';
import { answerCalls } from '@seisan/threads';
import { type ListQuery, Reader } from '../reader';
import type { ThreadData } from './messages';

/** Opened at the first query, by when the projector has made the file. */
let reader: Reader | undefined;

answerCalls(
  (query: ListQuery) => (reader ??= new Reader((workerData as ThreadData).file)).list(query),
  () => reader?.close(),
);
