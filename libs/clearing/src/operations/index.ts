export * from './close-day';
export * from './novate-trade';
export * from './passing-time';
