import { malformed, Rejection } from '@seisan/kernel';
import { refuseIfAssetIdTaken } from '../books/assets';
import { defineCommand, defineEvent } from '../define';
import { isBond, Security } from './terms';

export const SecurityRegistered = defineEvent<Security>({
  type: 'SecurityRegistered',
  summary: 'An issue of securities was registered.',
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ securities }, security) {
    securities.set(security.instrument, security);
  },
});

export function refuseUnlessConsistent(security: Security): Rejection | undefined {
  if (isBond(security) && security.maturity === undefined) {
    return malformed([{ field: 'maturity', message: 'is required for a bond' }]);
  }
  const misplaced = (['coupon', 'maturity'] as const).filter(
    (field) => !isBond(security) && field in security,
  );
  return misplaced.length > 0
    ? malformed(misplaced.map((field) => ({ field, message: 'is for bonds only' })))
    : undefined;
}

export const registerSecurity = defineCommand({
  name: 'register-security',
  summary: 'Register an issue of shares, fund units or bonds, for trading, delivery or collateral',
  body: Security,
  roles: ['market'],
  decide(state, security) {
    return (
      refuseUnlessConsistent(security) ??
      refuseIfAssetIdTaken(state, security.instrument) ?? [SecurityRegistered(security)]
    );
  },
});
