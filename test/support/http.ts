import { randomUUID } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { Server as HttpServer } from 'node:http';
import { Server as HttpsServer } from 'node:https';
import { join } from 'node:path';
import { createLedger, serve, type Server, type ServerOptions } from '@seisan/api';
import { eventually } from './eventually';
import { type Orders, START } from './orders';
import { reservePort } from './ports';
import { atEnd, recordingLog, scratchDirectory } from './scratch';

export interface Reply {
  status: number;
  headers: Headers;
  body: any;
}

/** One token's view of a server. */
export class Http {
  constructor(
    private readonly server: { url: string },
    readonly token?: string,
  ) {}

  async request(
    method: string,
    path: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ): Promise<Reply> {
    const response = await fetch(this.server.url + path, {
      method,
      redirect: 'manual',
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...headers,
      },
      body: typeof body === 'string' || body === undefined ? body : JSON.stringify(body),
    });
    // A feed has no end to wait for. `@test/feed` reads one.
    const isEndless = response.headers.get('content-type')?.startsWith('text/event-stream');
    const text = isEndless ? await response.body!.cancel().then(() => '') : await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  get(path: string) {
    return this.request('GET', path);
  }

  /** On a busy machine the read models can take longer than the server will wait for them. */
  private getWhenProjected(path: string) {
    return eventually(async () => {
      const reply = await this.get(path);
      if (reply.body?.code === 'projection-behind') throw new Error(`${path}: ${reply.body.detail}`);
      return reply;
    });
  }

  post(path: string, body: unknown, key: string = randomUUID()) {
    return this.request('POST', path, body, { 'idempotency-key': key });
  }

  send({ command, body }: { command: string; body: unknown }, key?: string) {
    return this.post(`/v1/commands/${command}`, body, key);
  }

  /** Sends each in turn; all must be accepted. Returns the last position. */
  async run(...orders: Orders[]): Promise<number> {
    let position = 0;
    for (const each of orders) {
      if (typeof each === 'function') {
        const { businessDate } = (await this.getWhenProjected(`/v1/ledger?minPosition=${position}`)).body;
        position = await this.run(each(businessDate));
      } else if (Array.isArray(each)) {
        position = await this.run(...each);
      } else {
        const { status, body } = await this.send(each);
        if (status !== 200) throw new Error(`${each.command} was refused: ${JSON.stringify(body)}`);
        position = body.position;
      }
      await this.getWhenProjected(`/v1/ledger?minPosition=${position}`);
    }
    return position;
  }

  /** Every page of a list. */
  async items(list: string, query: Record<string, string | number> = {}): Promise<any[]> {
    const { status, body } = await this.getWhenProjected(
      `/v1/${list}?${new URLSearchParams(query as Record<string, string>)}`,
    );
    if (status !== 200) throw new Error(`${list} was refused: ${JSON.stringify(body)}`);
    return body.next
      ? [...body.items, ...(await this.items(list, { ...query, cursor: body.next }))]
      : body.items;
  }

  async as(role: string, participant?: string) {
    const { status, body } = await this.request('POST', '/v1/tokens', { role, participant });
    if (status !== 200) throw new Error(`No token was issued: ${JSON.stringify(body)}`);
    return new Http(this.server, body.token);
  }
}

/** Its lists wait for all that it has written, so that a test can read after a write on a machine that has stalled. */
export async function serveInTest(options: Omit<ServerOptions, 'port'> & { port?: number }) {
  return serve({ freshnessWaitMs: 60_000, ...options, port: options.port ?? (await reservePort()) });
}

/** A whole server on a free loopback port, stopped after the file's last test. */
export class TestServer {
  readonly data = scratchDirectory();
  readonly log = recordingLog();
  operator!: Http;
  running?: Server;

  private constructor(private readonly options: Partial<ServerOptions>) {}

  static async start({
    start = START as string | null,
    ...options
  }: Partial<ServerOptions> & { start?: string | null } = {}) {
    const server = new TestServer(options);
    server.operator = new Http(server, await createLedger(server.data, start ?? undefined, server.log));
    await server.resume();
    atEnd(() => server.stop());
    return server;
  }

  get url() {
    return this.running!.url;
  }

  async resume() {
    this.running = await serveInTest({ data: this.data, log: this.log, ...this.options });
    // On a busy machine a rebuild outlasts the server's own wait, and lists would show an earlier moment.
    await this.running.ledger.readModels.reaches(this.running.ledger.position, 50_000);
  }

  /** Says whether it waited for a connection until it had to cut them all. */
  async stop() {
    const cuts = [HttpServer, HttpsServer].map(({ prototype }) =>
      jest.spyOn(prototype, 'closeAllConnections'),
    );
    await this.running?.close();
    this.running = undefined;
    const ranOutOfGrace = cuts.some(({ mock }) => mock.calls.length > 0);
    for (const cut of cuts) cut.mockRestore();
    return { ranOutOfGrace };
  }

  async restartFromJournalAlone() {
    await this.stop();
    for (const file of readdirSync(this.data))
      if (!file.startsWith('journal.db')) rmSync(join(this.data, file));
    await this.resume();
  }
}
