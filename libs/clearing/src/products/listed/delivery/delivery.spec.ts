import { given } from '@test/given';
import { bond, firms, jgb, settleAt } from '@test/listed';
import { closeDay, finalPrice, list, order, prices, trade } from '@test/orders';
import { conversionFactor } from './conversion-factor';

const LAST_TRADING_DAY = '2025-06-13T08:00:00+09:00';

/** For June 2025 their factors are 0.672413 and 0.663065. */
const basket = [bond('JB367', '0.2', '2032-06-20'), bond('JB370', '0.5', '2033-03-20')];
const sold = [firms, list(jgb), trade('T1', 'JGB', 'ALPHA-H', 'BRAVO-H', 3, '139')];
const lastClose = settleAt({ JGB: '139.37' });

/** From Monday 16 June through Wednesday's close, which matches the month for delivery on Friday the 20th. */
const toMatching = [closeDay, closeDay, closeDay];

const declare = (account: string, bonds: Record<string, number>) =>
  order('declare-delivery', {
    account,
    instrument: 'JGB',
    bonds: Object.entries(bonds).map(([instrument, lots]) => ({ instrument, lots })),
  });
const exempt = (account: string, exemptLong: number, exemptShort: number) =>
  order('declare-tax-class', { account, instrument: 'JGB', exemptLong, exemptShort });
const idOf = (account: string, count = 1) => `DL-20250618:JGB:${account}:${count}`;
const confirm = (account: string) => order('confirm-settlement', { instruction: idOf(account) });

describe('the basket', () => {
  it('holds the fixed-coupon ten-year bonds with 7 to under 11 years left', () =>
    given(firms, list(jgb), basket)
      .when(
        bond('SHORT', '0.2', '2032-03-20'),
        bond('LONG', '1', '2036-06-20'),
        bond('TWENTY', '1.7', '2033-06-20', { issueDate: '2013-06-20' }),
        bond('LINKER', '0.1', '2033-03-10', { class: 'jgb-inflation-linked' }),
      )
      .thenCheck(async (books) =>
        expect(
          await books.ask('delivery-basket', { instrument: 'JGB', participant: 'ALPHA' }, 'ALPHA'),
        ).toMatchObject({
          declareBy: '2025-06-18',
          deliveryDay: '2025-06-20',
          bonds: [
            { instrument: 'JB367', factor: '0.672413' },
            { instrument: 'JB370', factor: '0.663065' },
          ],
        }),
      ));

  it.each([
    [
      'counts from the 20th, though delivery slips to the 21st',
      '2025-03-13',
      '2032-03-20',
      '2022-04-06',
      true,
    ],
    ['takes a bond issued in the third month before', '2025-06-13', '2035-03-20', '2025-03-31', true],
    ['leaves out one issued later', '2025-06-13', '2035-03-20', '2025-04-04', false],
  ])('%s', (_, lastTradingDay, maturity, issueDate, isIn) =>
    given(firms, list(jgb, { lastTradingDay }), bond('B', '0.2', maturity, { issueDate }))
      .startingAt('2025-03-12T08:00:00+09:00')
      .thenCheck(async (books) =>
        expect((await books.ask('delivery-basket', { instrument: 'JGB' })).bonds).toHaveLength(isIn ? 1 : 0),
      ),
  );

  it("converts the notional bond at par, and takes another contract's coupon", () => {
    expect(conversionFactor({ coupon: '6', maturity: '2035-06-20' }, '2025-06', '6')).toBe('1');
    expect(conversionFactor({ coupon: '1', maturity: '2029-09-20' }, '2025-06', '3')).toBe('0.920742');
  });

  it('must have a bond in it for the month to be matched', () =>
    given(sold, lastClose)
      .startingAt(LAST_TRADING_DAY)
      .when(toMatching)
      .thenRefused('basket-empty', 'SEC-73-11'));
});

