export * from './apply-to-leave';
export * from './events';
export * from './return-clearing-fund';
