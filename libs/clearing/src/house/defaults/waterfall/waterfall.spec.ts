import { big, orThrow } from '@seisan/kernel';
import { Books } from '@test/books';
import { fails, loses, m, resolve, share } from '@test/defaults';
import { admit, closeDay, deposit, future, list, order } from '@test/orders';
import fc from 'fast-check';
import { allocate } from './allocator';
import { waterfallCalculator } from './waterfall-calculator';
import { waterfallFor } from './waterfalls';

const calculate = (input: any) =>
  orThrow(waterfallCalculator.calculate({ defaulterCollateral: '0', ...input }));

describe('the trust-account method (JGB-20, 21, 24, 26, 27)', () => {
  const held = { reserve: '100', secondReserve: '400' };
  /** A quarter of the defaulter's trades were with trust accounts, and of those T1 had four fifths. */
  const input = (loss: number, t2: object = {}) => ({
    service: 'jgb-otc',
    loss: String(loss),
    held,
    allTrades: '4000',
    survivors: [
      { participant: 'A', fund: '300', gains: '1000' },
      { participant: 'T1', fund: '100', trustTrades: '800' },
      { participant: 'T2', fund: '400', trustTrades: '200', ...t2 },
      { participant: 'T3', fund: '200', trustTrades: '0' },
    ],
  });

  it("puts their part of the loss on the defaulter's own counterparties, past their funds if need be", () => {
    // Of 1,200 theirs is 300. A quarter of the second reserve, 100 beside funds of 500, bears 50; 250 is split 4 to 1.
    // The other 900 takes the 350 left in that reserve, A's fund, and 250 more from A.
    expect(calculate(input(1300)).tiers).toMatchObject({
      secondReserve: { CCP: '400' },
      fund: { A: '300', T1: '100', T2: '50' },
      specialCharge: { A: '250', T1: '100' },
      gainsCharge: {},
    });
  });

  it('then levels their unused funds from the highest ratio down', () => {
    // Of 2,400 theirs is 600: 100 from the reserve, 400 from T1 and 100 from T2. The other 1,800 has 900 behind it.
    // 900 is more than the unused 300 and 200, so the rest is charged by unused cap: 400 and 200.
    expect(calculate(input(2500)).tiers).toMatchObject({
      fund: { T1: '100', T2: '400', T3: '200' },
      specialCharge: { A: '300', T1: '300', T2: '267', T3: '133' },
      gainsCharge: {},
    });
    // Of 1,440 theirs is 360: 60, 240 and 60. The other 1,080 leaves 140 after 340 + 300 + 300.
    // T3 goes from 100% to T2's 85% with 30, and the other 110 is split 2 to 1.
    expect(calculate(input(1540)).tiers.fund).toEqual({ A: '300', T1: '100', T2: '133', T3: '67' });
  });

  it('leaves what a stage-two winner has subordinated until last', () => {
    const { tiers } = calculate(input(2500, { wonShare: '0.75', secondStageShare: '0.75' }));
    expect(tiers.specialCharge).toEqual({ A: '300', T1: '300', T2: '200', T3: '200' });
  });
});

describe('the cross-margin charge (SEC-79-3)', () => {
  const [none, ten] = [big(0), big(10)];
  const bearer = {
    id: 'A',
    requirement: ten,
    fundLeft: ten,
    chargeLeft: ten,
    gains: big(30),
    gainsLeft: big(30),
    missedBid: false,
    winner: false,
    subordinated: none,
    subordinatedInStageTwo: none,
  };
  const means = {
    held: {},
    bearers: [bearer],
    crossMargin: { loss: big(100), parts: new Map([['R', big(25)]]) },
  };

  it.each([
    ['2024-03-04', "the futures' quarter of the 80 that tier 3 left", '20', '30'],
    ['2024-03-01', 'all the 50 that tier 4 left', '50', '0'],
  ])('is, on %s, %s', (date, _, charge, uncovered) => {
    const allocation = allocate(waterfallFor('swaps', undefined, date), means, 100);
    expect([allocation.tiers.get('crossMarginCharge')?.get('R'), allocation.uncovered].map(String)).toEqual([
      charge,
      uncovered,
    ]);
  });
});

