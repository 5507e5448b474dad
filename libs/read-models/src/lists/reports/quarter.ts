import { is } from '@seisan/kernel';

export const quarter = is.matching(
  /^\d{4}-Q[1-4]$/,
  'a quarter of the calendar year, such as "2025-Q2"',
  '2025-Q2',
);
