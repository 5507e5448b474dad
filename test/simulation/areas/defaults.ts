import type { Result } from '@test/books';
import { allocate, cost, determine, fails, loses, m, recover, resolve, setOff } from '@test/defaults';
import { stress } from '@test/margin';
import { admit, amend, deposit, future, judgement, list, order, trade } from '@test/orders';
import { clearSwaps, fixing, historyOf, PLENTY, shortModel, zeroCurve } from '@test/swaps';
import { defineArea } from '../area';

const SURVIVORS = ['KITE', 'LARK', 'MERLIN'];
/** The first cross-margins KITE's futures. Its swaps stay open, so its loss is never final. */
const DOOMED = ['WAX0', 'WAX1', 'WAX2', 'WAX3'];
const SERVICES = ['index', 'energy', 'jgb-otc', 'swaps'];
const RESERVES = ['securities', 'commodity', 'jgb-otc', 'jgb-otc-second', 'swaps', 'swaps-second'];
const [RESERVE, FUND, MARGIN] = [20, 10, 5];

const TIERS: Record<string, string[]> = {
  index: ['exchangeDeposit', 'compensation', 'reserve', 'specialCharge'],
  energy: ['reserve', 'fund', 'specialCharge', 'gainsCharge'],
  'jgb-otc': ['reserve', 'secondReserve', 'fund', 'specialCharge'],
  swaps: ['reserve', 'secondReserve', 'fund', 'specialCharge', 'crossMarginCharge'],
};

const zigzag = (low: number, high: number) => Array.from({ length: 11 }, (_, day) => (day % 2 ? high : low));
const bondPrice = (date: string) =>
  order('record-prices', { date, prices: [{ instrument: 'BOND-FUT', price: '100' }] });
const user = { account: 'WAX0-C', futuresAccount: 'KITE-C' };

const crossMargining = [
  [zeroCurve, shortModel(), historyOf('RATE', zigzag(0, 0.1)), historyOf('BOND', zigzag(100, 99.9))],
  list(future, {
    instrument: 'BOND-FUT',
    underlying: 'BOND',
    kind: 'mini-jgb-future',
    multiplier: '250000',
    tick: '0.01',
  }),
  [
    bondPrice,
    trade('X1', 'BOND-FUT', 'KITE-C', 'LARK-H', 20, '100'),
    deposit('LARK-H', PLENTY),
    deposit('WAX0-C', m(MARGIN)),
  ],
  clearSwaps('X2', 'WAX0-C', 'LARK-H', { notional: '1000000000' }),
  order('register-cross-margin-user', user),
  order('request-cross-margin', { ...user, positions: [{ instrument: 'BOND-FUT', lots: 20 }] }),
  order('accept-cross-margin', { account: user.account }),
];

const sum = (amounts: (string | number)[]) =>
  amounts.reduce<number>((total, each) => total + Number(each), 0);
const amountsIn = (rows: any[], field = 'amount') => sum(rows.map((row) => row[field]));

/** A default as the model has it. Money is in yen. */
class Case {
  status = 'open';
  final = false;
  costs = 0;
  /** What the last determination left for others, and how much of that has been allocated and recovered. */
  loss = 0;
  allocated = 0;
  recovered = 0;
  /** Something has fallen due to or from it since its loss was final. */
  metByMore = false;
}

