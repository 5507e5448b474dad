import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import http from 'node:http';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { chunksOf, known } from '@seisan/kernel';
import { type Order, times } from './market';
import { type ServerProcess, startServer } from './processes';

const MAIN = join(__dirname, '../apps/cli/src/main.js');
const BATCHES_IN_FLIGHT = 4;
const PATIENCE_MS = 600_000;

export type Body = string | Buffer;

interface ServingOptions {
  readonly flags?: readonly string[];
  readonly nodeFlags?: readonly string[];
}

interface BatchReply {
  readonly results: readonly { ok: boolean }[];
  readonly position: number;
}

export const seisan = (...args: string[]): string =>
  execFileSync(process.execPath, [MAIN, ...args], { encoding: 'utf8' });

/** A ledger served by the real CLI in a process of its own, on loopback. */
export class ServedLedger {
  readonly token: string;
  private readonly args: readonly string[];
  private started?: ServerProcess;

  constructor(data: string, { flags = [], nodeFlags = [] }: ServingOptions) {
    this.args = [...nodeFlags, MAIN, 'serve', '--data', data, ...flags, '--port', '0'];
    const { operatorToken } = JSON.parse(
      seisan('init', '--data', data, '--simulated', '2025-04-01T08:00:00+09:00'),
    ) as { operatorToken: string };
    this.token = operatorToken;
  }

  get server(): ServerProcess {
    return known(this.started, 'a started server');
  }

  /** It may not be ready yet. */
  async listen(): Promise<void> {
    this.started = await startServer(...this.args);
  }

  async start(): Promise<void> {
    await this.listen();
    await this.patiently('/health/ready');
  }

  stop(): Promise<void> {
    return this.server.stop();
  }

  async request(path: string, body?: Body): Promise<{ status: number; text: string }> {
    const headers = {
      authorization: `Bearer ${this.token}`,
      'content-type': 'application/json',
      'idempotency-key': randomUUID(),
    };
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const options = { method: body ? 'POST' : 'GET', headers };
      http
        .request(this.server.url + path, options, resolve)
        .on('error', reject)
        .end(body);
    });
    return { status: response.statusCode ?? 0, text: await textOf(response) };
  }

  /** Asks again for as long as the answer is 503. */
  async patiently<Reply>(path: string, body?: Body): Promise<Reply> {
    for (const end = performance.now() + PATIENCE_MS; performance.now() < end;) {
      const { status, text } = await this.request(path, body);
      if (status === 200) return JSON.parse(text) as Reply;
      if (status !== 503 || body) throw new Error(`${path}: ${text}`);
      await sleep(20);
    }
    throw new Error(`${path} stayed unavailable.`);
  }

  /** Takes the batch as JSON text. Every command must be accepted. */
  async batch(text: Body): Promise<number> {
    const { results, position } = await this.patiently<BatchReply>('/v1/batches', text);
    const refused = results.find(({ ok }) => !ok);
    if (refused) throw new Error(JSON.stringify(refused));
    return position;
  }

  /** Takes the block as JSON text. Every row must be accepted. */
  async block(text: Body): Promise<number> {
    const { events, position } = await this.patiently<{ events: unknown[]; position: number }>(
      '/v1/commands/novate-trades?only=TradeRowsRefused',
      text,
    );
    if (events.length > 0) throw new Error(JSON.stringify(events[0]));
    return position;
  }

  /** Sends commands, so many to a batch. */
  async send(commands: readonly Order[], size = 1000): Promise<number> {
    let position = 0;
    for (const chunk of chunksOf(commands, size)) {
      position = await this.batch(
        JSON.stringify({ commands: chunk.map(([command, body]) => ({ command, body })) }),
      );
    }
    return position;
  }

  /** Keeps several batches in flight, and gives the last position. */
  async feed(count: number, nextBatch: () => Body, as: 'batch' | 'block' = 'batch'): Promise<number> {
    let [left, position] = [count, 0];
    const sender = async (): Promise<void> => {
      while (left-- > 0) {
        const reached = await this[as](nextBatch());
        position = Math.max(position, reached);
      }
    };
    await Promise.all(times(BATCHES_IN_FLIGHT, sender));
    return position;
  }

  projected(position: number): Promise<{ businessDate: string }> {
    return this.patiently(`/v1/ledger?minPosition=${position}`);
  }

  cli(...args: string[]): string {
    return seisan(...args, '--url', this.server.url, '--token', this.token);
  }
}

/** Serves a new ledger for as long as some work takes. */
export async function withLedger<T>(
  data: string,
  options: ServingOptions,
  work: (ledger: ServedLedger) => Promise<T>,
): Promise<T> {
  const ledger = new ServedLedger(data, options);
  await ledger.start();
  try {
    return await work(ledger);
  } finally {
    await ledger.stop();
  }
}
