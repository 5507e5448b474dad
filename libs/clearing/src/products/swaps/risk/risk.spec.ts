import { readFileSync } from 'node:fs';
import { readDailyCloses } from '@seisan/formats';
import { given } from '@test/given';
import { clockTo, closeDay, deposit, judgement, order } from '@test/orders';
import { itWithShared, sharedPath } from '@test/shared';
import {
  applyFor,
  clearSwaps,
  clientScanMargin,
  closeOn,
  historyOf,
  PLENTY,
  scanMargin,
  shortModel,
  swapCurve,
  swapMarket,
  yearSwap,
} from '@test/swaps';
import { swapValueCalculator } from '../valuation/swap-value-calculator';

const funded = [swapMarket, deposit('ALPHA-H', PLENTY)];
const swap = clearSwaps('A1', 'ALPHA-H', 'BRAVO-H');

/** Its largest rise is 0.2 and its largest fall 0.1. */
const history = historyOf('RATE', [0, 0.2, 0.1, 0.1, 0.15, 0.1, 0.1, 0.1, 0.05, 0, 0]);

/** What the payer of 0% gains if the par rate moves from 0 to this many percent. */
const gainAt = (percent: number) => 1e11 * (percent / 100) * (1 + percent / 100) ** (-371 / 365);

const stress = (change: string, fundsOnly: boolean) =>
  order('register-stress-scenario', { scenario: 'SHOCK', moves: [{ factor: 'RATE', change }], fundsOnly });

