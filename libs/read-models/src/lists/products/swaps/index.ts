export * from './cross-margin';
export * from './margin';
export * from './swaps';
