export { closeOutCash, ObligationTakenOver } from '../../cash/default/close-out-cash';
export { closeOutPositions } from './close-out-positions';
export { hedgePositions, PositionsHedged } from './hedge-positions';
export { CloseOutRealised, LotsOffset } from './listed-lots';
export * from '../../../house/defaults/porting';
export { DeliveryClosedOut, DeliveryClosuresDone, DeliveryClosuresFixed } from './close-deliveries';
export {
  answerTearUp,
  CONSULTATION_OUTCOMES,
  extendTearUpConsultation,
  proposeTearUp,
  TearUpAnswered,
  TearUpConsultationEnded,
  TearUpConsultationExtended,
  TearUpProposed,
} from './consultation';
export { awardDeliveryAuction, DeliveryTakenOver, openDeliveryAuction } from './delivery-auction';
export * from '../../swaps/default/hedge-swaps';
export * from './position-auction';
export {
  claimReplacementCost,
  decideReplacementCost,
  ReplacementCostAllowed,
  ReplacementCostClaimed,
  ReplacementCostDecided,
} from './replacement-cost';
export * from '../../swaps/default/swap-auction';
export * from './tear-up';
export { tearUpCalculator } from './tear-up-shares';
