export * from './future-margin-calculator';
export { type ListedModel, listedMarginModel } from './model';
export * from './option-price-calculator';
export * from './ranges';
export { forwardByParity } from '@seisan/pricing';
export * from './margin-ranges';
