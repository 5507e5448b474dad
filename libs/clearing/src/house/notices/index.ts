export * from './alerts';
export * from './notices';
export * from './state';
