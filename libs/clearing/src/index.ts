export * from './house/books';
export type { Command, Inquiry } from './define';
export * from './features';
export * as fields from './fields';
export * from './rulebook';
export type { ClearingState } from './state';
