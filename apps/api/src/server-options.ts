import type { OidcOptions } from './http/oidc';
import type { RateLimits } from './http/rate-limits';
import type { Ledger, LedgerOptions } from './ledger/ledger';

export const LOOPBACK = '127.0.0.1';

export interface ServerOptions extends LedgerOptions {
  /** 0 takes any free port. */
  readonly port: number;
  readonly host?: string;
  /** PEM files. Without them it speaks plain HTTP. */
  readonly tls?: { readonly certFile: string; readonly keyFile: string };
  readonly oidc?: OidcOptions;
  readonly rateLimits?: Partial<RateLimits>;
  /** The time a reader has for each MiB of a reply, or page of a feed, before it is dropped. */
  readonly stallMs?: number;
  /** How long a list without `minPosition` waits for what has been written, before it answers with what it has. */
  readonly freshnessWaitMs?: number;
}

export interface Server {
  readonly url: string;
  readonly ledger: Ledger;
  /** Answers the requests under way, then closes the ledger. */
  close(): Promise<void>;
}
