import { given } from '@test/given';
import { stress } from '@test/margin';
import {
  admit,
  amend,
  clockTo,
  closeAt,
  closeDay,
  deposit,
  judgement,
  market,
  order,
  trade,
} from '@test/orders';
import { fundRequirementOf } from './requirements';

// A lot is ¥35m and its margin ¥4.2m. A fall of 20% loses ¥7m, which is ¥2.8m more.
const LONGS = { ALPHA: 10, BRAVO: 20, CEDAR: 30 };
const firms = [market, admit('DELTA')];
const crash = stress('CRASH', '-20');
const traded = [
  firms,
  Object.entries(LONGS).map(([id, lots]) => trade(id, 'FUT', `${id}-H`, 'DELTA-H', lots, '35000')),
];
const closed = closeAt({ FUT: '35000' });

const fundIs = (expected: object, date = '2025-04-01') =>
  ['clearing-funds', { date }, [{ fund: 'listed', ...expected }]] as const;
const requirementsAre = (...amounts: string[]) =>
  ['fund-requirements', {}, amounts.map((requirement) => ({ requirement }))] as const;
const callsAre = (...calls: object[]) =>
  ['margin-calls', { participant: 'ALPHA', purpose: 'clearing-fund' }, calls] as const;

describe('the cover figure', () => {
  it('is the two largest losses beyond margin, in the one scenario where that is most', () =>
    // In the rally DELTA alone is short, by 60 × ¥1.05m.
    given(traded, crash, stress('RALLY', '15'))
      .when(closed)
      .thenList(
        ...fundIs({
          cover: '140000000',
          scenario: 'CRASH',
          groups: [
            { group: 'CEDAR', uncovered: '84000000' },
            { group: 'BRAVO', uncovered: '56000000' },
          ],
        }),
      ));

  it('counts affiliates as one', () =>
    given(
      traded,
      crash,
      ['ALPHA', 'BRAVO'].map((participant) => order('record-profile', { participant, group: 'AB' })),
    )
      .when(closed)
      .thenList(...fundIs({ cover: '168000000' })));

  it("lets the house's gain meet a customer's loss, and never the other way round", async () => {
    await given(firms, crash, trade('T1', 'FUT', 'ALPHA-H', 'ALPHA-C', 10, '35000'))
      .when(closed)
      .thenList(...fundIs({ cover: '28000000' }));
    await given(firms, crash, trade('T1', 'FUT', 'ALPHA-C', 'ALPHA-H', 10, '35000'))
      .when(closed)
      .thenList(...fundIs({ cover: '0', groups: [] }));
  });

  it.each([
    ['-12', '0'],
    ['-12.0001', '1750'],
  ])('is, for a fall of %s%% against margin of 12%%, ¥%s', (percent, cover) =>
    given(traded, stress('CRASH', percent))
      .when(closed)
      .thenList(...fundIs({ cover })),
  );

  it("takes an option writer's whole cost of closing out", () =>
    // With no volatility the put is worth 6,000 after a fall of 20%; margin covers the 3,200 of a fall of 12%, and 50.
    given(firms, crash, trade('T1', 'PUT', 'ALPHA-H', 'BRAVO-H', 1, '50'))
      .when(closeAt({ PUT: { price: '50', volatility: '0' } }))
      .thenList(...fundIs({ cover: '2800000', groups: [{ group: 'BRAVO' }] })));

  it('leaves out a defaulter, whose requirement stays as it was', () =>
    given(traded, crash, closed, order('declare-default', { participant: 'CEDAR', ...judgement }))
      .when(closed)
      .thenList(...fundIs({ cover: '84000000' }, '2025-04-02'))
      .thenList('fund-requirements', { participant: 'CEDAR' }, [{ requirement: '35000000' }]));
});

