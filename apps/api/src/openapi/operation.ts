import { type JsonSchema, schemaOf } from '@seisan/kernel';
import { withTypedEvents } from './events';
import { refusalsOf } from './refusals';
import type { Route } from './route';

const FILE = { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } };
const CSV = { 'text/csv': { schema: { type: 'string' } } };

export function operationOf(route: Route): object {
  const {
    method,
    path,
    tag,
    summary,
    roles,
    parameters,
    body,
    upload,
    reply,
    csv,
    mediaType = 'text/plain',
  } = route;
  const json = (schema: JsonSchema): object => ({ 'application/json': { schema } });
  return {
    operationId: `${method}${path.replace('/v1', '').replaceAll('/', '-').replace(/[{}]/g, '')}`,
    tags: [tag],
    summary,
    ...(roles && { description: `Roles: ${roles.join(', ')}.`, 'x-roles': roles }),
    security: roles ? [{ bearer: [] }] : [],
    parameters,
    requestBody: upload
      ? { required: true, content: FILE }
      : body && { required: true, content: json(schemaOf(body)) },
    responses: {
      200: {
        description: 'Done.',
        headers: route.headers,
        content:
          reply.type === 'string'
            ? { [mediaType]: { schema: reply } }
            : { ...json(withTypedEvents(reply)), ...(csv && CSV) },
      },
      ...refusalsOf(route),
    },
    ...route.extensions,
  };
}
