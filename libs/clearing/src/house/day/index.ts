export * from './business-day-calculator';
export { acceptClock, ClockJumpAccepted } from './clock';

export * from './events';
export { CloseRanLate } from './late-close';
export * from './open-ledger';
export * from './sign-close';
