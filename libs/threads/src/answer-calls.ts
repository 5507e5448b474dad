import { parentPort } from 'node:worker_threads';
import { isRejection, known, messageOf } from '@seisan/kernel';
import { type Call, type FromThread, type Result, STOP } from './messages';

export interface CallContext<Report> {
  /** Aborts when the thread is asked to stop. A call that would never end must heed it. */
  readonly stopping: AbortSignal;
  readonly report: (report: Report) => void;
}

/** SQLite's own errors would lose their message between threads. */
function portable(error: unknown): Error {
  const copy = new Error(messageOf(error));
  if (error instanceof Error) copy.stack = error.stack;
  return copy;
}

/** The far end of a `Thread`. It answers one call at a time, in order, and runs `close` before it ends. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- `Input` types what is posted
export function answerCalls<Input, Output, Report = never>(
  answer: (input: Input, context: CallContext<Report>) => Output | Promise<Output>,
  close?: () => unknown,
): void {
  const port = known(parentPort ?? undefined, 'the thread that started this one');
  const send = (message: FromThread<Output, Report>): void => port.postMessage(message);
  const stop = new AbortController();
  const context = { stopping: stop.signal, report: (report: Report): void => send({ report }) };

  async function resultOf({ id, input }: Call<Input>): Promise<Result<Output>> {
    try {
      return { id, output: await answer(input, context) };
    } catch (error) {
      return isRejection(error) ? { id, rejection: error.data } : { id, error: portable(error) };
    }
  }

  let turn = Promise.resolve();
  port.on('message', (message: Call<Input> | typeof STOP) => {
    if (message === STOP) {
      stop.abort();
      turn = turn.then(close).then(() => port.close());
    } else {
      turn = turn.then(() => resultOf(message)).then(send);
    }
  });
}
