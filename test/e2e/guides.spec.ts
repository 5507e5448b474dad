import { execFile } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { type Demo, startDemo } from '@test/demo';
import { scratchDirectory } from '@test/scratch';
import { ROOT } from '@test/shared';

/** A guide's first block sets the terminal up. In the others, a comment after a command is a part of what it prints. */
function readGuide(role: string) {
  const text = readFileSync(join(ROOT, 'docs/guides', `${role}.md`), 'utf8');
  const [setup, ...blocks] = [...text.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block);
  const steps = [...blocks.join('').matchAll(/(.+)\n(?:# (.+)\n)?/g)];
  return { setup, steps: steps.map(([, line, prints = '']) => ({ line, prints })) };
}

async function expectToWork(role: string, demo: Demo) {
  const cwd = scratchDirectory();
  for (const folder of ['dist', 'examples']) symlinkSync(join(ROOT, folder), join(cwd, folder));
  const { setup, steps } = readGuide(role);
  const filledIn = setup
    .replace('http://127.0.0.1:3000', demo.url)
    .replace('seisan_…', demo.tokenOf(role))
    .replace('/tmp/seisan-demo-…', demo.data);
  const env = { ...process.env, no_proxy: '127.0.0.1' };

  expect(steps.length).toBeGreaterThan(10);
  for (const { line, prints } of steps) {
    const { stdout } = await promisify(execFile)('sh', ['-c', filledIn + line], {
      cwd,
      env,
      maxBuffer: 1 << 26,
    });
    expect({ line, stdout }).toEqual({ line, stdout: expect.stringContaining(prints) });
  }
}

describe('every command in a guide works on the demo, and prints what the guide says', () => {
  let demo: Demo;
  beforeAll(async () => void (demo = await startDemo()));

  // The first two change nothing, so the participant too finds the demo as it starts.
  it.each(['regulator', 'auditor', 'participant'])('for the %s', (role) => expectToWork(role, demo));

  it('for the operator', async () => expectToWork('operator', await startDemo()));
});
