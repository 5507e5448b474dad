import { Books } from '@test/books';
import { cashMarket, sells, toSettlementDay } from '@test/cash-orders';
import { order } from '@test/orders';
import { expectLongWorkToResume, tinyCommits } from './resumption';

it('confirmations in bulk resume to the same events', async () => {
  const books = await Books.open(await tinyCommits());
  const sent = ['BRAVO', 'NOBODY', 'ALPHA:S1', 'CEDAR:S2', 'CEDAR:S1', 'ALPHA:S1', 'DELTA'];
  await books.run(
    cashMarket,
    sells('ALPHA', 'BRAVO', 1000, 'S1', '2000'),
    sells('CEDAR', 'DELTA', 500, 'S1', '2000'),
    sells('CEDAR', 'ALPHA', 200, 'S2', '500'),
    toSettlementDay({ S1: '2000', S2: '500' }),
    order('confirm-settlements', {
      confirmations: sent.map((what) => ({ instruction: `DVP-20250403-${what}` })),
    }),
  );
  expect(await books.list('events', { type: 'DvpReleasesMade' })).toHaveLength(3);
  expect(await expectLongWorkToResume(books)).toBeGreaterThan(0);
  await books.close();
});
