import { given } from '@test/given';
import { agencyMarket, apply, approve, closeDays, rule } from '@test/membership';
import {
  admit,
  closeAt,
  closeDay,
  deposit,
  future,
  list,
  market,
  order,
  trade,
  withdraw,
} from '@test/orders';

const leave = (participant: string, body: object = {}) =>
  order('apply-to-leave', { participant, ...body }, participant);
const allow = (participant: string, date = '2025-04-02') => rule('approve-leaving', participant, { date });
const buy = (id: string, buyer: string, seller: string, price = '35000') =>
  trade(id, 'FUT', buyer, seller, 1, price);
const confirm = (instruction: string) => order('confirm-settlement', { instruction });

describe('leaving (SEC-22 to 26)', () => {
  const roundTrip = [
    [market, buy('T1', 'ALPHA-H', 'BRAVO-H'), buy('T2', 'BRAVO-H', 'ALPHA-H', '34900')],
    order('close-out', { account: 'ALPHA-H', instrument: 'FUT', quantity: 1 }),
  ];

  it('needs every position closed', () =>
    given(market, buy('T1', 'ALPHA-C', 'BRAVO-H'))
      .when(leave('ALPHA'))
      .thenRefused('business-still-open', 'SEC-23', { open: ['FUT in the long book of ALPHA-C'] }));

  it('needs the differences on closed positions paid', async () => {
    await given(roundTrip).when(leave('ALPHA')).thenRefused('business-still-open');
    await given(roundTrip, closeAt({ FUT: '35000' }))
      .when(leave('ALPHA'))
      .thenRefused('business-still-open', 'SEC-23', { open: ['the instruction SI-20250402-ALPHA'] });
    await given(roundTrip, deposit('ALPHA-H', '5'), closeAt({ FUT: '35000' }), confirm('SI-20250402-ALPHA'))
      .when(leave('ALPHA'))
      .thenAccepted();
  });

  it('needs the agency contracts ended', () =>
    given(agencyMarket)
      .when(leave('ALPHA'))
      .thenRefused('agency-contracts-stand', 'SEC-23(2)', { firms: ['MINNOW'] }));

  it('stops novation from the next day, not that day (SEC-25)', async () => {
    await given(market, leave('ALPHA'), buy('T1', 'ALPHA-H', 'BRAVO-H'))
      .when(allow('ALPHA'))
      .thenRefused('business-still-open');
    await given(market, leave('ALPHA'), closeDay)
      .when(buy('T1', 'ALPHA-H', 'BRAVO-H'))
      .thenRefused('participant-leaving', 'SEC-25');
  });

  it('may be taken back until it is approved', async () => {
    const takeBack = order('withdraw-application', { participant: 'ALPHA' }, 'ALPHA');
    await given(market, leave('ALPHA'), closeDay, takeBack)
      .when(buy('T1', 'ALPHA-H', 'BRAVO-H'))
      .thenAccepted();
    await given(market, leave('ALPHA'), allow('ALPHA')).when(takeBack).thenRefused('leaving-approved');
  });

  it('takes effect on a future day, of which the others are told (SEC-26)', async () => {
    await given(market, leave('ALPHA')).when(allow('ALPHA', '2025-04-01')).thenRefused('date-too-early');
    await given(market, leave('ALPHA'), allow('ALPHA', '2025-04-03'))
      .when(closeDays(2))
      .thenList('participants', { participant: 'ALPHA', asOf: '2025-04-02' }, [{ status: 'active' }])
      .thenList('participants', { participant: 'ALPHA' }, [{ status: 'left', qualifications: [] }])
      .thenList('notices', { by: 'BRAVO' }, [{ kind: 'leaving-approved', figures: { date: '2025-04-03' } }]);
  });

  it('may be from one qualification, with business open under another', async () => {
    const firm = admit('ALPHA', { qualifications: ['index', 'cash', 'securities-options'] });
    const trading = [firm, admit('BRAVO'), list(future), buy('T1', 'ALPHA-H', 'BRAVO-H')];
    await given(trading)
      .when(leave('ALPHA', { qualifications: ['index'] }))
      .thenRefused('business-still-open');
    await given(trading)
      .when(leave('ALPHA', { qualifications: ['cash'] }))
      .thenRefused('cash-qualification-required', 'SEC-22(2)');
    await given(trading, leave('ALPHA', { qualifications: ['cash', 'securities-options'] }), allow('ALPHA'))
      .when(closeAt({ FUT: '35000' }), buy('T2', 'ALPHA-H', 'BRAVO-H'))
      .thenList('participants', { participant: 'ALPHA' }, [{ status: 'active', qualifications: ['index'] }]);
  });
});

