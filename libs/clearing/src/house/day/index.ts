export * from './business-day-calculator';
export * from './declare-closure';
export * from './events';
export * from './open-ledger';
export * from './sign-close';
