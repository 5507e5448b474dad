export { BUFFER_OCCASIONS, BufferApplied, BufferFreed, BufferReleased } from './buffer/buffer';
export * from './buffer/return-claims';
export * from './buffer/set-customer-buffer';
export * from './conventions';
export * from './cross-margin/backup-brokers';
export { CrossMarginedFuturesPassed } from './cross-margin/passing';
export * from './cross-margin/porting';
export * from './cross-margin/proposal';
export { CrossMarginRecorded } from './cross-margin/recording';
export {
  acceptCrossMargin,
  CrossMarginAnswered,
  CrossMarginRequested,
  declineCrossMargin,
  FuturesLots,
  REQUEST_OUTCOMES,
  requestCrossMargin,
} from './cross-margin/requests';
export {
  CrossMarginUserRegistered,
  CrossMarginUserRemoved,
  registerCrossMarginUser,
  removeCrossMarginUser,
} from './cross-margin/users';
export * from './default/hedge-swaps';
export * from './default/swap-auction';
export * from './life/compress-swaps';
export * from './life/coupons';
export * from './life/payments';
export {
  acceptSwapTransfer,
  SwapsMoved,
  SwapTransferEnded,
  SwapTransferOffered,
  TRANSFER_OUTCOMES as SWAP_TRANSFER_OUTCOMES,
  transferSwaps,
  withdrawSwapTransfer,
} from './life/transfer-swaps';
export { SwapsMarked, VariationInterestAccrued } from './life/variation';
export * from './market/declare-swap-holiday';
export * from './market/record-swap-curve';
export * from './novation/allowance';
export * from './novation/apply-for-swaps';
export {
  SWAP_APPLICATION_OUTCOMES,
  applicationKey,
  SwapApplicationEnded,
  SwapAppliedFor,
  SwapsNovated,
} from './novation/events';
export { SwapsRestated } from './novation/restate-swaps';
export * from './novation/swap-acceptance-calculator';
export { SWAP_OCCASIONS, SwapMarginAssessed } from './risk/assessment';
export { SwapCheckpointPassed } from './risk/checkpoints';
export { SwapAccountReported } from './risk/closing';
export { SwapRequirement } from './risk/requirement';
export { BACKUP_SERVICES } from './state';
export { GivenSwap, notionalOn, swapCurrency } from './terms';
export { parQuotes } from './valuation/par-curve';
export * from './valuation/swap-valuation';
export { swapValueCalculator } from './valuation/swap-value-calculator';
