export * from './exchange-prices';
export { exchangeRateName } from './prices';
export * from '../../products/listed/record-final-price';
export * from './record-history';
export * from './record-holidays';
export * from './record-prices';
export { ShareWentEx } from './share-splits';
