import { cashFirms, cashMarket, confirmDvp, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { bond, decide } from '@test/listed';
import { approve, operatorNamed, sendAs, switchOn } from '@test/operators';
import { clockTo, closeAt, deposit, market, order, trade, withdraw } from '@test/orders';

const confirm = (instruction: string) => order('confirm-settlement', { instruction, reference: 'BANK-1' });
const reverse = (instruction: string) => decide('reverse-confirmation', { instruction });
const jgbSale = [
  cashFirms,
  bond('JB', '1', '2033-09-20'),
  trade('T1', 'JB', 'ALPHA-H', 'BRAVO-H', 100_000_000, '100'),
];

describe('reversing a confirmation', () => {
  const id = 'SI-20250402-ALPHA';
  const lost = [market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 10, '35000'), closeAt({ FUT: '34900' })];

  it('makes a payment due again, with the bank as it was, and it can then be confirmed', () =>
    given(lost, confirm(id))
      .when(reverse(id))
      .thenList('settlement-instructions', { id }, [{ status: 'pending', amount: '1000000' }])
      .thenList('balances', { book: 'bank' }, [])
      .thenList('notices', { kind: 'correction' }, [{ to: 'ALPHA' }])
      .thenCheck(async (books) => {
        expect(books.sequencer.state.settlement.instructions.get(id)?.origins).toEqual([
          { account: 'ALPHA-H', service: 'index', amount: '-1000000' },
        ]);
        expect((await books.send(reverse(id))).rejection?.code).toBe('no-confirmation');
        await books.run(confirm(id));
      }));

  it('shows a payment as overdue if its deadline has passed', () =>
    given(lost, confirm(id), clockTo('13:30:00'))
      .when(reverse(id))
      .thenList('alerts', { kind: 'payment-overdue' }, [{ about: id, status: 'open' }]));

  it('waits for a second user', () =>
    given(lost, confirm(id), switchOn('second-approval'))
      .when(reverse(id))
      .thenList('settlement-instructions', { id }, [{ status: 'settled' }])
      .thenCheck((books, { events }) => sendAs(books, operatorNamed('ken'), approve(events[0].data.id)))
      .thenList('settlement-instructions', { id }, [{ status: 'pending' }]));

  it("reopens both legs of a gross delivery, the receiver's first", () =>
    given(jgbSale)
      .when(toSettlementDay({ JB: '100' }))
      .thenCheck(async (books) => {
        const idOf = async (direction: string) =>
          (await books.list('settlement-instructions', { direction }))[0].id;
        const [sale, purchase] = [await idOf('deliver'), await idOf('collect')];
        const before = await books.list('balances');
        await books.run(confirm(sale), confirm(purchase));
        expect((await books.send(reverse(sale))).rejection?.detail).toContain(
          '100000000 of JB has been passed on',
        );
        await books.run(reverse(purchase), reverse(`${sale}:cash`));
        expect(await books.list('balances')).toEqual(before);
        await books.run(confirm(sale), confirm(purchase));
      }));

  it('is refused for a DVP payment that has released securities, and for a DVP delivery', async () => {
    const bought = [cashMarket, sells('BRAVO', 'ALPHA', 100, 'S1', '1000'), toSettlementDay({ S1: '1000' })];
    const payment = reverse('DVP-20250403-ALPHA');
    await given(bought, confirmDvp('ALPHA'), payment)
      .when(confirmDvp('BRAVO:S1'))
      .thenList('settlement-instructions', { direction: 'collect' }, [{ status: 'pending' }]);
    const settled = [bought, confirmDvp('ALPHA'), confirmDvp('BRAVO:S1')];
    await given(settled).when(payment).thenRefused('correction-blocked');
    await given(settled).when(reverse('DVP-20250403-BRAVO:S1')).thenRefused('no-confirmation');
  });

  describe('of a deposit', () => {
    const notice = order(
      'deposit-collateral',
      { ...deposit('ALPHA-H', '900000000').body, reference: 'D1' },
      'ALPHA',
    );
    const confirmed = [
      lost,
      switchOn('confirm-deposits'),
      notice,
      order('confirm-deposit', { account: 'ALPHA-H', reference: 'D1' }),
    ];
    const reverseIt = async (books: any) => books.send(reverse((await books.list('deposit-notices'))[0].id));

    it('calls again for what it had covered', () =>
      given()
        .when(confirmed)
        .thenCheck(reverseIt)
        .thenList('collateral', {}, [])
        .thenList('deposit-notices', {}, [{ status: 'waiting' }])
        .thenList('margin-calls', { account: 'ALPHA-H', purpose: 'margin' }, [
          { status: 'met' },
          { status: 'open' },
        ]));

    it('is refused once some has been withdrawn', () =>
      given(confirmed)
        .when(withdraw('ALPHA-H', '1'))
        .thenCheck(async (books) =>
          expect((await reverseIt(books)).rejection.code).toBe('correction-blocked'),
        ));
  });
});

describe('amending a security', () => {
  const amend = (instrument: string, terms: object) => decide('amend-security', { instrument, ...terms });

  // 14 days from 20 March to 3 April: 0.0383561 for ¥100 at 1%, and 0.0767123 at 2%.
  it('works out the accrued interest on its open invoices again', () =>
    given(jgbSale)
      .when(amend('JB', { coupon: '2' }))
      .thenList('securities', {}, [{ coupon: '2', maturity: '2033-09-20' }])
      .thenList('settlement-instructions', { direction: 'pay' }, [{ amount: '100076712' }])
      .thenList('settlement-instructions', { direction: 'receive' }, [{ amount: '100076712' }])
      .thenList('corrections', {}, [{ receives: { ALPHA: '-38356', BRAVO: '38356' } }]));

  it('values collateral again', () =>
    given(
      [
        cashFirms,
        register('FUND'),
        order('record-history', { underlying: 'FUND', closes: [{ date: '2025-03-28', price: '1000' }] }),
      ],
      order('deposit-collateral', { account: 'ALPHA-H', purpose: 'margin', asset: 'FUND', quantity: 100 }),
    )
      .when(amend('FUND', { class: 'warrant' }))
      .thenList('collateral', {}, [{ value: '0', status: 'not-on-schedule' }]));

  it('is refused while netted trades rest on the old terms', () =>
    given(cashMarket, sells('BRAVO', 'ALPHA', 100, 'S1', '1000'))
      .when(amend('S1', { tradingUnit: 1000 }))
      .thenRefused('correction-blocked', 'SEISAN', { count: 2 }));
});
