export * from './amounts';
export * from './confirmations';
export * from './document';
export { creditOf } from './entries';
export * from './statement';
