import { readFile } from 'node:fs/promises';
import { isRejection } from '@seisan/kernel';
import { Command } from 'commander';
import type { Client } from '../client';
import { explain } from '../failure';
import { statsOfFile } from '../imports/import-file';
import { clientFor, type Connection, withConnection } from '../options';
import { checkBooks, type Expectation, faultIn } from '../play/expectations';
import { print } from '../terminal';

const MAX_BYTES = 64 * 1024 * 1024;

interface Step {
  /** From 1. */
  readonly line: number;
  readonly command?: string;
  readonly body?: object;
  /** The code that it must be refused with. */
  readonly refused?: string;
  readonly expect?: Expectation;
}

function stepIn(text: string, line: number): Step {
  let step: Partial<Step> | null;
  try {
    step = JSON.parse(text) as Partial<Step> | null;
  } catch {
    throw new Error(`Line ${line} is not JSON. Nothing was sent.`);
  }
  if (typeof step?.command === 'string' ? !/^[a-z-]+$/.test(step.command) : typeof step?.expect !== 'object')
    throw new Error(`Line ${line} must have a "command" and its "body", or an "expect". Nothing was sent.`);
  const { command, expect } = step ?? {};
  if (command !== undefined && expect !== undefined)
    throw new Error(
      `Line ${line} has both a "command" and an "expect". Give each its own line. Nothing was sent.`,
    );
  const fault = command === undefined ? faultIn(expect) : undefined;
  if (fault !== undefined) throw new Error(`Line ${line}: ${fault}. Nothing was sent.`);
  return { ...step, line };
}

/** Windows PowerShell saves as UTF-16, and Japanese Windows as CP932. The decoder drops a byte order mark. */
function textOf(file: string, bytes: Buffer): string {
  const marked = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0];
  for (const encoding of marked ? [marked] : ['utf-8', 'shift_jis']) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      // It may be in the next.
    }
  }
  throw new Error(`${file} is not text in UTF-8, UTF-16 or CP932. Nothing was sent.`);
}

/** All are read before any is sent. */
async function stepsIn(file: string): Promise<Step[]> {
  if (statsOfFile(file).size > MAX_BYTES) throw new Error(`${file} is larger than 64 MiB.`);
  const text = textOf(file, await readFile(file));
  return text.split(/\r\n?|\n/).flatMap((line, place) => (line.trim() === '' ? [] : stepIn(line, place + 1)));
}

async function take(client: Client, { command, body = {}, refused, expect = {} }: Step): Promise<void> {
  if (command === undefined) return checkBooks(client, expect);
  try {
    await client.send(command, body);
  } catch (error) {
    if (isRejection(error) && error.data.code === refused) return;
    throw error;
  }
  if (refused !== undefined) throw new Error(`${command} should have been refused with ${refused}`);
}

export const playCommand = withConnection(new Command('play'))
  .argument('<file>', 'JSON Lines, each {"command", "body"} or {"expect"}')
  .action(async (file: string, connection: Connection) => {
    const [client, steps] = [clientFor(connection), await stepsIn(file)];
    for (const step of steps) {
      await take(client, step).catch((error: unknown) => {
        throw new Error(`Stopped at line ${step.line}, and the lines before it stand: ${explain(error)}`);
      });
    }
    const sent = steps.filter(({ command }) => command !== undefined).length;
    print(`Sent ${sent} commands, and found the books as expected ${steps.length - sent} times.`);
  });
