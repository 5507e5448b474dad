export * from './add-ons';
export { allowWindDown } from '../../../products/listed/allow-wind-down';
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
export { ANNOUNCED_KINDS, MEASURE_KINDS, type Terms as MeasureTerms } from './state';
export * from './suspend-novation';
