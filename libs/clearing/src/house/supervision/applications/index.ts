export { applyForQualification } from './apply';
export * from './events';
export { approveApplication, refuseApplication, withdrawApplication } from './examine';
export { QualificationFeeCharged, QualificationFeeRefunded } from './fee';
