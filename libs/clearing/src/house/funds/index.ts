export * from './requirements';
export * from './size-funds';
export { type Contributions, type Fund, FUNDS } from './state';
export * from './terms';
