import type { Books } from '@test/books';
import { given } from '@test/given';
import { basketRepo, BILLION, closeJgbsAt, dealer, jgbMarket, outright } from '@test/jgb-otc';
import { amend, clockTo, deposit, judgement, order, type Orders } from '@test/orders';

const participant = 'ALPHA';
const declare = order('declare-default', { participant, ...judgement });
const open = (stage: string, terms: object = {}) => order(`open-${stage}-auction`, { participant, ...terms });
const onConsultation = (command: string, terms: object = {}) =>
  order(command, { participant, ...judgement, ...terms });
const later = { settlementDate: '2025-04-09' };

/** ALPHA fails on 2 April. Each survivor's fund is the minimum of ¥100m, and the second reserve is empty. */
const defaulted = (reserve: string, ...business: Orders[]) => [
  jgbMarket,
  dealer('DELTA'),
  amend('jgb-otc-reserve', reserve, '2025-04-01'),
  amend('jgb-otc-second-reserve', '0', '2025-04-01'),
  business,
  closeJgbsAt(),
  declare,
];

type Bid = [bidder: string, lot: string, price: string, units: number];

const latestAuction = async (books: Books) => (await books.list('auctions')).at(-1);
const latestAward = async (books: Books) => (await books.list('jgb-awards')).at(-1);
const codeOf = async (books: Books, ...orders: Orders[]) => (await books.attempt(...orders)).rejection?.code;

/** Bids in the auction under way, and awards it just after it closes, across a restart. */
async function hold(books: Books, bids: Bid[], silent: string[] = []) {
  const { auction, mustApply, opensAt, closesAt } = await latestAuction(books);
  const applicants = mustApply ? new Set([...bids.map(([bidder]) => bidder), ...silent]) : [];
  await books.attempt(order('advance-clock', { to: opensAt }));
  await books.run(
    [...applicants].map((by) => order('apply-to-bid', { auction, participant: by }, by)),
    bids.map(([by, lot, price, units]) =>
      order('submit-bid', { auction, participant: by, lot, steps: [{ price, units }] }, by),
    ),
    order('advance-clock', { to: closesAt.replace(':00+', ':01+') }),
  );
  await books.restart();
  const { events, rejection } = await books.send(order('award-jgb-auction', { auction }));
  expect(rejection).toBeUndefined();
  return { auction, conduct: events.find(({ type }) => type === 'AuctionConductRecorded')?.data };
}

const netsOf = async (books: Books, query: object) =>
  (await books.list('jgb-otc-obligations', query)).map(
    ({ account, settlementDate, net }) => `${account} ${settlementDate.slice(5)} ${net}`,
  );

const resultOfAlpha = async (books: Books) =>
  (await books.list('balances', { book: 'default:jgb-otc' }))[0]?.amount;

describe('a declaration', () => {
  it("takes back the defaulter's deliveries, and counts its trades with trust accounts (JGB-20, 21)", () =>
    given(
      jgbMarket,
      order('designate-trust-account', { account: 'CEDAR-C' }),
      outright('1', 'ALPHA-H', 'BRAVO-H'),
      basketRepo('2', 'CEDAR-C', 'ALPHA-H', { startDate: '2025-04-07' }),
      closeJgbsAt(),
    )
      .when(declare)
      .thenList('settlement-instructions', { participant, kind: 'gross' }, [
        { status: 'set-off' },
        { status: 'set-off' },
      ])
      .thenList('jgb-otc-obligations', { account: 'ALPHA-H', asset: 'ZERO' }, [
        { settlementDate: '2025-04-03', net: '1000000000' },
      ])
      .thenList('events', { type: 'OriginalTradesRecorded' }, [
        { data: { total: '3000020000', trustAccounts: { 'CEDAR-C': '2000020000' } } },
      ]));

  it('instructs a delivery afresh once its account has been ported', () =>
    given(defaulted('0', outright('1', 'ALPHA-C', 'BRAVO-H')))
      .when(
        order('offer-porting', { defaulter: participant, account: 'ALPHA-C', participant: 'DELTA' }),
        order('port-account', { defaulter: participant, account: 'ALPHA-C', to: 'DELTA', ...judgement }),
        closeJgbsAt(),
      )
      .thenList('settlement-instructions', { valueDate: '2025-04-03' }, [
        { participant: 'DELTA', account: 'ALPHA-C', direction: 'collect', quantity: BILLION },
        { participant: 'DELTA', direction: 'pay', amount: '1000000000' },
      ]));
});

