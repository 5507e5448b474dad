import { type Caller, is, isRejection, type Log, ROLES, unavailable } from '@seisan/kernel';
import { errors, type JWTPayload, jwtVerify, type JWTVerifyGetKey, type JWTVerifyResult } from 'jose';
import { KeySet } from './key-set';

export interface OidcOptions {
  /** The provider's key set: a file, or a URL. */
  readonly keys: string;
  readonly issuer: string;
  readonly audience: string;
  /** `role` and `participant` unless given. */
  readonly roleClaim?: string;
  readonly participantClaim?: string;
  /** The one `typ` that a token must have, such as `at+jwt`. */
  readonly type?: string;
}

const CLOCK_TOLERANCE_SECONDS = 30;
const subject = is.text(255);

/** What is wrong with the token itself. Any other failure is the key set's. */
const BAD_TOKEN = [
  errors.JWSInvalid,
  errors.JWTInvalid,
  errors.JWTExpired,
  errors.JWTClaimValidationFailed,
  errors.JWSSignatureVerificationFailed,
  errors.JWKSNoMatchingKey,
  errors.JOSENotSupported,
];

const UNKNOWN_KEY = [errors.JWKSNoMatchingKey, errors.JWSSignatureVerificationFailed];

/** A provider signs other things with the same keys, such as a `logout+jwt`. */
const ACCESS_TYPES = ['jwt', 'at+jwt'];

/** RFC 7515, 4.1.9. */
const mediaType = (type: string): string => type.toLowerCase().replace(/^application\//, '');

/** Checks the signed tokens of one OpenID Connect provider. A key set verifies public-key signatures only. */
export class Oidc {
  private readonly keySet: KeySet;

  constructor(
    private readonly options: OidcOptions,
    private readonly log: Log,
    clock: () => number = Date.now,
  ) {
    this.keySet = new KeySet(options.keys, log, clock);
  }

  async holderOf(token: string): Promise<Caller | undefined> {
    try {
      const keys = await this.keySet.keys();
      const verified = await this.verify(token, keys).catch(async (error: unknown) => {
        const newer = UNKNOWN_KEY.some((kind) => error instanceof kind) ? await this.keySet.keys(true) : keys;
        if (newer === keys) throw error;
        return this.verify(token, newer);
      });
      return this.isForAccess(verified) ? this.callerIn(verified.payload) : undefined;
    } catch (error) {
      if (isRejection(error)) throw error;
      if (BAD_TOKEN.some((kind) => error instanceof kind)) return undefined;
      this.log.error({ err: error }, "The identity provider's keys cannot be used");
      throw unavailable('key-set-unavailable', "The identity provider's keys cannot be used.");
    }
  }

  /** While two keys overlap, a token that names neither is tried with each. */
  private async verify(token: string, keys: JWTVerifyGetKey): Promise<JWTVerifyResult> {
    const { issuer, audience } = this.options;
    const checks = {
      issuer,
      audience,
      requiredClaims: ['exp', 'sub'],
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    };
    try {
      return await jwtVerify(token, keys, checks);
    } catch (error) {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      for await (const key of error) {
        const verified = await jwtVerify(token, key, checks).catch((failure: unknown) => {
          if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure;
        });
        if (verified) return verified;
      }
      throw new errors.JWSSignatureVerificationFailed();
    }
  }

  /** Some providers call every token a JWT, and say in a `typ` claim that it is an ID or a refresh token. */
  private isForAccess({ protectedHeader, payload: { typ: claimed = 'Bearer' } }: JWTVerifyResult): boolean {
    const { type } = this.options;
    const given: unknown = protectedHeader.typ ?? 'JWT';
    const allowed = type === undefined ? ACCESS_TYPES : [mediaType(type)];
    const isBearer = typeof claimed === 'string' && ['bearer', ...ACCESS_TYPES].includes(mediaType(claimed));
    return isBearer && typeof given === 'string' && allowed.includes(mediaType(given));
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
