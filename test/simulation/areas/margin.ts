import { intradayPrices, intradayRun } from '@test/margin';
import { admit, deposit, future, list, order, trade } from '@test/orders';
import { defineArea } from '../area';

const FIRMS = ['MAPLE', 'OLIVE', 'ROWAN'];
const ACCOUNTS = FIRMS.flatMap((id) => [`${id}-H`, `${id}-C`]);

/** Its prices never move as far as the 12% by which it is scanned, which the model can do in whole numbers. */
const SERIES = { ...future, instrument: 'SCANNED', underlying: 'SCANNED' };
const YEN_A_POINT = 1000;
const MINIMUM_FUND = 10_000_000;

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Margin at the close and intraday, its calls, and the listed fund under changing stress scenarios. */
export default defineArea({
  reaches: {
    commands: [
      'register-stress-scenario',
      'retire-stress-scenario',
      'record-intraday-prices',
      'run-intraday-margin',
    ],
    rejections: ['unknown-stress-scenario', 'price-out-of-range'],
  },
  join(world) {
    const { draws, positions } = world;
    const percents = new Map<string, number>();
    const collateral = new Map(ACCOUNTS.map((account) => [account, 0]));
    const required = new Map(collateral);
    const covers: number[] = [];
    let settled = 35_000;
    let intraday: number | undefined;
    let closedDay = '';

    const anyPrice = () => 35_000 + 10 * draws.between(-150, 150);
    const lotsOf = (account: string) => positions.of(account, SERIES.instrument).lots;
    const netOf = (account: string) => sum(lotsOf(account).map(([net]) => net));
    const marginAt = (account: string, price: number) =>
      (Math.abs(netOf(account)) * price * YEN_A_POINT * 12) / 100;
    const lossAt = (account: string, price: number) =>
      Math.max(sum(lotsOf(account).map(([net, from]) => net * (Number(from) - price) * YEN_A_POINT)), 0);
    const coverAt = (percent: number) => {
      const excess = (account: string) =>
        (-netOf(account) * settled * YEN_A_POINT * percent) / 100 - marginAt(account, settled);
      const uncovered = FIRMS.map((id) => Math.max(excess(`${id}-H`) + Math.max(excess(`${id}-C`), 0), 0));
      return sum(uncovered) - Math.min(...uncovered);
    };
    const recordPrice = (price: number) => (date: string) =>
      order('record-prices', { date, prices: [{ instrument: SERIES.instrument, price: String(price) }] });
    const anyScenario = () => draws.oneOf(['S1', 'S2', 'S3', 'S4']);

    return {
      setUp: [FIRMS.map((id) => admit(id)), list(SERIES), intradayPrices({ SCANNED: '35000' })],
      moves: [
        [
          4,
          () =>
            trade(
              world.newId('M'),
              SERIES.instrument,
              draws.oneOf(ACCOUNTS),
              draws.oneOf(ACCOUNTS),
              draws.between(1, 20),
              String(anyPrice()),
            ),
        ],
        [2, () => deposit(draws.oneOf(ACCOUNTS), String(draws.between(1, 30) * 1_000_000))],
        [
          1,
          () =>
            order('register-stress-scenario', {
              scenario: anyScenario(),
              moves: [{ factor: SERIES.underlying, percent: String(draws.between(-40, 40)) }],
            }),
        ],
        [1, () => order('retire-stress-scenario', { scenario: anyScenario() })],
        [2, () => intradayPrices({ SCANNED: String(world.mostly(anyPrice(), 0)) })(world.today)],
        [2, () => intradayRun()(world.today)],
        [
          2,
          async (books) => {
            const [account, quantity] = [draws.oneOf(ACCOUNTS), draws.between(1, 9)];
            const trades = [{ instrument: SERIES.instrument, side: 'buy', quantity }];
            const after = Math.abs(netOf(account) + quantity) * (intraday ?? settled) * 120;
            expect(await books.ask('what-if', { account, trades })).toMatchObject({
              requirement: String(after),
              lastAssessed: String(required.get(account)),
            });
            return undefined;
          },
        ],
      ],
      foresee: {
        'retire-stress-scenario': ({ scenario }) => [!percents.has(scenario) && 'unknown-stress-scenario'],
        'record-intraday-prices': ({ prices }) => [prices[0].price === '0' && 'price-out-of-range'],
        // Before the first close the base's series have no price.
        'run-intraday-margin': () => (closedDay ? [] : undefined),
      },
      accepted: {
        'list-instrument': (terms) =>
          terms.instrument === SERIES.instrument && positions.series.set(terms.instrument, terms),
        'novate-trade'({ instrument, buyer, seller, quantity, price }) {
          if (instrument !== SERIES.instrument) return;
          positions.take(buyer, instrument, 'buy', quantity, price);
          positions.take(seller, instrument, 'sell', quantity, price);
        },
        'deposit-collateral': ({ account, amount }) =>
          collateral.set(account, collateral.get(account)! + Number(amount)),
        'register-stress-scenario': ({ scenario, moves }) => percents.set(scenario, Number(moves[0].percent)),
        'retire-stress-scenario': ({ scenario }) => percents.delete(scenario),
        'record-intraday-prices': ({ prices }) => (intraday = Number(prices[0].price)),
        'run-intraday-margin'() {
          const price = intraday ?? settled;
          for (const [account, standing] of required) {
            required.set(account, Math.max(standing, marginAt(account, price) + lossAt(account, price)));
          }
        },
      },
      beforeClose: () => recordPrice((settled = anyPrice())),
      close() {
        positions.mark(SERIES.instrument, String(settled));
        for (const account of ACCOUNTS) required.set(account, marginAt(account, settled));
        if (percents.size > 0) covers.push(Math.max(...[...percents.values()].map(coverAt)));
        intraday = undefined;
        closedDay = world.today;
      },
      async check(books) {
        for (const [account, requirement] of required) {
          const shortfall = requirement - collateral.get(account)!;
          expect(await books.list('margin-balances', { account })).toMatchObject([
            { excess: String(-shortfall) },
          ]);
          expect(
            await books.list('margin-calls', { account, purpose: 'margin', status: 'open' }),
          ).toMatchObject(shortfall > 0 ? [{ amount: String(shortfall) }] : []);
        }
        const explanations = await books.list('margin-explanations');
        for (const { requirement, shares } of explanations) {
          expect(sum(shares.map(({ share }: any) => Number(share)))).toBe(Number(requirement));
        }

        const size =
          percents.size === 0 ? 0 : Math.max(covers.at(-1)!, Math.ceil(sum(covers) / covers.length));
        expect(await books.list('clearing-funds', { date: closedDay })).toMatchObject(
          percents.size > 0
            ? [{ cover: String(covers.at(-1)), size: String(size) }]
            : (await books.list('clearing-funds', { date: closedDay })).map(() => ({
                basis: 'minimum',
                cover: '0',
              })),
        );
        const allMargin = sum(explanations.map(({ requirement }) => Number(requirement)));
        for (const participant of FIRMS) {
          const share =
            (size * (required.get(`${participant}-H`)! + required.get(`${participant}-C`)!)) / allMargin;
          const [{ requirement }] = await books.list('fund-requirements', { participant });
          expect(Math.abs(Number(requirement) - Math.max(share, MINIMUM_FUND))).toBeLessThan(1);
        }
      },
    };
  },
});
