import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { playExample } from '@test/examples';
import { TestServer } from '@test/http';
import { scratchDirectory } from '@test/scratch';
import { readJsonLines, ROOT } from '@test/shared';

let server: TestServer;
const directory = scratchDirectory();

beforeAll(async () => {
  server = await TestServer.start();
  await playExample(server.operator, readJsonLines(join(ROOT, 'examples/margin-and-funds.jsonl')));
  cpSync(join(ROOT, 'examples/files'), join(directory, 'examples/files'), { recursive: true });
});

/** Runs a line as it would be typed, in a directory of its own. */
function shell(line: string, token: string | undefined) {
  const seisan = `seisan() { "${process.execPath}" "${join(ROOT, 'dist/apps/cli/src/main.js')}" "$@"; }`;
  const env = {
    ...process.env,
    SEISAN_URL: server.url,
    SEISAN_TOKEN: token,
    no_proxy: '127.0.0.1',
  };
  return promisify(execFile)('sh', ['-c', `${seisan}\n${line}`], { cwd: directory, env });
}

it('seisan import tries a file, rejects rows into another, and says so in its exit code', async () => {
  const { token } = await server.operator.as('market');
  const rows = readFileSync(join(directory, 'examples/files/trades.csv'), 'utf8');
  writeFileSync(join(directory, 'day.csv'), `${rows}F3,FUT_225_250612,ALPHA-H,CEDAR-H,two,34500\n`);

  expect(await shell('seisan import trades examples/files/trades.csv --dry-run', token)).toEqual({
    stdout: expect.stringContaining('2 would be imported'),
    stderr: '',
  });
  await expect(shell('seisan import trades day.csv --date 2025-04-02', token)).rejects.toMatchObject({
    code: 2,
    stdout: 'Read 3 rows: 2 imported, 0 there already, 1 rejected.\n',
    stderr: expect.stringMatching(
      /^Line 4, column "quantity": "two" is not a number.*\n.*day.rejected.csv.\n$/,
    ),
  });
  expect(readFileSync(join(directory, 'day.rejected.csv'), 'utf8')).toMatch(
    /\r\n4,quantity,unreadable,.*,F3,/,
  );
  await expect(shell('seisan import collateral examples/files/deposits.csv', token)).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('The market role may not send deposit-collateral'),
  });

  const { stdout } = await shell('seisan get instruments --csv', token);
  expect(stdout).toMatch(/^\uFEFF.*instrument.*\r\n.*FUT_225_250612.*\r\n$/);
});
