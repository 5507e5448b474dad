export * from './business-day-calculator';
export { BUSINESS_DAYS_KEPT } from './business-days';
export { acceptClock, ClockJumpAccepted } from './clock';

export * from './events';
export { CloseRanLate } from './late-close';
export * from './open-ledger';
export * from './sign-close';
