export { tradeChanges } from './changes';
export * from './trades';
