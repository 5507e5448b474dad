import type { Api, Delivery, NameIn, Order, Page } from './api';
import { type FeedOptions, follow } from './feed';
import { type Call, call, type Connection, freshKey, jsonOf } from './transport';

const MAX_BATCH = 1000;

/** The HTTP API. A request is sent again only where that cannot double it: a command, under its first key. */
export class Client<A extends Api = Api> {
  constructor(private readonly connection: Connection) {}

  send<Name extends NameIn<A['commands']>>(
    command: Name,
    body: A['commands'][Name]['input'],
    { key = freshKey(), dryRun, only }: Delivery = {},
  ): Promise<A['commands'][Name]['output']> {
    return this.json({
      path: `/v1/commands/${command}`,
      query: { dryRun, only },
      body,
      key,
      isRepeatable: true,
    });
  }

  /** In batches, in order. Each command stands or falls alone, and has one result. */
  async sendAll(
    orders: readonly Order<A>[],
    { key = freshKey(), dryRun }: Delivery = {},
  ): Promise<A['batchResult'][]> {
    const results: A['batchResult'][] = [];
    for (let start = 0; start < orders.length; start += MAX_BATCH) {
      const reply = await this.json<{ results: A['batchResult'][] }>({
        path: '/v1/batches',
        query: { dryRun },
        body: { commands: orders.slice(start, start + MAX_BATCH) },
        key: start === 0 ? key : `${key}+${start}`,
        isRepeatable: true,
      });
      results.push(...reply.results);
    }
    return results;
  }

  get<Name extends NameIn<A['singles']>>(
    name: Name,
    query?: A['singles'][Name]['input'],
  ): Promise<A['singles'][Name]['output']> {
    return this.read(name, query);
  }

  page<Name extends NameIn<A['lists']>>(
    list: Name,
    query?: A['lists'][Name]['input'],
  ): Promise<Page<A['lists'][Name]['output']>> {
    return this.read(list, query);
  }

  /** Every page, all as of one moment. */
  async *items<Name extends NameIn<A['lists']>>(
    list: Name,
    query?: A['lists'][Name]['input'],
  ): AsyncGenerator<A['lists'][Name]['output']> {
    for (let page = await this.page(list, query); ;) {
      yield* page.items;
      if (page.next === null) return;
      page = await this.page(list, { ...query, cursor: page.next });
    }
  }

  async all<Name extends NameIn<A['lists']>>(
    list: Name,
    query?: A['lists'][Name]['input'],
  ): Promise<A['lists'][Name]['output'][]> {
    const items: A['lists'][Name]['output'][] = [];
    for await (const item of this.items(list, query)) items.push(item);
    return items;
  }

  /** A whole list, as a file for Excel. */
  async csv<Name extends NameIn<A['lists']>>(list: Name, query?: A['lists'][Name]['input']): Promise<Blob> {
    const request = { path: `/v1/${list}`, query: { ...query, format: 'csv' }, isRepeatable: true };
    const [headers, file] = await call(
      this.connection,
      request,
      async (response) => [response.headers, await response.blob()] as const,
    );
    if (headers.has('seisan-rebuilding'))
      this.connection.onRebuilding?.(list, Number(headers.get('seisan-position')));
    return file;
  }

  ask<Name extends NameIn<A['inquiries']>>(
    inquiry: Name,
    body: A['inquiries'][Name]['input'],
  ): Promise<A['inquiries'][Name]['output']> {
    return this.json({ path: `/v1/inquiries/${inquiry}`, body, isRepeatable: true });
  }

  calculate<Name extends NameIn<A['calculators']>>(
    calculator: Name,
    body: A['calculators'][Name]['input'],
  ): Promise<A['calculators'][Name]['output']> {
    return this.json({ path: `/v1/calculators/${calculator}`, body, isRepeatable: true });
  }

  /** Sent once: a second attempt would double nothing, but would report the first one's rows as repeated. */
  upload<Kind extends NameIn<A['imports']>>(
    kind: Kind,
    file: Blob,
    query?: A['imports'][Kind]['input'],
  ): Promise<A['imports'][Kind]['output']> {
    return this.json({ path: `/v1/imports/${kind}`, query, body: file, isRepeatable: false });
  }

  /** Sent once, since each request makes a token. */
  issueToken(grant: A['tokens']['input']): Promise<A['tokens']['output']> {
    return this.json({ path: '/v1/tokens', body: grant, isRepeatable: false });
  }

  /** A new secret for the caller's own token. Sent once, since each request replaces the last. */
  rotateToken(rotation: { readonly overlapSeconds?: number } = {}): Promise<A['tokens']['output']> {
    return this.json({ path: '/v1/tokens/rotation', body: rotation, isRepeatable: false });
  }

  follow(
    query: { readonly from?: number; readonly subject?: string; readonly type?: string } = {},
    options: FeedOptions = {},
  ): AsyncGenerator<A['event']> {
    return follow(this.connection, query, options);
  }

  /** The OpenAPI document. */
  describe(): Promise<object> {
    return this.json({ path: '/openapi.json', isRepeatable: true });
  }

  /** Later pages show the same moment as the first, so only the first is reported as being rebuilt. */
  private async read<T>(list: string, query: { readonly cursor?: unknown } = {}): Promise<T> {
    const reply = await this.json<T & Page<never>>({ path: `/v1/${list}`, query, isRepeatable: true });
    if (reply.rebuilding && query.cursor === undefined) this.connection.onRebuilding?.(list, reply.position);
    return reply;
  }

  private json<T>(request: Call): Promise<T> {
    return call(this.connection, request, jsonOf<T>);
  }
}
