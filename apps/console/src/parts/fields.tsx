import type { JSX } from 'preact';
import { isDecimal, type Schema, senseOf } from '../shell/description';
import { label, language, t, wordFor } from '../wording/language';
import { Picker, sourcesFor } from './picker';

/** What has been typed: text in each leaf, whatever the schema wants there. */
export type Draft = Readonly<Record<string, unknown>>;

/** An item's numbers, flags and lists of ids, as they would be typed. */
export function draftOf(item: object): Draft {
  const typed = (value: unknown): unknown => {
    if (typeof value === 'number' || typeof value === 'boolean') return String(value);
    return Array.isArray(value) && typeof value[0] === 'string' ? value.join(', ') : value;
  };
  return Object.fromEntries(Object.entries(item).map(([name, value]) => [name, typed(value)]));
}

const hasRows = (schema: Schema): boolean => schema.items?.properties !== undefined;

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
  if (schema.items?.type === 'string') return text.split(/[\s,]+/).filter(Boolean);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The body that a draft stands for. Blanks are left out, and the server judges the rest. */
export function bodyOf({ properties = {}, required = [] }: Schema, draft: Draft): Record<string, unknown> {
  const isGiven = (value: object): boolean => Object.keys(value).length > 0;
  const body: Record<string, unknown> = {};
  for (const [name, schema] of Object.entries(properties)) {
    const typed = draft[name];
    if (hasRows(schema) || schema.properties) {
      const value = schema.items
        ? ((typed ?? []) as Draft[]).map((row) => bodyOf(schema.items ?? {}, row)).filter(isGiven)
        : bodyOf(schema, (typed ?? {}) as Draft);
      if (isGiven(value) || required.includes(name)) body[name] = value;
    } else if (typeof typed === 'string' && typed.trim() !== '') body[name] = leafOf(schema, typed);
  }
  return body;
}

interface FieldProps<Typed> {
  readonly name: string;
  readonly schema: Schema;
  readonly isRequired: boolean;
  readonly typed: Typed | undefined;
  readonly change: (typed: Typed) => void;
}

const INPUT_TYPES: Readonly<Record<string, string>> = { date: 'date', 'date-time': 'datetime-local' };

/** A list's `sort` and `searchBy` offer its fields. */
function optionName(field: string, option: string): string {
  if (field !== 'sort' && field !== 'searchBy') return wordFor(option, field);
  return option.startsWith('-') ? `${label(option.slice(1))} ↓` : label(option);
}

function Leaf({ name, schema, isRequired, typed = '', change }: FieldProps<string>): JSX.Element {
  const options = schema.type === 'boolean' ? ['true', 'false'] : schema.enum;
  const isJson =
    schema.type === undefined ||
    (['object', 'array'].includes(schema.type) && schema.items?.type !== 'string');
  const sources = sourcesFor(name, schema.items ?? schema);
  const shared = {
    name,
    value: typed,
    required: isRequired,
    title: language() === 'en' ? schema.description : undefined,
    onInput: (event: { currentTarget: { value: string } }) => change(event.currentTarget.value),
  };
  return (
    <label class={isRequired ? 'required' : undefined}>
      <span>{label(name, 'fields', senseOf(schema))}</span>
      {options ? (
        <select {...shared}>
          <option value="" />
          {options.map((option) => (
            <option key={option} value={option}>
              {optionName(name, option)}
            </option>
          ))}
        </select>
      ) : isJson || name === 'document' ? (
        <textarea {...shared} placeholder={isJson ? 'JSON' : undefined} />
      ) : sources.length > 0 ? (
        <Picker sources={sources} takesSeveral={schema.type === 'array'} {...shared} />
      ) : (
        <input {...shared} type={INPUT_TYPES[schema.format ?? ''] ?? 'text'} autocomplete="off" />
      )}
    </label>
  );
}

function Rows({ name, schema, typed = [], change }: FieldProps<Draft[]>): JSX.Element {
  return (
    <fieldset>
      <legend>{label(name)}</legend>
      {typed.map((row, index) => (
        <div key={index} class="row">
          <Fields
            schema={schema.items ?? {}}
            draft={row}
            change={(next) => change(typed.with(index, next))}
          />
          <button type="button" class="quiet" onClick={() => change(typed.toSpliced(index, 1))}>
            {t('Remove')}
          </button>
        </div>
      ))}
      <button type="button" onClick={() => change([...typed, {}])}>
        {t('Add a row')}
      </button>
    </fieldset>
  );
}

interface FieldsProps {
  readonly schema: Schema;
  readonly draft: Draft;
  readonly change: (draft: Draft) => void;
}

/** An input for each property of a schema. */
export function Fields({
  schema: { properties = {}, required = [] },
  draft,
  change,
}: FieldsProps): JSX.Element {
  return (
    <div class="fields">
      {Object.entries(properties).map(([name, schema]) => {
        const isRequired = required.includes(name);
        const field = {
          name,
          schema,
          isRequired,
          change: (typed: unknown) => change({ ...draft, [name]: typed }),
        };
        if (hasRows(schema)) return <Rows key={name} {...field} typed={draft[name] as Draft[] | undefined} />;
        if (!schema.properties)
          return <Leaf key={name} {...field} typed={draft[name] as string | undefined} />;
        return (
          <fieldset key={name}>
            <legend>{label(name)}</legend>
            <Fields
              schema={isRequired ? schema : { ...schema, required: [] }}
              draft={(draft[name] ?? {}) as Draft}
              change={field.change}
            />
          </fieldset>
        );
      })}
    </div>
  );
}
