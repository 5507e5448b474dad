import { entryOf } from '../collections';
import { type FieldError, malformed, type Rejection } from '../rejection';
import { objectOf } from './field-types';
import { fieldsOf, type FieldType, type Shape } from './shape';
import { validateFields } from './validation';

type Json = Record<string, unknown>;

const MAX_ERRORS = 50;
const MAX_ECHOED_NAME = 64;

const MISFIT = Symbol('misfit');

/** A copy with its fields in declared order, so that equal requests serialise, and hash, alike. */
function fit(type: FieldType, value: unknown): unknown {
  if (!type.accepts(value)) return MISFIT;
  if (type.shape) return fitFields(type.shape, value as Json);
  const { each } = type;
  if (!each) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => fit(each, item));
    return items.includes(MISFIT) ? MISFIT : items;
  }
  const names = Object.keys(value as Json).sort();
  const entries = names.map((name) => [name, fit(each, (value as Json)[name])] as const);
  return entries.some(([, entry]) => entry === MISFIT) ? MISFIT : Object.fromEntries(entries);
}

function fitFields(shape: Shape, given: Json): unknown {
  const copy: Json = {};
  let recognised = 0;
  for (const { name, type, required } of fieldsOf(shape)) {
    const value = given[name];
    if (name in given) recognised++;
    if (!required && (value === undefined || value === null)) continue;
    copy[name] = fit(type, value);
    if (copy[name] === MISFIT) return MISFIT;
  }
  return recognised === Object.keys(given).length ? copy : MISFIT;
}

function* errorsIn(type: FieldType, value: unknown, path: string): Generator<FieldError> {
  if (!type.accepts(value)) {
    yield { field: path || 'body', message: `must be ${type.expects}` };
  } else if (type.shape) {
    yield* errorsInFields(type.shape, value as Json, path && `${path}.`);
  } else if (type.each) {
    for (const [key, entry] of Object.entries(value as Json)) {
      yield* errorsIn(type.each, entry, Array.isArray(value) ? `${path}[${key}]` : `${path}.${key}`);
    }
  }
}

function* errorsInFields(shape: Shape, given: Json, prefix: string): Generator<FieldError> {
  const fields = fieldsOf(shape);
  const failures = validateFields(shape, given);
  for (const { name, type } of fields) {
    const messages = Object.values(failures.find(({ property }) => property === name)?.constraints ?? {});
    for (const message of messages) yield { field: prefix + name, message };
    if (messages.length === 0 && given[name] !== undefined && given[name] !== null) {
      yield* errorsIn(type, given[name], prefix + name);
    }
  }
  for (const name of Object.keys(given)) {
    if (fields.some((field) => field.name === name)) continue;
    yield { field: prefix + name.slice(0, MAX_ECHOED_NAME), message: 'is not a known field' };
  }
}

/**
 * Checks a value against its type. A good one passes through the fields' own tests alone; class-validator's
 * full run, which costs several times as much, is kept for naming what is wrong with a bad one.
 */
export function parseValue<T>(type: FieldType<T>, value: unknown, path = ''): T | Rejection {
  const copy = fit(type, value);
  if (copy !== MISFIT) return copy as T;
  const errors: FieldError[] = [];
  for (const error of errorsIn(type, value, path)) {
    if (errors.push(error) === MAX_ERRORS) break;
  }
  return malformed(errors);
}

const bodyTypes = new Map<Shape, FieldType>();

export function parseBody<T extends object>(shape: Shape<T>, body: unknown): T | Rejection {
  const type = entryOf(bodyTypes, shape, () => objectOf(shape));
  return parseValue(type as FieldType<T>, body);
}
