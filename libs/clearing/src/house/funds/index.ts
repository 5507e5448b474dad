export * from './requirements';
export * from './size-funds';
export { type Contributions } from './state';
export * from './terms';
