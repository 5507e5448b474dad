import { openCommit } from '@seisan/journal';
import { NothingChanged, PREPARING, SYSTEM } from '@seisan/kernel';
import { RULEBOOK } from '@seisan/clearing';
import { Books } from '@test/books';
import { commitsOf, journalInMemory } from '@test/journals';
import { closeDay, deposit, market, prices, trade } from '@test/orders';

describe('long work that resumes after a crash', () => {
  it('does its groundwork again, a unit at a time, and none of the units that were recorded', async () => {
    const ran: string[] = [];
    const run = (unit: string) => (ran.push(unit), unit.startsWith(PREPARING) ? [] : [NothingChanged({})]);
    const stages = [{ name: 'stage', plan: () => ({ units: ['!1', '!2', 'a', 'b', 'c'], run }) }];
    const command: any = { name: 'long-work', decide: () => [], stages };
    const rulebook = { ...RULEBOOK, commands: new Map([...RULEBOOK.commands, [command.name, command]]) };
    const books = await Books.open({ rulebook, commitBytes: 1 });
    await books.sequencer.submit({ caller: SYSTEM, instructions: [{ command, body: {} }] });
    const journal = await journalInMemory((await commitsOf(books.journal)).slice(0, -1));
    await books.close();

    ran.length = 0;
    await (await Books.open({ rulebook, journal })).close();
    expect(ran).toEqual(['!1', '!2', 'c']);
  });

  it('does not keep a server from opening, and is finished before any command', async () => {
    const books = await Books.open({ commitBytes: 1 });
    await books.run(
      market,
      trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'),
      prices({ FUT: '35120' }),
      closeDay,
    );
    const commits = await commitsOf(books.journal);
    await books.close();
    const journal = await journalInMemory(
      commits.slice(0, commits.findIndex((commit) => openCommit(commit).header.unfinished) + 1),
    );
    const append = journal.append.bind(journal);
    let release!: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    journal.append = (each) => released.then(() => append(each));

    const resumed = await Books.open({ journal, resumesInBackground: true });
    expect(await resumed.list('ledger')).toMatchObject([{ status: 'closing' }]);
    const deposited = resumed.send(deposit('ALPHA-H', '1'));
    release();
    expect((await deposited).events[0]).toMatchObject({ header: { businessDate: '2025-04-02' } });
    await resumed.close();
  });
});
