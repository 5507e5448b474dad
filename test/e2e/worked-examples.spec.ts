import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pledge, priced } from '@test/collateral';
import { charges, cost, fails, m, share } from '@test/defaults';
import { given } from '@test/given';
import { stress } from '@test/margin';
import {
  admit,
  amend,
  closeAt,
  closeDay,
  deposit,
  future,
  judgement,
  list,
  market,
  order,
  put,
  trade,
} from '@test/orders';
import { ROOT } from '@test/shared';
import { clearSwaps, PLENTY, swapMarket } from '@test/swaps';

/** The manual's examples that no rule's own test plays with the same figures. */

const textOf = (page: string) => readFileSync(join(ROOT, 'docs', `${page}.md`), 'utf8');

const jsonIn = (page: string) => JSON.parse(/```json\n(.*?)```/s.exec(textOf(page))![1]);

/** Fails if the page no longer gives the figures that are played. */
function expectToSay(page: string, ...passages: string[]) {
  const text = textOf(page).replace(/\s+/g, ' ');
  expect(passages.filter((passage) => !text.includes(passage))).toEqual([]);
}

const TODAY = '2025-04-01';

describe('margin', () => {
  it('adds the value of short options to the risk', () => {
    expectToSay('margin', 'gives ¥30m and the account is short of options worth ¥4m, it must deposit ¥34m');
    // Ten calls far out of the money, whose minimum of 10% of ¥300m is above their risk.
    return given(
      market,
      list(put, { instrument: 'CALL', right: 'call', strike: '36000' }),
      amend('margin-ranges', { NK225: { shortOption: '10' } }, TODAY),
      trade('T1', 'CALL', 'BRAVO-H', 'ALPHA-H', 10, '400'),
    )
      .when(closeAt({ CALL: '400' }, '30000'))
      .thenList('margin-balances', { account: 'ALPHA-H' }, [{ requirement: m(34) }]);
  });

  it('sizes a fund for the two largest groups, and shares it by margin', () => {
    expectToSay(
      'margin',
      '¥5bn, ¥3bn and ¥1bn',
      'The cover is ¥8bn',
      'a tenth of all the margin must deposit ¥800m',
    );
    // A lot of ¥25m has ¥3m of margin and loses ¥10m more. DELTA and EAGLE are short, with 180 and 720 of 1,800 lots.
    const buys = (buyer: string, seller: string, lots: number) =>
      trade(buyer + seller, 'FUT', `${buyer}-H`, `${seller}-H`, lots, '25000');
    return given(
      [market, admit('DELTA'), admit('EAGLE'), stress('CRASH', '-52')],
      [
        buys('ALPHA', 'EAGLE', 500),
        buys('BRAVO', 'EAGLE', 220),
        buys('BRAVO', 'DELTA', 80),
        buys('CEDAR', 'DELTA', 100),
      ],
    )
      .when(closeAt({ FUT: '25000' }, '25000'))
      .thenList('clearing-funds', {}, [
        { cover: m(8000), groups: [{ uncovered: m(5000) }, { uncovered: m(3000) }] },
      ])
      .thenList('fund-requirements', { by: 'DELTA' }, [{ requirement: m(800) }]);
  });
});

describe('collateral', () => {
  it('truncates a share to the yen and a bond to the sen', () => {
    expectToSay('collateral', '| 1,825 | 70% |', '¥12,770,000', '| 99.65 | 98% |', '¥97,650,000');
    return given(
      admit('ALPHA'),
      priced('A-SHARE', 'share', '1825'),
      priced('B-BOND', 'jgb', '99.65', { coupon: '1', maturity: '2033-03-20' }),
    )
      .when(pledge('A-SHARE', 10_000), pledge('B-BOND', 100_000_000))
      .thenList('collateral', {}, [{ value: '12770000' }, { value: '97650000' }]);
  });

  it('counts each class of bond at the rates in the table', () => {
    const rows = [...textOf('collateral').matchAll(/^\| (`.+`) +((?:\| +\d+ ){6})\|$/gm)];
    const table = rows.flatMap(([, classes, rates]) =>
      classes.match(/[a-z-]+/g)!.map((name) => [name, rates.match(/\d+/g)]),
    );
    expect(table).toHaveLength(14);
    return given().thenCheck(async (books) => {
      const [{ default: value }] = await books.list('parameters', { parameter: 'collateral-rates-standard' });
      expect(value).toMatchObject(Object.fromEntries(table));
    });
  });
});