describe('a merger (SEC-24)', () => {
  const open = [agencyMarket, buy('T1', 'ALPHA-H', 'CEDAR-H'), buy('T2', 'MINNOW-H', 'CEDAR-H')];
  const intoBravo = [open, leave('ALPHA', { successor: 'BRAVO' })];

  it('passes on positions, non-clearing participants and their contracts', () =>
    given(intoBravo, allow('ALPHA'), closeAt({ FUT: '35100' }), buy('T3', 'MINNOW-H', 'CEDAR-H', '35100'))
      .when(closeAt({ FUT: '35110' }))
      .thenPayments({ BRAVO: '30000', CEDAR: '-30000' })
      .thenList('participants', { participant: 'ALPHA' }, [{ status: 'merged', successor: 'BRAVO' }])
      .thenList('non-clearing-participants', {}, [{ agent: 'BRAVO' }])
      .thenList('agency-contracts', {}, [
        { agent: 'ALPHA', status: 'ended' },
        { agent: 'BRAVO', status: 'in-force' },
      ])
      .thenList('positions', { by: 'ALPHA' }, []));

  it("shows the successor what is still due in the merged firm's name, and withholds it if the successor defaults", () =>
    given(intoBravo, allow('ALPHA'), closeAt({ FUT: '35100' }))
      .when(rule('declare-default', 'BRAVO'))
      .thenList('settlement-instructions', { by: 'BRAVO' }, [
        { participant: 'ALPHA', amount: '200000', status: 'withheld' },
      ])
      .thenList('events', { by: 'BRAVO', type: 'PaymentWithheld' }, [{ data: { amount: '200000' } }]));

  it('does not stop novation meanwhile (SEC-25(2))', () =>
    given(intoBravo, closeAt({ FUT: '35000' }))
      .when(buy('T3', 'ALPHA-H', 'CEDAR-H'))
      .thenAccepted());

  it('needs a successor with the same qualifications, and the agency scope for any contracts', async () => {
    const into = (successor: string) => leave('ALPHA', { successor });
    await given(open, admit('DELTA', { qualifications: ['cash'] }), into('DELTA'))
      .when(allow('ALPHA'))
      .thenRefused('not-qualified');
    await given(open, into('CEDAR')).when(allow('ALPHA')).thenRefused('not-an-agency-participant');
  });

  it('may be into a firm that qualifies on the same day', () =>
    given(market, apply('DELTA'), approve('DELTA', '2025-04-02', { fundDeposit: '0' }))
      .when(leave('ALPHA', { successor: 'DELTA' }), allow('ALPHA'), closeDay)
      .thenList(
        'accounts',
        { participant: 'DELTA' },
        ['ALPHA-C', 'ALPHA-H', 'DELTA-C', 'DELTA-H'].map((account) => ({ account })),
      ));

  it('lapses if the successor has defaulted by the day', () =>
    given(intoBravo, allow('ALPHA'), rule('declare-default', 'BRAVO'))
      .when(closeAt({ FUT: '35000' }))
      .thenList('applications', {}, [{ status: 'lapsed' }])
      .thenList('participants', { participant: 'ALPHA' }, [{ status: 'active' }]));
});

it('a participant that goes on through an agent takes its open contracts there (SEC-43(2))', () =>
  given(agencyMarket, buy('T1', 'CEDAR-H', 'ALPHA-H'), leave('CEDAR', { agent: 'BRAVO' }), allow('CEDAR'))
    .when(closeAt({ FUT: '35000' }), buy('T2', 'CEDAR-C', 'ALPHA-H'), closeAt({ FUT: '35050' }))
    .thenPayments({ BRAVO: '100000', ALPHA: '-100000' })
    .thenList('positions', { by: 'CEDAR' }, [{ account: 'CEDAR-C' }, { account: 'CEDAR-H' }])
    .thenList('non-clearing-participants', { by: 'CEDAR' }, [{ agent: 'BRAVO' }]));

describe('the return of the clearing fund (SEC-27, 28)', () => {
  const giveBack = rule('return-clearing-fund', 'ALPHA');
  const revoked = rule('revoke-qualification', 'ALPHA', { ground: 'breach' });
  const fund = (yen: string) => deposit('ALPHA-H', yen, 'clearing-fund');
  /** ALPHA has lost ¥100,000 on a round trip, and has not paid. */
  const owing = [
    [market, buy('T1', 'ALPHA-H', 'BRAVO-H'), buy('T2', 'BRAVO-H', 'ALPHA-H', '34900')],
    [
      order('close-out', { account: 'ALPHA-H', instrument: 'FUT', quantity: 1 }),
      closeAt({ FUT: '35000' }),
      revoked,
    ],
  ];

  it('waits for the loss of the last qualification', () =>
    given(market, fund('1'), leave('ALPHA'), allow('ALPHA'))
      .when(giveBack)
      .thenRefused('participant-has-not-left'));

  it('waits for open contracts, which are still marked after a revocation (SEC-36)', () =>
    given(market, fund('1'), buy('T1', 'ALPHA-H', 'BRAVO-H'), revoked, closeAt({ FUT: '35010' }))
      .when(giveBack)
      .thenRefused('business-still-open', 'SEC-27')
      .thenPayments({ ALPHA: '10000', BRAVO: '-10000' }));

  it('is net of debts', () =>
    given(owing, fund('10000000'))
      .when(giveBack)
      .thenList('events', { type: 'CollateralWithdrawn' }, [
        { data: { amount: '100000' } },
        { data: { amount: '9900000' } },
      ])
      .thenList('settlement-instructions', { participant: 'ALPHA' }, [{ status: 'settled' }])
      .thenList('balances', { by: 'ALPHA' }, []));

  it('needs the fund to cover them', async () => {
    await given(owing, fund('100000')).when(giveBack).thenList('balances', { by: 'ALPHA' }, []);
    await given(owing, fund('99999')).when(giveBack).thenRefused('debts-exceed-fund', 'SEC-28');
  });

  it('cannot be got round by a withdrawal', () =>
    given(owing, fund('10000000'), closeAt({ FUT: '35000' }))
      .when(withdraw('ALPHA-H', '1', 'clearing-fund'))
      .thenRefused('business-still-open', 'SEC-27'));
});
