import { given } from '@test/given';
import { balanceOf, crashThenCalm, history, model } from '@test/margin';
import { admit, amend, closeAt, future, list, market, put, trade } from '@test/orders';
import { DEFAULT_CATALOGUE } from '../catalogue/defaults';

const TODAY = '2025-04-01';
const firms = ['ALPHA', 'BRAVO'].map((id) =>
  admit(id, { qualifications: ['index', 'jgb-futures', 'energy'] }),
);
const explained = (expected: object, account = 'ALPHA-H') =>
  ['margin-explanations', { account }, [expected]] as const;

const OIL = { kind: 'energy-cash-future', underlying: 'DUBAI', multiplier: '50' };
const TONA = { kind: 'tona-future', underlying: 'TONA3M', multiplier: '250000', tick: '0.0025' };
const JGB = { kind: 'jgb-future', underlying: 'JGB10', multiplier: '1000000', tick: '0.01' };
const VI = { underlying: 'NKVI', multiplier: '10000', tick: '0.05' };
const TOPIX = { underlying: 'TOPIX', multiplier: '10000', tick: '0.5' };

/** Their months end in 90 and 450 days. */
const [JUNE, NEXT_JUNE] = ['2025-06-27', '2026-06-24'];

type Leg = [terms: object, lots: number, price: number, lastTradingDay?: string];

/** ALPHA holds these futures at a close. */
const holding = (...legs: Leg[]) => [
  legs.map(([terms, lots, price, lastTradingDay = JUNE], place) => {
    const [buyer, seller] = lots > 0 ? ['ALPHA-H', 'BRAVO-H'] : ['BRAVO-H', 'ALPHA-H'];
    return [
      list(future, { ...terms, instrument: `F${place}`, lastTradingDay }),
      trade(`T${place}`, `F${place}`, buyer, seller, Math.abs(lots), String(price)),
    ];
  }),
  closeAt(Object.fromEntries(legs.map(([, , price], place) => [`F${place}`, String(price)])), '36000'),
];

describe('a product with no history', () => {
  it.each([
    ['a JGB future by 1.25%, whatever the yields', [JGB, 10, 138], '17250000'],
    ['the VI by 30%', [VI, -10, 28], '840000'],
    ['a distant TONA future by 0.15 points', [TONA, -10, 99.2, NEXT_JUNE], '375000'],
    // 375,000 × √(90/365) = 186,211.4.
    ['a near one by less', [TONA, -10, 99.5], '186212'],
    ['electricity by 20%', [{ ...OIL, underlying: 'POWER-EAST-BASE', tick: '0.01' }, 10, 12], '1200'],
    ["a product with no range of its own by the model's", [{ underlying: 'NEW' }, 1, 1000], '120000'],
  ])('is moved through its own range: %s', (_, leg, requirement) =>
    given(firms)
      .when(holding(leg as Leg))
      .thenList(
        ...explained({
          requirement,
          method: 'scan-range',
          fallbacks: [{ fallback: 'price-range', moves: 0 }],
        }),
      ),
  );

  it('is moved by the one range of a model that is not by product', () =>
    given(firms, model({ scanRange: '20' }))
      .when(holding([JGB, 1, 138]))
      .thenList(...explained({ requirement: '27600000' })));

  it('does not take the overnight rate for the history of a TONA future', () =>
    given(firms, model({ byProduct: true }), history([0.47, 0.48, ...Array(10).fill(0.477)], 'TONA3M'))
      .when(holding([TONA, -10, 99.2, NEXT_JUNE]))
      .thenList(...explained({ requirement: '375000', scanned: ['TONA3M'] })));

  it.each([
    ['more: a fall of 25% in two days', 48000, '9000000', 'historical'],
    ['less: one of 10%', 40000, '4320000', 'scan'],
  ])('uses what little it has only where that asks for %s', (_, first, requirement, kind) =>
    given(firms, history([first, 38000]))
      .when(holding([{}, 1, 36000]))
      .thenList(...explained({ requirement, worstScenarios: [{ kind }], shares: [{ share: requirement }] })),
  );
});

describe('a spread between months', () => {
  it('in oil is charged 6% for 90 days', () =>
    // They end 91 days apart: ¥30m × 6% × √(91/90) = 1,809,972.4.
    given(firms)
      .when(holding([OIL, 10, 60000], [OIL, -10, 60000, '2025-09-26']))
      .thenList(...explained({ requirement: '1809973', shares: [{}, {}, { position: '(spread)' }] })));

  it('in TONA is charged for the curve between them', () =>
    // 0.04 points × 2 for 360 days, on ¥2.5m a point; and the ranges differ by 375,000 − 186,211.4.
    given(firms)
      .when(holding([TONA, 10, 99.5], [TONA, -10, 99.2, NEXT_JUNE]))
      .thenList(...explained({ requirement: '388789', charges: [{ charge: 'spread', amount: '200000' }] })));

  it('is charged though a long history moves both alike, and whatever the model', () =>
    // ¥36m × 0.5% × 2.
    given(firms, model(), history(crashThenCalm))
      .when(holding([{}, 1, 36000], [{}, -1, 36000, NEXT_JUNE]))
      .thenList(...explained({ requirement: '360000', method: 'historical-simulation' })));

  it('is not found between a future and its mini', () =>
    given(firms)
      .when(holding([{}, 1, 36000], [{ multiplier: '100' }, -10, 36000]))
      .thenList(...explained({ requirement: '0' })));
});

