import type { Log } from '@seisan/kernel';
import { destination, pino } from 'pino';

export function print(line = ''): void {
  process.stdout.write(`${line}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

export function warn(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** JSON lines on standard error, which leaves standard output to the command's own result. */
export function createLog(level: 'info' | 'warn' | 'error'): Log {
  return pino(
    { level, base: undefined, timestamp: pino.stdTimeFunctions.isoTime },
    destination({ dest: 2, sync: true }),
  );
}

export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => resolve());
  });
}
