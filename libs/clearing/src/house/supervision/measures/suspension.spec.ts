import { given } from '@test/given';
import { agencyMarket, closeDays, report, rule, skipTo, suspend } from '@test/membership';
import { admit, clockTo, closeDay, future, list, market, order, trade } from '@test/orders';

const buy = (account: string, id = 'T1') => trade(id, 'FUT', account, 'CEDAR-H', 1, '35000');

/** A measure's id comes from its position, so commands that name one are sent once it is known. */
const sendFor = async (books, command: string, body: object = {}) => {
  const [{ id: measure, participant }] = await books.list('measures');
  const fields = { participant, measure, ...body };
  const isRuling = ['lift-measure', 'revoke-qualification'].includes(command);
  return (await books.send(isRuling ? rule(command, participant, fields) : order(command, fields))).rejection;
};

describe('a suspension (SEC-29)', () => {
  it('stops trades on either side, and tells the participant and the markets', () =>
    given(market, suspend('ALPHA'))
      .when(trade('T1', 'FUT', 'CEDAR-H', 'ALPHA-C', 1, '35000'))
      .thenRefused('novation-suspended', 'SEC-29')
      .thenList('notices', {}, [{ to: 'ALPHA', kind: 'measure-imposed' }])
      .thenList('market-notices', {}, [{ rule: 'SEC-34(1)', figures: { participant: 'ALPHA' } }])
      .thenList('measures', { by: 'BRAVO' }, []));

  it('stops a take-up that was offered before it (SEC-25)', () =>
    given(
      market,
      buy('BRAVO-H'),
      order('give-up', { tradeId: 'T1', side: 'buy', to: 'ALPHA-H' }),
      suspend('ALPHA'),
    )
      .when(order('take-up', { tradeId: 'T1', side: 'buy' }))
      .thenRefused('novation-suspended'));

  it('may be for one account', () =>
    given(market, suspend('ALPHA', { account: 'ALPHA-C' }), buy('ALPHA-H'))
      .when(buy('ALPHA-C', 'T2'))
      .thenRefused('novation-suspended'));

  it('may be for one qualification', () =>
    given(admit('ALPHA', { qualifications: ['index', 'cash'] }), admit('CEDAR'), list(future))
      .when(suspend('ALPHA', { qualifications: ['cash'] }), buy('ALPHA-H'))
      .thenAccepted());

  it('for a fixed period includes its last day, and no more', async () => {
    const suspended = [market, suspend('ALPHA', { until: '2025-04-02' })];
    await given(suspended, closeDay).when(buy('ALPHA-H')).thenRefused('novation-suspended');
    await given(suspended, closeDays(2))
      .when(buy('ALPHA-H'))
      .thenList('measures', {}, [{ status: 'expired', endedOn: '2025-04-03' }]);
  });

  it('for finances needs a report under the levels', async () => {
    const forFinances = suspend('ALPHA', { ground: 'finances' });
    await given(market, report('ALPHA', { capitalRatio: '120' }))
      .when(forFinances)
      .thenRefused('ground-not-shown');
    await given(market, report('ALPHA', { capitalRatio: '119' }))
      .when(forFinances)
      .thenAccepted();
  });

  it("for an agent's finances stops its agency business only, and its firms are told (SEC-29(4), 34(3))", () =>
    given(
      agencyMarket,
      report('ALPHA', { capitalRatio: '199' }),
      suspend('ALPHA', { ground: 'agency-finances' }),
    )
      .when(buy('ALPHA-C'), buy('MINNOW-H', 'T2'))
      .thenRefused('novation-suspended')
      .thenList('notices', { by: 'MINNOW' }, [{ kind: 'novation-suspended', rule: 'SEC-34(3)' }]));

  it('for ceasing business needs the filing, and no application to leave (SEC-29(5))', async () => {
    const filing = order('file-report', {
      participant: 'ALPHA',
      matter: 'dissolution',
      date: '2025-06-30',
      details: 'Resolved',
    });
    const suspension = suspend('ALPHA', { ground: 'ceasing-business' });
    await given(market).when(suspension).thenRefused('ground-not-shown', 'SEC-29(5)');
    await given(market, filing).when(suspension).thenAccepted();
    await given(market, filing, order('apply-to-leave', { participant: 'ALPHA' }))
      .when(suspension)
      .thenRefused('ground-not-shown');
  });

  it('is lifted on request once its cause has gone, and can be announced afterwards (SEC-31, 34(5))', () =>
    given(market, report('ALPHA', { capitalRatio: '119' }))
      .when(suspend('ALPHA', { ground: 'finances' }))
      .thenCheck(async (books) => {
        const request = () => sendFor(books, 'request-lifting', { explanation: 'New capital' });
        expect(await request()).toMatchObject({ code: 'cause-not-removed' });
        await books.run(report('ALPHA'));
        expect(await request()).toBeUndefined();
        expect(await sendFor(books, 'lift-measure')).toBeUndefined();
        await books.run(buy('ALPHA-H'));
        expect(await sendFor(books, 'announce-measure')).toBeUndefined();
        expect(await sendFor(books, 'announce-measure')).toMatchObject({ code: 'unknown-measure' });
      })
      .thenList('measures', {}, [{ status: 'lifted', liftingRequest: 'New capital', announcement: 'made' }])
      .thenList('notices', { by: 'BRAVO' }, [
        { kind: 'measure-announced', figures: { participant: 'ALPHA' } },
      ]));
});

