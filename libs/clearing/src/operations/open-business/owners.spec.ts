import { cashMarket, confirmDvp, confirmNonDvp, register, sells, toSettlementDay } from '@test/cash-orders';
import { given } from '@test/given';
import { contract, designate, registerUnder, rule } from '@test/membership';
import { about, buyIn, expectList, netsToday, senADay } from '@test/open-business';
import { admit, clockTo, closeAt, judgement, order } from '@test/orders';

const INSTRUCTIONS = 'settlement-instructions';
const PRICES = { S1: '2000', B: '100', C: '100' };

/** MINNOW clears through ALPHA, and has a contract with BRAVO too. */
const agencies = [
  ['ALPHA', 'BRAVO'].map((firm) => admit(firm, { scope: 'agency', qualifications: ['cash'] })),
  admit('CEDAR', { qualifications: ['cash'] }),
  registerUnder('ALPHA', 'MINNOW', ['cash']),
  contract('BRAVO', 'MINNOW', ['cash']),
  register('S1'),
  register('C', { class: 'corporate', maturity: '2030-01-20' }),
  senADay('2034-03-24'),
];
const toBravo = designate('MINNOW', 'BRAVO');
const cutOff = clockTo('13:00:01');
const bothSell = [
  agencies,
  sells('MINNOW', 'CEDAR', 1000, 'S1', '2000'),
  sells('ALPHA', 'CEDAR', 400, 'S1', '2000'),
  toSettlementDay(PRICES),
];

describe('a change of agent (SEC-43)', () => {
  it('takes a JGB trade with it, as it does shares', () =>
    given(
      agencies,
      sells('CEDAR', 'MINNOW', 100_000_000, 'B', '98'),
      sells('CEDAR', 'MINNOW', 100, 'S1', '2000'),
    )
      .when(toBravo, toSettlementDay(PRICES))
      // 98,000,000, ten days' interest of 100,000, and 200,000 for the shares.
      .thenCheck(netsToday({ BRAVO: -98_300_000, CEDAR: 98_300_000 })));

  it("on the day itself takes the firm's part out of the DVP net", () =>
    given(
      agencies,
      sells('MINNOW', 'CEDAR', 1000, 'S1', '2010'),
      sells('CEDAR', 'ALPHA', 400, 'S1', '2000'),
      toSettlementDay(PRICES),
    )
      .when(toBravo)
      .thenPayments({ ALPHA: '-800000', BRAVO: '2010000', CEDAR: '-1210000' })
      .thenCheck(async (books) => {
        await books.run(
          ['BRAVO:S1', 'ALPHA', 'CEDAR'].map((id) => confirmDvp(id)),
          cutOff,
          confirmDvp('BRAVO'),
        );
        await expectList(books, INSTRUCTIONS, { by: 'ALPHA', instrument: 'S1' }, [
          { direction: 'collect', quantity: 400, status: 'settled' },
        ]);
        await expectList(books, 'balances', {}, []);
      }));

  it("takes the firm's part of a fail, with its age, its money and its buy-in", () =>
    given(bothSell, cutOff, buyIn('CEDAR', 1400))
      .when(toBravo, closeAt(PRICES))
      .thenList('fails', { direction: 'deliver' }, [
        { participant: 'ALPHA', quantity: 400, value: '800000' },
        { participant: 'BRAVO', quantity: 1000, value: '2000000', ages: [{ since: '2025-04-03' }] },
      ])
      .thenList('buy-ins', { direction: 'deliver' }, [
        { participant: 'ALPHA', quantity: 400 },
        { participant: 'BRAVO', quantity: 1000 },
      ])
      .thenList(INSTRUCTIONS, { by: 'BRAVO' }, [{ amount: '2000000' }, { quantity: 1000 }]));

  it('takes the shares that have been bought in for the firm', () =>
    given(
      agencies,
      sells('CEDAR', 'MINNOW', 1000, 'S1', '2000'),
      toSettlementDay(PRICES),
      cutOff,
      buyIn('ALPHA', 1000),
    )
      .when(sells('BRAVO', 'CEDAR', 1000, 'S1', '2050', 'buy-in'), toBravo)
      .thenList('obligations', { by: 'BRAVO', account: 'MINNOW-H' }, [{ net: '-2000000' }, { net: '1000' }])
      .thenList('obligations', { by: 'ALPHA', asset: 'S1' }, []));

  it('takes a fail that has been netted again that morning', () =>
    given(bothSell, closeAt(PRICES))
      .when(toBravo, cutOff)
      .thenList('fails', { by: 'BRAVO' }, [{ quantity: 1000, age: 2, ages: [{ since: '2025-04-03' }] }]));

  it('lets a DVP day that has begun run on, and then takes its share of what fails', () =>
    given(bothSell, confirmDvp('ALPHA:S1', 700))
      .when(toBravo, cutOff)
      .thenList('fails', { direction: 'deliver' }, [
        { participant: 'ALPHA', quantity: 200 },
        { participant: 'BRAVO', quantity: 500 },
      ]));

  const bondsDue = [agencies, sells('MINNOW', 'CEDAR', 3_000_000, 'C', '100'), toSettlementDay(PRICES)];

  it('takes what is left of a delivery outside DVP, and leaves the money that has been paid', () =>
    given(bondsDue, confirmNonDvp('ALPHA'), confirmNonDvp('ALPHA:C', 1_000_000))
      .when(toBravo)
      .thenList(INSTRUCTIONS, { by: 'ALPHA' }, [
        { status: 'settled' },
        { quantity: 1_000_000, status: 'settled' },
      ])
      .thenList(INSTRUCTIONS, { by: 'BRAVO' }, [
        { account: 'MINNOW-H', direction: 'deliver', quantity: 2_000_000 },
      ]));

  it('takes a slip', () =>
    given(bondsDue).thenCheck(async (books) => {
      const { events } = await about(
        books,
        'offer-delivery-slip',
        { direction: 'deliver' },
        { reason: 'Late' },
      );
      await books.run(order('accept-delivery-slip', { slip: events[0]?.data.id }), toBravo);
      await expectList(books, 'delivery-slips', { direction: 'deliver' }, [{ participant: 'BRAVO' }]);
      await expectList(books, INSTRUCTIONS, { direction: 'deliver', status: 'pending' }, [
        { participant: 'BRAVO', quantity: 3_000_000 },
      ]);
    }));
});

