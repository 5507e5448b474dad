import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { type Head, sha256 } from './commit';
import type { Checkpoint } from './journal-store';
import { deserialise, serialise } from './state-pieces';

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

/** Where a file's content starts. */
export const LABEL_BYTES = 512;

/** A file's first bytes, which can be written only once its content has been. */
function labelOf(label: StateLabel): Buffer {
  const text = JSON.stringify(label).padEnd(LABEL_BYTES - HASH_BYTES);
  return Buffer.from(sha256(text) + text);
}

/**
 * Yields a file's content in short steps, between which other work may run but the state must not change, and then
 * returns its label.
 */
export function* encodeState<State>(
  { checkpoint, state }: Snapshot<State, Head>,
  fingerprint: string,
): Generator<Buffer, Buffer> {
  const hash = createHash('sha256');
  for (const bytes of serialise({ state })) {
    hash.update(bytes);
    yield bytes;
  }
  return labelOf({ checkpoint, fingerprint, contentHash: hash.digest('hex') });
}

/** As `encodeState`, all at once. */
export function stateFileOf<State>(snapshot: Snapshot<State, Head>, fingerprint: string): Buffer {
  const content: Buffer[] = [];
  const steps = encodeState(snapshot, fingerprint);
  let step = steps.next();
  for (; !step.done; step = steps.next()) content.push(step.value);
  return Buffer.concat([step.value, ...content]);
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
