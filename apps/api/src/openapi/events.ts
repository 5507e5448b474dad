import { RULEBOOK } from '@seisan/clearing';
import type { JsonSchema } from '@seisan/kernel';
import { EVENT_DATA } from './event-data.generated';

const referenceTo = (name: string): JsonSchema => ({ $ref: `#/components/schemas/${name}` });

/** A schema for each type of event, and `TypedEvent`, which is any one of them. */
export function eventSchemas(): Record<string, JsonSchema> {
  const definitions = [...RULEBOOK.events.values()];
  const each = definitions.map((definition): [string, JsonSchema] => {
    const { type, summary, version } = definition;
    const { required, ...data } = EVENT_DATA[type] ?? { type: 'object' };
    // A participant is not shown all of some events, and an earlier version of one may lack a field.
    const isWhole = !('redact' in definition) && version === 1;
    const properties = {
      type: { type: 'string', enum: [type] },
      data: isWhole ? { ...data, required } : data,
    };
    return [type, { type: 'object', description: summary, properties, required: ['type', 'data'] }];
  });
  return {
    TypedEvent: { oneOf: definitions.map(({ type }) => referenceTo(type)) },
    ...Object.fromEntries(each),
  };
}

/** The same schema, with every event in it tied to the schema of its own type. */
export function withTypedEvents(schema: JsonSchema): JsonSchema {
  const { items, properties } = schema as { items?: JsonSchema; properties?: Record<string, JsonSchema> };
  if (items) return { ...schema, items: withTypedEvents(items) };
  if (!properties) return schema;
  if ('data' in properties && 'postings' in properties) {
    const data = { description: 'Its fields depend on `type`.' };
    return { ...schema, properties: { ...properties, data }, allOf: [referenceTo('TypedEvent')] };
  }
  const inner = Object.entries(properties).map(([name, each]) => [name, withTypedEvents(each)]);
  return { ...schema, properties: Object.fromEntries(inner) };
}
