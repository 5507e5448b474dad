import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seisan, startSeisan } from '@test/cli';
import { Http } from '@test/http';
import { admit, START } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import { itWithShared, sharedPath } from '@test/shared';

describe('a ledger from the command line', () => {
  it('is made once, served, written to, read and served again', async () => {
    const data = join(scratchDirectory(), 'ledger');
    expect((await seisan('serve', '--data', data)).stderr).toContain('There is no ledger');
    const { operatorToken } = JSON.parse((await seisan('init', '--data', data, '--simulated', START)).stdout);
    expect(await seisan('init', '--data', data)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('already holds'),
    });

    const first = await startSeisan(['serve', '--data', data, '--port', '0']);
    const taken = await seisan('demo', '--serve', '--port', new URL(first.url).port);
    expect(taken).toMatchObject({ code: 1, stderr: expect.stringContaining('Choose another with --port') });
    await new Http(first, operatorToken).run(admit('ALPHA'));
    const deposit = [
      'send',
      'deposit-collateral',
      '--purpose',
      'margin',
      '--asset',
      'JPY',
      '--amount',
      '700',
    ];
    const send = (account: string) =>
      seisan(...deposit, '--account', account, '--url', first.url, '--token', operatorToken);
    expect((await send('ALPHA-H')).code).toBe(0);
    expect(await send('BRAVO-H')).toMatchObject({
      code: 1,
      stderr: 'seisan: There is no account BRAVO-H. (unknown-account, SEC-5)\n',
    });
    expect(first.output()).not.toContain(operatorToken);
    await first.stop('SIGKILL');

    const recovered = JSON.parse((await seisan('recover-token', '--data', data)).stdout).operatorToken;
    const second = await startSeisan(['serve', '--data', data, '--port', '0']);
    const { stdout } = await seisan(
      'get',
      'margin-balances',
      '--account',
      'ALPHA-H',
      '--url',
      second.url,
      '--token',
      recovered,
    );
    expect(JSON.parse(stdout)).toMatchObject({ collateral: '700' });
    expect(await second.stop()).toBe(0);
  });
});

describe('the demo', () => {
  it('clears a crash and a default, then serves the ledger to the curl that it prints', async () => {
    const demo = await startSeisan(['demo', '--serve', '--port', '0'], /Ctrl-C/);
    // 200 lots × 1,000 × the fall from 28,190 to 25,660.
    expect(demo.output()).toMatch(
      /ICARUS misses SI-20300408-ICARUS: ¥506,000,000 is overdue[^]*declared in default[^]*withheld/,
    );
    expect(demo.output()).toMatch(/reserve +CCP +¥50,000,000[^]*special charge +ALPHA[^]*ICARUS is resolved/);

    const [, token, path] = /curl -H 'Authorization: Bearer (\S+)' http:\/\/[^/]+(\S+)/.exec(demo.output())!;
    expect((await new Http(demo, token).get(path)).body.items[0].account).toMatch(/^ALPHA-/);
    const regulator = new Http(demo, /regulator +(\S+)/.exec(demo.output())![1]);
    const [firstSizing] = (await regulator.get('/v1/clearing-funds')).body.items;
    expect(firstSizing.groups[0].group).toBe('ICARUS');
    expect(await demo.stop('SIGINT')).toBe(0);
  });

  it('says what is wrong with a directory that has no prices', async () => {
    const directory = scratchDirectory();
    writeFileSync(join(directory, 'notes.txt'), '');
    expect((await seisan('demo', '--prices', directory)).stderr).toContain(
      'holds no JPX settlement price file',
    );
  });

  itWithShared("runs on JPX's files for April 2025", async () => {
    const { code, stdout } = await seisan('demo', '--prices', sharedPath('data/jpx'));
    expect(code).toBe(0);
    // On 7 April the June future fell from 33,760 to 30,960: 2,800 × 1,000 × 200 lots.
    expect(stdout).toMatch(/NK225 closes at 31136.58[^]*ICARUS +pays ¥560,000,000[^]*declared in default/);
    expect(stdout).toContain('The default of ICARUS is resolved.');
  });
});
