import { given } from '@test/given';
import { clockTo, closeDay, deposit, judgement, order, withdraw } from '@test/orders';
import {
  applyFor,
  clearSwaps,
  closeOn,
  PLENTY,
  scanMargin,
  swapClearer,
  swapMarket,
  yearSwap,
  zeroCurve,
} from '@test/swaps';

const funded = [swapMarket, deposit('ALPHA-H', PLENTY)];
const receiving = { paysFixed: false };

describe('an application (IRS-48, 49)', () => {
  it('waits for the other side, which can see it, and nobody else can', () =>
    given(funded)
      .when(applyFor('A1', 'ALPHA-H', 'BRAVO-H'))
      .thenList('swaps', {}, [])
      .thenList('swap-applications', { by: 'BRAVO' }, [{ applicationId: 'A1', status: 'waiting' }])
      .thenList('swap-applications', { by: 'CEDAR' }, []));

  it('is cleared by the second side, and neither then sees anything of the other', () =>
    given(funded, applyFor('A1', 'ALPHA-H', 'BRAVO-H'))
      .when(applyFor('A1', 'BRAVO-H', 'ALPHA-H', receiving))
      .thenList('swaps', { by: 'ALPHA' }, [{ account: 'ALPHA-H', ...yearSwap, status: 'open' }])
      .thenList('swaps', { by: 'BRAVO' }, [{ account: 'BRAVO-H', paysFixed: false }])
      .thenList('margin-balances', { account: 'ALPHA-H' }, [{ requirement: String(scanMargin()) }])
      .thenCheck(async (books) => {
        await books.run(closeOn());
        const naming = (await books.list('events', { by: 'ALPHA' })).filter((event) =>
          JSON.stringify(event).includes('BRAVO-H'),
        );
        expect(naming.map(({ type }) => type)).toEqual(['SwapAppliedFor', 'SwapApplicationEnded']);
      }));

  it('ties up its margin at once', () =>
    given(swapMarket, deposit('ALPHA-H', String(scanMargin())), clearSwaps('A1', 'ALPHA-H', 'BRAVO-H'))
      .when(withdraw('ALPHA-H', '1'))
      .thenRefused('withdrawal-leaves-shortfall'));

  it.each([
    ['terms-do-not-match', applyFor('A1', 'BRAVO-H', 'ALPHA-H', { ...receiving, fixedRate: '0.001' })],
    ['duplicate-application', applyFor('A1', 'ALPHA-H', 'BRAVO-H')],
    ['maturity-not-cleared', applyFor('A2', 'ALPHA-H', 'BRAVO-H', { end: '2066-04-03' })],
    ['start-not-a-business-day', applyFor('A2', 'ALPHA-H', 'BRAVO-H', { start: '2025-04-29' })],
    ['no-interest-period', applyFor('A2', 'ALPHA-H', 'BRAVO-H', { start: '2026-04-06' })],
    ['missing-fixings', applyFor('A2', 'ALPHA-H', 'BRAVO-H', { start: '2025-03-31' })],
    ['no-swap-curve', applyFor('A2', 'ALPHA-H', 'BRAVO-H', { currency: 'EUR' })],
    ['swap-day-ended', [clockTo('19:00:00'), applyFor('A1', 'BRAVO-H', 'ALPHA-H', receiving)]],
  ])('is refused as %s', (code, orders) =>
    given(funded, applyFor('A1', 'ALPHA-H', 'BRAVO-H'))
      .when(orders)
      .thenRefused(code),
  );

  it('cannot be cleared again on a later day', () =>
    given(funded, clearSwaps('A1', 'ALPHA-H', 'BRAVO-H'), closeOn())
      .when(clearSwaps('A1', 'BRAVO-H', 'ALPHA-H', receiving))
      .thenRefused('duplicate-application'));

  it('can be declined, and otherwise lapses at the close', () =>
    given(funded, applyFor('A1', 'ALPHA-H', 'BRAVO-H'), applyFor('A2', 'ALPHA-H', 'BRAVO-H'))
      .when(
        order(
          'withdraw-swap-application',
          { applicationId: 'A1', account: 'BRAVO-H', counterparty: 'ALPHA-H' },
          'BRAVO',
        ),
        closeDay,
      )
      .thenList('swap-applications', {}, [{ status: 'withdrawn' }, { status: 'lapsed' }]));

  it('is refused to both sides if the first can no longer margin it, and only that one learns why', () =>
    given(
      funded,
      applyFor('A1', 'ALPHA-H', 'BRAVO-H', { notional: '500000000000' }),
      withdraw('ALPHA-H', PLENTY),
    )
      .when(applyFor('A1', 'BRAVO-H', 'ALPHA-H', { ...receiving, notional: '500000000000' }))
      .thenList('swaps', {}, [])
      .thenList('swap-applications', {}, [{ status: 'refused' }])
      .thenList('notices', { by: 'ALPHA' }, [{ figures: { shortfall: String(scanMargin(5e11)) } }])
      .thenList('notices', { by: 'BRAVO' }, [{ text: 'A1 was not cleared.' }]));
});

