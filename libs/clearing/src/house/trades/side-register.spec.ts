import type { Memo, Memos } from '@seisan/kernel';
import { RULEBOOK } from '../../rulebook';
import { findSide } from './side-register';

function memosOf(events: [type: string, data: object][]): Memos {
  const filed = events.flatMap(([type, data]): readonly Memo[] => RULEBOOK.events.get(type)!.memos!(data));
  return {
    days: () => ['2025-04-01'],
    get: (_day, key) => filed.findLast((memo) => memo.key === key)?.value,
    startingWith: (_day, prefix) =>
      filed.filter(({ key }) => key.startsWith(prefix)).map(({ value }) => value),
  };
}

it("works out who holds a side from the first release's events, which do not say", () => {
  const side = {
    tradeId: '1',
    market: 'OSE',
    tradeDate: '2025-04-01',
    side: 'buy',
    instrument: 'OIL',
  } as const;
  const memos = memosOf([
    ['TradeNovated', { ...side, buyer: 'ALPHA-C', seller: 'BRAVO-H', quantity: 10, price: '70000' }],
    ['TradeAllocated', { ...side, from: 'ALPHA-C', to: 'ALPHA-X', quantity: 3, allocatedInAll: 3 }],
    ['TradeAllocated', { ...side, from: 'ALPHA-C', to: 'ALPHA-X', quantity: 1, allocatedInAll: 4 }],
    ['GiveUpTaken', { ...side, from: 'ALPHA-C', to: 'CEDAR-C', quantity: 6, price: '70000' }],
  ]);
  expect(findSide(memos, side)?.holders).toEqual([
    { account: 'CEDAR-C', quantity: 6 },
    { account: 'ALPHA-X', quantity: 4 },
  ]);
  expect(findSide(memos, { ...side, side: 'sell' })?.holders).toEqual([{ account: 'BRAVO-H', quantity: 10 }]);
});
