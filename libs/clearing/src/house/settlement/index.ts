export { CertificatesDelivered } from './certificates';
export { confirmSettlement } from './confirm-settlement';
export * from './declare-fail';
export * from './events';
export * from './gross-delivery';
export * from './netting';
export { SettlementRetimed } from './retimings';
export * from './state';

export { accrual, accrue } from './accruals';