describe('revocation', () => {
  const afterAYear = async (books) => {
    const revoke = () => sendFor(books, 'revoke-qualification', { ground: 'unlifted-suspension' });
    await books.run(skipTo('2026-04-01'));
    expect(await revoke()).toMatchObject({
      code: 'time-to-lift-not-over',
      figures: { lastDay: '2026-04-01' },
    });
    await books.run(skipTo('2026-04-02'));
    expect(await revoke()).toBeUndefined();
  };

  it('may follow a suspension that has stood for over a year (SEC-31(3))', () =>
    given(agencyMarket)
      .when(suspend('CEDAR'))
      .thenCheck(afterAYear)
      .thenList('participants', { participant: 'CEDAR' }, [{ status: 'left', qualifications: [] }])
      .thenList('measures', {}, [{ status: 'superseded' }]));

  it('is only of the agency scope if only agency business was suspended (SEC-31(4))', () =>
    given(agencyMarket)
      .when(suspend('ALPHA', { agencyOnly: true }))
      .thenCheck(afterAYear)
      .thenList('participants', { participant: 'ALPHA' }, [{ status: 'active', scopes: { index: 'own' } }])
      .thenList('agency-contracts', {}, [{ status: 'ended' }]));

  it('of cash takes securities options with it', () =>
    given(admit('ALPHA', { qualifications: ['cash', 'securities-options', 'index'] }))
      .when(rule('revoke-qualification', 'ALPHA', { ground: 'breach', qualifications: ['cash'] }))
      .thenList('participants', {}, [{ qualifications: ['index'] }]));

  it('on dissolution stops new business, and the others are told (SEC-33, 34(7))', () =>
    given(market, rule('revoke-qualification', 'ALPHA', { ground: 'ceased-or-dissolved' }))
      .when(buy('ALPHA-H'))
      .thenRefused('not-qualified')
      .thenList('notices', { kind: 'qualification-revoked' }, [
        { to: 'ALPHA' },
        { to: 'BRAVO' },
        { to: 'CEDAR' },
      ]));
});

describe('the emergency stop (COM-11)', () => {
  const stop = rule('emergency-stop', 'ALPHA', { qualifications: ['index'] });
  const onFriday = [market, skipTo('2025-04-04'), stop];

  it.each([
    ['2025-04-04', '12:59:59'],
    ['2025-04-07', '09:00:00'],
  ])('ordered on a Friday morning lets a trade through on %s at %s', (date, time) =>
    given(onFriday, skipTo(date, time)).when(buy('ALPHA-H')).thenAccepted(),
  );

  it.each([
    ['2025-04-04', '13:00:00'],
    ['2025-04-07', '08:59:59'],
  ])('and stops one on %s at %s', (date, time) =>
    given(onFriday, skipTo(date, time)).when(buy('ALPHA-H')).thenRefused('emergency-stop', 'COM-11'),
  );

  it('begins at once when ordered within its hours', () =>
    given(market, clockTo('15:00:00'), stop).when(buy('ALPHA-H')).thenRefused('emergency-stop'));

  it('cannot be for hours that are over', () =>
    given(market, clockTo('09:00:00'))
      .when(rule('emergency-stop', 'ALPHA', { qualifications: ['index'], date: '2025-03-31' }))
      .thenRefused('date-too-early'));

  it('is for commodities unless others are named', () =>
    given(admit('ALPHA', { qualifications: ['index', 'energy'] }), admit('CEDAR'), list(future))
      .when(clockTo('14:00:00'), rule('emergency-stop', 'ALPHA'), buy('ALPHA-H'))
      .thenList('measures', {}, [{ status: 'in-force', terms: { qualifications: ['energy'] } }]));
});
