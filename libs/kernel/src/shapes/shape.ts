import { entryOf } from '../collections';

export type JsonSchema = Readonly<Record<string, unknown>>;

/** A class whose properties carry `@Field` or `@Optional`: a request body, a list's item or part of one. */
export type Shape<T extends object = object> = new () => T;

/** What a field may hold. One definition checks a value, explains a refusal and documents the API. */
export interface FieldType<T = unknown> {
  /** Completes "must be …". */
  readonly expects: string;
  readonly schema: JsonSchema;
  /** Looks at the value itself; what it contains is checked through `shape` and `each`. */
  accepts(value: unknown): value is T;
  readonly shape?: Shape;
  /** For a list or a dictionary, the type of every entry. */
  readonly each?: FieldType;
}

export interface FieldDefinition {
  readonly name: string;
  readonly type: FieldType;
  readonly required: boolean;
  readonly description: string | undefined;
}

const declaredFields = new Map<object, FieldDefinition[]>();
const allFields = new Map<Shape, readonly FieldDefinition[]>();

function declare(type: FieldType, required: boolean, description: string | undefined): PropertyDecorator {
  return (prototype, property) => {
    const fields = entryOf(declaredFields, prototype.constructor, () => []);
    fields.push({ name: String(property), type, required, description });
  };
}

export function Field(type: FieldType, description?: string): PropertyDecorator {
  return declare(type, true, description);
}

/** `null` counts as absent. */
export function Optional(type: FieldType, description?: string): PropertyDecorator {
  return declare(type, false, description);
}

/** In the order declared, a base class's first. */
export function fieldsOf(shape: Shape): readonly FieldDefinition[] {
  return entryOf(allFields, shape, () => {
    const base: unknown = Object.getPrototypeOf(shape);
    const inherited = base === Function.prototype ? [] : fieldsOf(base as Shape);
    return [...inherited, ...(declaredFields.get(shape) ?? [])];
  });
}

export function schemaOf(shape: Shape): JsonSchema {
  const fields = fieldsOf(shape);
  const required = fields.filter((field) => field.required).map((field) => field.name);
  return {
    type: 'object',
    properties: Object.fromEntries(
      fields.map(({ name, type, description }) => [
        name,
        { ...type.schema, ...(description !== undefined && { description }) },
      ]),
    ),
    ...(required.length > 0 && { required }),
  };
}