describe('the basket auction', () => {
  const borrowing = basketRepo('1', 'BRAVO-H', 'ALPHA-H');

  it('gives a repo to sell to the highest rates, a tie to the larger bid (JGB-5-5)', () =>
    given(defaulted('0', borrowing))
      .when(open('basket'))
      .thenList('auctions', { by: 'CEDAR' }, [
        {
          closesAt: '2025-04-02T18:00:00+09:00',
          lots: [
            {
              units: 100,
              best: 'highest',
              details: { side: 'sell', startDate: '2025-04-03', endDate: '2025-04-09' },
            },
          ],
        },
      ])
      .thenCheck(async (books) => {
        await hold(books, [
          ['BRAVO', 'L1', '0.365', 60],
          ['CEDAR', 'L1', '0.73', 30],
          ['DELTA', 'L1', '0.365', 50],
        ]);
        // Six days: ¥300m at 0.73%, and ¥100m at 0.365%.
        expect(await netsOf(books, { asset: 'JPY', settlementDate: '2025-04-09' })).toEqual([
          'BRAVO-H 04-09 400034000',
          'CEDAR-H 04-09 -300036000',
          'DELTA-H 04-09 -100006000',
        ]);
        // Its own ¥70,000 of interest was instructed as variation margin, so the winners' is all gain.
        expect(await resultOfAlpha(books)).toBe('78000');
        await books.run(closeJgbsAt());
        expect(await books.list('basket-allocations', { account: 'CEDAR-H' })).toMatchObject([
          { face: '-300000000' },
        ]);
      }));

  it('takes the lowest rate for a repo to buy', () =>
    given(defaulted('1000000', basketRepo('1', 'ALPHA-H', 'BRAVO-H')))
      .when(open('basket'))
      .thenCheck(async (books) => {
        await hold(books, [
          ['CEDAR', 'L1', '0.73', 100],
          ['DELTA', 'L1', '0.365', 100],
        ]);
        expect(await netsOf(books, { account: 'DELTA-H', asset: 'JPY' })).toEqual([
          'DELTA-H 04-03 -1000000000',
          'DELTA-H 04-09 1000060000',
        ]);
      }));

  it('is void beyond tier 1, runs again from the third day, and then goes to consultation (JGB-5-6, 15)', () =>
    given(defaulted('669999', borrowing))
      .when(open('basket'))
      .thenCheck(async (books) => {
        // ¥600,000 for six days at -3.65%, with the ¥70,000 that ALPHA has not paid.
        await hold(books, [['CEDAR', 'L1', '-3.65', 100]]);
        expect(await latestAward(books)).toMatchObject({ failure: 'loss-too-large', rerunOn: '2025-04-03' });
        expect(await codeOf(books, open('basket'))).toBe('rerun-too-soon');
        await books.run(closeJgbsAt(), open('basket'));
        expect((await latestAuction(books)).lots[0].details.startDate).toBe('2025-04-04');
        await hold(books, [['CEDAR', 'L1', '0.365', 99]]);
        expect(await latestAward(books)).toMatchObject({ failure: 'too-few-bids', consult: true });
        expect(await books.list('jgb-consultations')).toMatchObject([{ until: '2025-04-04' }]);
        expect(await codeOf(books, open('stage-two'))).toBe('consultation-under-way');
      }));

  it('stands at just the first tier, though a provisional loss has drawn on it', () =>
    given(defaulted('670000', borrowing))
      .when(
        order('determine-loss', { participant, provisional: true }),
        order('allocate-loss', { participant }),
        open('basket'),
      )
      .thenList('default-charges', {}, [{ tier: 'reserve', amount: '70000' }])
      .thenCheck(async (books) => {
        await hold(books, [['CEDAR', 'L1', '-3.65', 100]]);
        expect(await latestAward(books)).toMatchObject({ awarded: { L1: 100 }, cost: '600000' });
      }));
});

