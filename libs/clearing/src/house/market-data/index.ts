export * from './exchange-prices';
export { exchangeRateName } from './prices';
export * from './quoted-prices';
export * from './record-history';
export * from './record-holidays';
export * from './record-prices';
export { ShareWentEx } from './share-splits';
