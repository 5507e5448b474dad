import { isDecimal, type Schema } from '../shell/description';

/** What has been typed: text in each leaf, whatever the schema wants there. */
export type Draft = Readonly<Record<string, unknown>>;

/** The schema of one row, for a list of objects. A dictionary is typed as rows too, each a name and its setting. */
export function rowOf({ items, additionalProperties, 'x-names': names }: Schema): Schema | undefined {
  if (items?.properties) return items;
  if (!additionalProperties) return undefined;
  return {
    required: ['name', 'setting'],
    properties: { name: { type: 'string', enum: names }, setting: additionalProperties },
  };
}

/** A list that is typed with commas between. */
export const isTypedList = ({ items }: Schema): boolean => items?.type === 'string';

function typedFor(schema: Schema, value: unknown): unknown {
  if (value === undefined || typeof value === 'string') return value;
  const row = rowOf(schema);
  if (row) {
    const rows = Array.isArray(value)
      ? (value as object[])
      : Object.entries(value as Draft).map(([name, setting]) => ({ name, setting }));
    return rows.map((each) => draftOf(row, each));
  }
  if (schema.properties) return draftOf(schema, value as object);
  return isTypedList(schema) ? (value as string[]).join(', ') : JSON.stringify(value);
}

/** An item as it would be typed. What the schema does not ask for is left out. */
export function draftOf({ properties = {} }: Schema, item: object): Draft {
  return Object.fromEntries(
    Object.entries(properties).map(([name, schema]) => [name, typedFor(schema, (item as Draft)[name])]),
  );
}

function leafOf(schema: Schema, typed: string): unknown {
  const text = typed.trim();
  if (schema.format === 'date-time') return `${text.length === 16 ? `${text}:00` : text}+09:00`;
  if (isDecimal(schema) || schema.type === 'integer') {
    // Separators are dropped only where they group thousands, so that "1,5" reaches the server and is refused.
    const plain = text
      .normalize('NFKC')
      .replace(/^-?\d{1,3}(,\d{3})+(?=\.|$)/, (whole) => whole.replaceAll(',', ''));
    return schema.type === 'integer' && /^-?\d+$/.test(plain) ? Number(plain) : plain;
  }
  if (schema.type === 'string') return text;
  if (isTypedList(schema)) return text.split(/[\s,、]+/).filter(Boolean);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

const isGiven = (value: object): boolean => Object.keys(value).length > 0;

function groupOf(schema: Schema, typed: unknown): object {
  const row = rowOf(schema);
  if (!row) return bodyOf(schema, (typed ?? {}) as Draft);
  const rows = ((typed ?? []) as Draft[]).map((each) => bodyOf(row, each)).filter(isGiven);
  return schema.items ? rows : Object.fromEntries(rows.map(({ name, setting }) => [String(name), setting]));
}

/** The body that a draft stands for. Blanks are left out, and the server judges the rest. */
export function bodyOf({ properties = {}, required = [] }: Schema, draft: Draft): Record<string, unknown> {
  const body: Record<string, unknown> = {};
  for (const [name, schema] of Object.entries(properties)) {
    const typed = draft[name];
    if (rowOf(schema) || schema.properties) {
      const value = groupOf(schema, typed);
      if (isGiven(value) || required.includes(name)) body[name] = value;
    } else if (typeof typed === 'string' && typed.trim() !== '') body[name] = leafOf(schema, typed);
    else if (schema.minItems === 0 && required.includes(name)) body[name] = [];
  }
  return body;
}
