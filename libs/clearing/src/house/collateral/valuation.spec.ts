import { closes, firms, pledge, PRICE_DAY, priced, register, takeBack } from '@test/collateral';
import { given } from '@test/given';
import { amend, closeDay, deposit, judgement, order } from '@test/orders';
import { collateralValueCalculator } from './collateral-value-calculator';
import { SCHEDULES } from './schedules';

const share = priced('S1', 'share', '2500.5');

describe('the schedules', () => {
  const calculate = (input: object) =>
    collateralValueCalculator.calculate({
      schedule: 'standard',
      date: '2025-04-07',
      price: '100',
      quantity: 100,
      ...input,
    } as any);

  it.each([
    [1, '91', '89'],
    [5, '89', '88'],
    [10, '88', '86'],
    [20, '86', '85'],
    [30, '85', '83'],
  ])('count a gilt with %d years left at %s, and with a day more at %s', (years, within, beyond) => {
    expect(calculate({ class: 'uk-gilt', maturity: `${2025 + years}-04-07` })).toMatchObject({
      value: within,
    });
    expect(calculate({ class: 'uk-gilt', maturity: `${2025 + years}-04-08` })).toMatchObject({
      value: beyond,
    });
  });

  it('take a bond until the day before it matures', () => {
    expect(calculate({ class: 'jgb', maturity: '2025-04-08' })).toMatchObject({ value: '99' });
    expect(calculate({ class: 'jgb', maturity: '2025-04-07' })).toMatchObject({
      data: { figures: { impairment: 'matured' } },
    });
  });

  it('go by purpose, with shares truncated to the yen and bonds to the sen', () =>
    given(firms, share, priced('JGB', 'jgb', '99.876', { maturity: '2032-03-20' }))
      .when(
        pledge('S1', 1000),
        pledge('JGB', 1e8),
        deposit('ALPHA-H', '7'),
        pledge('JGB', 1e8, 'when-issued'),
      )
      .thenList('collateral', {}, [
        { asset: 'JGB', value: '97870000', rate: '98' }, // 99.876 × 98% = 97.87848
        { asset: 'JPY', value: '7' },
        { asset: 'S1', value: '1750000', priceDate: PRICE_DAY }, // 2,500.5 × 70% = 1,750.35
        { purpose: 'when-issued', value: '94880000' }, // 99.876 × 95% = 94.8822
      ])
      .thenList('margin-balances', { account: 'ALPHA-H' }, [{ collateral: '99620007' }])
      .thenList('collateral', { by: 'BRAVO' }, []));

  it('take a convertible for when-issued trades alone, and no euros', async () => {
    const setUp = [firms, priced('CB', 'convertible', '100', { maturity: '2030-03-20' })];
    await given(setUp)
      .when(pledge('CB', 100, 'when-issued'))
      .thenList('collateral', {}, [{ value: '80' }]);
    for (const refused of [pledge('CB', 100), pledge('EUR', '1')])
      await given(setUp)
        .when(refused)
        .thenRefused('collateral-not-eligible', 'SEC-16', { impairment: 'not-on-schedule' });
  });
});

describe('foreign collateral', () => {
  const dollar = closes('USDJPY', { [PRICE_DAY]: '149.87', '2025-03-31': '1' });

  it('counts dollars at 95% (COM-18)', () =>
    given(firms, dollar)
      .when(pledge('USD', '1000.50'))
      .thenList('collateral', {}, [{ value: '142447', exchangeRate: '149.87' }])); // 1,000.5 × 149.87 × 95% = 142,447.69

  it("takes a Treasury at the day before's quote", () =>
    given(
      firms,
      dollar,
      register('UST', 'us-treasury', { maturity: '2028-02-15' }),
      closes('UST', { [PRICE_DAY]: '1', '2025-03-31': '98.5' }),
    )
      .when(pledge('UST', 1e6))
      .thenList('collateral', {}, [{ value: '137288400', status: 'good' }])); // 98.5 × 149.87 × 93% = 13,728.84135

  it('is refused without an exchange rate', () =>
    given(firms).when(pledge('USD', '1')).thenRefused('collateral-not-eligible', 'COM-18'));
});

