export * from './alerts';
export * from './notices';
export * from './state';
export * from './review-alert';
