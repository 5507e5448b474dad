import type { JSX } from 'preact';
import { isTimeOfDay, type Schema, senseOf } from '../shell/description';
import { label, language, t, wordFor } from '../wording/language';
import { type Draft, isTypedList, rowOf } from './drafts';
import { Picker, sourcesFor } from './picker';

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
  if (option === 'true' || option === 'false') return option === 'true' ? t('Yes') : t('No');
  if (field !== 'sort' && field !== 'searchBy') return wordFor(option, field);
  return option.startsWith('-') ? `${label(option.slice(1))} ↓` : label(option);
}

/** A time of day is typed as text, since a browser's own control may want a.m. or p.m. */
function hintFor(schema: Schema): string | undefined {
  if (isTypedList(schema)) return t('With commas between');
  return isTimeOfDay(schema) ? 'HH:MM' : undefined;
}

function Leaf({ name, schema, isRequired, typed = '', change }: FieldProps<string>): JSX.Element {
  const options = schema.type === 'boolean' ? ['true', 'false'] : schema.enum;
  const isJson =
    schema.type === undefined || (['object', 'array'].includes(schema.type) && !isTypedList(schema));
  const sources = sourcesFor(name, schema.items ?? schema);
  const shared = {
    name,
    value: typed,
    required: isRequired && schema.minItems !== 0,
    title: language() === 'en' ? schema.description : undefined,
    onInput: (event: { currentTarget: { value: string } }) => change(event.currentTarget.value),
  };
  return (
    <label class={shared.required ? 'required' : undefined}>
      <span>{label(name, 'fields', senseOf(schema))}</span>
      {schema.readOnly ? (
        <input {...shared} readOnly />
      ) : options ? (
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
        <input
          {...shared}
          type={INPUT_TYPES[schema.format ?? ''] ?? 'text'}
          placeholder={hintFor(schema)}
          autocomplete="off"
        />
      )}
    </label>
  );
}

function Rows({ name, schema, typed = [], change }: FieldProps<Draft[]>): JSX.Element {
  return (
    <fieldset>
      <legend>{label(name, 'fields', senseOf(schema))}</legend>
      {typed.map((row, index) => (
        <div key={index} class="row">
          <Fields
            schema={rowOf(schema) ?? {}}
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

/** What is to be done comes before why. */
function inOrderOfAsking(properties: Readonly<Record<string, Schema>>): [string, Schema][] {
  const placeOf = ([name]: [string, Schema]): number => ['reason', 'reference'].indexOf(name);
  return Object.entries(properties).sort((a, b) => placeOf(a) - placeOf(b));
}

/** An input for each property of a schema. */
export function Fields({
  schema: { properties = {}, required = [] },
  draft,
  change,
}: FieldsProps): JSX.Element {
  return (
    <div class="fields">
      {inOrderOfAsking(properties).map(([name, schema]) => {
        const isRequired = required.includes(name);
        const field = {
          name,
          schema,
          isRequired,
          change: (typed: unknown) => change({ ...draft, [name]: typed }),
        };
        if (rowOf(schema)) return <Rows key={name} {...field} typed={draft[name] as Draft[] | undefined} />;
        if (!schema.properties)
          return <Leaf key={name} {...field} typed={draft[name] as string | undefined} />;
        return (
          <fieldset key={name}>
            <legend>{label(name, 'fields', senseOf(schema))}</legend>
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
