import { verify } from '@seisan/audit';
import { RULEBOOK } from '@seisan/clearing';
import { Books } from '@test/books';
import { eventually } from '@test/eventually';
import { TestServer } from '@test/http';
import { approve, operatorNamed, sendAs, switchOn } from '@test/operators';
import { closeAt, closeDay, deposit, judgement, market, order, prices, trade } from '@test/orders';
import { paymentsOf } from '@test/tables';

type Fault = 'throws' | 'cannot be planned' | 'gives events that cannot be folded in' | undefined;

const UNIT = 'FUT BRAVO-H';
let fault: Fault;
let books: Books;
let attempts = 0;

/** The real rules, but for the marking of one position. */
const marking = RULEBOOK.commands.get('close-day')!.stages!.find(({ name }) => name === 'mark-futures')!;
const planMarks = marking.plan;
jest.spyOn(marking, 'plan').mockImplementation((...given) => {
  if (fault === 'cannot be planned') throw new Error('No plan.');
  const plan = planMarks(...given);
  const run = (unit: string) => {
    if (!fault || unit !== UNIT) return plan.run(unit);
    if (fault === 'throws') throw new Error('No mark.');
    return plan
      .run(unit)
      .map((event) => ({ ...event, data: { instrument: 'GONE', neverTheSame: ++attempts } }));
  };
  return { units: plan.units, run };
});

async function open(itsFault: Fault, commitBytes?: number) {
  fault = itsFault;
  books = await Books.open({ commitBytes });
  await books.run(market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'), prices({ FUT: '35100' }));
}

const tryToClose = () => books.send(closeDay('2025-04-01')).catch((error) => ({ rejection: error.message }));
const alerts = () => books.list('alerts', { status: 'open', participant: 'CCP' });
const payments = async () =>
  paymentsOf(await books.list('settlement-instructions', { valueDate: books.today }));
const setAside = (unit?: string) => order('set-aside-work', { stage: 'mark-futures', unit, ...judgement });

describe.each<Fault>(['throws', 'gives events that cannot be folded in'])(
  'a unit of a close that %s',
  (itsFault) => {
    afterEach(() => books.close());
    beforeEach(async () => {
      // Every unit is a commit of its own, so ALPHA has been marked for good when BRAVO's turn comes.
      await open(itsFault, 1);
      await tryToClose();
      await books.restart();
    });

    it('is named in an alert by a ledger that comes up, and takes no business until it is retried', async () => {
      await books.restart();
      expect(await alerts()).toMatchObject([
        {
          kind: 'close-failed',
          figures: { command: 'close-day', stage: 'mark-futures', unit: UNIT, problem: expect.any(String) },
        },
      ]);
      expect(await books.list('ledger')).toMatchObject([{ status: 'closing' }]);
      expect((await books.send(deposit('ALPHA-H', '1'), 'key')).rejection).toMatchObject({
        status: 503,
        code: 'work-stalled',
      });

      await books.send(order('retry-work', {})).catch(() => undefined);
      expect([books.today, await alerts()]).toMatchObject(['2025-04-01', [{ kind: 'close-failed' }]]);
      fault = undefined;
      await books.run(order('retry-work', {}));
      expect(await payments()).toEqual({ ALPHA: '300000', BRAVO: '-300000' });
      expect(await alerts()).toEqual([]);
      expect((await books.send(deposit('ALPHA-H', '1'), 'key')).rejection).toBeUndefined();
    });

    it('can be set aside, and the house carries its side until the next close catches it up', async () => {
      expect((await books.send(setAside('FUT ALPHA-H'))).rejection?.code).toBe('not-the-stalled-unit');
      await books.run(setAside(UNIT));
      expect(await payments()).toEqual({ ALPHA: '300000' });
      expect(await books.list('balances', { book: 'suspense' })).toMatchObject([{ amount: '-300000' }]);
      expect(await alerts()).toMatchObject([{ kind: 'close-unit-set-aside' }]);

      fault = undefined;
      await books.run(closeAt({ FUT: '35110' }));
      expect(await payments()).toEqual({ ALPHA: '30000', BRAVO: '-330000' });
      expect(await books.list('balances', { book: 'suspense' })).toEqual([]);
      expect(await verify(books.journal.read(0))).toMatchObject({ ok: true, closes: 2 });
    });
  },
);

describe('a close that fails before any of it is in the journal', () => {
  afterEach(() => books.close());

  it('is undone, so that the day goes on, and stalls only at its second failure', async () => {
    await open('throws');
    expect((await tryToClose()).rejection).toContain(`the unit ${UNIT} of the stage mark-futures: No mark.`);
    await books.run(deposit('ALPHA-H', '1'));
    expect(await books.list('ledger')).toMatchObject([{ status: 'open' }]);
    expect((await tryToClose()).rejection).toMatchObject({ code: 'work-stalled', figures: { unit: UNIT } });
  });

  it('has a whole stage set aside if that cannot be planned, on the word of two users', async () => {
    await open('cannot be planned');
    await books.run(switchOn('second-approval'));
    await tryToClose();
    await tryToClose();
    const { events } = await books.send(setAside());
    expect(books.today).toBe('2025-04-01');
    await sendAs(books, operatorNamed('ken'), approve(events[0].data.id));
    expect(books.today).toBe('2025-04-02');
  });
});

it('a server whose close has failed part of the way comes up, is ready, serves lists and takes a retry', async () => {
  const server = await TestServer.start({ commitBytes: 1 });
  const { operator } = server;
  await operator.run(market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'), prices({ FUT: '35100' }));
  fault = 'throws';
  expect((await operator.send(closeDay('2025-04-01'))).body).toMatchObject({
    status: 500,
    figures: { stage: 'mark-futures', unit: UNIT, problem: 'No mark.' },
  });
  await server.restartFromJournalAlone();
  await eventually(async () =>
    expect(await operator.items('alerts')).toMatchObject([{ kind: 'close-failed' }]),
  );
  expect((await operator.get('/health/ready')).status).toBe(200);
  expect(await operator.items('positions')).toHaveLength(2);

  fault = undefined;
  const minPosition = await operator.run(order('retry-work', {}));
  expect(paymentsOf(await operator.items('settlement-instructions', { minPosition }))).toEqual({
    ALPHA: '300000',
    BRAVO: '-300000',
  });
});
