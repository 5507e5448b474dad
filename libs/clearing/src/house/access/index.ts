export * from './issue-token';
export * from './journal-alerts';
export * from './revoke-token';
export * from './rotate-token';
export { type AccessState, dropSecrets, holderAt, noTokens, type Secret } from './state';
export * from './take-over';
