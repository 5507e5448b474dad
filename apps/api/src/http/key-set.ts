import { readFileSync } from 'node:fs';
import { type Log, messageOf, unavailable } from '@seisan/kernel';
import { createLocalJWKSet, type JSONWebKeySet, type JWTVerifyGetKey } from 'jose';

/** The least time between two readings, so that tokens with made-up keys cannot flood the provider. */
const REREAD_MS = 30_000;
const URL_FRESH_MS = 5 * 60_000;
/** From the last good reading. A key that the provider withdraws during an outage is trusted no longer than this. */
const LAST_GOOD_MS = 60 * 60_000;
const FETCH_TIMEOUT_MS = 5000;
const MAX_BYTES = 1024 * 1024;

function parseKeys(text: string): JWTVerifyGetKey {
  return createLocalJWKSet(JSON.parse(text) as JSONWebKeySet);
}

function readKeys(file: string): JWTVerifyGetKey {
  try {
    return parseKeys(readFileSync(file, 'utf8'));
  } catch (error) {
    throw new Error(`${file} cannot be read as a JSON Web Key Set: ${messageOf(error)}`);
  }
}

async function fetchKeys(url: URL): Promise<JWTVerifyGetKey> {
  const response = await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((bytes += chunk.length) > MAX_BYTES) throw new Error(`The key set is over ${MAX_BYTES} bytes.`);
    chunks.push(chunk);
  }
  if (!response.ok) throw new Error(`The provider answered ${response.status}.`);
  return parseKeys(Buffer.concat(chunks).toString());
}

/** An identity provider's public keys, in a file or at a URL, kept through an outage. */
export class KeySet {
  private readonly read: () => JWTVerifyGetKey | Promise<JWTVerifyGetKey>;
  private readonly freshMs: number;
  private good: { readonly keys: JWTVerifyGetKey; readonly atMs: number } | undefined;
  private triedAtMs = -Infinity;
  private isFailing = false;
  private reading: Promise<void> | undefined;

  constructor(
    source: string,
    private readonly log: Log,
    private readonly clock: () => number,
  ) {
    if (/^https?:\/\//.test(source)) {
      const url = new URL(source);
      if (url.protocol === 'http:' && !['127.0.0.1', '[::1]', 'localhost'].includes(url.hostname)) {
        throw new Error("The key set's URL must be https, unless it is on this host.");
      }
      this.read = () => fetchKeys(url);
      this.freshMs = URL_FRESH_MS;
    } else {
      this.read = () => readKeys(source);
      this.freshMs = REREAD_MS;
      this.good = { keys: readKeys(source), atMs: clock() };
    }
  }

  /** With `lacksKey`, for a token that none of them fits, they are read again though they are fresh. */
  async keys(lacksKey = false): Promise<JWTVerifyGetKey> {
    const age = (): number => this.clock() - (this.good?.atMs ?? -Infinity);
    if (age() > LAST_GOOD_MS) await this.reread();
    else if ((lacksKey || age() > this.freshMs) && this.clock() - this.triedAtMs > REREAD_MS) {
      const reading = this.reread();
      // Nobody waits twice for a provider that is known to be down.
      if (lacksKey || !this.isFailing) await reading;
    } else if (!this.isFailing) await this.reading;
    if (this.good && age() <= LAST_GOOD_MS) return this.good.keys;
    throw unavailable('key-set-unavailable', "The identity provider's keys cannot be read.");
  }

  private reread(): Promise<void> {
    return (this.reading ??= this.tryToRead().finally(() => (this.reading = undefined)));
  }

  private async tryToRead(): Promise<void> {
    this.triedAtMs = this.clock();
    try {
      this.good = { keys: await this.read(), atMs: this.clock() };
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing) this.log.error({ err: error }, "The identity provider's keys cannot be read");
      this.isFailing = true;
    }
  }
}
