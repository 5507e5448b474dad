import { verify } from '@seisan/audit';
import { Books } from '@test/books';
import { journalInMemory } from '@test/journals';
import { MixedRun } from './mixed/run';
import { expectLongWorkToResume, tinyCommits } from './resumption';

/** A number of seeds, or a list of them such as `17,40`. It also prints how often each command and event was met. */
const ASKED = process.env.SEISAN_MIXED_SEEDS;
const SEEDS = ASKED?.includes(',')
  ? ASKED.split(',').filter(Boolean).map(Number)
  : Array.from({ length: Number(ASKED ?? 4) }, (_, index) => index + 1);

const MUST_MEET = [
  ...['declare-closure', 'postpone-settlement', 'change-deadline', 'designate-agent', 'declare-fail'],
  ...['ObligationRescheduled', 'FailRevised', 'EntitlementArose', 'NettedPartMoved', 'DepositRedeemed'],
  ...['DeliveryMatched', 'BasketAllocated', 'WhenIssuedFellDue', 'SecuritiesOverdue'],
];

describe('all lines in one ledger, while the calendar, the issues and the agents change', () => {
  const reach: Record<string, number> = {};

  it.each(SEEDS)('gives every firm what it was promised, with seed %d', async (seed) => {
    const books = await Books.open({ journal: await journalInMemory() });
    try {
      await new MixedRun(books, seed, reach).play();
      expect((await books.list('trial-balance')).filter(({ total }) => total !== '0')).toEqual([]);
    } finally {
      await books.close();
      await books.journal.close();
    }
  });

  it('meets every kind of change', () => {
    if (ASKED) process.stdout.write(`${JSON.stringify(reach)}\n`);
    expect(MUST_MEET.filter((name) => !reach[name])).toEqual([]);
  });

  it('can be stopped in each stage of its long work', async () => {
    const books = await Books.open(await tinyCommits());
    await new MixedRun(books, SEEDS[0]).play().finally(() => books.close());
    expect(await verify(books.journal.read(0))).toMatchObject({ ok: true });
    expect(await expectLongWorkToResume(books)).toBeGreaterThan(0);
    await books.journal.close();
  });
});