describe('one product against another', () => {
  const nikkeiAgainst = (terms: object) => holding([{}, 1, 36000], [terms, -1, 3600]);

  it('saves 80% of two scans within a family', () =>
    // 2 × 12% × ¥36m = ¥8.64m.
    given(firms)
      .when(nikkeiAgainst(TOPIX))
      .thenList(
        ...explained({ requirement: '1728000', charges: [{ charge: 'product-offset', amount: '-6912000' }] }),
      ));

  it('saves nothing outside it', () =>
    given(firms)
      .when(nikkeiAgainst({ ...TOPIX, underlying: 'REIT' }))
      .thenList(...explained({ requirement: '8640000' })));

  it('saves no more for having had the same history', () =>
    given(
      firms,
      model({ byProduct: true }),
      history(crashThenCalm),
      history([...crashThenCalm, 36000], 'OTHER', '2025-04-02'),
    )
      .when(nikkeiAgainst({ ...TOPIX, underlying: 'OTHER' }))
      .thenList(
        ...explained({ requirement: '1728000', charges: [{ charge: 'spread-floor' }], scanned: [] }),
      ));
});

describe('preset ranges', () => {
  const preset = amend('margin-ranges', { NK225: { preset: true, price: '5', source: 'Notice 1' } }, TODAY);

  it('are all that margins a product for which the operator has chosen them', () =>
    given(firms, model({ byProduct: true }), history(crashThenCalm), preset)
      .when(holding([{}, 1, 36000]))
      .thenList(
        ...explained({ requirement: '1800000', fallbacks: [{ factor: 'NK225', fallback: 'preset-ranges' }] }),
      )
      .thenList('margin-ranges', { underlying: 'NK225', by: 'ALPHA' }, [
        { price: '5', spread: '0.5', preset: true, source: 'Notice 1', products: ['225', '225M', '225MC'] },
      ]));

  it('are listed with a source for every product in the catalogue', () =>
    given().thenCheck(async (books) => {
      const ranges = await books.list('margin-ranges');
      expect(new Set(ranges.flatMap(({ products }) => products))).toEqual(
        new Set(DEFAULT_CATALOGUE.map(({ code }) => code)),
      );
      expect(
        ranges.filter(
          ({ price, spread, volatility, source }) => !(price * spread * volatility > 0 && source),
        ),
      ).toEqual([]);
    }));
});

describe('a short option', () => {
  const written = (lots: number) => trade('T1', 'FAR', 'BRAVO-H', 'ALPHA-H', lots, '1');
  const far = [market, list(put, { instrument: 'FAR', strike: '10000' })];

  it('risks at least 0.2% of the underlying, however far out it is', () =>
    given(far, written(10))
      .when(closeAt({ FAR: { price: '1', volatility: '30', forward: '35000' } }))
      .thenList(
        ...explained({
          risk: '700000',
          requirement: '710000',
          charges: [{ charge: 'short-option-minimum' }],
        }),
      ));

  it('says that its volatility had no history, and what else it lacked', () =>
    given(far, model({ byProduct: true }), history(crashThenCalm), written(1))
      .when(closeAt({ FAR: '1' }, '36000'))
      .thenList(
        ...explained({
          method: 'mixed',
          scanned: ['NK225.VOL'],
          fallbacks: [
            { factor: 'NK225', fallback: 'underlying-history', moves: 0 },
            { factor: 'NK225.VOL', fallback: 'volatility-range', moves: 0 },
            { factor: 'NK225.VOL', fallback: 'implied-from-price' },
            { factor: 'NK225', fallback: 'forward-from-close' },
          ],
        }),
      ));

  it('is counted net in a what-if on a large account, as at a close', () => {
    const strikes = Array.from({ length: 40 }, (_, each) => `P${each}`);
    const quote = { price: '1', volatility: '30', forward: '35000' };
    return given(
      market,
      strikes.map((instrument, each) => [
        list(put, { instrument, strike: String(10000 + each) }),
        trade(instrument, instrument, 'BRAVO-H', 'ALPHA-H', 2, '1'),
      ]),
      closeAt(Object.fromEntries(strikes.map((instrument) => [instrument, quote]))),
    ).thenCheck(async (books) => {
      const riskAfter = async (quantity: number) =>
        (
          await books.ask('what-if', {
            account: 'ALPHA-H',
            trades: [{ instrument: 'P0', side: 'buy', quantity }],
          })
        ).risk;
      expect([await riskAfter(1), await riskAfter(5)]).toEqual([String(79 * 70_000), String(78 * 70_000)]);
      await books.run(trade('T2', 'P1', 'ALPHA-H', 'BRAVO-H', 3, '1'));
      expect(await riskAfter(1)).toBe(String(77 * 70_000));
    });
  });
});

describe('a position that is large against open interest', () => {
  const buys = (account: string, lots: number) => trade(account, 'FUT', account, 'BRAVO-H', lots, '1000');
  const others = (lots: number) => buys('CEDAR-H', lots);

  it.each([
    ['nothing at 1,000 lots, though that is all there is', [buys('ALPHA-H', 1000)], '0'],
    ['its margin again at four times that', [buys('ALPHA-H', 4000)], '480000000'],
    ['nothing at a fifth of what is open', [buys('ALPHA-H', 4000), others(16_000)], '0'],
    ['half as much again at 2.25 fifths', [buys('ALPHA-H', 4500), others(5500)], '270000000'],
  ])('adds %s', (_, trades, addOn) =>
    given(market, trades)
      .when(closeAt({ FUT: '1000' }))
      .thenList(...balanceOf('ALPHA-H', { addOn }))
      .thenCheck(async (books) =>
        expect(await books.ask('what-if', { account: 'ALPHA-H' })).toMatchObject({ addOn }),
      ),
  );
});
