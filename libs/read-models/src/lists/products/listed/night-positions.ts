import { NIGHT_BOOKS } from '@seisan/clearing';
import { positionsIn } from '../../house/books';

export const nightPositions = positionsIn(NIGHT_BOOKS, {
  name: 'night-positions',
  summary: 'Lots traded for the next business day, gross. They join the positions as it opens',
});
