export * from './amend-parameter';
export * from './parameter';
