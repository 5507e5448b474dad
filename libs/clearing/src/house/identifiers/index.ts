export * from './record-clearing-house';
