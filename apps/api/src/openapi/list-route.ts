import { ROLES, schemaOf } from '@seisan/kernel';
import { type List, mayRead, topicOfList } from '@seisan/read-models';
import { LIST_PARAMETERS } from '../queries/lists.controller';
import { inQuery, type Route } from './route';

/** What a reply says of the moment that it shows. */
const MOMENT = {
  position: { type: 'integer', description: 'What is shown stood so after the event at this position.' },
  rebuilding: {
    type: 'boolean',
    description: 'Present after an upgrade, while the list is being rebuilt and stays at that position.',
  },
};

/** A file has no other place for these. */
const HEADERS = {
  'Seisan-Position': { description: 'With CSV: as `position`.', schema: { type: 'integer' } },
  'Seisan-Rebuilding': { description: 'As `rebuilding`.', schema: { type: 'boolean' } },
};

export function listRoute(list: List): Route {
  const item = schemaOf(list.item);
  const page = {
    type: 'object',
    required: ['items', 'next', 'position'],
    properties: {
      items: { type: 'array', items: item },
      next: { type: 'string', nullable: true },
      ...MOMENT,
    },
  };
  return {
    method: 'get',
    path: `/v1/${list.name}`,
    tag: topicOfList(list),
    summary: list.summary,
    roles: ROLES.filter((role) => mayRead(role, list)),
    parameters: inQuery({ ...list.filters, ...LIST_PARAMETERS }),
    csv: true,
    headers: HEADERS,
    reply: list.single ? { ...item, properties: { ...(item.properties as object), ...MOMENT } } : page,
  };
}
