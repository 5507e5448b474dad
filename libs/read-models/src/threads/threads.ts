import { unavailable } from '@seisan/kernel';
import { Thread } from '@seisan/threads';
import { LISTS } from '../catalogue';
import type { ListQuery, Page } from '../reader';
import type { Progress, Report, ThreadData } from './messages';

export interface ThreadsListener {
  progressed(progress: Progress): void;
  interrupted(cause: string): void;
  /** A thread has failed, and the others are of no more use. */
  failed(error: unknown): void;
}

const MAX_OPEN_QUESTIONS = 1000;

/** The thread that writes the read models and those that read them, so that none holds up the writer. */
export class Threads {
  private readonly projector: Thread<undefined, undefined, Report>;
  private readonly reader: Thread<ListQuery, Page>;
  /** Started by the first heavy query. */
  private readonly heavyReader: Thread<ListQuery, Page>;

  constructor(data: ThreadData, listener: ThreadsListener) {
    const options = {
      data,
      refusalWhenStopped: (): Error =>
        unavailable('read-models-unavailable', 'The read models are restarting.'),
      died: (error: unknown): void => listener.failed(error),
    };
    this.projector = new Thread(require.resolve('./projector.worker'), {
      ...options,
      reported: (report) =>
        'interruption' in report ? listener.interrupted(report.interruption) : listener.progressed(report),
    });
    this.projector.call(undefined).catch(options.died);
    this.reader = new Thread<ListQuery, Page>(require.resolve('./reader.worker'), options).start();
    this.heavyReader = new Thread(require.resolve('./reader.worker'), options);
  }

  async ask(query: ListQuery): Promise<Page> {
    if (this.reader.waiting + this.heavyReader.waiting >= MAX_OPEN_QUESTIONS) {
      throw unavailable('queue-full', `${MAX_OPEN_QUESTIONS} queries are waiting already.`);
    }
    return (LISTS.get(query.list)?.heavy ? this.heavyReader : this.reader).call(query);
  }

  async stop(): Promise<void> {
    await Promise.all([this.projector, this.reader, this.heavyReader].map((thread) => thread.stop()));
  }
}