describe('fees', () => {
  it('charges by the schedule that is shown', () => {
    expectToSay('fees', '10 Nikkei 225 futures cost each side ¥200', 'a premium of ¥4m cost ¥200');
    return given(
      amend('fee-schedule', jsonIn('fees'), TODAY),
      market,
      trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000'),
      trade('T2', 'PUT', 'ALPHA-H', 'BRAVO-H', 10, '400'),
    )
      .when(closeAt({ FUT: '35000', PUT: '400' }))
      .thenList('fees', {}, Array(4).fill({ amount: '200' }));
  });

  it('pays interest for a night and for a weekend', () => {
    expectToSay('fees', '¥365m at 0.5% earns ¥5,000 a night, and ¥15,000 over a weekend');
    return given(
      amend('collateral-interest-rate', '0.5', '2025-04-03'),
      admit('ALPHA'),
      deposit('ALPHA-H', m(365)),
    )
      .startingAt('2025-04-03T08:00:00+09:00')
      .when(closeDay, closeDay)
      .thenList('collateral-interest', {}, [{ amount: '5000' }, { amount: '15000' }]);
  });
});

it('defaults: what passes the reserve is charged in proportion to the fund requirements', () => {
  expectToSay(
    'defaults',
    'leaves ¥13bn',
    'bears ¥10bn',
    '¥200m and ¥100m',
    'special charges of ¥2bn and ¥1bn',
  );
  // In the fall ALPHA's house account loses ¥20m a lot beyond margin, so the cover is ¥300m. ALPHA has 20 of the 30 lots.
  return given(
    [admit('ALPHA'), admit('BRAVO'), admit('ICARUS'), list(future), stress('CRASH', '-92')],
    trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '25000'),
    trade('T2', 'FUT', 'ALPHA-H', 'ALPHA-C', 5, '25000'),
    closeAt({ FUT: '25000' }, '25000'),
  )
    .when(fails(), cost('index', 13_000), share())
    .thenList('fund-requirements', {}, [{ requirement: m(200) }, { requirement: m(100) }, {}])
    .thenCheck(charges({ 'reserve CCP': 10_000, 'specialCharge ALPHA': 2000, 'specialCharge BRAVO': 1000 }));
});

it('swaps: the swap that is shown is cleared', () =>
  given(swapMarket, deposit('ALPHA-H', PLENTY))
    .when(clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', jsonIn('swaps')))
    .thenList('swaps', { by: 'ALPHA' }, [jsonIn('swaps')]));

describe('trades', () => {
  it('novates the block that is shown', () =>
    given(market)
      .when(order('novate-trades', jsonIn('trades')))
      .thenPositions({ 'ALPHA-H FUT': [3, 0], 'BRAVO-H FUT': [0, 3] }));

  it('takes back the variation margin of a cancelled trade', () => {
    expectToSay('trades', '10 lots bought at 35,000 and marked at 35,100', 'repays the ¥1,000,000');
    return given(market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000'), closeAt({ FUT: '35100' }))
      .when(
        order('cancel-trade', { tradeId: 'T1', tradeDate: TODAY, ...judgement }),
        closeAt({ FUT: '35100' }),
      )
      .thenPositions({})
      .thenPayments({ ALPHA: '-1000000', BRAVO: '1000000' });
  });
});