/** Several defaults in one period, each taken through its steps in any order, right or wrong. */
export default defineArea({
  days: 5,
  reaches: {
    commands: [
      ...['declare-default', 'set-off-default', 'record-default-cost', 'record-outside-cover'],
      ...['determine-loss', 'allocate-loss', 'record-recovery', 'resolve-default'],
    ],
    rejections: ['not-in-default', 'loss-already-final', 'loss-not-determined', 'loss-not-allocated'],
    outcomes: SERVICES.flatMap((service) => TIERS[service].map((tier) => `${service} ${tier}`)),
  },
  join(world) {
    const { draws } = world;
    const cases = new Map<string, Case>();
    const anyone = () => world.mostly(world.anyOf(cases.keys()), draws.oneOf(DOOMED));
    const about = (act: (firm: string) => any) => () => {
      const firm = anyone();
      return firm && act(firm);
    };
    // Losses that are reopened are for `overlapping-defaults.spec.ts`.
    const unlessMetByMore = (act: (firm: string) => any) =>
      about((firm) => (cases.get(firm)?.metByMore ? undefined : act(firm)));
    const noteKnockOn = ({ events }: Result) => {
      for (const { type, data, postings = [] } of events) {
        const paid = type === 'PaymentInstructed' ? cases.get(data.participant) : undefined;
        if (paid?.final) paid.metByMore = true;
        // A share of a fund that is taken from a defaulter's deposit, or put back there, changes what it has.
        for (const [book, owner, , amount] of postings) {
          const found = book === 'collateral:clearing-fund' ? cases.get(owner.replace('-H', '')) : undefined;
          if (found) found.costs -= Number(amount);
        }
      }
    };
    const unlessOpen = ({ participant }: any) => [
      !cases.has(participant) && 'not-in-default',
      cases.get(participant)?.final && 'loss-already-final',
    ];
    const unlessAllocated = (found?: Case) => [
      !found && 'not-in-default',
      found && (!found.final || found.status === 'determined') && 'loss-not-allocated',
    ];
    const estimate = (firm: string) => ({
      provisional: true,
      expected: SERVICES.map((service) => ({
        account: `${firm}-H`,
        service,
        loss: m(draws.between(30, 250)),
      })),
      ...(firm === 'WAX0' && { crossMarginLosses: { [user.account]: m(15) } }),
    });
    const mayBeFinal = (firm: string) =>
      firm !== 'WAX0' && world.today > '2025-04-03' && draws.between(1, 2) === 1;

    return {
      setUp: [
        [...SURVIVORS, ...DOOMED].map((firm) =>
          admit(firm, { qualifications: [...SERVICES, 'jgb-futures'] }),
        ),
        RESERVES.map((name) => amend(`${name}-reserve`, m(RESERVE), world.today)),
        ['commodity', 'jgb-otc', 'swaps'].map((name) =>
          amend(`${name}-fund`, { minimum: m(FUND), groupsCovered: 1, meanMonths: 0 }, world.today),
        ),
        order('register-stress-scenario', { ...stress('STILL', '0').body, fundsOnly: true }),
        SURVIVORS.map((firm) => deposit(`${firm}-H`, m(25), 'clearing-fund')),
        DOOMED.map((firm) => deposit(`${firm}-H`, m(MARGIN))),
        list(future, { instrument: 'OIL', underlying: 'CRUDE', kind: 'energy-cash-future' }),
        crossMargining,
      ],
      moves: [
        [2, () => (world.today > '2025-04-01' ? fails(draws.oneOf(DOOMED)) : undefined)],
        [1, unlessMetByMore(setOff)],
        [3, about((firm) => cost(draws.oneOf(SERVICES), draws.between(1, 90), firm))],
        [
          2,
          about((participant) =>
            order('record-outside-cover', {
              participant,
              service: 'index',
              tier: draws.oneOf(['exchangeDeposit', 'compensation']),
              amount: m(draws.between(1, 5)),
              ...judgement,
            }),
          ),
        ],
        [3, unlessMetByMore((firm) => determine(firm, mayBeFinal(firm) ? {} : estimate(firm)))],
        [4, about(allocate)],
        [2, about((firm) => recover(draws.between(1, 60), {}, firm))],
        [1, about(resolve)],
      ],
      foresee: {
        'declare-default': ({ participant }) => [cases.has(participant) && 'participant-in-default'],
        'set-off-default': unlessOpen,
        'record-default-cost': unlessOpen,
        'record-outside-cover': unlessOpen,
        'determine-loss': unlessOpen,
        'allocate-loss': ({ participant }) => [
          !cases.has(participant) && 'not-in-default',
          cases.get(participant)?.status !== 'determined' && 'loss-not-determined',
        ],
        'record-recovery': ({ participant, amount }) => {
          const found = cases.get(participant);
          return [
            ...unlessAllocated(found),
            found && Number(amount) > found.loss - found.recovered && 'more-than-is-owed',
          ];
        },
        'resolve-default': ({ participant }) => [
          ...unlessAllocated(cases.get(participant)),
          cases.get(participant)?.status === 'resolved' && 'default-already-resolved',
        ],
      },
      accepted: {
        'declare-default': ({ participant }) => cases.set(participant, new Case()),
        'record-default-cost': ({ participant, amount }) => (cases.get(participant)!.costs += Number(amount)),
        'determine-loss'({ participant, provisional, expected = [] }, { events }) {
          const found = cases.get(participant)!;
          // A firm that was charged before it failed owes that too, or is owed a refund.
          found.costs -= sum(
            events.filter(({ type }) => type === 'AmountsSetOff').map(({ data }) => amountsIn(data.amounts)),
          );
          const loss = Math.max(found.costs + amountsIn(expected, 'loss') - Number(m(MARGIN)), 0);
          Object.assign(found, { status: 'determined', final: !provisional, loss });
        },
        'set-off-default'({ participant }, { events }) {
          cases.get(participant)!.costs -= sum(
            events.filter(({ type }) => type === 'AmountsSetOff').map(({ data }) => amountsIn(data.amounts)),
          );
        },
        'allocate-loss'({ participant }, { events }) {
          noteKnockOn({ events });
          const found = cases.get(participant)!;
          Object.assign(found, { status: 'allocated', allocated: found.loss });
          for (const { data } of events.filter(({ type }) => type === 'LossCharged')) {
            for (const { service, tier } of data.charges) world.outcomes.add(`${service} ${tier}`);
          }
        },
        'record-recovery'({ participant, amount }, result) {
          cases.get(participant)!.recovered += Number(amount);
          noteKnockOn(result);
        },
        'resolve-default': ({ participant }) => (cases.get(participant)!.status = 'resolved'),
      },
      beforeClose() {
        const millions = draws.between(1, 9);
        world.cash.add('KITE', m(-millions));
        world.cash.add('MERLIN', m(millions));
        return [loses('KITE-H', 'MERLIN-H', millions, 'OIL'), bondPrice, fixing('0'), zeroCurve];
      },
      async check(books) {
        const charges = await books.list('default-charges');
        for (const { participant, uncovered = {} } of await books.list('defaults')) {
          const { allocated, recovered } = cases.get(participant)!;
          const its = charges.filter(({ defaulter }) => defaulter === participant);
          expect([participant, amountsIn(its) + sum(Object.values(uncovered))]).toEqual([
            participant,
            allocated,
          ]);
          expect(amountsIn(its, 'repaid')).toBeLessThanOrEqual(recovered);
        }
        for (const firm of SURVIVORS) {
          const its = charges.filter(({ participant }) => participant === firm);
          for (const service of SERVICES.slice(1)) {
            for (const tier of ['fund', 'specialCharge']) {
              const taken = amountsIn(its.filter((row) => row.service === service && row.tier === tier));
              expect(taken).toBeLessThanOrEqual(Number(m(FUND)));
            }
          }
          const instructed = await books.list('settlement-instructions', {
            kind: 'default',
            participant: firm,
          });
          const paid = sum(
            instructed.map(({ direction, amount }) => (direction === 'pay' ? amount : -amount)),
          );
          const left = amountsIn(
            await books.list('collateral', { account: `${firm}-H`, purpose: 'clearing-fund' }),
            'value',
          );
          expect(paid + Number(m(25)) - left).toBe(amountsIn(its) - amountsIn(its, 'repaid'));
        }
      },
    };
  },
});
