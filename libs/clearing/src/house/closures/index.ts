export * from './declare-closure';
export { SplitRescheduled } from './moving-days';
export * from './record-holidays';
