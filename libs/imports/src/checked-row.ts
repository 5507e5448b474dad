import { Unreadable } from '@seisan/formats';
import { type FieldType, isRejection, parseValue } from '@seisan/kernel';

/** Checks a row as the server will, so that a bad one stops the import before anything is sent. */
export function checkedRow<T>(type: FieldType<T>, line: number, value: T): T {
  const checked = parseValue(type, value);
  if (isRejection(checked)) throw new Unreadable(`Line ${line}: ${checked.data.detail}.`);
  return checked;
}
