import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seisan } from '@test/cli';
import { TestServer } from '@test/http';
import { scratchDirectory } from '@test/scratch';
import { ROOT } from '@test/shared';
import { faultIn } from '../../apps/cli/src/play/expectations';
import { cardOf, tableOf } from '../../apps/cli/src/table';

let server: TestServer;
const as = (token: string, ...args: string[]) => seisan(...args, '--url', server.url, '--token', token);
const asOperator = (...args: string[]) => as(server.operator.token!, ...args);

function fileOf(text: string | Buffer) {
  const file = join(scratchDirectory(), 'commands.jsonl');
  writeFileSync(file, text);
  return file;
}

beforeAll(async () => {
  server = await TestServer.start();
});

it('plays an example, and then lists and asks about it', async () => {
  expect(await asOperator('play', join(ROOT, 'examples/fees.jsonl'))).toMatchObject({
    code: 0,
    stdout: 'Sent 13 commands, and found the books as expected 2 times.\n',
  });
  const { stdout } = await asOperator('get', 'invoices', '--sort', '-total', '--limit', '2');
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).total),
  ).toEqual(['242068', '110000']);
  const answer = await asOperator('ask', 'what-if', '--account', 'CEDAR-H');
  expect(JSON.parse(answer.stdout)).toMatchObject({ account: 'CEDAR-H', collateral: '365000000' });
});

it('prints the fields that are asked for, and names those that there are', async () => {
  expect(
    (await asOperator('get', 'participants', '--fields', 'status, participant', '--limit', '1')).stdout,
  ).toBe('{"status":"active","participant":"ALPHA"}\n');
  expect((await asOperator('get', 'participants', '--fields', 'colour')).stderr).toMatch(
    /The fields are .*participant, /,
  );
});

it('says what is missing: the server, or the file', async () => {
  expect((await seisan('whoami', '--token', 'x')).stderr).toContain('or set SEISAN_URL');
  expect((await asOperator('play', 'absent.jsonl')).stderr).toContain('There is no file absent.jsonl.');
});

it('names the line at which a file fails, however the file was saved', async () => {
  const lines =
    '\ufeff{"command":"close-day","body":{"date":"2020-01-06"},"refused":"not-the-open-day"}\r\n\r\n{"expect":{"positions":{"X Y":[1,0]}}}';
  const { code, stderr } = await asOperator('play', fileOf(Buffer.from(lines, 'utf16le')));
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/line 3.*the positions should be \{"X Y":\[1,0\]\}/),
  ]);
  expect((await asOperator('play', fileOf('{"command":"close-day"}\n{oops'))).stderr).toContain(
    'Line 2 is not JSON. Nothing was sent.',
  );
});

it.each([
  [{ recieves: { ALPHA: '1' } }, 'expect.recieves'],
  [{ lists: [{ list: 'positions', some: [] }] }, 'expect.lists[0].some'],
  [{ valueDate: '2025-04-02' }, 'must have receives, positions or lists'],
  [null, 'expect must be an object'],
])('will not take %j for a check', (expectation, fault) => expect(faultIn(expectation)).toContain(fault));

it('reads a file in CP932, and sends nothing if a later line would check nothing', async () => {
  const seisanInKanji = Buffer.from([0x90, 0xb4, 0x8e, 0x5a]);
  const parts = ['{"command":"close-day"}\n{"expect":{"', seisanInKanji, '":1}}'];
  const { stderr } = await asOperator('play', fileOf(Buffer.concat(parts.map((part) => Buffer.from(part)))));
  expect(stderr).toMatch(/Line 2: expect.*清算.*Nothing was sent/);
});

it('issues, rotates and revokes a token', async () => {
  const { token, tokenId } = JSON.parse((await asOperator('token', 'issue', '--role', 'auditor')).stdout);
  const rotated = JSON.parse((await as(token, 'token', 'rotate')).stdout).token;
  expect(JSON.parse((await as(rotated, 'whoami')).stdout)).toMatchObject({ role: 'auditor' });
  await asOperator('token', 'revoke', tokenId);
  expect((await as(rotated, 'whoami')).code).toBe(1);
});