describe('delivery of JGBs', () => {
  it("invoices the seller's bonds, and then the shortest, at price times factor plus accrued interest", () =>
    given(sold, basket, lastClose, declare('BRAVO-H', { JB370: 2 }))
      .startingAt(LAST_TRADING_DAY)
      .when(toMatching)
      .thenPositions({})
      .thenList('futures-deliveries', { by: 'ALPHA' }, [
        // 139.37 × 0.663065 × 2,000,000 = 184,822,738.1; 0.5 × 92/365 = 0.1260273 for ¥100
        {
          asset: 'JB370',
          side: 'buy',
          quantity: 200_000_000,
          accruedInterest: '252054',
          amount: '185074792',
        },
        // 139.37 × 0.672413 × 1,000,000, on a coupon date
        { asset: 'JB367', side: 'buy', quantity: 100_000_000, accruedInterest: '0', amount: '93714199' },
      ])
      .thenList('settlement-instructions', { valueDate: '2025-06-20', instrument: 'JB370' }, [
        { participant: 'ALPHA', direction: 'collect', deadline: '2025-06-20T14:00:00+09:00' },
        { participant: 'BRAVO', direction: 'deliver', deadline: '2025-06-20T13:30:00+09:00' },
      ])
      .thenCheck(async (books) =>
        expect(JSON.stringify(await books.list('events', { by: 'ALPHA' }))).not.toContain('BRAVO'),
      ));

  it('nets a participant within each tax class, once unmatched exempt lots are made taxable', () =>
    given(
      sold,
      basket,
      trade('T2', 'JGB', 'CEDAR-H', 'ALPHA-C', 1, '139'),
      lastClose,
      exempt('ALPHA-H', 3, 0),
      exempt('BRAVO-H', 0, 1),
    )
      .startingAt(LAST_TRADING_DAY)
      .when(toMatching)
      // Of ALPHA's 3 exempt lots 2 become taxable, and one of those is set against its customer's sale.
      .thenList('futures-deliveries', { side: 'buy' }, [
        { account: 'ALPHA-H', taxClass: 'exempt', lots: 1 },
        { account: 'ALPHA-H', taxClass: 'taxable', lots: 1 },
        { account: 'CEDAR-H', taxClass: 'taxable', lots: 1 },
      ])
      .thenList('futures-deliveries', { account: 'ALPHA-C' }, [])
      .thenList('notices', {}, [{ to: 'ALPHA', kind: 'reclassified-as-taxable', figures: { lots: 2 } }]));

  it('margins both sides until the bonds have moved', () =>
    given(sold, basket, lastClose)
      .startingAt(LAST_TRADING_DAY)
      .when(toMatching, closeDay, confirm('BRAVO-H'), closeDay)
      .thenCheck(async (books) => {
        const requirementOf = async (account: string, asOf?: string) =>
          (await books.list('margin-balances', { account, asOf }))[0].requirement;
        const whileTrading = await requirementOf('BRAVO-H', '2025-06-13');
        expect(Number(whileTrading)).toBeGreaterThan(0);
        expect(await requirementOf('BRAVO-H', '2025-06-17')).toBe(whileTrading);
        expect(await requirementOf('BRAVO-H', '2025-06-19')).toBe(whileTrading);
        expect(await requirementOf('BRAVO-H')).toBe('0');
        expect(await requirementOf('ALPHA-H')).toBe(await requirementOf('ALPHA-H', '2025-06-13'));
      }));

  describe('a fail', () => {
    const due = [sold, basket, lastClose, toMatching, closeDay];
    const fail = (settlementDate: string) =>
      order('declare-fail', { instruction: idOf('BRAVO-H'), settlementDate }, 'BRAVO');

    it('puts both sides off to the day that the seller names', () =>
      given(due)
        .startingAt(LAST_TRADING_DAY)
        .when(fail('2025-06-23'), closeDay, confirm('BRAVO-H'), confirm('ALPHA-H'))
        .thenList('settlement-instructions', { instrument: 'JB367' }, [
          { participant: 'ALPHA', valueDate: '2025-06-23', status: 'settled' },
          { participant: 'BRAVO', valueDate: '2025-06-23', status: 'settled' },
        ]));

    it('cannot run past the 5th day', () =>
      given(due).startingAt(LAST_TRADING_DAY).when(fail('2025-06-27')).thenRefused('fail-date-not-allowed'));
  });

  it.each([
    ['a bond outside the basket', declare('BRAVO-H', { SHORT: 1 }), 'bond-not-deliverable'],
    ['more bonds than were sold', declare('BRAVO-H', { JB367: 2, JB370: 2 }), 'declaration-exceeds-position'],
    ['more exempt lots than are held', exempt('ALPHA-H', 0, 1), 'declaration-exceeds-position'],
    ['a new price after the last trading day', prices({ JGB: '140' }), 'trading-has-ended'],
  ])('refuses %s', (_, action, code) =>
    given(sold, basket, bond('SHORT', '0.2', '2032-03-20'), lastClose)
      .startingAt(LAST_TRADING_DAY)
      .when(action)
      .thenRefused(code),
  );

  it('takes no declaration while the month still trades', () =>
    given(sold, basket)
      .when(declare('BRAVO-H', { JB367: 1 }))
      .thenRefused('still-trading', 'SEC-73-14'));
});

describe('rate futures that settle in cash', () => {
  const expiring = { ...jgb, lastTradingDay: '2025-04-01' };

  it.each([
    // (138.455 − 138.3) × 100,000 × 4
    [{ kind: 'mini-jgb-future', multiplier: '100000', tick: '0.005' }, '138.3', '138.455', '62000'],
    // (99.5230 − 99.5) × 250,000 × 4
    [{ kind: 'tona-future', multiplier: '250000', tick: '0.0025' }, '99.5', '99.523', '23000'],
  ])('%o', (terms, price, final, yen) =>
    given(
      firms,
      list(expiring, terms),
      trade('T1', 'JGB', 'ALPHA-H', 'BRAVO-H', 4, price),
      settleAt({ JGB: price }),
    )
      .when(finalPrice(final, 'JGB10'), closeDay)
      .thenPayments({ ALPHA: yen, BRAVO: `-${yen}` })
      .thenPositions({}),
  );
});
