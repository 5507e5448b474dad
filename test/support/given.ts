import { Books, type BooksOptions, type Result } from './books';
import type { Orders } from './orders';
import { paymentsOf, positionsOf } from './tables';

type Check = (books: Books, result: Result) => unknown;

/** They empty an account's accruals with one posting. Every other posting there names its service. */
const NETTINGS = ['PaymentInstructed', 'AccrualsCancelledOut'];

const unplayed = new Set<Scenario>();

afterEach(() => {
  const forgotten = unplayed.size;
  unplayed.clear();
  if (forgotten > 0) throw new Error('A scenario was written but never awaited, so it checked nothing.');
});

/**
 * A rule as a worked example. It is played, when awaited, on a real ledger that is restarted from its journal
 * between `given` and `when`, and its checks read the projections. So each one also shows that the rule is
 * journalled, survives a restart and is projected.
 */
class Scenario implements PromiseLike<void> {
  private action: Orders[] = [];
  private options: BooksOptions = {};
  private refusalExpected = false;
  private readonly checks: Check[] = [];

  constructor(private readonly setUp: Orders[]) {
    unplayed.add(this);
  }

  startingAt(start: string) {
    this.options = { start };
    return this;
  }

  when(...orders: Orders[]) {
    this.action = orders;
    return this;
  }

  thenAccepted() {
    return this.thenCheck((_, { rejection }) => expect(rejection).toBeUndefined());
  }

  thenRefused(code: string, rule?: string, figures?: object) {
    this.refusalExpected = true;
    return this.thenCheck((_, { rejection }) => {
      expect(rejection).toMatchObject({ code, ...(rule && { rule }), ...(figures && { figures }) });
    });
  }

  thenMalformed(...fields: string[]) {
    this.refusalExpected = true;
    return this.thenCheck((_, { rejection }) =>
      expect(rejection?.errors?.map(({ field }) => field)).toEqual(fields),
    );
  }

  /** The last command's events: exactly these, in this order. */
  thenEvents(...expected: [type: string, data: object][]) {
    return this.thenCheck((_, { events }) =>
      expect(events.map(({ type, data }) => [type, data])).toEqual(expected),
    );
  }

  /** Every payment due on the open business day. */
  thenPayments(expected: Record<string, string>) {
    return this.thenCheck(async (books) => {
      expect(paymentsOf(await books.list('settlement-instructions', { valueDate: books.today }))).toEqual(
        expected,
      );
    });
  }

  thenPositions(expected: Record<string, [long: number, short: number]>) {
    return this.thenCheck(async (books) =>
      expect(positionsOf(await books.list('positions'))).toEqual(expected),
    );
  }

  /** Exactly as many items, each with at least these fields. `by` in the query reads as that participant. */
  thenList(name: string, query: object, expected: object[]) {
    return this.thenCheck(async (books) => expect(await books.list(name, query)).toMatchObject(expected));
  }

  thenCheck(check: Check) {
    this.checks.push(check);
    return this;
  }

  then<A = void, B = never>(
    onDone?: () => A | PromiseLike<A>,
    onError?: (error: unknown) => B | PromiseLike<B>,
  ) {
    unplayed.delete(this);
    return this.play().then(onDone, onError);
  }

  private async play() {
    const books = await Books.open(this.options);
    try {
      await books.run(this.setUp);
      await books.restart();
      const result = await books.attempt(this.action);
      if (!this.refusalExpected) expect(result.rejection).toBeUndefined();
      for (const check of this.checks) await check(books, result);
      const unnamed = result.events.filter(
        ({ type, postings = [] }) =>
          !NETTINGS.includes(type) && postings.some((each: string[]) => each[0] === 'accrued' && !each[4]),
      );
      if (unnamed.length > 0) throw new Error(`${unnamed[0].type} names no service: post with \`accrue\`.`);
      expect((await books.list('trial-balance')).filter(({ total }) => total !== '0')).toEqual([]);
    } finally {
      await books.close();
    }
  }
}

export const given = (...orders: Orders[]) => new Scenario(orders);
