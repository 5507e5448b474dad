import { readFileSync, type Stats, statSync } from 'node:fs';
import { MAX_FILE_BYTES, Unreadable } from '@seisan/formats';

export function statsOfFile(path: string): Stats {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats || stats.isDirectory()) throw new Unreadable(`There is no file ${path}.`);
  return stats;
}

export function readImportFile(path: string): Buffer {
  if (statsOfFile(path).size > MAX_FILE_BYTES)
    throw new Unreadable(`${path} is over the limit of ${MAX_FILE_BYTES} bytes.`);
  return readFileSync(path);
}
