import { clockTo, future, list, order, prices, put, trade } from '@test/orders';
import Big from 'big.js';
import { defineArea, type Move } from '../area';
import { dayAfter } from '../model/world';

/** The small multiplier makes off-book prices and averages leave fractions of a yen. */
const SERIES = [
  { ...future, instrument: 'M-FUT', multiplier: '10' },
  { ...put, instrument: 'M-PUT', multiplier: '100' },
];

interface Side {
  tradeId: string;
  tradeDate: string;
  side: string;
  instrument: string;
  price: string;
  /** Lots by account, without those that have been averaged. */
  held: Map<string, number>;
  offer?: { from: string; to: string; quantity: number };
}

type Take = [account: string, instrument: string, side: string, quantity: number, price: string];

/** Night and off-book trades, parts given up and moved, averages, and close-outs made and undone. */
export default defineArea({
  reaches: {
    commands: [
      'give-up',
      'take-up',
      'move-trade',
      'average-trades',
      'set-automatic-close-out',
      'reopen-close-out',
    ],
    rejections: ['quantity-exceeds-trade', 'move-not-allowed', 'reopening-exceeds-close-out'],
    outcomes: ['night trade', 'night trade passed on', 'average passed on', 'reopened for a give-up'],
  },

  join(world) {
    const { draws, positions } = world;
    const sides: Side[] = [];
    const automatic = new Set<string>();
    const closedOut = new Map<string, number>();
    const marks = new Map<string, string>();
    let tonight: Take[] = [];

    const isOurs = (instrument: string) => SERIES.some((series) => series.instrument === instrument);
    const anyPrice = (instrument: string) =>
      (instrument === 'M-PUT' ? 500 : 35_000) + 10 * draws.between(-20, 20);
    const sideOf = ({ tradeId, side }: any) =>
      sides.find((each) => each.tradeId === tradeId && each.side === side)!;
    const isInTime = ({ tradeDate }: Side) => dayAfter(tradeDate, 3) >= world.today;
    const holdings = () =>
      sides
        .filter((side) => isInTime(side) && !side.offer)
        .flatMap((side) =>
          [...side.held].filter(([, lots]) => lots > 0).map(([from, lots]) => ({ side, from, lots })),
        );
    const closed = (account: string, instrument: string) => closedOut.get(`${account} ${instrument}`) ?? 0;

    function closeOut(account: string, instrument: string, quantity: number) {
      positions.of(account, instrument).long -= quantity;
      positions.of(account, instrument).short -= quantity;
      closedOut.set(`${account} ${instrument}`, closed(account, instrument) + quantity);
    }

    function take({ tradeDate, instrument, side, price }: Side, account: string, quantity: number) {
      if (tradeDate > world.today) tonight.push([account, instrument, side, quantity, price]);
      else positions.take(account, instrument, side, quantity, price);
    }

    const missing = ({ tradeDate, instrument, side }: Side, from: string, quantity: number) =>
      tradeDate > world.today ? 0 : Math.max(quantity - positions.free(from, instrument, side), 0);

    const cannotPass = (side: Side, { from, quantity }: any) => [
      quantity > side.held.get(from)! && 'quantity-exceeds-trade',
      missing(side, from, quantity) > (automatic.has(from) ? closed(from, side.instrument) : 0) &&
        'position-no-longer-stands',
    ];

    function pass(side: Side, { from, to, quantity }: any) {
      if (missing(side, from, quantity) > 0) world.outcomes.add('reopened for a give-up');
      if (side.tradeDate > world.today) world.outcomes.add('night trade passed on');
      if (side.tradeId.startsWith('A')) world.outcomes.add('average passed on');
      closeOut(from, side.instrument, -missing(side, from, quantity));
      for (const [account, lots] of [
        [from, -quantity],
        [to, quantity],
      ]) {
        take(side, account, lots);
        side.held.set(account, (side.held.get(account) ?? 0) + lots);
      }
    }

    const passing = (command: string, receiver: (from: string) => string): Move => [
      4,
      () => {
        const { side, from, lots } = world.anyOf(holdings()) ?? {};
        if (!side || !from || !lots) return undefined;
        const quantity = world.mostly(draws.between(1, lots), lots + 1);
        return order(command, { tradeId: side.tradeId, side: side.side, from, to: receiver(from), quantity });
      },
    ];
    const sibling = (account: string) => account.replace(/.$/, (letter) => (letter === 'H' ? 'C' : 'H'));
    const fewAccounts = () => draws.oneOf(['ALPHA-H', 'ALPHA-C', 'BRAVO-H']);
    const aboutLots = (command: string) => () =>
      order(command, {
        account: fewAccounts(),
        instrument: draws.oneOf(SERIES).instrument,
        quantity: draws.between(1, 4),
      });

    return {
      setUp: SERIES.map((series) => list(series)),

      moves: [
        [
          8,
          () => {
            const { instrument } = draws.oneOf(SERIES);
            const offBook = draws.between(1, 4) === 1;
            const price = `${anyPrice(instrument)}${offBook ? `.${draws.between(1000, 9999)}` : ''}`;
            return trade(
              world.newId('M'),
              instrument,
              fewAccounts(),
              fewAccounts(),
              draws.between(1, 9),
              price,
              { offBook },
            );
          },
        ],
        [1, () => (draws.between(1, 2) === 1 ? clockTo('17:30:00')(world.today) : undefined)],
        passing('give-up', (from) => draws.oneOf([...world.accounts.keys()].filter((each) => each !== from))),
        passing('move-trade', (from) => world.mostly(sibling(from), from)),
        [
          4,
          () => {
            const offered = world.anyOf(sides.filter(({ offer }) => offer));
            return offered && order('take-up', { tradeId: offered.tradeId, side: offered.side });
          },
        ],
        [
          3,
          () => {
            const first = world.anyOf(holdings());
            const isAlike = ({ side, from }: NonNullable<typeof first>) =>
              from === first!.from &&
              (['side', 'instrument', 'tradeDate'] as const).every((key) => side[key] === first!.side[key]);
            const tradeIds = first
              ? holdings()
                  .filter(isAlike)
                  .map(({ side }) => side.tradeId)
              : [];
            if (!first || tradeIds.length < 2) return undefined;
            return order('average-trades', {
              account: first.from,
              side: first.side.side,
              tradeIds,
              tradeId: world.newId('A'),
            });
          },
        ],
        [
          1,
          () =>
            order('set-automatic-close-out', { account: fewAccounts(), enabled: draws.between(1, 4) > 1 }),
        ],
        [1, aboutLots('close-out')],
        [1, aboutLots('reopen-close-out')],
      ],

      foresee: {
        'novate-trade': ({ instrument }) => (isOurs(instrument) ? [] : undefined),
        'give-up': (body) => cannotPass(sideOf(body), body),
        'take-up': (body) => cannotPass(sideOf(body), sideOf(body).offer),
        'move-trade': (body) => [
          body.to === body.from && 'move-not-allowed',
          ...cannotPass(sideOf(body), body),
        ],
        'average-trades': () => [],
        'set-automatic-close-out': () => [],
        'close-out': ({ account, instrument, quantity }) =>
          isOurs(instrument)
            ? ['buy', 'sell'].map(
                (side) =>
                  quantity > positions.free(account, instrument, side) && 'close-out-exceeds-position',
              )
            : undefined,
        'reopen-close-out': ({ account, instrument, quantity }) => [
          quantity > closed(account, instrument) && 'reopening-exceeds-close-out',
        ],
      },

      accepted: {
        'list-instrument': (terms) =>
          isOurs(terms.instrument) && positions.series.set(terms.instrument, terms),
        'novate-trade'({ tradeId, instrument, buyer, seller, quantity, price }) {
          if (!isOurs(instrument)) return;
          const tradeDate = world.time >= '17:00:00' ? dayAfter(world.today) : world.today;
          if (tradeDate > world.today) world.outcomes.add('night trade');
          for (const [side, account] of Object.entries<string>({ buy: buyer, sell: seller })) {
            sides.push({ tradeId, tradeDate, side, instrument, price, held: new Map([[account, quantity]]) });
            take(sides.at(-1)!, account, quantity);
          }
        },
        'give-up': (body) => (sideOf(body).offer = body),
        'take-up'(body) {
          pass(sideOf(body), sideOf(body).offer);
          delete sideOf(body).offer;
        },
        'move-trade': (body) => pass(sideOf(body), body),
        'average-trades'({ account, side, tradeIds, tradeId }) {
          const fills: Side[] = tradeIds.map((id: string) => sideOf({ tradeId: id, side }));
          const lots = fills.reduce((sum, { held }) => sum + held.get(account)!, 0);
          const paid = fills.reduce(
            (sum, { held, price }) => sum.plus(new Big(price).times(held.get(account)!)),
            new Big(0),
          );
          for (const { held } of fills) held.delete(account);
          sides.push({
            ...fills[0]!,
            tradeId,
            price: paid.div(lots).toFixed(4),
            held: new Map([[account, lots]]),
          });
        },
        'set-automatic-close-out': ({ account, enabled }) =>
          enabled ? automatic.add(account) : automatic.delete(account),
        'close-out': ({ account, instrument, quantity }) =>
          isOurs(instrument) && closeOut(account, instrument, quantity),
        'reopen-close-out': ({ account, instrument, quantity }) => closeOut(account, instrument, -quantity),
      },

      beforeClose() {
        for (const { instrument } of SERIES) marks.set(instrument, String(anyPrice(instrument)));
        // The base closes first, so its series are netted here, before it exercises any.
        for (const { account, terms } of positions.open.filter((holding) => automatic.has(holding.account))) {
          const free = ['buy', 'sell'].map((side) => positions.free(account, terms.instrument, side));
          closeOut(account, terms.instrument, Math.min(...free));
        }
        return prices(Object.fromEntries(marks));
      },

      close() {
        for (const [instrument, price] of marks) positions.mark(instrument, price);
        for (const side of sides) if (dayAfter(side.tradeDate, 3) <= world.today) delete side.offer;
        // Tonight's lots are positions once the day has closed, though nothing is paid for them until the next close.
        for (const [account, instrument, side, quantity] of tonight)
          positions.take(account, instrument, side, quantity, '0');
      },

      async check(books) {
        for (const [account, instrument, side, quantity, price] of tonight) {
          positions.take(account, instrument, side, -quantity, '0');
          positions.take(account, instrument, side, quantity, price);
        }
        tonight = [];
        const listed = (await books.list('trades', { status: 'novated' })).filter(({ instrument }) =>
          isOurs(instrument),
        );
        const foreseen = sides.flatMap(({ tradeId, side, held, price }) =>
          [...held]
            .filter(([, lots]) => lots > 0)
            .map(([account, lots]) => [tradeId, side, account, lots, Number(price)].join()),
        );
        expect(
          listed
            .map(({ tradeId, side, account, quantity, price }) =>
              [tradeId, side, account, quantity, Number(price)].join(),
            )
            .sort(),
        ).toEqual(foreseen.sort());
      },
    };
  },
});
