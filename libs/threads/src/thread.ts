import { Worker } from 'node:worker_threads';
import { Rejection } from '@seisan/kernel';
import { type Call, type FromThread, STOP } from './messages';

export interface ThreadOptions<Report> {
  /** Reaches the thread as `workerData`. */
  readonly data?: unknown;
  /** What a call is refused with once the thread has been told to end. */
  refusalWhenStopped(): Error;
  /** Hears what the thread tells of its progress before it answers. */
  reported?(report: Report): void;
  /** The thread has died by itself. Unless it is now stopped, the calls that it owed fail with the same error. */
  died?(error: Error): void;
}

interface OpenCall<Output> {
  resolve(output: Output): void;
  reject(error: Error): void;
}

/**
 * A worker thread that is called like an asynchronous function; its script calls `answerCalls`. It starts at
 * the first call, and again at the next one if it dies.
 */
export class Thread<Input, Output, Report = never> {
  private running: { readonly worker: Worker; readonly exited: Promise<void> } | undefined;
  private readonly open = new Map<number, OpenCall<Output>>();
  private calls = 0;
  private isStopped = false;

  constructor(
    private readonly script: string,
    private readonly options: ThreadOptions<Report>,
  ) {}

  /** Calls that have not been answered yet. */
  get waiting(): number {
    return this.open.size;
  }

  /** Starts it ahead of the first call, which then need not wait for its code to load. */
  start(): this {
    if (!this.isStopped) this.running ??= this.spawn();
    return this;
  }

  call(input: Input): Promise<Output> {
    return new Promise((resolve, reject) => {
      if (this.isStopped) throw this.options.refusalWhenStopped();
      const id = this.calls++;
      this.start().running?.worker.postMessage({ id, input } satisfies Call<Input>);
      this.open.set(id, { resolve, reject });
    });
  }

  /** Lets it answer what it has been asked and close its files. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.running?.worker.postMessage(STOP);
    await this.running?.exited;
  }

  /** Ends it at once. Only for a thread that writes nothing. */
  async terminate(): Promise<void> {
    this.isStopped = true;
    const { running } = this;
    await running?.worker.terminate();
    await running?.exited;
  }

  private spawn(): { worker: Worker; exited: Promise<void> } {
    let death = new Error('A worker thread ended before it had answered.');
    const worker = new Worker(this.script, { workerData: this.options.data })
      .on('message', (message: FromThread<Output, Report>) => this.receive(message))
      .on('error', (error) => (death = error));
    const exited = new Promise((resolve) => worker.once('exit', resolve)).then(() => {
      this.running = undefined;
      if (!this.isStopped) this.options.died?.(death);
      const error = this.isStopped ? this.options.refusalWhenStopped() : death;
      for (const call of this.open.values()) call.reject(error);
      this.open.clear();
    });
    return { worker, exited };
  }

  private receive(message: FromThread<Output, Report>): void {
    if ('report' in message) {
      this.options.reported?.(message.report);
      return;
    }
    const call = this.open.get(message.id);
    this.open.delete(message.id);
    if ('output' in message) call?.resolve(message.output);
    else call?.reject('rejection' in message ? new Rejection(message.rejection) : message.error);
  }
}
