export * from './issue-token';
export * from './revoke-token';
export * from './take-over';
