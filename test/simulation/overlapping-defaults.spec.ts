import { verify } from '@seisan/audit';
import { openAuction } from '@test/auctions';
import { Books } from '@test/books';
import { takeBack } from '@test/collateral';
import { allocate, cost, determine, fails, recover, resolve, setOff } from '@test/defaults';
import { judgement, order, type Orders, trade } from '@test/orders';
import { closeOut, confirm, estimate } from '@test/waterfalls';
import { DOOMED, Market, openPayments, SERVICES } from './defaults/market';
import {
  expectDebtsToStaySecured,
  expectDefaultToMatch,
  expectLossesToBeBorne,
  expectNoClaimToBeLeft,
  expectNoStrangerToPay,
  expectNothingToLeave,
} from './defaults/properties';
import { World } from './model/world';
import { expectLongWorkToResume, tinyCommits } from './resumption';

const SEEDS = Number(process.env.SEISAN_TEST_SEEDS ?? 3);
const STEPS_AFTER_A_DEFAULT = 25;

/** Up to three firms fail in turn, each while the losses before it are still going up and down. */
class Run {
  private readonly draws: World['draws'];
  private readonly market: Market;
  private readonly failed: string[] = [];

  constructor(
    private readonly books: Books,
    private readonly seed: number,
    private readonly seen: Set<string>,
  ) {
    this.draws = new World(`overlapping defaults ${seed}`).draws;
    this.market = new Market(this.draws);
  }

  async play() {
    await this.books.run(this.market.setUp(this.seed % 2 ? '2011' : 'present'));
    for (const firm of DOOMED.slice(0, this.seed % 4 === 3 ? 2 : 3)) {
      await this.failAsDrilled(firm);
      for (let step = 0; step < STEPS_AFTER_A_DEFAULT; step++) await this.step();
      await this.books.run(this.market.close());
    }
    await this.books.restart();
    await this.bringToRest();
    await expectNoClaimToBeLeft(this.books);
  }

  /** The drill comes first. The firm is then closed out at the scenario's prices, and must cost each payer the same. */
  private async failAsDrilled(firm: string) {
    const { books, draws, market } = this;
    market.swapRate += draws.between(0, 4);
    await books.run(
      market.recordPrices(),
      trade(`${firm}M`, 'MOTOR', `${firm}-H`, 'RAVEN-H', 1000 * draws.between(1, 90), '1900'),
    );
    const names = { defaulter: firm, account: `${firm}-C` };
    const ports = draws.between(0, 1) === 1;
    const drilled = await books.list('drills', {
      defaulters: firm,
      moves: market.shock(),
      winners: 'swaps:RAVEN',
      ...(ports && { porting: `${firm}-C:RAVEN` }),
    });

    const { FUT, OIL, MOTOR, ZERO } = market.prices;
    const amount = String(-Math.round((market.bought[firm] * ZERO) / 100));
    await books.run(
      fails(firm),
      ports
        ? [
            order('offer-porting', { ...names, participant: 'RAVEN' }),
            order('port-account', { ...names, to: 'RAVEN', ...judgement }),
          ]
        : [],
      closeOut(firm, 'RAVEN-H', { FUT: String(FUT), OIL: String(OIL) }),
      order('close-out-cash', {
        defaulter: firm,
        to: 'RAVEN-H',
        prices: [{ instrument: 'MOTOR', price: String(MOTOR) }],
      }),
      order('open-jgb-consultation', { participant: firm, ...judgement }),
      order('record-jgb-agreement', {
        participant: firm,
        ...judgement,
        takeovers: [{ account: `${firm}-H`, to: 'RAVEN-H', amount }],
      }),
      market.close(),
    );
    const { apply, bid, award } = await openAuction(books, 'open-swap-auction', { defaulter: firm });
    await books.run(
      apply('RAVEN'),
      bid('RAVEN', { 0: 1 }),
      award(),
      determine(firm, { provisional: true }),
      allocate(firm),
    );
    this.failed.push(firm);

    await expectDefaultToMatch(books, firm, drilled);
    for (const { service, tier } of drilled) this.seen.add(service).add(tier);
  }

