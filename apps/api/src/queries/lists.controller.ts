import { Controller, Get, Headers, Param, Query, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { type Caller, is, isIsoDate, notFound, unavailable } from '@seisan/kernel';
import { type ListQuery, LISTS, mayRead, type Page } from '@seisan/read-models';
import type { FastifyReply } from 'fastify';
import { RolesByName } from '../access/roles';
import { CurrentCaller } from '../http/authentication';
import { parseQueryString, type QueryString } from '../http/query-string';
import { listAsCsv, prefersCsv } from './list-as-csv';
import { ReadList } from './read-list';

const MAX_LIMIT = 1000;
const POSITION = /^\d{1,15}$/;

export const LIST_PARAMETERS = {
  limit: is.integer(1, MAX_LIMIT),
  cursor: is.text(4096),
  minPosition: is.count,
  format: is.oneOf(['json', 'csv']),
  asOf: is.where(
    is.text(15),
    'a position, or a business date such as 2025-04-07',
    (value) => POSITION.test(value) || isIsoDate(value),
  ),
};

export function pointOf(asOf: string | undefined): ListQuery['asOf'] {
  return asOf !== undefined && POSITION.test(asOf) ? Number(asOf) : asOf;
}

@Controller('v1')
export class ListsController {
  constructor(private readonly bus: QueryBus) {}

  @Get(':name')
  @RolesByName(LISTS, 'read', mayRead)
  async list(
    @CurrentCaller() caller: Caller,
    @Param('name') name: string,
    @Query() query: QueryString,
    @Headers('accept') accept: string | undefined,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    const list = LISTS.get(name);
    if (!list)
      throw notFound('unknown-route', `No list is named ${name.slice(0, 64)}. They are listed at /docs.`);

    const parameters = parseQueryString({ ...list.filters, ...LIST_PARAMETERS }, query);
    const { limit = MAX_LIMIT, cursor, minPosition, asOf, format, ...filters } = parameters;
    const pageAfter = (cursor: string | undefined): Promise<Page> =>
      this.bus.execute(
        new ReadList(
          { list: name, caller, filters, limit, cursor, asOf: pointOf(asOf), keptRowsFrom: minPosition ?? 0 },
          minPosition,
        ),
      );
    const page = await pageAfter(cursor);
    void reply.header('Vary', 'Accept');
    if (page.rebuilding) void reply.header('Seisan-Rebuilding', 'true');
    if (format ? format === 'csv' : prefersCsv(accept)) return listAsCsv(reply, list, page, pageAfter);
    if (!list.single) return page;
    if (!page.items[0])
      throw unavailable('projection-behind', `The read models hold no ${name} at ${page.position}.`);
    return { ...page.items[0], position: page.position, rebuilding: page.rebuilding };
  }
}
