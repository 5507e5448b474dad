export * from './auction-award-calculator';
export * from './bidding';
export * from './events';
export * from './rescheduling';
export { MAX_LOTS } from './running';
export { BEST_PRICES, type Lot as AuctionLot, TIE_BREAKS } from './state';
