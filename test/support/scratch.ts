import { existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const cleanUps: (() => unknown)[] = [];

/** Runs after the file's last test, in reverse order. */
export function atEnd(cleanUp: () => unknown) {
  cleanUps.push(cleanUp);
}

afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

const MEMORY_DISK = '/dev/shm';

/** A container's is often 64 MiB, which is too small. */
function hasMemoryDisk() {
  if (!existsSync(MEMORY_DISK)) return false;
  const { bavail, bsize } = statfsSync(MEMORY_DISK);
  return bavail * bsize > 2 ** 31;
}

/** No test cuts the power, so none needs to wait for a real disk to sync. */
const SCRATCH = hasMemoryDisk() ? MEMORY_DISK : tmpdir();

export function scratchDirectory() {
  const directory = mkdtempSync(join(SCRATCH, 'seisan-test-'));
  atEnd(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** A log that keeps what it is told. */
export function recordingLog() {
  const lines: { level: string; message: string; facts: any }[] = [];
  const at = (level: string) => (facts: object, message: string) =>
    void lines.push({ level, message, facts });
  return { lines, info: at('info'), warn: at('warn'), error: at('error') };
}
