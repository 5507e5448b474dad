import { setTimeout as sleep } from 'node:timers/promises';
import type { ReadResp } from '@eventstore/db-client/generated/streams_pb';
import { type ClientReadableStream, type ServiceError, status } from '@grpc/grpc-js';
import { PAGE_BYTES } from './connection';
import { recordIn } from './messages';
import type { StreamRecord } from './records';

/** Records that arrive within this time of each other are handed over together. */
const GATHER_MS = 5;

/** One call's worth of a subscription. It holds at most a page, and makes the server wait for the rest. */
export class Subscription {
  private records: StreamRecord[] = [];
  private bytes = 0;
  private failure: Error | undefined;
  private wake: (() => void) | undefined;
  private readonly abort = (): void => this.wake?.();

  constructor(
    private readonly source: ClientReadableStream<ReadResp>,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', this.abort);
    source.on('error', (error: Partial<ServiceError> & Error) =>
      // Only the connection cancels a subscription that is still wanted.
      this.fail(
        error.code === status.CANCELLED ? new Error('Its node has stopped serving, and was left.') : error,
      ),
    );
    source.on('end', () => this.fail(new Error('The server ended the subscription.')));
    source.on('data', (response: ReadResp) => {
      const record = recordIn(response);
      if (!record) return;
      this.records.push(record);
      this.bytes += record.data.length + record.metadata.length;
      if (this.bytes >= PAGE_BYTES) source.pause();
      this.wake?.();
    });
  }

  /** What has arrived, which is nothing after `timeoutMs` of silence. Throws once the call is over. */
  async take(timeoutMs: number): Promise<StreamRecord[]> {
    if (this.records.length === 0 && !this.failure && !this.signal.aborted) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, timeoutMs);
        this.wake = () => {
          this.wake = undefined;
          clearTimeout(timer);
          resolve();
        };
      });
    }
    await sleep(GATHER_MS);
    if (this.records.length === 0 && this.failure) throw this.failure;
    const { records } = this;
    this.records = [];
    this.bytes = 0;
    this.source.resume();
    return records;
  }

  cancel(): void {
    this.signal.removeEventListener('abort', this.abort);
    this.source.cancel();
  }

  private fail(error: Error): void {
    this.failure ??= error;
    this.wake?.();
  }
}
