import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

export interface ServerProcess {
  readonly url: string;
  /** In MiB, over all its threads: resident now, and at most so far. It needs Linux. */
  memory(): { now: number; peak: number };
  /** Seconds of processor time so far, over all its threads, to a hundredth. It needs Linux. */
  processorTime(): number;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Runs a Node.js script that logs `"url":"…"` once it listens. Its warnings and errors are passed on. */
export async function startServer(...args: string[]): Promise<ServerProcess> {
  const server = spawn(process.execPath, args, { stdio: ['ignore', 'inherit', 'pipe'] });
  const exited = once(server, 'exit');
  const url = await new Promise<string>((resolve, reject) => {
    void exited.then(() => reject(new Error(`${args.join(' ')} did not start.`)));
    createInterface(server.stderr).on('line', (line) => {
      const url = /"url":"([^"]+)"/.exec(line)?.[1];
      if (url) resolve(url);
      else if (!/"level":(30|"info")/.test(line)) console.error(line);
    });
  });
  const mebibytes = (field: string): number =>
    Number(
      new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${String(server.pid)}/status`, 'utf8'))?.[1],
    ) / 1024;
  return {
    url,
    memory: () => ({ now: mebibytes('VmRSS'), peak: mebibytes('VmHWM') }),
    processorTime() {
      const [user, system] = readFileSync(`/proc/${String(server.pid)}/stat`, 'utf8')
        .split(' ')
        .slice(13, 15);
      return (Number(user) + Number(system)) / 100;
    },
    async stop(signal) {
      server.kill(signal);
      await exited;
    },
  };
}
