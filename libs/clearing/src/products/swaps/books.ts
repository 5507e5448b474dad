/** The books that only swaps use, signed as in the chart of accounts. The names are in the journal for good. */
export const SWAP_BOOKS = {
  /** By account, with a swap's dates as the asset: the notional on which it receives the overnight rate. */
  floating: 'swap-floating',
  /** Likewise: the fixed interest that it receives in a year. */
  fixed: 'swap-fixed',
  /** By account: variation margin for swaps that it has paid, or if negative holds. */
  variation: 'swap-variation',
  /** By account: swap coupons, variation margin and interest, on their way through a close into an instruction. */
  accrued: 'swap-accrued',
  /** By account: customer buffer applied to it. The house account that it came from is negative. */
  bufferApplied: 'buffer-applied',
} as const;
