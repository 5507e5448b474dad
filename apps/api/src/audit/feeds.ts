import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { type Caller, isRejection, Rejection, unavailable } from '@seisan/kernel';
import type { EventItem, Filters, ListQuery, Page } from '@seisan/read-models';
import type { FastifyReply } from 'fastify';
import { Authenticator } from '../access/authenticator';
import { Ledger } from '../ledger/ledger';
import { Settings } from '../ledger/settings';

const MAX_FEEDS = 256;
const MAX_FEEDS_PER_CALLER = 8;

const PAGE_EVENTS = 200;
/** A quiet feed checks its token this often. */
const IDLE_MS = 1000;
/** Between reads of a feed that has caught up, so that a busy journal is read in pages and not event by event. */
const PAUSE_MS = 50;
const HEARTBEAT_MS = 15_000;

export function feedQuery(caller: Caller, filters: Filters, from: number): ListQuery {
  return { list: 'events', caller, filters: { ...filters, from }, limit: PAGE_EVENTS };
}

function frameOf(event: EventItem): string {
  return `id: ${event.position}\ndata: ${JSON.stringify(event)}\n\n`;
}

/** The open feeds. Each reads `/v1/events` a page at a time, so it shows the same and holds one page at most. */
@Injectable()
export class Feeds implements OnModuleDestroy {
  private readonly open = new Map<ServerResponse, Caller>();
  private isClosing = false;

  constructor(
    private readonly ledger: Ledger,
    private readonly authenticator: Authenticator,
    private readonly settings: Settings,
  ) {}

  onModuleDestroy(): void {
    this.isClosing = true;
    for (const response of this.open.keys()) this.end(response);
  }

  private refusalFor(caller: Caller): Rejection | undefined {
    if (this.isClosing) return unavailable('shutting-down', 'The ledger is shutting down.');
    if ([...this.open.values()].filter(({ id }) => id === caller.id).length >= MAX_FEEDS_PER_CALLER) {
      const detail = `A caller can have ${MAX_FEEDS_PER_CALLER} feeds open.`;
      return new Rejection({ status: 429, code: 'too-many-feeds', detail });
    }
    return this.open.size < MAX_FEEDS
      ? undefined
      : unavailable('too-many-feeds', `${MAX_FEEDS} feeds are open already.`);
  }

  /** Sends a first page, and goes on until the reader leaves, its token lapses or the server stops. */
  async send(reply: FastifyReply, query: ListQuery, first: Page): Promise<void> {
    const refusal = this.refusalFor(query.caller);
    if (refusal) throw refusal;
    const { request, raw: response } = reply.hijack();
    const left = new AbortController();
    response.once('close', () => {
      // Its place is free at once, although the loop below may sleep for another second.
      this.open.delete(response);
      left.abort();
    });
    this.open.set(response, query.caller);
    response.writeHead(200, {
      'Content-Type': 'text/event-stream; charset=utf-8',
      'Cache-Control': 'no-store',
      'X-Accel-Buffering': 'no',
    });
    const isWanted = (): boolean =>
      this.open.has(response) && !response.destroyed && request.method === 'GET';
    try {
      let from = Number(query.filters.from);
      let wroteAtMs = -Infinity;
      // The token is checked after each page is read, so nothing journalled after a revocation is sent.
      for (let page = first; (await this.authenticator.identify(request)) && isWanted();) {
        const events = page.items as EventItem[];
        if (events.length > 0 || performance.now() - wroteAtMs >= HEARTBEAT_MS) {
          await this.write(response, events.map(frameOf).join('') || ':\n\n', left.signal);
          wroteAtMs = performance.now();
        }
        from = Math.max(from, (page.next === null ? page.position : (events.at(-1)?.position ?? 0)) + 1);
        if (page.next === null)
          await Promise.all([sleep(PAUSE_MS), this.ledger.readModels.reaches(from, IDLE_MS)]);
        if (!isWanted()) break;
        page = await this.ledger.readModels.list(feedQuery(query.caller, query.filters, from));
      }
    } catch (error) {
      if (isWanted() && !isRejection(error)) this.settings.log.warn({ err: error }, 'A feed was dropped');
    } finally {
      this.end(response);
    }
  }

  private async write(response: ServerResponse, text: string, left: AbortSignal): Promise<void> {
    if (response.write(text)) return;
    const stall = setTimeout(() => response.destroy(), this.settings.stallMs).unref();
    await once(response, 'drain', { signal: left }).finally(() => clearTimeout(stall));
  }

  /** A reader that has fallen behind is not waited for. */
  private end(response: ServerResponse): void {
    if (!this.open.delete(response)) return;
    if (response.writableLength > 0) response.destroy();
    else response.end();
  }
}
