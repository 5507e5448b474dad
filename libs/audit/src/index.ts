export * from './checkpoint-file';
export type { Evidence } from './examination';
export * from './export-file';
export * from './replay';
export * from './restore';
export * from './signatures';
export * from './signing-key';
export { type Faulty, type Verdict, verify, type VerifyOptions, type Whole } from './verify';
export * from './verify-on';
