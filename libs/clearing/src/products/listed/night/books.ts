/**
 * Trades for the next business day wait in books of their own, where today's close does not see them. They join
 * the positions as their day opens.
 */
export const NIGHT_BOOKS = {
  /** By account, as `long`. */
  long: 'night-long',
  /** By account, as `short`. */
  short: 'night-short',
  /** The clearing house's: what night trades come to tonight whose other sides a default has brought forward. */
  bridge: 'night-bridge',
} as const;
