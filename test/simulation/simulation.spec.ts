import { verify } from '@seisan/audit';
import { expectLongWorkToResume, tinyCommits } from './resumption';
import { areaNamed, AREAS, Reach, Simulator } from './simulator';

/** Set SEISAN_TEST_SEEDS for a longer search. It also prints what each area reached. */
const SEEDS = Number(process.env.SEISAN_TEST_SEEDS ?? 2);

describe('random commands, checked against a model written apart from the ledger', () => {
  it.each(AREAS)(
    '%s',
    async (area) => {
      const reach = new Reach();
      const seen: string[] = [];
      for (let seed = 1; seed <= SEEDS; seed++) {
        const simulator = await Simulator.open(area, seed, reach, await tinyCommits());
        const { books } = simulator;
        await simulator.run().finally(() => books.close());
        seen.push(...simulator.world.outcomes);
        expect(await verify(books.journal.read(0))).toMatchObject({ ok: true });
        if (seed === 1) await expectLongWorkToResume(books);
        await books.journal.close();
      }
      if (process.env.SEISAN_TEST_SEEDS) process.stdout.write(`${area}: ${JSON.stringify(reach)}\n`);

      const { commands, rejections, outcomes = [] } = areaNamed(area).reaches;
      expect({
        neverAccepted: commands.filter((command) => !reach.commands[command]),
        neverGiven: rejections.filter((code) => !reach.rejections[code]),
        neverSeen: outcomes.filter((outcome) => !seen.includes(outcome)),
      }).toEqual({ neverAccepted: [], neverGiven: [], neverSeen: [] });
    },
    SEEDS * 150_000,
  );
});