it('completes commands and their options in bash', async () => {
  const script = fileOf((await seisan('completion', 'bash')).stdout);
  const complete = (...words: string[]) =>
    execFileSync(
      'bash',
      [
        '-c',
        'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _seisan; echo "${COMPREPLY[*]}"',
        script,
        'seisan',
        ...words,
      ],
      { encoding: 'utf8' },
    ).trim();
  expect([complete('who'), complete('send', 'close-d'), complete('send', 'close-day', '--da')]).toEqual([
    'whoami',
    'close-day',
    '--date',
  ]);
  expect(complete('send', 'take-up', '--trade-id', 'T1', '--side', '')).toBe('buy sell');
  expect(complete('get', 'give-ups', '--status', 'pen')).toBe('pending');
  expect(complete('get', 'give-ups', '--csv', '--js')).toBe('--json');
  expect(complete('get', 'give-ups', '--status', '=', 'pen')).toBe('pending');
  expect(complete('send', 'take-up', '--side', '=')).toBe('buy sell');
  expect([complete('--ver'), complete('whoami', '--he')]).toEqual(['--version', '--help']);
  expect(complete('completion', '')).toBe('bash zsh');
  // With nothing offered, the shell completes the name of a file.
  expect([complete('play', ''), complete('serve', '--data', '')]).toEqual(['', '']);
  expect(complete('play', '--u')).toBe('--url');
});

it('sets a table for a terminal, with numbers to the right and no control characters', () => {
  const items = [
    { name: '清算\u001b[2J', yen: '5' },
    { name: 'B', yen: '-1200' },
  ];
  expect(
    tableOf(['name', 'unused', 'yen'], items)
      .split('\n')
      .filter((line) => line.startsWith('│')),
  ).toEqual(['│ name     │   yen │', '│ 清算 [2J │     5 │', '│ B        │ -1200 │']);
});

it('leaves out long columns and then the last ones until a table fits, and says which', () => {
  const item = {
    id: 'SI-1',
    deadline: '2025-04-02T13:00:00+09:00',
    name: '清算機関',
    yen: '5',
    status: 'pending',
  };
  const linesAt = (width: number) => tableOf(Object.keys(item), [item], width).split('\n');
  // The cells take 4, 25, 8, 3 and 7 places. Each has 3 more around it, and the last rule makes 63.
  expect([linesAt(63)[0].length, linesAt(63).length]).toEqual([63, 5]);
  expect([62, 34, 10].map((width) => linesAt(width)[3])).toEqual([
    '│ SI-1 │ 清算機関 │   5 │ pending │',
    '│ SI-1 │ 清算機関 │ pending │',
    '│ SI-1 │ pending │',
  ]);
  expect(linesAt(34).at(-1)).toBe(
    'There is no room for deadline, yen. Choose with --fields, or give --json.',
  );
});

it("keeps a row's money and id, and leaves out first what every row has in common", () => {
  const items = ['A', 'B'].map((about) => ({
    line: about,
    firm: 'ALPHA',
    about,
    tokenId: 'token-372f146da899c7d2',
    amount: '5',
  }));
  const headAt = (width: number) => tableOf(Object.keys(items[0]), items, width).split('\n')[1].match(/\w+/g);
  expect(headAt(50)).toEqual(['line', 'about', 'tokenId', 'amount']);
  expect(headAt(10)).toEqual(['line', 'tokenId', 'amount']);
});

it('cuts a long cell only to fit a width, never within a character, and lets no text reverse its row', () => {
  const name = `\u202e${'a'.repeat(45)}𠮷田証券`;
  const rowAt = (width?: number) => tableOf(['name'], [{ name }], width).split('\n')[3];
  expect([rowAt(80), rowAt()]).toEqual([`│  ${'a'.repeat(45)}… │`, `│  ${name.slice(1)} │`]);
});

it('sets a single item with a line for each field', () => {
  const lines = cardOf(['status', 'unused', 'position'], { status: 'open', position: 12 }).split('\n');
  expect(lines.filter((line) => line.startsWith('│'))).toEqual([
    '│ status   │ open │',
    '│ position │ 12   │',
  ]);
});
