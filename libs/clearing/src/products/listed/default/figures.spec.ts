import { declare, openAuction, resultsIn } from '@test/auctions';
import type { Books } from '@test/books';
import { given } from '@test/given';
import { admitToAll, corn, decide, firms, settleAt } from '@test/listed';
import { closeAt, list, market, order, trade } from '@test/orders';
import { shareTearUp } from './tear-up-shares';

describe('a tear-up (COM-22(3))', () => {
  const survivors = [
    { participant: 'BRAVO', account: 'BRAVO-H', long: 6, short: 12 },
    { participant: 'CEDAR', account: 'CEDAR-H', long: 0, short: 3 },
    { participant: 'DELTA', account: 'DELTA-H', long: 5, short: 1 },
  ];

  it.each([
    ['shares a long position by net shorts', 6, { 'BRAVO-H': 4, 'CEDAR-H': 2 }],
    ['leaves out an account whose share is no lot', 1, { 'BRAVO-H': 1 }],
    ['gives a short position to the net longs', -3, { 'DELTA-H': 3 }],
    ['takes no more than stands opposite', -9, { 'DELTA-H': 4 }],
  ])('%s', (_, net, shares) => {
    expect(Object.fromEntries(shareTearUp(net, survivors))).toEqual(shares);
  });
});

describe("closing out a defaulter's futures (SEC-76)", () => {
  const short = [
    market,
    trade('T1', 'FUT', 'BRAVO-H', 'ALPHA-H', 5, '35000'),
    closeAt({ FUT: '35000' }),
    declare('ALPHA'),
  ];
  const buysBack = (quantity: number) =>
    order('close-out-positions', {
      defaulter: 'ALPHA',
      account: 'ALPHA-H',
      to: 'CEDAR-H',
      prices: [{ instrument: 'FUT', price: '35200', quantity }],
    });

  it('shows no result while short lots are left, and then the whole loss', () =>
    given(short)
      .when(buysBack(2))
      .thenCheck(async (books) => {
        expect(resultsIn(books)).toEqual({});
        await books.run(buysBack(3));
        expect(resultsIn(books)).toEqual({ 'ALPHA-H index': '-1000000' }); // 5 × 200 × 1,000
      }));
});

describe('a buyer that defaults on 4 lots of 5 tonnes at ¥1,000.1 (COM-21)', () => {
  const defaulted = [
    [
      firms,
      admitToAll('DELTA'),
      list(corn, { multiplier: '5', tick: '0.1', lastTradingDay: '2025-04-01', deliveryDay: '2025-04-04' }),
    ],
    [trade('T1', 'CORN', 'ALPHA-H', 'CEDAR-H', 4, '1000.1'), settleAt({ CORN: '1000.1' }), declare('ALPHA')],
  ];

  /** DELTA takes one lot, and the other three are closed against the seller. */
  async function auctionOneLot(books: Books) {
    const { bid, award } = await openAuction(books, 'open-delivery-auction', { instrument: 'CORN' });
    await books.run(bid('DELTA', { '950.1': 1 }), award());
  }

  it('leaves every amount truncated to the yen', () =>
    given(defaulted)
      .thenCheck(auctionOneLot)
      .thenList('settlement-instructions', { kind: 'gross', by: 'DELTA' }, [
        { quantity: 5 },
        { direction: 'pay', amount: '4750' },
      ]) // 4,750.5
      .thenList('settlement-instructions', { kind: 'gross', by: 'CEDAR' }, [
        { quantity: 5 },
        { direction: 'receive', amount: '5001' },
      ]) // 20,002 less 15,001.5
      .thenList('replacement-costs', {}, [{ cap: '1500' }]) // 10% of 15,001
      .thenCheck((books) => expect(resultsIn(books)).toEqual({ 'ALPHA-H agricultural': '-251' })));

  it.each([
    ['what is proven, below the cap', '1200', undefined, -251 - 1200],
    ['the cap and what is allowed above it', '2000', '300', -251 - 1800],
  ])('pays the seller %s', (_, proven, aboveCap, result) =>
    given(defaulted)
      .thenCheck(auctionOneLot)
      .thenCheck(async (books) => {
        const [{ claim }] = await books.list('replacement-costs');
        await books.run(
          order('claim-replacement-cost', {
            claim,
            participant: 'CEDAR',
            amount: '2000',
            evidence: 'Invoice 7',
          }),
          decide('decide-replacement-cost', { claim, proven, aboveCap }),
        );
        expect(resultsIn(books)).toEqual({ 'ALPHA-H agricultural': String(result) });
      }),
  );
});
