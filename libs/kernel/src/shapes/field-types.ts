import { big, type Decimal } from '../decimal';
import { type IsoDate, isIsoDate, yearOf } from '../time/dates';
import { FIRST_CALENDAR_YEAR, LAST_CALENDAR_YEAR } from '../time/national-holidays';
import { isInstant } from '../time/tokyo-time';
import { type FieldType, schemaOf, type Shape } from './shape';

const isString = (value: unknown): value is string => typeof value === 'string';

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function matching(pattern: RegExp, expects: string, example: string): FieldType<string> {
  return {
    expects,
    schema: { type: 'string', pattern: pattern.source, example },
    accepts: (value): value is string => typeof value === 'string' && pattern.test(value),
  };
}

/** Narrows a type with one more test. */
export function where<T>(type: FieldType<T>, expects: string, test: (value: T) => boolean): FieldType<T> {
  return { ...type, expects, accepts: (value): value is T => type.accepts(value) && test(value) };
}

export function text(maxLength: number): FieldType<string> {
  return {
    expects: `text of 1 to ${maxLength} characters, on one line`,
    schema: { type: 'string', minLength: 1, maxLength },
    accepts: (value): value is string =>
      isString(value) && value.length <= maxLength && value.trim() !== '' && !/[\p{Cc}\p{Cs}]/u.test(value),
  };
}

export function oneOf<const T extends string>(values: readonly T[]): FieldType<T> {
  return {
    expects: `one of ${values.join(', ')}`,
    schema: { type: 'string', enum: values },
    accepts: (value): value is T => values.includes(value as T),
  };
}

export function integer(minimum: number, maximum: number): FieldType<number> {
  return {
    expects: `a whole number from ${minimum} to ${maximum}`,
    schema: { type: 'integer', minimum, maximum },
    accepts: (value): value is number =>
      typeof value === 'number' && Number.isInteger(value) && minimum <= value && value <= maximum,
  };
}

export const count = integer(0, Number.MAX_SAFE_INTEGER);

export const flag: FieldType<boolean> = {
  expects: 'true or false',
  schema: { type: 'boolean' },
  accepts: (value) => typeof value === 'boolean',
};

const DIGITS = 'with at most 18 digits before the point and 16 after';

export const signedDecimal: FieldType<Decimal> = matching(
  /^-?\d{1,18}(\.\d{1,16})?$/,
  `a decimal string such as "1250.5", ${DIGITS}`,
  '1250.5',
);

export const unsignedDecimal: FieldType<Decimal> = matching(
  /^\d{1,18}(\.\d{1,16})?$/,
  `a decimal string of zero or more, such as "1250.5", ${DIGITS}`,
  '1250.5',
);

export const positiveDecimal = where(
  unsignedDecimal,
  `a decimal string above zero, such as "1250.5", ${DIGITS}`,
  (value) => /[1-9]/.test(value),
);

export function decimalBetween(lowest: Decimal, highest: Decimal): FieldType<Decimal> {
  return where(
    { ...signedDecimal, schema: { ...signedDecimal.schema, example: highest } },
    `a decimal string from "${lowest}" to "${highest}"`,
    (value) => big(value).gte(lowest) && big(value).lte(highest),
  );
}

const YEARS = `between ${FIRST_CALENDAR_YEAR} and ${LAST_CALENDAR_YEAR}`;

export function isInCalendar(value: string): boolean {
  return yearOf(value) >= FIRST_CALENDAR_YEAR && yearOf(value) <= LAST_CALENDAR_YEAR;
}

export const date: FieldType<IsoDate> = {
  expects: `a date such as "2025-04-07", ${YEARS}`,
  schema: { type: 'string', format: 'date' },
  accepts: (value): value is IsoDate => isString(value) && isIsoDate(value) && isInCalendar(value),
};

export const instant: FieldType<string> = {
  expects: `a time with its offset, such as "2025-04-07T13:00:00+09:00", ${YEARS}`,
  schema: { type: 'string', format: 'date-time' },
  accepts: (value): value is string => isString(value) && isInstant(value) && isInCalendar(value),
};

export const timeOfDay = matching(/^([01]\d|2[0-3]):[0-5]\d$/, 'a Tokyo time such as "13:00"', '13:00');

const MAX_JSON_DEPTH = 8;

function isWithinDepth(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return levels > 0 && Object.values(value).every((entry) => isWithinDepth(entry, levels - 1));
}

/** Whoever takes one of these checks it against its real type before using or recording it. */
export const anyJson: FieldType = {
  expects: `a JSON value nested at most ${MAX_JSON_DEPTH} deep`,
  schema: {},
  accepts: (value): value is unknown =>
    value !== undefined && value !== null && isWithinDepth(value, MAX_JSON_DEPTH),
};

export function objectOf<T extends object>(shape: Shape<T>): FieldType<T> {
  return {
    expects: 'an object',
    schema: schemaOf(shape),
    accepts: (value): value is T => isObject(value),
    shape,
  };
}

export function listOf<T>(each: FieldType<T>, minItems: number, maxItems: number): FieldType<T[]> {
  return {
    expects: `a list of ${minItems} to ${maxItems} entries`,
    schema: { type: 'array', items: each.schema, minItems, maxItems },
    accepts: (value): value is T[] =>
      Array.isArray(value) && minItems <= value.length && value.length <= maxItems,
    each,
  };
}

export function dictionaryOf<T>(
  key: FieldType<string>,
  each: FieldType<T>,
  maxProperties: number,
): FieldType<Record<string, T>> {
  return {
    expects: `an object of at most ${maxProperties} entries, each named by ${key.expects}`,
    schema: {
      type: 'object',
      additionalProperties: each.schema,
      maxProperties,
      // OpenAPI 3.0 has no `propertyNames`.
      ...(key.schema.enum !== undefined && { 'x-names': key.schema.enum }),
    },
    accepts: (value): value is Record<string, T> => {
      if (!isObject(value)) return false;
      const names = Object.keys(value);
      return names.length <= maxProperties && names.every((name) => key.accepts(name));
    },
    each,
  };
}

/** A dictionary with one entry for each of the names, no more and no fewer. */
export function recordOf<const K extends string, T>(
  names: readonly K[],
  each: FieldType<T>,
): FieldType<Record<K, T>> {
  return where(
    dictionaryOf(oneOf(names), each, names.length),
    `an object with an entry for each of ${names.join(', ')}`,
    (value) => Object.keys(value).length === names.length,
  );
}
