import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { importJpxPrices } from '@seisan/imports';
import { seisan } from '@test/cli';
import { TestServer } from '@test/http';
import { firms } from '@test/listed';
import { finalPrice, order, trade } from '@test/orders';
import { scratchDirectory } from '@test/scratch';
import { itWithShared, sharedPath } from '@test/shared';
import { paymentsOf } from '@test/tables';
import { Client } from '../../apps/cli/src/client';

const importInto = async (server: TestServer, file: string, ...args: string[]) => {
  const target = ['--url', server.url, '--token', server.operator.token!];
  const { stdout, stderr } = await seisan('import', 'jpx-prices', file, '--list', ...args, ...target);
  expect(stderr).toBe('');
  return stdout;
};

function fileOf(content: string) {
  const path = join(scratchDirectory(), 'prices.csv');
  writeFileSync(path, content);
  return path;
}

const register = (instrument: string, kind: string, tradingUnit: number) =>
  order('register-security', { instrument, name: `Example ${instrument}`, class: kind, tradingUnit });

describe('the catalogue', () => {
  const file = () =>
    fileOf(
      [
        'Issue Name,Strike Price,Settlement Price,Underlying Price',
        'CAL_JBL_250430_138.00,138,0.5,138.27',
        'FUT_JBL_250912,,137.9,',
        'FUT_JBL_250613,,138.27,',
        'FUT_DBAI_250430,,-120,',
        'FUT_RICE_250415,,64000,',
        'FUT_GLDD,,15084,',
        'CAL_9999_250410_2500,2500,30,2480',
        'CAL_9999_250410_1333A,1333,1150,2480',
        'CAL_1321_250410_37000,37000,300,36800',
      ].join('\n'),
    );

  it('lists what it has terms for, names the rest, and can be extended', async () => {
    const server = await TestServer.start();
    expect((await importInto(server, file())).split('\n').slice(2, -1)).toEqual([
      'Not in the catalogue: RICE.',
      'Rolling or flexible contracts: GLDD.',
      'Adjusted series, whose unit the file does not give: 9999.',
      'Options on funds with no registered trading unit: 1321.',
    ]);

    const rice = { code: 'RICE', name: 'Rice', kind: 'agricultural-future', underlying: 'RICE' };
    await server.operator.run(
      order('define-product', { ...rice, multiplier: '25', tick: '10', source: 'Made up' }),
      register('1321', 'fund', 1),
    );
    expect(await importInto(server, file(), '--products', 'rice,1321')).toContain(
      'listed 2 series and priced 2',
    );
    expect(await server.operator.items('instruments')).toMatchObject([
      { underlying: '1321', multiplier: '1', tick: '1' },
      { underlying: '9999', multiplier: '100', tick: '0.1' },
      { kind: 'jgb-future-option', future: 'FUT_JBL_250613' },
      { kind: 'energy-cash-future', multiplier: '50' },
      { kind: 'jgb-future', deliveryDay: '2025-06-20' },
      { kind: 'jgb-future', deliveryDay: '2025-09-22' },
      { underlying: 'RICE', multiplier: '25' },
    ]);
  });

  it('refuses an entry that could not be listed', async () => {
    const { operator } = await TestServer.start();
    const entry = {
      code: 'X',
      name: 'X',
      kind: 'sugar-future',
      multiplier: '0.5',
      tick: '1',
      source: 'Made up',
    };
    const { body } = await operator.send(order('define-product', entry));
    expect(body.errors.map(({ field }: any) => field)).toEqual(['multiplier', 'underlying']);
  });
});

