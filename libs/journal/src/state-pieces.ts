import { types } from 'node:util';
import { Deserializer, Serializer } from 'node:v8';
import { SharedStrings } from './shared-strings';

/**
 * A large state takes seconds to serialise, so it is written in pieces. One serializer writes an object once and refers
 * to it after. So each piece is a list of objects that the state holds, and the whole, written last, is quick.
 */

/** About how many values make a piece. */
const PIECE_VALUES = 20_000;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Plain records are by far the most, and are told apart without a call out of JavaScript. */
const isCollection = (value: object): value is Map<unknown, unknown> | Set<unknown> =>
  'size' in value && (types.isMap(value) || types.isSet(value));

/** The objects that it holds. A collection's entries are all of a kind, so its first says whether it has any. */
function objectsIn(value: object): Iterable<unknown> {
  if (ArrayBuffer.isView(value)) return [];
  if (Array.isArray(value)) return isObject(value[0]) ? (value as unknown[]) : [];
  if (isCollection(value)) return isObject(value.values().next().value) ? value.values() : [];
  return Object.values(value) as unknown[];
}

/** It counts no further than a piece. */
function valuesIn(value: object): number {
  if (ArrayBuffer.isView(value)) return value.byteLength / 64;
  let total = Array.isArray(value) ? value.length : isCollection(value) ? value.size : 0;
  for (const held of objectsIn(value)) {
    if (total >= PIECE_VALUES) break;
    total += isObject(held) ? valuesIn(held) : 1;
  }
  return total;
}

/** Of a value too large for one piece: all that it holds, and then itself. */
function* piecesOf(value: object, written: Set<object>): Generator<object[]> {
  let [piece, size] = [[] as object[], 0];
  written.add(value);
  for (const held of objectsIn(value)) {
    if (!isObject(held) || written.has(held)) continue;
    const values = valuesIn(held);
    if (values >= PIECE_VALUES) {
      yield* piecesOf(held, written);
      continue;
    }
    piece.push(held);
    if ((size += values + 1) < PIECE_VALUES) continue;
    yield piece;
    [piece, size] = [[], 0];
  }
  yield [...piece, value];
}

/** The serializer goes on after it has given up what it has written, so a large state's bytes are never all in memory. */
export function* serialise(whole: Readonly<Record<string, unknown>>): Generator<Buffer> {
  const serializer = new Serializer();
  serializer.writeHeader();
  for (const piece of piecesOf(whole, new Set())) {
    serializer.writeValue(piece);
    yield serializer.releaseBuffer();
  }
  serializer.writeValue(whole);
  yield serializer.releaseBuffer();
}

export function deserialise(content: Buffer): unknown {
  const deserializer = new Deserializer(content);
  const strings = new SharedStrings();
  deserializer.readHeader();
  for (;;) {
    const value: unknown = deserializer.readValue();
    if (!Array.isArray(value) && !types.isMap(value)) return value;
    strings.shareIn(value);
  }
}
