import { type FieldError, type FieldType, isRejection, malformed, parseValue } from '@seisan/kernel';

export type QueryString = Readonly<Record<string, unknown>>;

type Values<Types> = { [Name in keyof Types]?: Types[Name] extends FieldType<infer T> ? T : never };

function fromText(value: unknown, { schema }: FieldType): unknown {
  if (typeof value !== 'string') return value;
  if (schema.type === 'integer' && /^-?\d+$/.test(value)) return Number(value);
  if (schema.type === 'boolean' && /^(true|false)$/.test(value)) return value === 'true';
  if (schema.type !== 'object') return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** A misspelt parameter is refused: ignored, it would answer another question, or make a dry run real. */
export function parseQueryString<Types extends Readonly<Record<string, FieldType>>>(
  types: Types,
  query: QueryString,
): Values<Types> {
  const values: Record<string, unknown> = {};
  const errors: FieldError[] = [];
  for (const [name, text] of Object.entries(query)) {
    const type = Object.hasOwn(types, name) ? types[name] : undefined;
    const value = type
      ? parseValue(type, fromText(text, type), name)
      : malformed([{ field: name.slice(0, 64), message: `is not one of ${Object.keys(types).join(', ')}` }]);
    if (isRejection(value)) errors.push(...(value.data.errors ?? []));
    else values[name] = value;
  }
  if (errors.length > 0) throw malformed(errors.slice(0, 50));
  return values as Values<Types>;
}
