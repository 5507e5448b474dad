export * from './balances';
export * from './chart';
