/** The part of JSON Schema that the API uses. */
export interface Schema {
  readonly type?: string;
  readonly format?: string;
  readonly pattern?: string;
  readonly title?: string;
  readonly example?: unknown;
  readonly description?: string;
  readonly enum?: readonly string[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema;
  /** The names that a dictionary may have, where they are few. */
  readonly 'x-names'?: readonly string[];
  readonly required?: readonly string[];
  readonly minItems?: number;
  readonly readOnly?: boolean;
  /** The console's own mark on a parameter's value. */
  readonly isSetting?: boolean;
}

type Content = { readonly content: Readonly<Record<string, { readonly schema: Schema } | undefined>> };

interface Operation {
  readonly summary: string;
  readonly 'x-roles'?: readonly string[];
  readonly 'x-values'?: Route['values'];
  readonly parameters?: readonly { readonly name: string; readonly schema: Schema }[];
  readonly requestBody?: Content;
  readonly responses: { readonly 200: Content };
}

export interface Route {
  readonly name: string;
  readonly summary: string;
  /** A command's body, or a list's filters. */
  readonly input: Schema;
  /** One item of a list. */
  readonly item?: Schema;
  /** For `amend-parameter`: the schema of each parameter's value. */
  readonly values?: Readonly<Record<string, Schema>>;
}

export type Folder = 'commands' | 'inquiries' | 'imports' | 'lists';

const PAGING = ['limit', 'cursor', 'minPosition', 'asOf', 'format'];

function routeOf(name: string, operation: Operation): Route {
  const { summary, parameters = [], requestBody, responses, 'x-values': values } = operation;
  const filters = parameters.filter((each) => !PAGING.includes(each.name));
  const properties = Object.fromEntries(filters.map((each) => [each.name, each.schema]));
  return {
    name,
    summary,
    values,
    input: requestBody?.content['application/json']?.schema ?? { type: 'object', properties },
    item: responses[200].content['application/json']?.schema.properties?.items?.items,
  };
}

/** A command's body. Once the parameter to amend is known, so are the fields of its value. */
export function inputOf(route: Route | undefined, known: object = {}): Schema {
  const { input = {}, values } = route ?? {};
  const value = values?.[(known as { parameter?: string }).parameter ?? ''];
  if (!value) return input;
  const parameter = { type: 'string', readOnly: true };
  return { ...input, properties: { ...input.properties, parameter, value: { ...value, isSetting: true } } };
}

/** The routes that the OpenAPI document opens to one caller. Tables and forms take their shape from them. */
export class Description {
  private readonly routes = new Map<string, Route[]>();
  /** What a new token is asked for with. */
  readonly tokenGrant: Schema;

  constructor(document: object, { role, readOnly }: { readonly role: string; readonly readOnly?: boolean }) {
    const { paths } = document as { paths: Record<string, { get?: Operation; post?: Operation }> };
    this.tokenGrant = paths['/v1/tokens']?.post?.requestBody?.content['application/json']?.schema ?? {};
    for (const [path, { get, post }] of Object.entries(paths)) {
      const operation = get ?? post;
      const [, folder = 'lists', name] = /^\/v1\/(?:([^/]+)\/)?([^/]+)$/.exec(path) ?? [];
      if (!name || !operation?.['x-roles']?.includes(role)) continue;
      if (readOnly && (folder === 'commands' || folder === 'imports')) continue;
      const route = routeOf(name, operation);
      if (folder !== 'lists' || route.item) this.routes.set(folder, [...this.all(folder as Folder), route]);
    }
  }

  all(folder: Folder): readonly Route[] {
    return this.routes.get(folder) ?? [];
  }

  find(folder: Folder, name: string): Route | undefined {
    return this.all(folder).find((route) => route.name === name);
  }
}

/** What a field such as `from` or `value` holds, which its name in Japanese depends on. */
export function senseOf(schema: Schema | undefined): string | undefined {
  if (!schema) return undefined;
  if (schema.isSetting) return 'json';
  if (schema.format?.startsWith('date')) return 'date';
  if (isTimeOfDay(schema)) return 'time';
  return schema.type === 'integer' ? 'number' : schema.type === undefined ? 'json' : undefined;
}

export const isTimeOfDay = ({ example }: Schema): boolean => /^\d\d:\d\d$/.test(String(example));

/** Money, prices and rates are strings, known by their pattern. */
export function isDecimal(schema: Schema | undefined): boolean {
  return /\\d\{[01],\d+\}/.test(schema?.pattern ?? '');
}
