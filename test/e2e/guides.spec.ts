import { execFile } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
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

/** A terminal at the root of a clone, set up as a role's guide says. It rejects if a command fails. */
function terminalFor(role: string, demo: Demo) {
  const cwd = scratchDirectory();
  symlinkSync(join(ROOT, 'dist'), join(cwd, 'dist'));
  cpSync(join(ROOT, 'examples/files'), join(cwd, 'examples/files'), { recursive: true });
  const setup = readGuide(role)
    .setup.replace('http://127.0.0.1:3000', demo.url)
    .replace('seisan_…', demo.tokenOf(role))
    .replace('/tmp/seisan-demo-…', demo.data);
  const options = { cwd, env: { ...process.env, no_proxy: '127.0.0.1' }, maxBuffer: 1 << 26 };
  return (lines: string) => promisify(execFile)('sh', ['-ec', setup + lines], options);
}

async function expectToWork(role: string, demo: Demo) {
  const [type, { steps }] = [terminalFor(role, demo), readGuide(role)];
  expect(steps.length).toBeGreaterThan(10);
  for (const { line, prints } of steps) {
    const { stdout } = await type(line);
    expect({ line, stdout }).toEqual({ line, stdout: expect.stringContaining(prints) });
  }
}

const PAGES = [
  'api',
  'cli',
  'collateral',
  'controls',
  'disclosure',
  'files',
  'margin',
  'messages',
  'reconciliation',
  'timetable',
];

/** These need a file or a directory of the reader's own, or a mishap that the demo has not had. */
const NOT_FOR_THE_DEMO = /camt05\d\.xml|holdings\.csv|nikkei-225\.csv|--data |accept-price|accept-clock/;

function commandsIn(page: string) {
  const text = readFileSync(join(ROOT, 'docs', `${page}.md`), 'utf8').replaceAll('\\\n', '');
  return [...text.matchAll(/```sh\n(.*?)\n```/gs)]
    .flatMap(([, block]) => block.split('\n'))
    .filter((line) => !NOT_FOR_THE_DEMO.test(line))
    .map((line) => line.replace(/^curl /, 'curl --fail-with-body '));
}

describe('every command in a guide works on the demo, and prints what the guide says', () => {
  let demo: Demo;
  beforeAll(async () => void (demo = await startDemo()));

  // The first two change nothing, so the participant too finds the demo as it starts.
  it.each(['regulator', 'auditor', 'participant'])('for the %s', (role) => expectToWork(role, demo));

  it.each(PAGES)("and so does each in %s.md, with the operator's token", async (page) => {
    const commands = commandsIn(page);
    expect(commands).not.toEqual([]);
    await terminalFor('operator', demo)(commands.join('\n'));
  });

  it("and audit.md's way of hashing a commit gives the hash that the export states", async () => {
    const [, recipe] = /```sh\n(awk .*?)\n```/s.exec(readFileSync(join(ROOT, 'docs/audit.md'), 'utf8'))!;
    const exporting = 'seisan export --data "$DATA" --out journal.jsonl > /dev/null; head -1 journal.jsonl';
    const { stdout } = await terminalFor('auditor', demo)(`${exporting}\n${recipe}`);
    const [header, hashed] = stdout.split('\n');
    expect(hashed).toBe(`${JSON.parse(header).hash}  -`);
  });

  it('for the operator', async () => expectToWork('operator', await startDemo()));
});