describe('stage one', () => {
  const business = [
    outright('1', 'ALPHA-H', 'BRAVO-H', later),
    outright('2', 'BRAVO-H', 'ALPHA-H', { ...later, instrument: 'STRIP', price: '80' }),
    deposit('ALPHA-H', '7000000'),
  ];

  it("awards each lot within its share of tier 1 and the defaulter's deposits (JGB-10)", () =>
    given(defaulted('20000000', business))
      .when(open('stage-one', { lots: [{ issues: ['ZERO'], units: 10 }] }))
      .thenList('jgb-awards', {}, [{ risks: { L1: '30000000', L2: '24000000' } }])
      .thenCheck(async (books) => {
        // ¥27m in the ratio of 30 to 24 is ¥15m and ¥12m. A unit of L1 costs ¥2m, and L2 just ¥12m.
        const { conduct } = await hold(
          books,
          [
            ['CEDAR', 'L1', '-98000000', 10],
            ['BRAVO', 'L2', '812000000', 1],
          ],
          ['DELTA'],
        );
        expect(await latestAward(books)).toMatchObject({ awarded: { L1: 7, L2: 1 }, cost: '26000000' });
        expect(conduct.missedBid).toEqual(['DELTA']);
        expect(Number(conduct.wonShares.CEDAR)).toBeCloseTo(21 / 54, 12);
        expect(await netsOf(books, { account: 'CEDAR-H' })).toEqual([
          'CEDAR-H 04-09 -686000000',
          'CEDAR-H 04-09 700000000',
        ]);
        for (const by of ['ALPHA', 'BRAVO', 'DELTA'])
          expect(JSON.stringify(await books.list('events', { by }))).not.toMatch(/CEDAR|98000000|686000000/);

        expect(await codeOf(books, open('stage-one'))).toBe('stage-one-over');
        await books.run(open('stage-two'));
        expect((await latestAuction(books)).lots).toMatchObject([
          { units: 6000, details: { instrument: 'ZERO' } },
        ]);
      }));

  it('is held once at a time, in order, and of what the defaulter has', () =>
    given(defaulted('0', business)).thenCheck(async (books) => {
      for (const [code, sent] of [
        ['not-in-default', open('stage-one', { participant: 'BRAVO' })],
        ['nothing-to-auction', open('basket')],
        ['stage-two-too-soon', open('stage-two')],
        ['not-a-survivor', open('stage-one', { bidders: ['ALPHA'] })],
        ['issue-not-held', open('stage-one', { lots: [{ issues: ['ZERO'] }, { issues: ['ZERO'] }] })],
        ['lot-does-not-split', open('stage-one', { lots: [{ issues: ['ZERO'], units: 3 }] })],
        ['close-out-unfinished', order('determine-loss', { participant })],
        [undefined, open('stage-one')],
        ['auction-under-way', open('stage-one')],
      ] as const) {
        expect(await codeOf(books, sent)).toBe(code);
      }
    }));
});

