import { admit, clockTo, finalPrice, future, list, order, prices, put, trade } from '@test/orders';
import { defineArea } from '../area';
import { pointsInTheMoney, type Terms } from '../model/positions';
import { dayAfter } from '../model/world';

const NEAR = '2025-04-03';

/** The micro future's multiplier leaves fractions of a yen at a final price given to the sen. */
const SERIES = [
  future,
  put,
  { ...future, instrument: 'MICRO', multiplier: '10', tick: '5', lastTradingDay: NEAR },
  { ...put, instrument: 'NEAR-PUT', strike: '35500', lastTradingDay: NEAR },
  { ...put, instrument: 'NEAR-CALL', right: 'call', strike: '35500', lastTradingDay: NEAR },
];

/** Index futures and options from trade to expiry, and their payments. It is part of every run. */
export default defineArea({
  reaches: {
    commands: ['novate-trade', 'close-out', 'exercise-option', 'waive-exercise', 'confirm-settlement'],
    rejections: [
      ...['duplicate-trade', 'unknown-instrument', 'unknown-account', 'trading-has-ended', 'price-off-tick'],
      ...['close-out-exceeds-position', 'not-the-exercise-day', 'declaration-exceeds-position'],
      ...['option-not-in-the-money', 'no-open-instruction', 'clock-cannot-go-back'],
      ...['forbidden', 'malformed-request'],
    ],
  },
  join(world) {
    const { draws, positions } = world;
    const tradeIds = new Set<string>();
    const confirmed = new Set<string>();
    const marks = new Map<string, string>();
    let final: string | undefined;

    const isOurs = (instrument: string) => SERIES.some((series) => series.instrument === instrument);
    const expires = ({ lastTradingDay }: Terms) => dayAfter(lastTradingDay) === world.today;
    const isGone = ({ lastTradingDay }: Terms) => dayAfter(lastTradingDay) < world.today;
    const anyPrice = ({ strike }: Terms) => (strike ? 500 : 35_000) + 10 * draws.between(-40, 40);
    const anyFinalPrice = () => finalPrice(`${draws.between(34_500, 36_500)}.${draws.between(10, 99)}`);

    const aboutAPosition = (command: string, among: (terms: Terms) => boolean) => () => {
      const held = positions.open.filter(({ terms }) => isOurs(terms.instrument));
      const holding =
        world.anyOf(held.filter(({ terms }) => among(terms))) ?? world.mostly(undefined, held[0]);
      if (!holding) return undefined;
      const { account, terms } = holding;
      const by = world.mostly(world.ownerOf(account), draws.oneOf(world.participants));
      return order(command, { account, instrument: terms.instrument, quantity: draws.between(1, 6) }, by);
    };
    const isExpiringOption = (terms: Terms) => terms.strike !== undefined && expires(terms);
    const foreseeDeclaration = ({ account, instrument, quantity }: any, by?: string) => {
      const terms = positions.series.get(instrument)!;
      return [
        by && by !== world.ownerOf(account) && 'forbidden',
        !terms.strike && 'not-an-option',
        !expires(terms) && 'not-the-exercise-day',
        world.time > '16:15:00' && 'exercise-cut-off-passed',
        quantity > positions.free(account, instrument, 'buy') && 'declaration-exceeds-position',
      ];
    };
    /** Another area's series are that area's to foresee and to follow. */
    const ours =
      <Rest extends unknown[], T>(act: (body: any, ...rest: Rest) => T) =>
      (body: any, ...rest: Rest) =>
        isOurs(body.instrument) ? act(body, ...rest) : undefined;

    return {
      setUp: [world.participants.map((id) => admit(id)), SERIES.map((series) => list(series))],
      moves: [
        [
          12,
          () => {
            const series = draws.oneOf(SERIES);
            return trade(
              world.mostly(world.newId('T'), world.anyOf(tradeIds) ?? 'T0'),
              series.instrument,
              world.mostly(world.anyAccount(), 'NOBODY-H'),
              world.anyAccount(),
              world.mostly(draws.between(1, 9), 0),
              String(anyPrice(series) + world.mostly(0, 0.5)),
              { tradeDate: world.today },
            );
          },
        ],
        [3, aboutAPosition('close-out', () => true)],
        [4, aboutAPosition('exercise-option', isExpiringOption)],
        [3, aboutAPosition('waive-exercise', isExpiringOption)],
        [3, () => (SERIES.some(expires) ? anyFinalPrice()(world.today) : undefined)],
        [1, () => clockTo(`${draws.between(10, 16)}:30:00`)(world.today)],
        [
          2,
          async (books) => {
            const all = await books.list('settlement-instructions', { kind: 'derivatives' });
            const id = world.anyOf(
              all.filter(({ participant }) => world.participants.includes(participant)),
            )?.id;
            return id && order('confirm-settlement', { instruction: id });
          },
        ],
      ],
      foresee: {
        'novate-trade': ours(({ tradeId, instrument, buyer, seller, quantity, price }) => {
          const terms = positions.series.get(instrument)!;
          return [
            quantity < 1 && 'malformed-request',
            tradeIds.has(tradeId) && 'duplicate-trade',
            isGone(terms) && 'unknown-instrument',
            expires(terms) && 'trading-has-ended',
            Number(price) % Number(terms.tick) !== 0 && 'price-off-tick',
            [buyer, seller].includes('NOBODY-H') && 'unknown-account',
          ];
        }),
        'close-out': ours(({ account, instrument, quantity }, { by }) => [
          by && by !== world.ownerOf(account) && 'forbidden',
          ['buy', 'sell'].some((side) => quantity > positions.free(account, instrument, side)) &&
            'close-out-exceeds-position',
        ]),
        'waive-exercise': ours((body, { by }) => foreseeDeclaration(body, by)),
        'exercise-option': ours((body, { by }) => {
          const terms = positions.series.get(body.instrument)!;
          return [
            ...foreseeDeclaration(body, by),
            !final && 'final-price-missing',
            final && terms.strike && pointsInTheMoney(terms, final).lte(0) && 'option-not-in-the-money',
          ];
        }),
        'advance-clock': ({ to }) => [to < `${world.today}T${world.time}` && 'clock-cannot-go-back'],
        'confirm-settlement': ({ instruction }) =>
          confirmed.has(instruction) ? ['no-open-instruction'] : undefined,
      },
      accepted: {
        'list-instrument': ours((terms) => positions.series.set(terms.instrument, terms)),
        'novate-trade': ours(({ tradeId, instrument, buyer, seller, quantity, price }) => {
          tradeIds.add(tradeId);
          positions.take(buyer, instrument, 'buy', quantity, price);
          positions.take(seller, instrument, 'sell', quantity, price);
        }),
        'close-out': ours(({ account, instrument, quantity }) => {
          positions.of(account, instrument).long -= quantity;
          positions.of(account, instrument).short -= quantity;
        }),
        'exercise-option': ours(
          (body) => (positions.of(body.account, body.instrument).exercised += body.quantity),
        ),
        'waive-exercise': ours(
          (body) => (positions.of(body.account, body.instrument).waived += body.quantity),
        ),
        'record-final-price': ({ underlying, price }) => {
          if (underlying === future.underlying) final = price;
        },
        'record-prices': ({ prices: recorded = [] }) => {
          for (const { instrument, price } of recorded) marks.set(instrument, price);
        },
        'advance-clock': ({ to }) => (world.time = to.slice(11, 19)),
        // Securities may move in parts, so only a payment is done with once confirmed.
        'confirm-settlement': ({ instruction }) =>
          instruction.startsWith('SI-') && confirmed.add(instruction),
      },
      beforeClose() {
        const trading = SERIES.filter(({ lastTradingDay }) => lastTradingDay >= world.today);
        return [
          prices(Object.fromEntries(trading.map((terms) => [terms.instrument, String(anyPrice(terms))]))),
          SERIES.some(expires) && !final ? anyFinalPrice() : [],
        ];
      },
      close() {
        for (const terms of SERIES.filter((each) => !isGone(each))) {
          if (expires(terms)) positions.expire(terms.instrument, final!);
          else positions.mark(terms.instrument, marks.get(terms.instrument)!);
        }
        tradeIds.clear();
        final = undefined;
      },
    };
  },
});