describe('a package', () => {
  const large = { notional: '500000000000' };

  it('is margined as a whole', () =>
    given(swapMarket)
      .when(clearSwaps('P1', 'ALPHA-H', 'BRAVO-H', large, { ...large, ...receiving }))
      .thenList('swap-margins', { account: 'ALPHA-H' }, [{ required: '0' }]));

  it('falls with any one of its swaps', () =>
    given(funded)
      .when(clearSwaps('P1', 'ALPHA-H', 'BRAVO-H', {}, { end: '2070-04-03' }))
      .thenRefused('maturity-not-cleared', 'IRS-48', { swap: 1 })
      .thenList('swaps', {}, []));
});

describe('a shortfall of margin (IRS-49)', () => {
  const swap = { start: '2024-03-06', end: '2025-03-06' };

  it('is refused on 1 March 2024 and tolerated on 4 March', () =>
    given(swapClearer('ALPHA'), swapClearer('BRAVO'), zeroCurve, deposit('BRAVO-H', PLENTY))
      .startingAt('2024-03-01T09:00:00+09:00')
      .when(applyFor('A1', 'ALPHA-H', 'BRAVO-H', swap))
      .thenRefused('swap-margin-short', 'IRS-49', { failed: ['no-tolerance'] })
      .thenCheck(async (books) => {
        await books.run(
          closeDay,
          applyFor('A1', 'ALPHA-H', 'BRAVO-H', swap),
          applyFor('A1', 'BRAVO-H', 'ALPHA-H', { ...swap, ...receiving }),
        );
        expect(books.today).toBe('2024-03-04');
        expect(await books.list('swaps', { status: 'open' })).toHaveLength(2);
      }));

  const creditAddOn = order('impose-credit-add-on', { participant: 'ALPHA', percent: '10', ...judgement });
  const small = { notional: '1000000000' };

  it.each([
    ['notional', clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { notional: '110000000000' })],
    ['allowance', clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', { fixedRate: '0.7' })], // ¥700m lost at once, and ¥350m.
    ['allowance', clearSwaps('A1', 'ALPHA-C', 'BRAVO-H', small)],
    ['credit-add-on', [creditAddOn, clearSwaps('A1', 'ALPHA-H', 'BRAVO-H', small)]],
    [
      'standing-requirement',
      [clearSwaps('A1', 'ALPHA-H', 'BRAVO-H'), closeOn(), clearSwaps('A2', 'ALPHA-H', 'BRAVO-H', small)],
    ],
  ])('is not tolerated for its %s', (test, orders) =>
    given(swapMarket)
      .when(orders)
      .thenRefused('swap-margin-short', 'IRS-49', { failed: [test] }),
  );

  const allot = (amount: string) => order('allot-swap-allowance', { account: 'ALPHA-C', amount }, 'ALPHA');

  it("is within a client's allotment only from the next day, when the house has that much less", () =>
    given(swapMarket, allot('800000000'))
      .when(clearSwaps('A1', 'ALPHA-C', 'BRAVO-H'))
      .thenRefused('swap-margin-short', 'IRS-49', { allowance: '0' })
      .thenCheck(async (books) => {
        const { rejection } = await books.attempt(
          closeDay,
          clearSwaps('A1', 'ALPHA-C', 'BRAVO-H'),
          clearSwaps('A2', 'ALPHA-H', 'BRAVO-H'),
        );
        expect(rejection?.figures).toMatchObject({ account: 'ALPHA-H', allowance: '200000000' });
      }));

  it('cannot be allotted beyond ¥1bn', () =>
    given(swapMarket).when(allot('1000000001')).thenRefused('allotment-exceeds-allowance'));
});
