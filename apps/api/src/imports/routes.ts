import { FILE_KINDS, FileReport, IMPORT_KINDS, ImportReport, RowOptions } from '@seisan/imports';
import { type FieldType, fieldsOf, maySend, type Role, ROLES, schemaOf, type Shape } from '@seisan/kernel';
import { COMMANDS } from '../commands/instructions';
import type { Route } from '../openapi/route';

/** Every kind of file, with the commands of which a role must be able to send one. */
export const UPLOADS: ReadonlyMap<string, readonly string[]> = new Map([
  ...Array.from(IMPORT_KINDS, ([name, { command }]) => [name, [command.name]] as const),
  ...Array.from(FILE_KINDS, ([name, { sends }]) => [name, sends] as const),
]);

export function mayUpload(role: Role, sends: readonly string[]): boolean {
  return sends.flatMap((name) => COMMANDS.get(name) ?? []).some((command) => maySend(role, command));
}

export function typesOf(options: Shape): Record<string, FieldType> {
  return Object.fromEntries(fieldsOf(options).map(({ name, type }) => [name, type]));
}

function routeOf(name: string, summary: string, options: Shape, reply: Shape): Route {
  return {
    method: 'post',
    path: `/v1/imports/${name}`,
    tag: 'Files',
    summary,
    roles: ROLES.filter((role) => mayUpload(role, UPLOADS.get(name) ?? [])),
    parameters: fieldsOf(options).map(({ name, type, description }) => ({
      name,
      in: 'query',
      description,
      // An object goes in a query string as JSON.
      schema: type.schema.type === 'object' ? { type: 'string' } : type.schema,
    })),
    upload: true,
    reply: schemaOf(reply),
  };
}

export function importRoutes(): Route[] {
  return [
    ...Array.from(IMPORT_KINDS.values(), ({ name, summary, reader }) => {
      const forms = `as CSV, TSV, xlsx or JSON Lines. Columns: ${reader.describeColumns()}`;
      return routeOf(name, `Upload ${summary}, ${forms}`, RowOptions, ImportReport);
    }),
    ...Array.from(FILE_KINDS.values(), ({ name, summary, options }) =>
      routeOf(name, `Upload ${summary}`, options, FileReport),
    ),
  ];
}