describe("a fund's size", () => {
  it.each([
    ['-12', { cover: '0', meanCover: '70000000', size: '70000000' }],
    ['-28', { cover: '280000000', meanCover: '210000000', size: '280000000' }],
  ])("is the larger of today's figure and the mean, when the fall becomes %s%%", (percent, expected) =>
    given(traded, crash, closed)
      .when(stress('CRASH', percent), closed)
      .thenList(...fundIs(expected, '2025-04-02')),
  );

  it.each([
    ['2025-09-30', '46666667'],
    ['2025-10-01', '0'],
  ])('remembers 1 April for six months: on %s it is ¥%s', (date, size) =>
    given(
      traded,
      crash,
      closed,
      Object.entries(LONGS).map(([id, quantity]) => [
        trade(id, 'FUT', 'DELTA-H', `${id}-H`, quantity, '35000'),
        [id, 'DELTA'].map((each) =>
          order('close-out', { account: `${each}-H`, instrument: 'FUT', quantity }),
        ),
      ]),
      closed,
    )
      .when(clockTo('08:00:00')(date), closeDay)
      .thenList(...fundIs({ size }, date)),
  );
});

describe("a participant's requirement", () => {
  it('is its share by margin, which only it can see', () =>
    given(traded, crash)
      .when(closed)
      .thenList(...requirementsAre('11666667', '23333333', '35000000', '70000000'))
      .thenList('fund-requirements', { by: 'BRAVO' }, [
        { participant: 'BRAVO', funds: { listed: '23333333' } },
      ])
      .thenList('events', { by: 'BRAVO', type: 'ClearingFundSized' }, []));

  it.each([
    ['11666666', '11666667'],
    ['11666668', '11666668'],
  ])('under a minimum of ¥%s is ¥%s', (minimum, requirement) =>
    given(traded, crash, amend('listed-fund', { minimum, groupsCovered: 2, meanMonths: 6 }, '2025-04-01'))
      .when(closed)
      .thenList('fund-requirements', { participant: 'ALPHA' }, [{ requirement }]),
  );

  it('is the minimum of each fund that it is qualified for', () =>
    given(admit('ALPHA', { qualifications: ['index', 'jgb-futures', 'energy', 'swaps'] }), crash)
      .when(closeDay)
      .thenList('fund-requirements', {}, [
        {
          requirement: '120000000',
          funds: { listed: '10000000', commodity: '10000000', swaps: '100000000' },
        },
      ]));

  it('is the minimum with no stress scenario, once there is margin', async () => {
    await given(firms)
      .when(closed)
      .thenList(...requirementsAre());
    await given(traded)
      .when(closed)
      .thenList(...requirementsAre('10000000', '10000000', '10000000', '10000000'));
  });

  it("takes its own add-on, and is not moved by anyone's margin add-on", () =>
    given(
      traded,
      crash,
      order('raise-margin', { participant: 'CEDAR', percent: '100', ...judgement }),
      order('raise-margin', { participant: 'DELTA', purpose: 'clearing-fund', percent: '10', ...judgement }),
    )
      .when(closed)
      .thenList(...requirementsAre('11666667', '23333333', '35000000', '77000000')));

  it('can be had as it stood on an earlier day', () =>
    given(traded, crash, closed, closed, stress('CRASH', '-28'), closed).thenCheck(
      ({ sequencer: { state } }) => {
        const on = (date?: string) => fundRequirementOf(state, 'DELTA', 'listed', date);
        expect([on('2025-03-31'), on('2025-04-02'), on()]).toEqual(['0', '70000000', '140000000']);
      },
    ));
});

describe('a fund call (SEC-16)', () => {
  const short = [traded, deposit('ALPHA-H', '9999999', 'clearing-fund'), closed];

  it('asks for the shortfall by 14:00 on the next business day, apart from settlement', () =>
    given(short)
      .when(clockTo('14:00:00'))
      .thenList(
        ...callsAre({
          account: 'ALPHA-H',
          amount: '1',
          deadline: '2025-04-02T14:00:00+09:00',
          status: 'open',
        }),
      )
      .thenList('settlement-instructions', {}, []));

  it('is not made of one that has just enough', () =>
    given(traded, deposit('ALPHA-H', '10000000', 'clearing-fund'))
      .when(closed)
      .thenList(...callsAre()));

  it('falls overdue, and stays so while the requirement is the same', () =>
    given(short, clockTo('14:00:01'))
      .when(closed)
      .thenList(...callsAre({ status: 'overdue' })));

  it('is met by a deposit to the fund, and not by margin', async () => {
    await given(short)
      .when(deposit('ALPHA-H', '1'))
      .thenList(...callsAre({ status: 'open' }));
    await given(short)
      .when(deposit('ALPHA-H', '1', 'clearing-fund'))
      .thenList(...callsAre({ status: 'met' }));
  });
});
