import { is } from '@seisan/kernel';

/** Long-term ratings, best first. Those on one line are the same grade in different agencies' spellings. */
const GRADES = [
  ['AAA', 'Aaa'],
  ...(
    [
      ['AA', 'Aa'],
      ['A', 'A'],
      ['BBB', 'Baa'],
      ['BB', 'Ba'],
      ['B', 'B'],
      ['CCC', 'Caa'],
    ] as const
  ).flatMap(([signed, numbered]) => [
    [`${signed}+`, `${numbered}1`],
    [signed, `${numbered}2`],
    [`${signed}-`, `${numbered}3`],
  ]),
  ['CC', 'Ca'],
  ['C'],
  ['D'],
];

export const rating = is.oneOf(GRADES.flat());

function rankOf(grade: string): number {
  return GRADES.findIndex((spellings) => spellings.includes(grade));
}

/** An issue with no rating is not rated well enough for anything. */
export function areAllAtLeast(ratings: readonly string[] | undefined, lowest: string): boolean {
  return !!ratings?.length && ratings.every((each) => rankOf(each) <= rankOf(lowest));
}
