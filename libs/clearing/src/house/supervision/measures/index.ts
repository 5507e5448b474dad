export { ANNOUNCED_KINDS, MEASURE_KINDS, type Terms as MeasureTerms } from '../../membership/measures';
export * from './add-ons';
export * from './announce-measure';
export * from './emergency-stop';
export { MeasureImposed } from './impose';
export { EmergencyStopBegan, PositionOrderMissed } from './lapse';
export {
  liftMeasure,
  LiftingRequested,
  MEASURE_OUTCOMES,
  MeasureEnded,
  requestLifting,
} from './lift-measure';
export * from './orders';
export * from './restrict-collateral';
export * from './revoke-qualification';
export * from './suspend-novation';
