import { restate } from './share-splits';

it.each([
  ['1000', 2, 3, '666.66666667'],
  ['1000', 1, 3, '333.33333333'],
  ['100.5', 10, 1, '1005'],
])(
  'restates a price of %s, when %d shares become %d, as %s',
  (price, sharesBefore, sharesAfter, restated) => {
    expect(restate(price, { sharesBefore, sharesAfter })).toBe(restated);
  },
);
