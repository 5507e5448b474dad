import { malformed } from '@seisan/kernel';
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

export const registerSecurity = defineCommand({
  name: 'register-security',
  summary: 'Make an issue of shares, units or bonds known, for trading, delivery or collateral',
  body: Security,
  roles: ['market'],
  decide(state, security) {
    if (isBond(security) && security.maturity === undefined) {
      return malformed([{ field: 'maturity', message: 'is required for a bond' }]);
    }
    const misplaced = (['coupon', 'maturity'] as const).filter(
      (field) => !isBond(security) && field in security,
    );
    if (misplaced.length > 0)
      return malformed(misplaced.map((field) => ({ field, message: 'is for bonds only' })));
    return refuseIfAssetIdTaken(state, security.instrument) ?? [SecurityRegistered(security)];
  },
});
