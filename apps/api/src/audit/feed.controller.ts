import { Controller, Get, Headers, Query, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { type Caller, is, known, ROLES } from '@seisan/kernel';
import { LISTS, mayRead } from '@seisan/read-models';
import type { FastifyReply } from 'fastify';
import { Roles } from '../access/roles';
import { CurrentCaller } from '../http/authentication';
import { parseQueryString, type QueryString } from '../http/query-string';
import { ReadList } from '../queries/read-list';
import { feedQuery, Feeds } from './feeds';

export const EVENTS = known(LISTS.get('events'), 'the list of events');
export const EVENT_READERS = ROLES.filter((role) => mayRead(role, EVENTS));
export const RESUME_HEADER = 'Last-Event-ID';

@Controller('v1')
export class FeedController {
  constructor(
    private readonly bus: QueryBus,
    private readonly feeds: Feeds,
  ) {}

  @Get('events/feed')
  @Roles(EVENT_READERS, 'read events')
  async feed(
    @CurrentCaller() caller: Caller,
    @Query() queryString: QueryString,
    @Headers(RESUME_HEADER) lastEventId: string | undefined,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const filters = parseQueryString(EVENTS.filters, queryString) as Record<string, string | number>;
    const seen = lastEventId
      ? parseQueryString({ [RESUME_HEADER]: is.count }, { [RESUME_HEADER]: lastEventId })[RESUME_HEADER]
      : undefined;
    const query = feedQuery(caller, filters, seen === undefined ? Number(filters.from ?? 1) : seen + 1);
    // A reader that has seen more than this node holds is told so, rather than left to miss what comes next.
    const first = await this.bus.execute(new ReadList(query, seen));
    await this.feeds.send(reply, query, first);
  }
}
