import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { BYTE_ORDER_MARK, csvLine } from '@seisan/formats';
import { type Caller, is, orThrow, OWN_RULE, parseValue, reject, ROLES } from '@seisan/kernel';
import {
  DISCLOSURE_TABLES,
  disclosureFileName,
  lists,
  mayRead,
  publishedTable,
  quarter,
  type StandardDisclosure,
} from '@seisan/read-models';
import type { FastifyReply } from 'fastify';
import { Roles } from '../access/roles';
import { CurrentCaller } from '../http/authentication';
import { parseQueryString, type QueryString } from '../http/query-string';
import { inQuery, type Route } from '../openapi/route';
import { LIST_PARAMETERS } from './lists.controller';
import { ReadList } from './read-list';

const READERS = ROLES.filter((role) => mayRead(role, lists.disclosureItems));
const TABLE = is.oneOf(DISCLOSURE_TABLES);
const PARAMETERS = { quarter, minPosition: LIST_PARAMETERS.minPosition };

/** Far more than a table has, so that it is one page. */
const MAX_ITEMS = 100_000;

export const DISCLOSURE_FILE_ROUTE: Route = {
  method: 'get',
  path: '/v1/disclosure-files/{table}',
  tag: 'Reports',
  summary: "One table of CPMI-IOSCO's quantitative disclosure, in the layout that clearing houses publish",
  roles: READERS,
  parameters: [{ name: 'table', in: 'path', required: true, schema: TABLE.schema }, ...inQuery(PARAMETERS)],
  reply: { type: 'string' },
  mediaType: 'text/csv',
};

@Controller('v1/disclosure-files')
export class DisclosureFilesController {
  constructor(private readonly bus: QueryBus) {}

  @Get(':table')
  @Roles(READERS, 'read the disclosure')
  async table(
    @CurrentCaller() caller: Caller,
    @Param('table') name: string,
    @Query() query: QueryString,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const table = orThrow(parseValue(TABLE, name, 'table'));
    const { minPosition, ...filters } = parseQueryString(PARAMETERS, query);
    const page = await this.bus.execute(
      new ReadList(
        { list: lists.disclosureItems.name, caller, filters: { ...filters, table }, limit: MAX_ITEMS },
        minPosition,
      ),
    );
    const items = page.items as StandardDisclosure[];
    if (!items[0]) throw reject('nothing-to-report', OWN_RULE, 'No day of that quarter has been closed.');
    void reply
      .type('text/csv; charset=utf-8')
      .header('Content-Disposition', `attachment; filename="${disclosureFileName(table, items[0].quarter)}"`);
    return BYTE_ORDER_MARK + publishedTable(table, items).map(csvLine).join('');
  }
}