describe('a merger (SEC-24)', () => {
  it.each([
    ['ALPHA', 'deliver'],
    ['BRAVO', 'collect'],
  ])("passes %s's fail on, and its buy-in stands", (firm, direction) =>
    given(
      cashMarket,
      sells('ALPHA', 'BRAVO', 1000, 'S1', '2000'),
      toSettlementDay({ S1: '2000' }),
      cutOff,
      buyIn('BRAVO', 1000),
    )
      .when(
        order('apply-to-leave', { participant: firm, successor: 'CEDAR' }),
        rule('approve-leaving', firm, { date: '2025-04-04' }),
        closeAt({ S1: '2000' }),
        cutOff,
      )
      .thenList('fails', { direction }, [
        { participant: 'CEDAR', quantity: 1000, ages: [{ since: '2025-04-03' }] },
      ])
      .thenList('buy-ins', { direction }, [{ participant: 'CEDAR', status: 'open' }]),
  );
});

describe('porting (SEC-76(7))', () => {
  it("takes the firm's part of a defaulter's fail", () =>
    given(bothSell, cutOff, rule('declare-default', 'ALPHA'))
      .when(
        order('offer-porting', { defaulter: 'ALPHA', account: 'MINNOW-H', participant: 'BRAVO' }),
        order('port-account', { defaulter: 'ALPHA', account: 'MINNOW-H', to: 'BRAVO', ...judgement }),
      )
      .thenList('fails', { by: 'BRAVO' }, [{ quantity: 1000, ages: [{ since: '2025-04-03' }] }])
      .thenList('obligations', { account: 'ALPHA-H', asset: 'S1' }, [{ net: '-400' }]));
});
