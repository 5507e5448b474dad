export * from './events';
export { retryWork, setAsideWork } from './resume-work';
export { TransitSuspended } from './suspense';
