export * from './black76';
export * from './clustered-breaches';
export * from './kupiec';
export * from './scenarios';
export * from './swaps/compounding';
export * from './swaps/curve';
export * from './swaps/curve-scenarios';
export * from './swaps/schedule';