describe('stage two', () => {
  const afterStageOne = (check: (books: Books) => Promise<void>) =>
    given(
      defaulted(
        '10000000',
        outright('1', 'ALPHA-H', 'BRAVO-H', { ...later, face: 10 * BILLION }),
        deposit('BRAVO-H', '300000000'),
        deposit('DELTA-H', '5000000'),
      ),
    )
      .when(open('stage-one'))
      .thenCheck(async (books) => {
        await hold(books, []);
        await books.run(open('stage-two'));
        await check(books);
      });
  const cedarPays = (price: string): Bid[] => [['CEDAR', 'L1', `-${price}`, 200_000]];
  const chargeCalls = (books: Books) =>
    books.list('margin-calls', { purpose: 'special-charge', status: 'open' });

  it('stands at once when no charge passes a margin', () =>
    afterStageOne(async (books) => {
      // ¥320m: the reserve, three funds, and ¥5m each from those that won nothing.
      await hold(books, cedarPays('96.8'));
      expect(await latestAward(books)).toMatchObject({ awarded: { L1: 200_000 }, cost: '320000000' });
      expect(await resultOfAlpha(books)).toBe('-320000000');
    }));

  it('is provisional until the excess over margin is deposited, and then calls for the balance (JGB-14, 30)', () =>
    afterStageOne(async (books) => {
      // ¥400m leaves ¥45m each for BRAVO and DELTA, whose margin is ¥5m.
      const { auction } = await hold(books, cedarPays('96'));
      expect(await chargeCalls(books)).toMatchObject([
        { account: 'DELTA-H', amount: '40000000', deadline: '2025-04-02T16:00:00+09:00' },
      ]);
      expect(await books.list('notices', { by: 'CEDAR', kind: 'provisional-award' })).toMatchObject([
        { figures: { wouldWin: ['L1 200000'], charge: '0' } },
      ]);
      expect(await codeOf(books, order('award-jgb-auction', { auction }))).toBe('deposits-outstanding');
      await books.restart();
      await books.run(deposit('DELTA-H', '40000000', 'special-charge'), clockTo('16:00:00'));
      expect(await resultOfAlpha(books)).toBe('-400000000');
      expect(await chargeCalls(books)).toMatchObject([
        { account: 'BRAVO-H', amount: '45000000', deadline: '2025-04-03T11:00:00+09:00' },
        { account: 'DELTA-H', amount: '5000000' },
      ]);
    }));

  it('is void without the deposit, and is run again the next day', () =>
    afterStageOne(async (books) => {
      await hold(books, cedarPays('96'));
      await books.run(deposit('DELTA-H', '39999999', 'special-charge'), clockTo('16:00:01'));
      expect(await latestAward(books)).toMatchObject({ failure: 'deposits-not-made', rerunOn: '2025-04-03' });
      expect(await chargeCalls(books)).toEqual([]);
      expect(await codeOf(books, open('stage-two'))).toBe('rerun-too-soon');
      await books.run(closeJgbsAt(), open('stage-two'));
      await hold(books, cedarPays('99'));
      expect(await resultOfAlpha(books)).toBe('-100000000');
    }));

  it('leaves two hours for the deposit after a late notice', () =>
    afterStageOne(async (books) => {
      const { auction } = await latestAuction(books);
      await books.run(order('extend-auction', { auction, closesAt: '2025-04-02T14:30:00+09:00' }));
      await hold(books, cedarPays('96'));
      expect(await latestAward(books)).toMatchObject({ depositsDue: '2025-04-02T16:30:01+09:00' });
    }));

  it('is void if its winner defaults while it is provisional', () =>
    afterStageOne(async (books) => {
      const { auction } = await hold(books, cedarPays('96'));
      await books.run(
        order('declare-default', { participant: 'CEDAR', ...judgement }),
        deposit('DELTA-H', '40000000', 'special-charge'),
        order('award-jgb-auction', { auction }),
      );
      expect(await latestAward(books)).toMatchObject({ failure: 'winner-defaulted', cost: '0' });
    }));

  it('goes to consultation beyond all the tiers, where the survivors may agree to take it on (JGB-15 to 17)', () =>
    afterStageOne(async (books) => {
      // The tiers come to ¥610m.
      await hold(books, cedarPays('93.899'));
      expect(await latestAward(books)).toMatchObject({ failure: 'loss-too-large', consult: true });
      const extend = (until: string) => onConsultation('extend-jgb-consultation', { until });
      expect(await codeOf(books, extend('2025-04-03'))).toBe('not-an-extension');
      await books.run(
        extend('2025-04-04'),
        onConsultation('record-jgb-agreement', {
          takeovers: [{ account: 'ALPHA-H', to: 'DELTA-H', amount: '-9500000000' }],
        }),
      );
      expect(await resultOfAlpha(books)).toBe('-500000000');
      expect(await netsOf(books, { account: 'DELTA-H', asset: 'ZERO' })).toEqual([
        'DELTA-H 04-09 10000000000',
      ]);
    }));
});

describe('close-out netting', () => {
  const netOut = onConsultation('net-out-jgb-otc', { discountRate: '3.65', prices: { TEN: '99' } });
  const consulting = defaulted(
    '0',
    outright('1', 'ALPHA-H', 'BRAVO-H', { ...later, instrument: 'TEN' }),
    basketRepo('2', 'CEDAR-H', 'BRAVO-H', { startDate: '2025-04-07' }),
  ).concat(onConsultation('open-jgb-consultation'));

  it('waits for the second day (JGB-16)', () =>
    given(consulting).when(netOut).thenRefused('consultation-under-way', 'JGB-16'));

  it("turns everyone's positions into one payment the next day (JGB-18)", () =>
    given(consulting, closeJgbsAt())
      .when(netOut)
      // From 3 April, a basis point a day: 1,002m ÷ 1.0006, 1,000m ÷ 1.0004, 1,000m ÷ 1.0006 and 1,000.02m ÷ 1.0006.
      .thenList('jgb-close-out-amounts', {}, [
        { account: 'ALPHA-H', cash: '-1001399160', bonds: '991400000', net: '-9999160' },
        // Its money for 9 April is netted first, and 1.98m ÷ 1.0006 truncates a yen lower.
        { account: 'BRAVO-H', net: '9999171' },
        { account: 'CEDAR-H', cash: '-179812', baskets: '199800', variation: '-20000', net: '-12' },
      ])
      .thenList('settlement-instructions', { valueDate: '2025-04-04' }, [
        { participant: 'BRAVO', direction: 'receive', amount: '9999171' },
        { participant: 'CEDAR', direction: 'pay', amount: '12' },
      ])
      .thenList('jgb-otc-obligations', {}, [])
      .thenCheck(async (books) => expect(await resultOfAlpha(books)).toBe('-9999160')));
});