  /** One step of any case, whether or not it is ready for it. */
  private async step() {
    const { books, draws } = this;
    const firm = draws.oneOf(this.failed);
    const withheld = (await openPayments(books, firm)).find(({ status }) => status === 'withheld');
    const orders = draws.oneOf<() => Orders | Promise<Orders>>([
      () => estimate(draws.oneOf(SERVICES), draws.between(1, 150), firm),
      () => estimate(draws.oneOf(SERVICES), draws.between(1, 150), firm),
      () => cost(draws.oneOf(SERVICES), draws.between(1, 40), firm),
      // The first defaulter stays provisional for longest, so that its true-ups meet the others' final losses.
      () => (firm === DOOMED[0] ? [] : [determine(firm), allocate(firm), resolve(firm)]),
      () => setOff(firm),
      () => recover(draws.between(1, 30), {}, firm),
      () => (withheld ? order('apply-withheld', { participant: firm, instruction: withheld.id }) : []),
      () => this.tryToWithdraw(draws.oneOf([firm, 'PLOVER'])),
      async () =>
        (await openPayments(books, draws.oneOf([firm, 'OSPREY', 'QUAIL'])))
          .slice(0, 1)
          .map(({ id }) => confirm(id)),
    ]);
    await this.attempt(await orders());
  }

  private async attempt(orders: Orders) {
    for (const each of [orders].flat(3) as Orders[]) {
      const { events, rejection } = await this.books.attempt(each);
      for (const { type, data } of events) {
        this.seen.add(type);
        for (const { change } of type === 'LossCharged' ? data.charges : [])
          this.seen.add(Number(change) < 0 ? 'falls' : 'rises');
      }
      if (rejection) break;
    }
    await expectLossesToBeBorne(this.books);
    await expectNoStrangerToPay(this.books);
    await expectNothingToLeave(this.books);
  }

  /** It asks for all of each holding, and then for less and less. */
  private async tryToWithdraw(firm: string): Promise<Orders> {
    const account = `${firm}-H`;
    for (const { purpose, asset, quantity } of await this.books.list('collateral', { account })) {
      for (const part of [1, 2, 4]) {
        const size = Math.ceil(quantity / part);
        const { rejection } = await this.books.attempt(
          takeBack(asset, asset === 'JPY' ? String(size) : size, purpose, account),
        );
        this.seen.add(rejection?.code ?? 'withdrawn');
        if (!rejection) await expectDebtsToStaySecured(this.books, firm, this.failed.includes(firm));
      }
    }
    return [];
  }

  /** A loss runs only towards later defaults, so once through them in order is enough. */
  private async bringToRest() {
    for (const firm of this.failed) {
      await this.attempt(determine(firm));
      await this.attempt(allocate(firm));
      await this.attempt(resolve(firm));
    }
  }
}

it('overlapping defaults in every service lose no yen, and each costs what its drill said', async () => {
  const seen = new Set<string>();
  for (let seed = 1; seed <= SEEDS; seed++) {
    const books = await Books.open(await tinyCommits());
    await new Run(books, seed, seen)
      .play()
      .catch((error) => Promise.reject(Object.assign(error, { message: `Seed ${seed}: ${error.message}` })))
      .finally(() => books.close());
    expect(await verify(books.journal.read(0))).toMatchObject({ ok: true });
    if (seed === 1) await expectLongWorkToResume(books);
    await books.journal.close();
  }
  const wanted = [
    ...[...SERVICES, 'reserve', 'secondReserve', 'fund', 'specialCharge', 'gainsCharge', 'rises', 'falls'],
    ...['LossReopened', 'ChargesRepaid', 'collateral-secures-debt', 'withdrawn'],
  ];
  expect(wanted.filter((each) => !seen.has(each))).toEqual([]);
});
