/** Every list exported here is served under `/v1`, and every view among them is projected. */
export * from './house';
export * from './products/cash';
export * from './products/jgb-otc';
export * from './products/listed';
export * from './products/swaps';
export * from './reports';
export * from './trades';
