/** Every command, event, inquiry and calculator that these export is part of the product. */
export * from './house';
export * from './operations';
export * from './products/cash';
export * from './products/jgb-otc';
export * from './products/listed';
export * from './products/listed/margin';
export * from './products/swaps';
