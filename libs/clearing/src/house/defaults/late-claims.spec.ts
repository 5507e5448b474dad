import { refusalOf } from '@test/auctions';
import { pledge, priced, takeBack } from '@test/collateral';
import { charges, cost, fails, loses, m, recover, resolve, setOff, share } from '@test/defaults';
import { given } from '@test/given';
import { stress } from '@test/margin';
import { closeDay, deposit, judgement, order, withdraw } from '@test/orders';
import { confirm, estimate, firm, funded, futures, losses, noReserves } from '@test/waterfalls';

const FIRMS = ['ALPHA', 'HUBRIS', 'ICARUS'];

describe('a firm that defaults later (SEC-79(1), (4))', () => {
  const index = [noReserves, FIRMS.map((id) => firm(id, ['index'])), futures];
  const oneThenAnother = [
    index,
    deposit('HUBRIS-H', m(500)),
    fails(),
    cost('index', 200),
    closeDay,
    fails('HUBRIS'),
  ];

  it('still bears its share of the earlier default, out of its own deposits', () =>
    given(oneThenAnother)
      .when(share(), share('HUBRIS'))
      .thenCheck(charges({ 'specialCharge ALPHA': 100, 'specialCharge HUBRIS': 100 }))
      .thenList('defaults', { participant: 'HUBRIS' }, [{ ownResources: { index: m(100) } }]));

  it('is not paid its surplus while that share is to come', () =>
    given(oneThenAnother, share('HUBRIS'), resolve('HUBRIS'))
      .thenList('settlement-instructions', { participant: 'HUBRIS' }, [
        { amount: m(500), status: 'withheld' },
      ])
      .thenCheck(async (books) => {
        await books.run(share(), share('HUBRIS'), resolve('HUBRIS'));
        expect(
          await books.list('settlement-instructions', { participant: 'HUBRIS', status: 'pending' }),
        ).toMatchObject([{ direction: 'receive', amount: m(400) }]);
      }));

  it('is left out of a commodity loss of the same period (COM-26)', () =>
    given(funded('commodity', ['energy'], ...FIRMS), fails(), cost('energy', 160), closeDay, fails('HUBRIS'))
      .when(share())
      .thenCheck(charges({ 'fund ALPHA': 60 })));

  /** HUBRIS has left a provisional ¥10m unpaid, which ALPHA has borne, and its default is over. */
  const closedEstate = [
    index,
    fails(),
    estimate('index', 20),
    closeDay,
    fails('HUBRIS'),
    share('HUBRIS'),
    resolve('HUBRIS'),
  ];
  const ofHubris = { defaulter: 'HUBRIS' };

  it('has its loss reopened by a true-up, which runs on to the survivor', () =>
    given(closedEstate, cost('index', 400), share())
      .thenList('alerts', { status: 'open', kind: 'claim-after-final-loss' }, [{}])
      .thenCheck(async (books) => {
        await books.run(setOff('HUBRIS'));
        expect(await books.list('defaults', { participant: 'HUBRIS' })).toMatchObject([{ status: 'open' }]);
        await books.run(share('HUBRIS'));
      })
      .thenCheck(losses({ index: 200 }, 'HUBRIS'))
      .thenCheck(charges({ 'specialCharge ALPHA': 200 }, ofHubris))
      .thenList('alerts', { status: 'open', kind: 'claim-after-final-loss' }, []));

  it('keeps what had been recovered when its loss is reopened', () =>
    // It owes 10 - 4 + 190, and ALPHA has had 4 back of the 200 that it has borne.
    given(closedEstate, recover(4, {}, 'HUBRIS'), cost('index', 400), share())
      .when(share('HUBRIS'))
      .thenList('default-charges', ofHubris, [{ amount: m(200), repaid: m(4) }])
      .thenList('balances', { owner: 'HUBRIS-H' }, [{ book: 'default:index', amount: m(-196) }]));

  it('has its loss reopened by a recovery from the first defaulter', () =>
    given(closedEstate, cost('index', 20), share(), recover(12))
      .when(share('HUBRIS'))
      .thenCheck(charges({ 'specialCharge ALPHA': 4 }, ofHubris)));

  it('cannot be reopened for nothing', () =>
    given(closedEstate).when(setOff('HUBRIS')).thenRefused('loss-already-final'));

  it('gets back only so much of its fund share as it does not owe', () =>
    // Its share of 80 left it 20 against a loss of 50. ICARUS turns out to have cost nothing.
    given(
      [funded('commodity', ['energy'], ...FIRMS), fails(), estimate('energy', 260)],
      [fails('HUBRIS'), cost('energy', 50, 'HUBRIS'), share('HUBRIS'), resolve('HUBRIS'), share()],
    )
      .thenList('collateral', { account: 'HUBRIS-H' }, [{ value: m(50) }])
      .thenList('settlement-instructions', { participant: 'HUBRIS' }, [{ amount: m(30), status: 'withheld' }])
      .thenCheck((books) => books.run(withdraw('HUBRIS-H', m(50), 'clearing-fund'), share('HUBRIS')))
      .thenCheck(charges({}, ofHubris)));
});

