import { admitToAll, corn, decide, jgb, jgbCall, oil } from '@test/listed';
import { list, order, trade } from '@test/orders';
import Big from 'big.js';
import { defineArea } from '../area';
import { madeWhole } from '../model/cash';
import { pointsInTheMoney, type Terms } from '../model/positions';

const FIRMS = ['ELDER', 'FERN', 'GORSE'];
const ACCOUNTS = FIRMS.flatMap((firm) => [`${firm}-H`, `${firm}-C`]);

const CALL = { ...jgbCall, lastTradingDay: '2025-04-07' };
const CORN = { ...corn, lastTradingDay: '2025-04-04' };
const SERIES: Terms[] = [jgb, CALL, oil, CORN];

/** Early exercise into futures, prices worked out from trades, delivery, and transfers of all of them. */
export default defineArea({
  reaches: {
    commands: ['request-transfer', 'accept-transfer', 'approve-transfer'],
    rejections: ['transfer-exceeds-position', 'consent-missing', 'no-previous-price', 'deadline-passed'],
  },
  join(world) {
    const { draws, positions } = world;
    const previous = new Map<string, string>();
    const recorded = new Map<string, string>();
    const transfers = new Map<string, any>();
    const deliveries: Record<string, number> = {};
    let trades: any[] = [];

    const isLive = ({ lastTradingDay }: Terms) => lastTradingDay >= world.today;
    const termsOf = (instrument: string) => SERIES.find((terms) => terms.instrument === instrument);
    const holdersOf = (series: Terms) => positions.open.filter(({ terms }) => terms === series);
    const anyPrice = (terms: Terms) => {
      const middle = terms === jgb ? 13_820 : terms === oil ? 0 : 100;
      return new Big(middle + draws.between(-60, 60)).times(terms.tick).toFixed();
    };
    const anyTransfer = () => world.anyOf(transfers.keys());
    const cannotMove = ({ instrument, from, side, quantity }: any) => [
      positions.free(from, instrument, side) < quantity && 'transfer-exceeds-position',
      instrument !== CALL.instrument && !previous.has(instrument) && 'no-previous-price',
      instrument === CORN.instrument &&
        world.today === CORN.lastTradingDay &&
        world.time > '14:00:00' &&
        'too-late-to-transfer',
    ];

    function commodityPrice(terms: Terms) {
      const own = trades.filter(({ instrument, strategy }) => instrument === terms.instrument && !strategy);
      const timed = own.map((each) => ({ ...each, time: each.executedAt.slice(11, 16) }));
      const from = world.today === CORN.lastTradingDay ? '09:00' : '13:00';
      const averaged = terms === CORN ? timed.filter(({ time }) => from <= time && time <= '15:00') : [];
      const volume = averaged.reduce((sum, { quantity }) => sum + quantity, 0);
      const turnover = averaged.reduce((sum, { quantity, price }) => sum + quantity * Number(price), 0);
      if (volume > 0) return String(Math.round(turnover / volume / 10) * 10);
      return (
        timed.sort((a, b) => a.time.localeCompare(b.time)).at(-1)?.price ?? previous.get(terms.instrument)
      );
    }

    function exerciseCalls(price: string) {
      const holders = holdersOf(CALL);
      const automatic = world.today === CALL.lastTradingDay && pointsInTheMoney(CALL, price).gt(0);
      const exercised = holders.map(({ long, exercised: declared }) => (automatic ? long : declared));
      const total = exercised.reduce((sum, each) => sum + each, 0);
      const written = holders.reduce((sum, { short }) => sum + short, 0);
      const assigned = madeWhole(
        new Map(holders.map(({ account, short }) => [account, new Big(total * short).div(written)])),
      );
      holders.forEach((holding, index) => {
        const [bought, sold] = [exercised[index]!, assigned.get(holding.account)!.toNumber()];
        positions.take(holding.account, jgb.instrument, 'buy', bought, CALL.strike);
        positions.take(holding.account, jgb.instrument, 'sell', sold, CALL.strike);
        Object.assign(holding, { long: holding.long - bought, short: holding.short - sold, exercised: 0 });
      });
    }

    for (const terms of SERIES) positions.series.set(terms.instrument, terms);
    return {
      setUp: [FIRMS.map(admitToAll), SERIES.map((series) => list(series))],
      moves: [
        [
          10,
          () => {
            const terms = draws.oneOf(SERIES.filter(isLive));
            const [buyer, seller] = [draws.oneOf(ACCOUNTS), draws.oneOf(ACCOUNTS)];
            const hour = draws.between(10, 15); // The JGB night session opens at 15:30.
            return trade(
              world.newId('L'),
              terms.instrument,
              buyer,
              seller,
              draws.between(1, 9),
              anyPrice(terms),
              {
                executedAt: `${world.today}T${hour}:${draws.between(10, hour === 15 ? 29 : 59)}:00+09:00`,
                strategy: previous.has(terms.instrument) && world.mostly(false, true),
              },
            );
          },
        ],
        [
          2,
          () => {
            const account = world.anyOf(holdersOf(CALL))?.account;
            return account
              ? order('exercise-option', {
                  account,
                  instrument: CALL.instrument,
                  quantity: draws.between(1, 3),
                })
              : undefined;
          },
        ],
        [
          5,
          () => {
            const holding = world.anyOf(SERIES.flatMap(holdersOf));
            if (!holding) return undefined;
            const { account: from, terms } = holding;
            const to = draws.oneOf(ACCOUNTS.filter((account) => account !== from));
            const lots = { side: draws.oneOf(['buy', 'sell']), quantity: draws.between(1, 4) };
            return order(
              'request-transfer',
              { from, to, instrument: terms.instrument, ...lots },
              world.ownerOf(from),
            );
          },
        ],
        [3, () => (transfers.size > 0 ? order('accept-transfer', { transfer: anyTransfer() }) : undefined)],
        [3, () => (transfers.size > 0 ? decide('approve-transfer', { transfer: anyTransfer() }) : undefined)],
      ],
      foresee: {
        'novate-trade': ({ instrument }) => termsOf(instrument) && [],
        'exercise-option': ({ account, instrument, quantity }) =>
          termsOf(instrument) && [
            world.time > '16:15:00' && 'exercise-cut-off-passed',
            quantity > positions.free(account, instrument, 'buy') && 'declaration-exceeds-position',
          ],
        'request-transfer': (body) => [
          ...cannotMove(body),
          [oil.instrument, CORN.instrument].includes(body.instrument) &&
            world.time > '14:00:00' &&
            'deadline-passed',
        ],
        'accept-transfer': ({ transfer }) => [transfers.get(transfer).accepted && 'already-accepted'],
        'approve-transfer': ({ transfer }) => [
          !transfers.get(transfer).accepted && 'consent-missing',
          ...cannotMove(transfers.get(transfer)),
        ],
      },
      accepted: {
        'novate-trade': (body) => {
          if (!termsOf(body.instrument)) return;
          trades.push(body);
          positions.take(body.buyer, body.instrument, 'buy', body.quantity, body.price);
          positions.take(body.seller, body.instrument, 'sell', body.quantity, body.price);
        },
        'exercise-option': ({ account, instrument, quantity }) => {
          if (termsOf(instrument)) positions.of(account, instrument).exercised += quantity;
        },
        'request-transfer': (body, { events }) =>
          transfers.set(events[0]!.data.transfer, {
            ...body,
            accepted: world.ownerOf(body.from) === world.ownerOf(body.to),
          }),
        'accept-transfer': ({ transfer }) => (transfers.get(transfer).accepted = true),
        'approve-transfer': ({ transfer }) => {
          const { from, to, instrument, side, quantity } = transfers.get(transfer);
          const price = instrument === CALL.instrument ? '0' : previous.get(instrument)!;
          positions.take(from, instrument, side, -quantity, price);
          positions.take(to, instrument, side, quantity, price);
          transfers.delete(transfer);
        },
      },
      beforeClose() {
        const quoted = [jgb, CALL].filter(isLive);
        for (const terms of quoted) recorded.set(terms.instrument, anyPrice(terms));
        const prices = quoted.map(({ instrument }) => ({ instrument, price: recorded.get(instrument) }));
        return order('record-prices', { date: world.today, prices });
      },
      close() {
        exerciseCalls(recorded.get(jgb.instrument)!);
        for (const terms of SERIES.filter(isLive)) {
          const price = recorded.get(terms.instrument) ?? commodityPrice(terms);
          if (price === undefined) continue;
          positions.mark(terms.instrument, price);
          previous.set(terms.instrument, price);
          if (terms.lastTradingDay !== world.today) continue;
          for (const holding of holdersOf(terms)) {
            const net = holding.long - holding.short;
            if (terms === CORN && net !== 0) deliveries[holding.account] = net * 50 * Number(price);
            Object.assign(holding, { long: 0, short: 0, lots: [] });
          }
        }
        trades = [];
        transfers.clear();
      },
      async check(books) {
        const invoiced: Record<string, number> = {};
        for (const { account, side, amount } of await books.list('futures-deliveries')) {
          invoiced[account] = (invoiced[account] ?? 0) + Number(amount) * (side === 'buy' ? 1 : -1);
        }
        expect(invoiced).toEqual(deliveries);
      },
    };
  },
});
