import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { types } from 'node:util';
import { DefaultDeserializer, DefaultSerializer } from 'node:v8';
import { type Head, sha256 } from './commit';
import type { Checkpoint } from './journal-store';

/** A state, and the last commit that has been folded into it. */
export interface Snapshot<State, End extends Head = Checkpoint> {
  readonly checkpoint: End;
  readonly state: State;
}

/** Has a hash of its own, so that any release can believe how far the state had got without reading the rest. */
export interface StateLabel {
  readonly checkpoint: Head;
  /** Stands for the code that folded the events. */
  readonly fingerprint: string;
  readonly contentHash: string;
}

const HASH_BYTES = 64;
const LABEL_BYTES = 512;

/** The state's large collections lie no deeper than this, and a piece of fewer entries is not worth its own step. */
const PIECE_DEPTH = 6;
const PIECE_ENTRIES = 200;

/** The large maps in a value, each after those that it holds. */
function* piecesOf(value: object, depth: number): Generator<object> {
  const isMap = types.isMap(value);
  if (depth > 0 && !ArrayBuffer.isView(value)) {
    for (const held of isMap ? value.values() : Object.values(value)) {
      // A collection's entries are all of a kind.
      if (typeof held === 'object' && held !== null) yield* piecesOf(held as object, depth - 1);
      else if (isMap || Array.isArray(value)) break;
    }
  }
  if (isMap && value.size >= PIECE_ENTRIES) yield value;
}

/** One serializer writes an object once and refers to it after, so the whole, written last, is quick. */
function* serialise(whole: object): Generator<undefined, Buffer> {
  const serializer = new DefaultSerializer();
  serializer.writeHeader();
  for (const piece of piecesOf(whole, PIECE_DEPTH)) {
    serializer.writeValue(piece);
    yield;
  }
  serializer.writeValue(whole);
  return serializer.releaseBuffer();
}

function deserialise(content: Buffer): unknown {
  const deserializer = new DefaultDeserializer(content);
  deserializer.readHeader();
  for (;;) {
    const value: unknown = deserializer.readValue();
    if (!types.isMap(value)) return value;
  }
}

export type StateParts = [label: Buffer, content: Buffer];

/** Makes a file's parts in short steps, between which other work may run but the state must not change. */
export function* encodeState<State>(
  snapshot: Snapshot<State, Head>,
  fingerprint: string,
): Generator<undefined, StateParts> {
  const content = yield* serialise({ state: snapshot.state });
  const label: StateLabel = { checkpoint: snapshot.checkpoint, fingerprint, contentHash: sha256(content) };
  const text = JSON.stringify(label).padEnd(LABEL_BYTES - HASH_BYTES);
  return [Buffer.from(sha256(text) + text), content];
}

/** As `encodeState`, all at once. */
export function stateFileOf<State>(snapshot: Snapshot<State, Head>, fingerprint: string): Buffer {
  const steps = encodeState(snapshot, fingerprint);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return Buffer.concat(step.value);
}

function labelIn(bytes: Buffer): StateLabel | undefined {
  const text = bytes.toString('latin1', HASH_BYTES, LABEL_BYTES);
  return bytes.toString('latin1', 0, HASH_BYTES) === sha256(text)
    ? (JSON.parse(text) as StateLabel)
    : undefined;
}

/** Nothing if the file is missing or its label is damaged. */
export function readStateLabel(file: string): StateLabel | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const bytes = Buffer.alloc(LABEL_BYTES);
    readSync(descriptor, bytes);
    return labelIn(bytes);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Throws unless the file is whole and was made under this fingerprint. */
export function readState<State>(file: string, fingerprint: string): Snapshot<State> & { bytes: number } {
  const bytes = readFileSync(file);
  const label = labelIn(bytes);
  const content = bytes.subarray(LABEL_BYTES);
  if (label?.fingerprint !== fingerprint || label.contentHash !== sha256(content)) {
    throw new Error('It is damaged, or another release wrote it.');
  }
  const { state } = deserialise(content) as { state: State };
  return { checkpoint: label.checkpoint as Checkpoint, state, bytes: content.length };
}