describe('what secures a debt stays until the debt is paid', () => {
  const HELD = 'collateral-secures-debt';
  /** They count for ¥700 each. */
  const shares = priced('S1', 'share', '1000');

  it('holds securities in a fund until the share that they stand for has been paid (JGB-34(1))', () =>
    given(
      [noReserves, shares, stress('CALM', '0'), firm('ICARUS', ['jgb-otc']), firm('ALPHA', ['jgb-otc'])],
      [pledge('S1', 200_000, 'clearing-fund', 'ALPHA-H'), closeDay, fails(), cost('jgb-otc', 70), share()],
    ).thenCheck(async (books) => {
      const back = (quantity: number) => takeBack('S1', quantity, 'clearing-fund', 'ALPHA-H');
      // Of ¥140m, 30 is still required and 70 is owed.
      expect(await refusalOf(books, back(57_143))).toBe(HELD);
      await books.run(back(57_142), closeDay, confirm('DF-ICARUS.2:ALPHA'), back(100_000));
    }));

  it('holds securities deposited for a charge (JGB-32)', () =>
    given(
      [noReserves, shares, firm('ICARUS', ['index']), firm('ALPHA', ['index'])],
      [pledge('S1', 100_000, 'special-charge', 'ALPHA-H'), fails(), cost('index', 70), share()],
    ).thenCheck(async (books) => {
      const back = takeBack('S1', 1, 'special-charge', 'ALPHA-H');
      expect(await refusalOf(books, back)).toBe(HELD);
      await books.run(closeDay, confirm('DF-ICARUS.2:ALPHA'), back);
    }));

  it('holds the fund of a survivor that has left until its share is final (SEC-27)', () =>
    given(
      [funded('commodity', ['energy'], ...FIRMS), fails(), order('apply-to-leave', { participant: 'ALPHA' })],
      [order('approve-leaving', { participant: 'ALPHA', date: '2025-04-03', ...judgement }), closeDay],
    ).thenCheck(async (books) => {
      const giveBack = order('return-clearing-fund', { participant: 'ALPHA', ...judgement });
      expect(await refusalOf(books, giveBack)).toBe(HELD);
      await books.run(cost('energy', 160), share(), giveBack);
      await charges({ 'fund ALPHA': 30, 'fund HUBRIS': 30 })(books);
    }));

  const ported = [
    [noReserves, FIRMS.map((id) => firm(id, ['index'])), futures, deposit('ICARUS-C', m(60))],
    [loses('ICARUS-C', 'ALPHA-H', 40), closeDay, fails()],
    order('offer-porting', { defaulter: 'ICARUS', account: 'ICARUS-C', participant: 'HUBRIS' }),
    order('port-account', { defaulter: 'ICARUS', account: 'ICARUS-C', to: 'HUBRIS', ...judgement }),
  ];

  it("holds a ported customer's margin all the way into its new participant's payment", () =>
    given(ported, withdraw('ICARUS-C', m(20))).thenCheck(async (books) => {
      const more = withdraw('ICARUS-C', '1');
      for (const step of [[], closeDay, setOff(), closeDay])
        expect(await refusalOf(books, step, more)).toBe(HELD);
      await books.run(confirm('SI-20250404-HUBRIS'), withdraw('ICARUS-C', m(40)), closeDay);
      expect(books.sequencer.state.defaults.portedDebts.size).toBe(0);
    }));

  it('meets that debt from it, though the new participant has failed and its loss is final', () =>
    given(ported, fails('HUBRIS'), share('HUBRIS'), resolve('HUBRIS'))
      .thenCheck(async (books) => {
        for (const step of [[], share(), closeDay])
          expect(await refusalOf(books, step, withdraw('ICARUS-C', m(21)))).toBe(HELD);
        await books.run(share('HUBRIS'), resolve('HUBRIS'), withdraw('ICARUS-C', m(20)));
      })
      .thenList('collateral', { account: 'ICARUS-C' }, [])
      .thenCheck(charges({})));
});
