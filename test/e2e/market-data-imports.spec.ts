import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importHistory, importHolidays, seriesInFile } from '@seisan/imports';
import { seisan } from '@test/cli';
import { TestServer } from '@test/http';
import { order } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import { itWithShared, sharedPath } from '@test/shared';
import iconv from 'iconv-lite';
import { Client } from '../../apps/cli/src/client';

const bytesOf = (...lines: string[]) => iconv.encode(lines.join('\r\n'), 'cp932');

async function ledger() {
  const server = await TestServer.start();
  const client = new Client(server.url, server.operator.token!);
  const history = async (underlying?: string) => {
    const minPosition = server.running!.ledger.sequencer.position;
    const items = await server.operator.items('price-history', {
      minPosition,
      ...(underlying && { underlying }),
    });
    return items.map((item: any) => `${item.underlying} ${item.date} ${item.price}`);
  };
  return { server, client, history };
}

describe('import history', () => {
  it('reports holidays, repeats and gaps, and fills nothing in', async () => {
    const { client, history } = await ledger();
    // Thursday 20 March 2025 is the equinox.
    const file = bytesOf(
      'date,value',
      '2025-03-19,100',
      '2025-03-20,100',
      '2025-03-21,101',
      '2025-03-21,101',
      '2025-03-22,102',
      '2025-03-25,103',
    );
    expect(await importHistory(client, file, { file: 'prices/nikkei-225.csv' })).toEqual([
      'Recorded 4 closes of NK225, from 2025-03-19 to 2025-03-25.',
      '  Passed over 1 rows that are there twice: 2025-03-21.',
      '  Passed over 1 rows on holidays that repeat the close before: 2025-03-20.',
      '  Kept 1 rows on weekends or holidays that have a close of their own: 2025-03-22.',
      '  Left a gap for 1 business days with no close: 2025-03-24.',
    ]);
    expect(await history()).toEqual([
      'NK225 2025-03-19 100',
      'NK225 2025-03-21 101',
      'NK225 2025-03-22 102',
      'NK225 2025-03-25 103',
    ]);
  });

  it("keeps a foreign series' own days, where two missing are holidays and three a gap", async () => {
    const { client, history } = await ledger();
    const file = bytesOf('Date,Price', '2025-03-14,5', '2025-03-19,-3', '2025-03-20,-3', '2025-03-26,4');
    expect(await importHistory(client, file, { file: 'wti-daily.csv' })).toEqual([
      'Recorded 4 closes of WTI, from 2025-03-14 to 2025-03-26.',
      '  Kept 2 closes that are zero or negative: 2025-03-19, 2025-03-20.',
      '  Left a gap for 3 business days with no close: 2025-03-21, 2025-03-24, 2025-03-25.',
      '  Took 2 weekdays with no close for holidays abroad: 2025-03-17, 2025-03-18.',
    ]);
    expect(await history()).toContain('WTI 2025-03-20 -3');
  });

  it('reads all the yields in a file at once, or the one asked for', async () => {
    const { client, history } = await ledger();
    const file = bytesOf('架空の金利,,,', '基準日,1年,10年,備考', 'R7.3.28,-0.1,-,x', 'R7.3.31,0,1.5,y');
    await importHistory(client, file, { underlying: 'JGB-10Y' });
    expect(await history()).toEqual(['JGB-10Y 2025-03-31 1.5']);
    expect((await importHistory(client, file, {})).at(-1)).toContain('Passed over "備考"');
    expect(await history('JGB-1Y')).toEqual(['JGB-1Y 2025-03-28 -0.1', 'JGB-1Y 2025-03-31 0']);
  });

  it('records nothing when it cannot tell the series, or when one of them is refused', async () => {
    const { server, client, history } = await ledger();
    await server.operator.run(
      order('register-security', { instrument: 'S1', name: 'Example Motor', class: 'share' }),
    );
    const importing = (options: object, ...lines: string[]) =>
      importHistory(client, bytesOf(...lines), options);
    await expect(importing({ file: 'mine.csv' }, 'date,close', '2025-03-31,1')).rejects.toThrow(
      'Name it with --underlying',
    );
    await expect(importing({}, 'date,open,last', '2025-03-31,1,2')).rejects.toThrow(
      'Pick one of "open", "last" with --column',
    );
    await expect(importing({ underlying: 'S1' }, 'date,close', '2025-03-31,0')).rejects.toThrow(
      'S1 cannot be priced at 0',
    );
    await expect(importing({}, 'date,TOPIX,USDJPY', '2025-03-31,2000,-1')).rejects.toThrow(
      'USDJPY cannot be priced at -1',
    );
    expect(await history()).toEqual([]);
  });

  it.each([
    ['topix_2016-2026.csv', 'TOPIX'],
    ['9999.T_daily.csv', '9999'],
    ['2002.T.csv', '2002'],
    ['9999_example.csv', '9999'],
    ['nikkei-vi.csv', undefined],
    ['nikkei_400.csv', undefined],
    ['2024_export.csv', undefined],
  ])('takes %s to hold %s', (file, series) => expect(seriesInFile(file)).toBe(series));

  itWithShared('reads every published file as it is', async () => {
    const { client, history } = await ledger();
    const reports: string[] = [];
    for (const name of readdirSync(sharedPath('data/market'))) {
      const file = sharedPath(`data/market/${name}`);
      // The yields are read whole, but only their first years are sent, to keep the test quick.
      const date = name.startsWith('jgbcm') ? '1975-12-31' : undefined;
      reports.push(...(await importHistory(client, readFileSync(file), { file, date })));
    }
    const report = reports.join('\n');
    expect(report.match(/^Recorded/gm)).toHaveLength(11 + 15);
    expect(report).toMatch(/repeat the close before: .*2018-07-16/);
    expect(report).toContain('2009-09-01, 2010-07-20, 2010-09-15');
    expect(await history('WTI')).toContain('WTI 2020-04-20 -36.98');
  });
});

describe('import holidays', () => {
  it('says how the file differs from the calendar', async () => {
    const server = await TestServer.start({ start: '2025-10-01T08:00:00+09:00' });
    const days = '1/1 1/13 2/11 2/24 3/20 4/29 5/5 5/6 7/21 8/11 9/15 11/3 11/23 11/24 12/1'.split(' ');
    const file = join(scratchDirectory(), 'syukujitsu.csv');
    writeFileSync(
      file,
      bytesOf('国民の祝日・休日月日,国民の祝日・休日名称', ...days.map((day) => `2025/${day},休日`)),
    );
    const { stdout } = await seisan(
      'import',
      'holidays',
      file,
      '--url',
      server.url,
      '--token',
      server.operator.token!,
    );
    expect(stdout.trim().split('\n')).toEqual([
      'Read 15 holidays, from 2025 to 2025.',
      '2025-10-13 is not a holiday: the day is now open.',
      '2025-12-01 (休日) is a holiday: the day is now closed.',
      '2025-09-23 is not a holiday, but it is not after the open day and stays closed.',
    ]);
  });

  itWithShared("finds the Cabinet Office's file to agree with the law", async () => {
    const { client } = await ledger();
    expect(await importHolidays(client, readFileSync(sharedPath('data/calendar/syukujitsu.csv')))).toEqual([
      'Read 1067 holidays, from 1955 to 2027.',
      "The ledger's calendar agrees with them all.",
    ]);
  });
});
