export * from './amend-security';
export { type Correction, CorrectionMade, DifferencePosted } from './correction';
export * from './reverse-confirmation';
export { CorrectionSettled } from './revise-payments';