describe('the price', () => {
  it('is that of two business days before, day after day', () =>
    given(
      firms,
      register('S1', 'share'),
      closes('S1', { [PRICE_DAY]: '1000', '2025-03-31': '900', '2025-04-01': '800' }),
      pledge('S1', 10),
    )
      .when(closeDay, closeDay)
      .thenList('collateral', { asOf: '2025-04-01' }, [{ value: '7000' }])
      .thenList('collateral', { asOf: '2025-04-02' }, [{ value: '6300' }])
      .thenList('margin-balances', { account: 'ALPHA-H' }, [{ collateral: '5600' }]));

  it('may be five business days too old, and says so, but not six', async () => {
    await given(firms, register('S1', 'share'), closes('S1', { '2025-03-21': '1000' }), pledge('S1', 10))
      .when(closeDay, closeDay)
      .thenList('collateral', { asOf: '2025-04-01' }, [
        { value: '7000', status: 'stale', priceDate: '2025-03-21' },
      ])
      .thenList('collateral', { asOf: '2025-04-02' }, [{ value: '0', status: 'no-price' }])
      .thenList('notices', { by: 'ALPHA' }, [
        { kind: 'collateral-price-stale' },
        { kind: 'collateral-impaired' },
      ]);
    await given(firms, register('S1', 'share'), closes('S1', { '2025-03-19': '1000' }))
      .when(pledge('S1', 10))
      .thenRefused('collateral-not-eligible', 'SEC-16', { impairment: 'no-price' });
  });

  it.each([
    ['on demand', order('revalue-collateral', {})],
    ['at the close', closeDay],
  ])('takes in a correction %s', (_, revalue) =>
    given(firms, share, pledge('S1', 10), closes('S1', { [PRICE_DAY]: '1000' }))
      .when(revalue)
      .thenCheck((_, { events }) =>
        expect(events.find(({ type }) => type === 'CollateralRevalued')?.data.holdings).toMatchObject([
          { value: '7000', valuation: { unitValue: '700' } },
        ]),
      ),
  );

  it('can be set by the clearing house, until the ordinary one catches up (SEC-16(4))', () =>
    given(firms, share, closes('S1', { '2025-03-31': '2400', '2025-04-01': '1100' }), pledge('S1', 10))
      .when(
        order('set-collateral-price', { instrument: 'S1', price: '1000', ...judgement }),
        closeDay,
        closeDay,
      )
      .thenList('collateral', { asOf: '2025-04-01' }, [{ value: '7000' }])
      .thenList('collateral', { asOf: '2025-04-02' }, [{ value: '7000' }])
      .thenList('collateral', {}, [{ value: '7700' }]));
});

describe('an issue listed on several exchanges (EXC-C-4-3)', () => {
  const listed = [firms, register('S1', 'share', { markets: ['TSE', 'NSE', 'FSE'] })];
  const closeOn = (market: string, date: string, price = '1000') =>
    order('record-exchange-closes', { market, date, closes: [{ instrument: 'S1', price }] });
  const volumeOn = (market: string, halfYear: string, volume: number) =>
    order('record-exchange-volumes', { market, halfYear, volumes: [{ instrument: 'S1', volume }] });

  it.each([
    ['2025-02-04', '2025-01-31', 'TSE'],
    ['2025-02-05', '2025-02-03', 'NSE'],
    ['2025-08-04', '2025-07-31', 'NSE'],
    ['2025-08-05', '2025-08-01', 'FSE'],
  ])('is valued on %s, at the close of %s, on %s', (today, priceDate, market) =>
    given(
      listed,
      volumeOn('TSE', '2024-H1', 9),
      volumeOn('TSE', '2024-H2', 9),
      volumeOn('NSE', '2024-H2', 10),
      volumeOn('FSE', '2025-H1', 1),
      ['TSE', 'NSE', 'FSE'].map((each) => closeOn(each, priceDate)),
    )
      .startingAt(`${today}T08:00:00+09:00`)
      .when(pledge('S1', 1))
      .thenList('collateral', {}, [{ market, priceDate }]),
  );

  it('goes by the order of codes, and not by volume, when the busiest has no price', () =>
    given(
      listed,
      volumeOn('FSE', '2024-H2', 9),
      volumeOn('NSE', '2024-H2', 8),
      closeOn('FSE', '2025-03-27'),
      closeOn('NSE', PRICE_DAY),
      closeOn('TSE', PRICE_DAY, '2000'),
    )
      .when(pledge('S1', 1))
      .thenList('collateral', {}, [{ market: 'TSE', value: '1400' }]));

  it('has no price where it is not listed', () =>
    given(listed).when(closeOn('SSE', PRICE_DAY)).thenRefused('not-listed-there'));
});

describe('a rate amended from a future date', () => {
  it('leaves every earlier figure as it would have been', async () => {
    const halved = amend(
      'collateral-rates-standard',
      { ...SCHEDULES.standard.initial, share: ['35'] },
      '2025-04-03',
    );
    const figures: unknown[][] = [];
    for (const [amendment, value] of [
      [[], '1575000'],
      [halved, '787500'],
    ] as const) {
      const seen: unknown[] = [];
      figures.push(seen);
      await given(firms, share, amendment as any, pledge('S1', 1000))
        .when(closeDay, takeBack('S1', 100), closeDay)
        .thenList('collateral', {}, [{ value }])
        .thenCheck(async (books) => {
          for (const asOf of ['2025-04-01', '2025-04-02'])
            for (const list of ['collateral', 'margin-balances', 'margin-calls', 'balances'])
              seen.push(await books.list(list, { asOf }));
        });
    }
    expect(figures[1]).toEqual(figures[0]);
    expect(figures[1]?.[4]).toMatchObject([{ value: '1575000' }]);
  });
});
