export * from './house/books';
export * from './house/services';
export * from './features';
export * as fields from './fields';
export * from './rulebook';
export type { ClearingState } from './state';
export * from './topics';
