export * from './explain-break';
export * from './record-reconciliation';
export * from './terms';
