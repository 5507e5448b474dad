export * from './sides';
