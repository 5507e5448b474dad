export * from './amend-instrument';
export * from './correct-price';
export * from './events';
