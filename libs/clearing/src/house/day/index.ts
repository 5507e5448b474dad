export * from './business-day-calculator';
export * from '../../operations/close-day';
export * from './declare-closure';
export * from './events';
export * from './open-ledger';
export * from '../../operations/passing-time';
export * from './sign-close';
