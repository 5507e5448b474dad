import { type FieldDefinition, is, isInstant, isRejection, parseValue } from '@seisan/kernel';
import { comparable, Misread, readDate, readDecimal } from './values';
import { readChoice } from './words';

const TIME = /^(.+?)[ T](\d{1,2}):(\d\d)(?::(\d\d)(\.\d+)?)? ?(?:(Z|UTC|GMT)|JST|([+-]\d\d):?(\d\d)?)?$/;

/** A time with no zone is Tokyo's. */
function readInstant(text: string): string | Misread {
  const [, day, hour = '', minute = '', second = '00', fraction = '', utc, hours = '+09', minutes = '00'] =
    TIME.exec(text) ?? [];
  if (day === undefined) return new Misread('not a date and time such as 2025-04-07 13:00:00');
  const date = readDate(day);
  if (date instanceof Misread) return date;
  const instant = `${date}T${hour.padStart(2, '0')}:${minute}:${second}${fraction}${utc ? 'Z' : `${hours}:${minutes}`}`;
  return isInstant(instant) ? instant : new Misread('not a time of day');
}

function readNumber(
  text: string,
  { description = '' }: FieldDefinition,
  european: boolean,
): string | Misread {
  const [, decimals = '', exponent = '0'] = /^-?\d(?:\.(\d+))?e\+?(\d+)$/i.exec(text) ?? [];
  if (decimals.length < Number(exponent))
    return new Misread('ambiguous: a spreadsheet may have rounded it. Write it in full');
  return readDecimal(/percent/i.test(description) ? text.replace(/ ?%$/, '') : text, european);
}

function readList(text: string, field: FieldDefinition, european: boolean): unknown {
  const { each } = field.type;
  if (text.startsWith('[') || !each || each.shape) {
    try {
      return JSON.parse(text);
    } catch {
      return new Misread('not a list in JSON');
    }
  }
  const entries = text.split(/\s*[,;|、\n]\s*|\s+/).filter(Boolean);
  const values = entries.map((entry) => valueOf(entry, { ...field, type: each }, european));
  return values.find((value) => value instanceof Misread) ?? values;
}

/** Every decimal type's pattern has a point and digits, and no id's has. */
const isDecimal = (pattern: unknown): boolean => typeof pattern === 'string' && pattern.includes('(\\.\\d');

function valueOf(text: string, field: FieldDefinition, european: boolean): unknown {
  const { schema } = field.type;
  if (schema.type === 'array') return readList(text, field, european);
  if (schema.format === is.date.schema.format) return readDate(text);
  if (schema.format === is.instant.schema.format) return readInstant(text);
  if (schema.enum) return readChoice(text, schema.enum as string[]);
  if (isDecimal(schema.pattern)) return readNumber(text, field, european);
  if (schema.type === 'boolean') {
    const word = readChoice(comparable(text), ['true', 'false']);
    return word === 'true' || (word === 'false' ? false : text);
  }
  if (schema.type === 'integer') {
    const number = readNumber(text.replace(/ ?[枚株口]$/, ''), field, european);
    return number instanceof Misread || !/^-?\d+$/.test(number) ? number : Number(number);
  }
  if (/^\d(\.\d+)?e\+\d\d$/i.test(text)) {
    return new Misread('ambiguous: a spreadsheet has rounded it. Keep the column as text');
  }
  return /^#[A-Z/0]+[!?]$/.test(text) ? new Misread("a spreadsheet's error") : text;
}

/** A cell as its field's type would have it. `european` is for a file whose commas may mark decimals. */
export function readField(text: string, field: FieldDefinition, european: boolean): unknown {
  const value = valueOf(text, field, european);
  if (value instanceof Misread) return value;
  const checked = parseValue(field.type, value, field.name);
  if (!isRejection(checked)) return checked;
  return new Misread(field.type.each ? `not valid: ${checked.data.detail}` : `not ${field.type.expects}`);
}

/** A code or a name, and no figure: so it is read as a workbook shows it, with its leading zeros. */
export function isLabel({ type: { schema } }: FieldDefinition): boolean {
  return schema.type === 'string' && !schema.format && !schema.enum && !isDecimal(schema.pattern);
}

/** Text that is for people, such as a name, and so is kept as it was written. */
export function isProse({ type: { schema } }: FieldDefinition): boolean {
  return schema.maxLength !== undefined && schema.pattern === undefined;
}

/** What Chinese, Korean or Western text turns into when it is read as CP932, as often it validly can be. */
export const GARBLED = /[\uFF61-\uFF9F\p{Co}]|[a-z]\p{sc=Han}+[a-z]/u;