describe('swap margin (IRS-H table 2)', () => {
  it('revalues in full on each past move of the par rates', () =>
    given(funded, shortModel(), history, swap)
      .when(closeOn())
      .thenList('margin-explanations', { service: 'swaps' }, [
        {
          account: 'ALPHA-H',
          requirement: String(Math.ceil(-gainAt(-0.1))),
          method: 'historical-simulation',
        },
        { account: 'BRAVO-H', requirement: String(Math.ceil(gainAt(0.2))) },
      ]));

  it('takes in a stress scenario, and a history that is corrected, at the next application', () =>
    given(funded, shortModel(), history)
      .when(
        clearSwaps('A0', 'ALPHA-H', 'BRAVO-H', {}, { paysFixed: false }),
        stress('-0.5', false),
        historyOf('RATE', [0.3]),
        swap,
      )
      .thenList('swap-margins', {}, [
        { required: String(Math.ceil(-gainAt(-0.5))) },
        { required: String(Math.ceil(gainAt(0.3))) },
      ]));

  it('still closes the day under a stress that no curve can fit', () =>
    given(funded, shortModel(), history, swapCurve({ '22M': '1', '23M': '2' }))
      .when(
        clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { end: '2065-04-03', notional: '1000' }),
        stress('-1000000000', false),
        closeDay,
      )
      .thenList('margin-calls', { purpose: 'margin' }, [{ account: 'ALPHA-H' }]));

  it('without history scans each rate alone, so that a curve trade is not taken for riskless', () =>
    given(funded, swapCurve({ '1Y': '0', '2Y': '0' }))
      .when(
        clearSwaps(
          'A1',
          'ALPHA-H',
          'BRAVO-H',
          {},
          { end: '2027-04-03', notional: '50000000000', paysFixed: false },
        ),
        closeDay,
      )
      .thenCheck(async (books) => {
        const [margin] = await books.list('margin-balances', { account: 'ALPHA-H' });
        expect(margin).toMatchObject({ method: 'scan-range', scanned: ['JGB-1Y', 'JGB-2Y'] });
        expect(margin.requirement / scanMargin()).toBeCloseTo(2, 1);
      }));

  it('adds at noon what has been lost since the close, and calls for it that day', () =>
    given(swapMarket, shortModel(), history, deposit('ALPHA-H', '150000000'), swap)
      .when(swapCurve({ '1Y': '-0.3' }, { snapshot: 'intraday' }), clockTo('12:30:00'))
      .thenList('swap-margins', { by: 'ALPHA' }, [
        { occasion: 'intraday', unmarkedLoss: String(Math.trunc(-gainAt(-0.3))) },
      ])
      .thenCheck(async (books) => {
        const [call] = await books.list('margin-calls', { by: 'ALPHA' });
        expect(Math.abs(call.amount - (-gainAt(-0.4) - 150e6))).toBeLessThan(2);
        expect(call.deadline).toBe('2025-04-01T15:30:00+09:00');
      }));

  it('is assessed again at 19:00 for those that dealt in the evening', () =>
    given(swapMarket, clockTo('18:00:00'), swap)
      .when(clockTo('19:00:00'))
      .thenList('margin-calls', {}, [
        { account: 'ALPHA-H', amount: String(scanMargin()), deadline: '2025-04-02T11:00:00+09:00' },
      ]));

  it('is raised by a credit add-on, but not for a client with a backup broker (IRS-32)', () => {
    const backup = { account: 'ALPHA-C', service: 'swaps', broker: 'CEDAR' };
    return given(funded, deposit('ALPHA-C', PLENTY), swap, clearSwaps('A2', 'ALPHA-C', 'BRAVO-H'))
      .when(
        [order('name-backup-broker', backup, 'ALPHA'), order('confirm-backup-broker', backup, 'CEDAR')],
        order('impose-credit-add-on', { participant: 'ALPHA', percent: '100', ...judgement }),
        closeOn(),
      )
      .thenList('margin-balances', { participant: 'ALPHA' }, [
        { requirement: String(clientScanMargin()) },
        { requirement: String(2 * scanMargin()) },
      ]);
  });

  it('is the same to the yen whether built up swap by swap or afresh after a restart', () => {
    const many = Array.from({ length: 40 }, (_, n) =>
      clearSwaps(`A${n}`, 'ALPHA-H', 'BRAVO-H', {
        end: `${2026 + (n % 9)}-04-0${1 + (n % 3)}`,
        notional: `${n + 7}0123457`,
        fixedRate: `0.${n}1`,
        paysFixed: n % 3 > 0,
      }),
    );
    return given(funded, shortModel(), history, swapCurve({ '1Y': '0.4', '5Y': '0.9', '10Y': '1.3' }))
      .when(many)
      .thenCheck(async (books) => {
        const builtUp = (await books.list('swap-margins')).map(({ initialMargin }) => initialMargin);
        await books.restart();
        await books.run(closeDay);
        expect((await books.list('margin-explanations')).map(({ risk }) => risk)).toEqual(builtUp);
      });
  });

  it('follows swaps that leave an account, and keeps nothing of one that was only applied for', () => {
    const sized = (notional: number) => ({ notional: String(notional) });
    return given(funded, deposit('ALPHA-C', PLENTY))
      .when(clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', sized(1e11), sized(2e11), sized(4e11)))
      .thenCheck(async (books) => {
        const { swapId } = (await books.list('swaps', { account: 'ALPHA-H' }))[1];
        await books.run(
          order('transfer-swaps', { from: 'ALPHA-H', to: 'ALPHA-C', swapIds: [swapId] }),
          applyFor('A2', 'ALPHA-H', 'BRAVO-H', sized(8e11)),
          clearSwaps('A3', 'ALPHA-H', 'BRAVO-H', sized(1e10)),
          applyFor('A4', 'ALPHA-H', 'BRAVO-H', sized(8e11)),
          closeOn(),
        );
      })
      .thenList('swap-margins', { by: 'ALPHA' }, [
        { account: 'ALPHA-C', initialMargin: String(clientScanMargin(2e11)) },
        { account: 'ALPHA-H', initialMargin: String(scanMargin(5.1e11)) },
      ]);
  });

  itWithShared('on JGB yields is the mean of the 12 worst of 1,250 scaled five-day moves', () => {
    const file = readFileSync(sharedPath('data/market/jgbcm_all.csv'));
    const quotes: Record<string, string> = { '2Y': '0.85', '5Y': '1.1', '10Y': '1.5' };
    const yields = Object.keys(quotes).map((tenor) => {
      const { closes } = readDailyCloses(file, tenor.replace('Y', '年'));
      return closes
        .filter(({ date }) => date < '2025-04-01')
        .slice(-1255)
        .map(({ date, price }) => ({ date, price }));
    });
    const terms = {
      ...yearSwap,
      end: '2032-04-03',
      notional: '10000000000',
      fixedRate: '1.2',
      paysFixed: false,
    };

    const asTheyWere = yields.map((closes) =>
      closes.slice(5).map(({ price }, day) => Number(price) - Number(closes[day]!.price)),
    );
    const scaled = asTheyWere.map((moves) => {
      let variance = moves.reduce((sum, move) => sum + move ** 2, 0) / moves.length;
      const standard = moves.map(
        (move) => [move / Math.sqrt(variance), (variance = 0.94 * variance + 0.06 * move ** 2)][0]!,
      );
      return standard.map((move) => move * Math.sqrt(variance));
    });
    const valueAt = (moves: number[]) => {
      const moved = Object.entries(quotes).map(([tenor, rate], index) => [
        tenor,
        String(Number(rate) + moves[index]!),
      ]);
      return Number(
        (
          swapValueCalculator.calculate({
            date: '2025-04-01',
            quotes: Object.fromEntries(moved),
            swap: terms,
          }) as any
        ).value,
      );
    };
    const meanOfWorst = (set: number[][]) => {
      const values = set[0]!.map((_, day) => valueAt(set.map((moves) => moves[day]!))).sort((a, b) => a - b);
      return valueAt([0, 0, 0]) - values.slice(0, 12).reduce((sum, value) => sum + value) / 12;
    };

    const histories = Object.keys(quotes).map((tenor, index) =>
      order('record-history', { underlying: `JGB-${tenor}`, closes: yields[index] }),
    );
    return given(funded, histories, swapCurve(quotes))
      .when(clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', terms))
      .thenCheck(async (books) => {
        const [{ initialMargin, method }] = await books.list('swap-margins', { account: 'ALPHA-H' });
        expect(method).toBe('historical-simulation');
        expect(Math.abs(initialMargin - meanOfWorst(scaled))).toBeLessThan(2);
      });
  });
});

describe('the swap clearing fund', () => {
  it('covers the stress loss beyond margin, shared by margin, and is at least ¥100m each', () =>
    given(funded, shortModel(), history, stress('2', true), swap)
      .when(closeOn())
      .thenCheck(async (books) => {
        const [alpha, bravo] = [Math.ceil(-gainAt(-0.1)), Math.ceil(gainAt(0.2))];
        const cover = Math.ceil(gainAt(2) - bravo);
        const alphas = Math.round((cover * alpha) / (alpha + bravo));
        const set = await books.list('events', { type: 'FundRequirementSet' });
        expect(set.map(({ data }) => Number(data.funds.swaps))).toEqual([alphas, cover - alphas, 1e8]);
      }));
});

describe("an account's report (IRS-H-47-4)", () => {
  it("is the quarterly one too on a quarter's last business day", () =>
    given(
      swapMarket,
      deposit('ALPHA-H', '5000000000'),
      clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { fixedRate: '1' }),
    )
      .startingAt('2025-03-31T09:00:00+09:00')
      .when(closeOn(), closeOn())
      .thenList('swap-reports', { by: 'ALPHA' }, [
        {
          period: 'quarterly',
          marginDeposited: '5000000000',
          currencies: [{ swaps: 1, notional: '100000000000', settlement: '-1000000000' }],
        },
        { period: 'daily', currencies: [{ variationHeld: '-1000000000', settlement: '0' }] },
      ]));
});
