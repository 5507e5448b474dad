export {
  DeliveriesLeftUnsold,
  DeliveryClosedOut,
  DeliveryClosuresDone,
  DeliveryClosuresFixed,
} from './close-deliveries';
export { closeOutPositions } from './close-out-positions';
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
export { OffsettingLotsNoted } from './goods-matches';
export { hedgePositions, PositionsHedged } from './hedge-positions';
export { CloseOutRealised, LotsOffset } from './listed-lots';
export * from './position-auction';
export {
  claimReplacementCost,
  decideReplacementCost,
  ReplacementCostAllowed,
  ReplacementCostClaimed,
  ReplacementCostDecided,
} from './replacement-cost';
export * from './tear-up';
export { tearUpCalculator } from './tear-up-shares';
