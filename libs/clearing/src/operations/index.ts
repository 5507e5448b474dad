export * from './novate-trade';