describe('any loss in any waterfall', () => {
  const yen = (max: number) =>
    fc.oneof(fc.integer({ min: 0, max: 9 }), fc.integer({ min: 0, max })).map(String);
  const survivor = fc.record({
    fund: yen(2e9),
    wonShare: fc.constantFrom('0', '0', '0.3', '1', '1.4'),
    secondStageShare: fc.constantFrom('0', '0.3'),
    missedBid: fc.boolean(),
    gains: fc.integer({ min: -2e9, max: 2e9 }).map(String),
    trustTrades: fc.option(yen(1e9), { nil: undefined, freq: 2 }),
  });
  const inputs = fc.record({
    service: fc.constantFrom('securities', 'commodity', 'jgb-otc', 'swaps'),
    loss: fc
      .tuple(fc.integer({ min: 0, max: 20 }), yen(1e9))
      .map(([billions, rest]) => String(billions * 1e9 + Number(rest))),
    defaulterCollateral: yen(2e9),
    held: fc.record({
      exchangeDeposit: yen(1e6),
      compensation: yen(1e9),
      reserve: yen(2e9),
      secondReserve: yen(2e9),
    }),
    allTrades: yen(2e9),
    survivors: fc
      .array(survivor, { maxLength: 6 })
      .map((all) => all.map((each, index) => ({ ...each, participant: `P${index}` }))),
  });
  type Input = typeof inputs extends fc.Arbitrary<infer T> ? T : never;

  const sum = (amounts: (string | number)[]) =>
    amounts.reduce<number>((total, each) => total + Number(each), 0);
  const always = (check: (input: Input, result: ReturnType<typeof calculate>) => void) =>
    fc.assert(
      fc.property(inputs, (input) => check(input, calculate(input))),
      { seed: 8, numRuns: 300 },
    );
  const isTrust = ({ service }: Input, { trustTrades }: Input['survivors'][number]) =>
    service === 'jgb-otc' && trustTrades !== undefined;

  /** The most that a tier can take from each payer. A securities charge has no cap, nor has a trust account's own part. */
  function capsOf(input: Input, tier: string): Record<string, number> {
    if (tier === 'defaulter') return { DEFAULTER: Number(input.defaulterCollateral) };
    if (tier in input.held) return { CCP: Number(input.held[tier as 'reserve']) };
    const capOf = (each: Input['survivors'][number]) => {
      if (tier === 'gainsCharge') return Math.max(Number(each.gains), 0);
      if (tier === 'crossMarginCharge') return 0;
      const isUncapped = input.service === 'securities' || (isTrust(input, each) && each.trustTrades !== '0');
      return tier === 'specialCharge' && isUncapped ? Infinity : Number(each.fund);
    };
    return Object.fromEntries(input.survivors.map((each) => [each.participant, capOf(each)]));
  }

  it('is shared out to the yen', () =>
    always(({ loss }, { tiers, uncovered }) => {
      const shares = Object.values(tiers).flatMap((tier) => Object.values(tier));
      expect(shares.filter((each) => !/^[1-9]\d*$/.test(each))).toEqual([]);
      expect(sum([...shares, uncovered])).toBe(Number(loss));
    }));

  it('passes no cap', () =>
    always((input, { tiers }) => {
      for (const [tier, shares] of Object.entries(tiers)) {
        for (const [payer, amount] of Object.entries(shares))
          expect(Number(amount)).toBeLessThanOrEqual(capsOf(input, tier)[payer]);
      }
    }));

  it('touches no tier before the one ahead is spent', () =>
    always((input, { tiers, uncovered }) => {
      const names = Object.keys(tiers);
      const trust = input.survivors
        .filter((each) => isTrust(input, each))
        .map(({ participant }) => participant);
      const unspent: string[] = [];
      const noteUnspent = (tier: string, among: (payer: string) => boolean) => {
        for (const [payer, cap] of Object.entries(capsOf(input, tier))) {
          const isShort = cap < Infinity && Number(tiers[tier][payer] ?? 0) < cap;
          if (among(payer) && isShort) unspent.push(`${tier} ${payer}`);
        }
      };
      if (uncovered !== '0') for (const tier of names) noteUnspent(tier, () => true);
      names.forEach((tier, place) => {
        // The second reserve is drawn beside the funds, and trust accounts go through tiers 2 and 3 apart from the rest.
        const ahead = names.slice(0, place).filter((name) => name !== 'secondReserve' || tier !== 'fund');
        for (const payer of Object.keys(tiers[tier])) {
          const isInItsQueue = (other: string) =>
            tier === 'gainsCharge' || (trust.includes(payer) ? other === payer : !trust.includes(other));
          for (const name of ahead)
            noteUnspent(name, ['defaulter', 'reserve'].includes(name) ? () => true : isInItsQueue);
        }
      });
      expect(unspent).toEqual([]);
    }));

  it("never has one customer's collateral pay for another account", () => {
    const ACCOUNTS = ['ICARUS-H', 'ICARUS-C', 'ICARUS-2'];
    const account = fc.record({
      deposited: fc.integer({ min: 1, max: 60 }),
      result: fc.integer({ min: -90, max: 40 }).filter(Boolean),
    });
    const check = async (drawn: { deposited: number; result: number }[]) => {
      const books = await Books.open();
      await books.run(
        [
          admit('ALPHA'),
          admit('ICARUS'),
          list(future),
          order('open-account', { participant: 'ICARUS', account: ACCOUNTS[2], kind: 'customer' }),
        ],
        drawn.map(({ deposited, result }, index) => [
          deposit(ACCOUNTS[index], m(deposited)),
          result < 0 ? loses(ACCOUNTS[index], 'ALPHA-H', -result) : loses('ALPHA-H', ACCOUNTS[index], result),
        ]),
        [closeDay, fails(), share(), resolve()],
      );
      const returned = await books.list('settlement-instructions', { kind: 'default' });
      const [house, ...customers] = drawn.map(({ deposited, result }) => deposited + result);
      for (const [index, equity] of customers.entries()) {
        const id = ACCOUNTS[index + 1];
        const kept = (await books.list('collateral', { account: id })).map(({ value }) => value);
        const paid = returned.filter((each) => each.account === id).map(({ amount }) => amount);
        expect(sum([...kept, ...paid])).toBe(Math.max(equity, 0) * 1e6);
      }
      const [{ losses }] = await books.list('defaults');
      const net = sum([house, ...customers.map((equity) => Math.min(equity, 0))]);
      expect(losses.index ?? '0').toBe(m(Math.max(-net, 0)));
      await books.close();
    };
    return fc.assert(fc.asyncProperty(fc.array(account, { minLength: 3, maxLength: 3 }), check), {
      seed: 8,
      numRuns: 8,
    });
  });
});
