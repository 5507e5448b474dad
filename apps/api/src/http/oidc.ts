import { readFileSync } from 'node:fs';
import { type Caller, is, type Log, messageOf, ROLES, unavailable } from '@seisan/kernel';
import {
  createLocalJWKSet,
  createRemoteJWKSet,
  errors,
  type JSONWebKeySet,
  type JWTPayload,
  jwtVerify,
  type JWTVerifyGetKey,
} from 'jose';

export interface OidcOptions {
  /** The provider's key set: a file, or a URL. */
  readonly keys: string;
  readonly issuer: string;
  readonly audience: string;
  /** `role` and `participant` unless given. */
  readonly roleClaim?: string;
  readonly participantClaim?: string;
}

const CLOCK_TOLERANCE_SECONDS = 30;
const REREAD_KEYS_MS = 30_000;
const subject = is.text(255);

/** What is wrong with the token itself. Any other failure is the key set's. */
const BAD_TOKEN = [
  errors.JWSInvalid,
  errors.JWTInvalid,
  errors.JWTExpired,
  errors.JWTClaimValidationFailed,
  errors.JWSSignatureVerificationFailed,
  errors.JWKSNoMatchingKey,
  errors.JWKSMultipleMatchingKeys,
  errors.JOSENotSupported,
];

function readKeys(file: string): JWTVerifyGetKey {
  try {
    return createLocalJWKSet(JSON.parse(readFileSync(file, 'utf8')) as JSONWebKeySet);
  } catch (error) {
    throw new Error(`${file} cannot be read as a JSON Web Key Set: ${messageOf(error)}`);
  }
}

/** Read again from time to time, so that keys can be rotated without a restart. */
function keysInFile(file: string): JWTVerifyGetKey {
  let keys = readKeys(file);
  let readAtMs = performance.now();
  return (header, token) => {
    if (performance.now() - readAtMs > REREAD_KEYS_MS) {
      keys = readKeys(file);
      readAtMs = performance.now();
    }
    return keys(header, token);
  };
}

function keysAt(url: URL): JWTVerifyGetKey {
  if (url.protocol === 'http:' && !['127.0.0.1', '[::1]', 'localhost'].includes(url.hostname)) {
    throw new Error("The key set's URL must be https, unless it is on this host.");
  }
  return createRemoteJWKSet(url, { cooldownDuration: REREAD_KEYS_MS });
}

/** Checks the signed tokens of one OpenID Connect provider. A key set verifies public-key signatures only. */
export class Oidc {
  private readonly keys: JWTVerifyGetKey;

  constructor(
    private readonly options: OidcOptions,
    private readonly log: Log,
  ) {
    this.keys = /^https?:\/\//.test(options.keys) ? keysAt(new URL(options.keys)) : keysInFile(options.keys);
  }

  async holderOf(token: string): Promise<Caller | undefined> {
    const { issuer, audience } = this.options;
    try {
      const checks = {
        issuer,
        audience,
        requiredClaims: ['exp', 'sub'],
        clockTolerance: CLOCK_TOLERANCE_SECONDS,
      };
      return this.callerIn((await jwtVerify(token, this.keys, checks)).payload);
    } catch (error) {
      if (BAD_TOKEN.some((kind) => error instanceof kind)) return undefined;
      this.log.error({ err: error }, "The identity provider's keys cannot be read");
      throw unavailable('key-set-unavailable', "The identity provider's keys cannot be read.");
    }
  }

  /** The role's claim may be a list, as of groups, but must name just one of the ledger's roles. */
  private callerIn(claims: JWTPayload): Caller | undefined {
    const { roleClaim = 'role', participantClaim = 'participant' } = this.options;
    const claimed: unknown[] = [claims[roleClaim]].flat();
    const [role, another] = ROLES.filter((each) => claimed.includes(each));
    if (!role || another || !subject.accepts(claims.sub)) return undefined;
    const id = `oidc:${claims.sub}`;
    if (role !== 'participant') return { id, role, user: id };
    const participant = claims[participantClaim];
    return typeof participant === 'string' ? { id, role, participant, user: id } : undefined;
  }
}
