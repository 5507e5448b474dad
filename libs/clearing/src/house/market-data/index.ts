export * from './exchange-prices';
export { acceptPrice, DoubtsEnded, PricesDoubted } from './price-check';
export { exchangeRateName } from './prices';
export * from './quoted-prices';
export * from './record-history';

export * from './record-no-trade';
export * from './record-prices';
export { ShareWentEx } from './share-splits';
export { PRICE_SORTS } from './state';