describe('a book in every kind of product', () => {
  const DAYS = ['01', '02', '03', '04', '07', '08', '09', '10', '11', '14'].map((day) => `2025-04-${day}`);

  /** Each future with its multiplier. ALPHA buys two lots of each from BRAVO, at the first day's price. */
  const FUTURES = {
    FUT_225_250612: 1000,
    FUT_TPXM_250612: 1000,
    FUT_JBL_250613: 1_000_000,
    FUT_JBLM_250612: 100_000,
    FUT_TOA3M_250617: 250_000,
    FUT_GLD_250424: 1000,
    FUT_GLDM_250423: 100,
    FUT_DBAI_250430: 50,
    FUT_GAS_250425: 50,
  };
  const OPTIONS = [
    'PUT_225M_250403_35000',
    'PUT_TPX_250508_2500',
    'CAL_JBL_250430_138.00',
    'CAL_GLD_250423_15000',
    'PUT_7203_250410_2600',
  ];
  const HELD = [...Object.keys(FUTURES), ...OPTIONS];

  /** The published file, cut down to its headings and the series held. */
  function published(date: string) {
    const path = sharedPath(`data/jpx/jpx_settlement_prices_${date.replaceAll('-', '')}.csv`);
    const lines = readFileSync(path, 'latin1').split('\n');
    const rows = lines.filter((line) => HELD.includes(line.split(',')[1]!));
    const prices = Object.fromEntries(rows.map((row) => row.split(',')).map((cells) => [cells[1], cells[5]]));
    return { prices, file: Buffer.from([...lines.slice(0, 3), ...rows].join('\n'), 'latin1') };
  }

  itWithShared('runs through the ten days of April 2025 with its books in balance', async () => {
    const server = await TestServer.start();
    const { operator } = server;
    await operator.run(firms, register('7203', 'share', 100));
    const [first, last] = [published(DAYS[0]!).prices, published(DAYS.at(-1)!).prices];
    const client = new Client(server.url, operator.token!);
    let received = 0;

    for (const date of DAYS) {
      await importJpxPrices(client, published(date).file, { list: true });
      if (date === DAYS[0]) {
        await operator.run(
          Object.keys(FUTURES).map((id) => trade(id, id, 'ALPHA-H', 'BRAVO-H', 2, first[id])),
          OPTIONS.map((id) => trade(id, id, 'CEDAR-H', 'BRAVO-C', 3, '5')),
        );
      }
      // The final price of the weekly option is made up.
      if (date === '2025-04-04') await operator.run(finalPrice('34300')(date));
      if (date === '2025-04-07') {
        await operator.run(
          order('exercise-option', { account: 'CEDAR-H', instrument: OPTIONS[2], quantity: 1 }),
        );
      }
      await operator.run(order('close-day', { date }));

      const { businessDate: valueDate } = server.running!.ledger.sequencer.state.day;
      const payments = paymentsOf(
        await operator.items('settlement-instructions', { valueDate, kind: 'derivatives' }),
      );
      received += Number(payments.ALPHA ?? 0);
      expect(Object.values<string>(payments).reduce((sum, yen) => sum + Number(yen), 0)).toBe(0);
      expect((await operator.items('trial-balance')).filter(({ total }) => total !== '0')).toEqual([]);
      const [margin] = await operator.items('margin-balances', { account: 'BRAVO-C' });
      expect(Number(margin.requirement)).toBeGreaterThan(0);
    }

    const gains = Object.entries(FUTURES).map(([id, size]) => Math.round((last[id] - first[id]) * size * 2));
    expect(received).toBe(gains.reduce((sum, yen) => sum + yen, 0));
    expect(await operator.items('exercises', { account: 'CEDAR-H' })).toMatchObject([
      { instrument: OPTIONS[0], amount: '210000' }, // 700 × 100 × 3
      { instrument: OPTIONS[2], early: true },
      { instrument: OPTIONS[4], quantity: 3 },
    ]);
    const sold = await operator.items('events', { type: 'DeliveryBooked', subject: 'account:CEDAR-H' });
    expect(sold).toMatchObject([
      { data: { side: 'sell', instrument: '7203', quantity: 300, amount: '780000' } },
    ]);
  });
});
