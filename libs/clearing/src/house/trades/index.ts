export * from './sides';
export type { Trade } from './trade-register';
