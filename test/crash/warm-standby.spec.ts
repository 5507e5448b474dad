import { RULEBOOK } from '@seisan/clearing';
import { Sequencer, warmUp } from '@seisan/engine';
import { Books } from '@test/books';
import { closeDay, market, prices, trade } from '@test/orders';
import { recordingLog, scratchDirectory } from '@test/scratch';

describe('a standby that last warmed up in the middle of a close of day', () => {
  it('reads on from its snapshot, and finishes the close', async () => {
    const books = await Books.open({ commitBytes: 1, patienceMs: 0 });
    const { journal } = books;
    const standby = {
      rulebook: RULEBOOK,
      journal,
      directory: scratchDirectory(),
      fingerprint: 'test',
      log: recordingLog(),
    };
    await books.run(market, trade('T1', 'FUT', 'ALPHA-H', 'BRAVO-H', 3, '35000'), prices({ FUT: '35120' }));
    await warmUp(standby);
    const warmedAt = books.sequencer.position;

    const append = journal.append.bind(journal);
    const dying = jest
      .spyOn(journal, 'append')
      .mockImplementationOnce(append)
      .mockRejectedValue(new Error('Gone'));
    await books.send(closeDay(books.today));
    await books.sequencer.close();
    dying.mockRestore();
    await warmUp(standby);
    expect(await books.list('ledger')).toMatchObject([{ status: 'closing' }]);

    const read = jest.spyOn(journal, 'read');
    await (await Sequencer.open(standby)).close();
    expect(read).toHaveBeenCalledWith(warmedAt);
    expect(await books.list('settlement-instructions')).toMatchObject([
      { participant: 'ALPHA', direction: 'receive', amount: '360000' }, // 120 × 1,000 × 3
      { participant: 'BRAVO', direction: 'pay', amount: '360000' },
    ]);
    await books.close();
  });
});
