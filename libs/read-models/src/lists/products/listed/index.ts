export * from './backtests';
export * from './catalogue';
export * from './close-outs';
export * from './deposit-payers';
export * from './final-prices';
export * from './futures-deliveries';
export * from './series';
export * from './transfers';
