import { join } from 'node:path';
import { seisan, startSeisan } from '@test/cli';
import { Http } from '@test/http';
import { admit, START } from '@test/orders';
import { scratchDirectory } from '@test/scratch';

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
