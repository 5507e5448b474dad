import Big from 'big.js';

/** An exact number as it is stored and sent: `"-1250.5"`. Arithmetic is done on `Big`. */
export type Decimal = string;

export type Numeric = Big | Decimal | number;

export function big(value: Numeric): Big {
  return new Big(value);
}

const WELL_SPELT = /^-?[1-9]\d*(?:\.\d*[1-9])?$/;

/** The one spelling of a number: no exponent, no padding zeros, no minus zero. */
export function decimal(value: Numeric): Decimal {
  if (typeof value === 'string' && WELL_SPELT.test(value)) return value;
  return (value instanceof Big ? value : new Big(value)).toFixed();
}

export function sumOf(values: Iterable<Numeric>): Big {
  let total = new Big(0);
  for (const value of values) total = total.plus(value);
  return total;
}

const MINUS = 0x2d;
const ZERO = 0x30;

/**
 * The number, if it is whole and of up to 15 characters; or else NaN. Two such add up exactly in a double. The digits
 * are read here because `Number` takes several times as long, and every posting comes this way.
 */
function smallInteger(value: Decimal): number {
  const { length } = value;
  const start = value.charCodeAt(0) === MINUS ? 1 : 0;
  if (length > 15 || length === start) return NaN;
  let size = 0;
  for (let place = start; place < length; place++) {
    const digit = value.charCodeAt(place) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    size = size * 10 + digit;
  }
  return start ? 0 - size : size;
}

export function add(a: Decimal, b: Decimal): Decimal {
  const sum = smallInteger(a) + smallInteger(b);
  return Number.isNaN(sum) ? big(a).plus(b).toFixed() : String(sum);
}

/** An exact sum that is still being added to. It stays a number for as long as it is whole and a double holds it. */
export type RunningTotal = number | Decimal;

export function addToTotal(total: RunningTotal, amount: Decimal): RunningTotal {
  const sum = typeof total === 'number' ? total + smallInteger(amount) : NaN;
  return Number.isSafeInteger(sum) ? sum : big(total).plus(amount).toFixed();
}

export function multiply(a: Decimal, b: Decimal): Decimal {
  const product = smallInteger(a) * smallInteger(b);
  return Number.isSafeInteger(product) ? String(product) : big(a).times(b).toFixed();
}

export function isMultipleOf(value: Decimal, step: Decimal): boolean {
  const remainder = smallInteger(value) % smallInteger(step);
  return Number.isNaN(remainder) ? big(value).mod(step).eq(0) : remainder === 0;
}

/** Takes, and gives, a decimal in its one spelling. */
export function negate(value: Decimal): Decimal {
  if (value === '0') return value;
  return value.startsWith('-') ? value.slice(1) : `-${value}`;
}

export function larger(a: Numeric, b: Numeric): Big {
  return big(a).gt(b) ? big(a) : big(b);
}

export function smaller(a: Numeric, b: Numeric): Big {
  return big(a).lt(b) ? big(a) : big(b);
}

/** 切り捨て: drops the digits past `places`, towards zero. */
export function truncate(value: Numeric, places = 0): Big {
  return big(value).round(places, Big.roundDown);
}

/** 切り上げ: away from zero. */
export function roundUp(value: Numeric, places = 0): Big {
  return big(value).round(places, Big.roundUp);
}

/** 四捨五入. */
export function roundHalfUp(value: Numeric, places = 0): Big {
  return big(value).round(places, Big.roundHalfUp);
}

/** Towards minus infinity, to a whole number. */
export function floor(value: Numeric): Big {
  return big(value).lt(0) ? roundUp(value) : truncate(value);
}
