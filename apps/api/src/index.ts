export type { BatchReply, BatchResult, CommandReply, TokenReply } from './commands/contract';
export type { OidcOptions } from './http/oidc';
export type { RateLimits } from './http/rate-limits';
export { copyLedger, createLedger, recoverOperatorToken } from './ledger/offline';
export { TAKE_OVER_AFTER_MS } from './ledger/standby';
export { serve } from './server';
export * from './server-options';
export { COMMANDS, instructionFor } from './commands/instructions';
export { VERSION } from './version';
export { codeFingerprint, DataDirectory, journalOf, type LedgerPlace } from './ledger/data-directory';
export { checkDay, entriesIn, importEntries } from './imports/importer';
export { IMPORT_KINDS, type ImportKind } from './imports/kinds';
export {
  type ImportReport,
  type ImportTotals,
  type Reject,
  rejectsHeader,
  rejectsLine,
} from './imports/report';
