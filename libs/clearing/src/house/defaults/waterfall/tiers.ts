export const WATERFALL_NAMES = ['securities', 'commodity', 'jgb-otc', 'swaps'] as const;
export type WaterfallName = (typeof WATERFALL_NAMES)[number];

/** Those behind the defaulter's own resources. `closeOutLoss` is in no waterfall, but recoveries repay it (JGB-35). */
export const TIERS = [
  'exchangeDeposit',
  'compensation',
  'reserve',
  'secondReserve',
  'fund',
  'specialCharge',
  'crossMarginCharge',
  'gainsCharge',
  'closeOutLoss',
] as const;
export type Tier = (typeof TIERS)[number];

/** In the order in which each waterfall first reaches them. */
export const TIERS_OF: Readonly<Record<WaterfallName, readonly Tier[]>> = {
  securities: ['exchangeDeposit', 'compensation', 'reserve', 'specialCharge'],
  commodity: ['reserve', 'fund', 'specialCharge', 'gainsCharge'],
  'jgb-otc': ['reserve', 'secondReserve', 'fund', 'specialCharge', 'gainsCharge'],
  swaps: ['reserve', 'secondReserve', 'fund', 'specialCharge', 'crossMarginCharge', 'gainsCharge'],
};
