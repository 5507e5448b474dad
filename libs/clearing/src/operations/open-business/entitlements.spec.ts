import { cashMarket, confirmDvp, register, sells, toSettlementDay } from '@test/cash-orders';
import { closes as history, pledge, PRICE_DAY } from '@test/collateral';
import { given } from '@test/given';
import { closeJgbsAt, jgb, jgbMarket, jgbPrices, outright } from '@test/jgb-otc';
import { closeDays, rule, skipTo } from '@test/membership';
import { about, closes, dividend, expectList, netsToday, senADay } from '@test/open-business';
import { closeAt, order } from '@test/orders';

const INSTRUCTIONS = 'settlement-instructions';
const B = { B: '100' };
const due = (maturity: string, terms?: object) => [
  cashMarket,
  senADay(maturity, terms),
  sells('ALPHA', 'BRAVO', 100_000_000, 'B', '100'),
  toSettlementDay(B),
];
const bothSides = (amount: string, terms: object) => [
  { participant: 'BRAVO', amount, ...terms },
  { participant: 'ALPHA', amount: `-${amount}`, ...terms },
];
const byAmount = (items: any[]) => items.sort((a, b) => Number(b.amount) - Number(a.amount));

describe('a coupon that falls while a delivery is late', () => {
  it('goes from the seller to the buyer, once', () =>
    given(due('2034-04-10')).thenCheck(async (books) => {
      await about(books, 'declare-fail', { direction: 'deliver' }, { settlementDate: '2025-04-10' });
      await books.run(closes(6, B));
      expect(byAmount(await books.list('entitlements'))).toMatchObject(
        bothSides('1825000', { kind: 'coupon', valueDate: '2025-04-10' }),
      );
    }));

  it('is paid on the next business day if its own is closed, outside DVP and with no fail declared', () =>
    given(due('2034-04-05', { class: 'corporate' }))
      .when(closes(2, B))
      .thenPayments({ ALPHA: '-1825000', BRAVO: '1825000' }));

  it('is not owed on a trade that was priced for the coupon day itself', () =>
    given(due('2034-04-03')).when(closes(2, B)).thenList('entitlements', {}, []));

  it('comes from the issuer for bonds that the clearing house has in hand', () =>
    given(due('2034-04-04')).thenCheck(async (books) => {
      await about(books, 'confirm-settlement', { direction: 'deliver' });
      await books.run(closeAt(B));
      await about(books, 'confirm-settlement', { kind: 'entitlement', participant: 'BRAVO' });
      await about(books, 'confirm-settlement', { direction: 'collect' });
      await expectList(books, 'balances', {}, []);
    }));

  it('reaches an OTC buyer', () =>
    given(
      jgbMarket,
      jgb('B', { coupon: '3.65', maturity: '2035-04-07' }),
      jgbPrices(B),
      outright('1', 'BRAVO-H', 'ALPHA-H', { instrument: 'B' }),
      closeJgbsAt(B),
    )
      .when(
        order('declare-fail', { instruction: 'OTC-20250402-ALPHA-H:B', settlementDate: '2025-04-08' }),
        closeDays(3),
      )
      .thenCheck(async (books) =>
        expect(byAmount(await books.list('entitlements'))).toMatchObject(bothSides('18250000', {})),
      ));
});

describe('a redemption that falls while a delivery is late', () => {
  it('ends the delivery with the principal and the last coupon, against the purchase money', () =>
    given(due('2025-04-04'))
      .when(closeAt(B))
      // 101,825,000 from the issuer, less 100,000,000 and 181 days' interest.
      .thenCheck(netsToday({ ALPHA: -15_000, BRAVO: 15_000 }))
      .thenList('balances', { asset: 'B' }, []));

  it("ends a convertible's fail in DVP", () =>
    given(cashMarket, register('B', { class: 'convertible', tradingUnit: 1_000_000, maturity: '2025-04-04' }))
      .when(sells('ALPHA', 'BRAVO', 2_000_000, 'B', '99'), closes(3, { B: '99' }))
      .thenList('entitlements', { by: 'BRAVO' }, [{ kind: 'redemption', amount: '2000000' }])
      .thenList(INSTRUCTIONS, { by: 'BRAVO', kind: 'dvp', valueDate: '2025-04-04' }, [
        { direction: 'pay', amount: '1980000' },
      ])
      .thenList('fails', {}, []));
});

describe('a dividend', () => {
  const sold = [cashMarket, sells('ALPHA', 'BRAVO', 1000, 'S1', '2000')];

  it('is owed on what fails over its record date, for the day that the issuer pays', () =>
    given(
      sold,
      dividend('2025-04-03'),
      toSettlementDay({ S1: '2000' }),
      confirmDvp('BRAVO'),
      confirmDvp('ALPHA:S1', 600),
    )
      .when(closes(2, { S1: '1970' }))
      .thenCheck(async (books) =>
        expect(byAmount(await books.list('entitlements'))).toMatchObject(
          bothSides('12000', { valueDate: '2025-06-27' }),
        ),
      ));

  it('is owed both on what fails and on what the cap holds back', () =>
    given(sold, dividend('2025-04-03'), toSettlementDay({ S1: '2000' }), confirmDvp('ALPHA:S1', 600))
      .when(closeAt({ S1: '1970' }))
      .thenList('entitlements', { by: 'BRAVO' }, [{ amount: '18000' }, { amount: '12000' }]));

  it('is not owed on a trade that settles after its record date', () =>
    given(sold, dividend('2025-04-02'))
      .when(closes(4, { S1: '2000' }))
      .thenList('entitlements', {}, []));

  it.each([
    ['date-too-early', dividend('2025-04-01')],
    [
      'not-a-share',
      [
        senADay('2034-04-04'),
        order('announce-dividend', { ...dividend('2025-04-03').body, instrument: 'B' }),
      ],
    ],
  ])('is refused as %s', (code, orders) => given(cashMarket).when(orders).thenRefused(code));
});

describe('a deposit', () => {
  const deposited = (maturity: string) => [
    cashMarket,
    senADay(maturity),
    history('B', { [PRICE_DAY]: '100' }),
    pledge('B', 100_000_000),
  ];

  it('has its coupon paid out, with the money that the issuer has paid', () =>
    given(deposited('2034-04-02'), closeAt(B))
      .thenPayments({ ALPHA: '1825000' })
      .thenList('balances', { book: 'bank' }, [{ amount: '-1825000' }]));

  it("has a defaulter's coupon withheld", () =>
    given(deposited('2034-04-02'), rule('declare-default', 'ALPHA'), closeAt(B)).thenList(INSTRUCTIONS, {}, [
      { status: 'withheld' },
    ]));

  it('becomes cash in the same pool when it is redeemed', () =>
    given(deposited('2025-04-02'))
      .when(closeAt(B))
      .thenList('collateral', {}, [{ asset: 'JPY', value: '100000000' }])
      .thenList('balances', { book: 'entitlements' }, []));

  it('has its dividend paid on the day that the issuer pays', () =>
    given(
      cashMarket,
      history('S1', { [PRICE_DAY]: '2000' }),
      pledge('S1', 500),
      dividend('2025-04-02'),
      closeDays(2),
    )
      .thenList('entitlements', {}, [{ account: 'ALPHA-H', amount: '15000', valueDate: '2025-06-27' }])
      .thenList('balances', { book: 'bank' }, [])
      .thenCheck(async (books) => {
        await books.run(skipTo('2025-06-27'));
        await expectList(books, 'balances', { book: 'bank' }, [{ amount: '-15000' }]);
      }));
});
