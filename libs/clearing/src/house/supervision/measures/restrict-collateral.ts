import { type Decimal, is, isRejection, Optional } from '@seisan/kernel';
import { underlyingId } from '../../../fields';
import { REVALUATION } from '../../collateral/revaluation';
import { defineCommand } from '../../define';
import { findSecurity, SECURITY_CLASSES, type SecurityClass } from '../../securities/terms';
import { impose, Ruling } from './impose';

const ARTICLES = ['SEC-29-2', 'SEC-29-4', 'IRS-31'] as const;

class RestrictCollateral extends Ruling {
  @Optional(underlyingId, 'This, `issuer` and `class` each narrow it. With none it covers every security.')
  instrument?: string;

  @Optional(underlyingId)
  issuer?: string;

  @Optional(is.oneOf(SECURITY_CLASSES))
  class?: SecurityClass;

  @Optional(is.decimalBetween('0', '100'), 'The most it counts for, in percent. Without it, it is barred.')
  rate?: Decimal;

  @Optional(is.oneOf(ARTICLES), 'The article relied on. `SEC-29-2` unless given.')
  rule?: (typeof ARTICLES)[number];
}

export const restrictCollateral = defineCommand({
  name: 'restrict-collateral',
  summary: "Bar securities as a participant's collateral, or increase their haircut (SEC-29-2, 29-4)",
  body: RestrictCollateral,
  decide(state, body, context) {
    const { instrument, issuer, rate, rule = 'SEC-29-2' } = body;
    const security = instrument === undefined ? undefined : findSecurity(state, instrument);
    if (isRejection(security)) return security;
    const terms = { kind: 'collateral-restriction', instrument, issuer, class: body.class, rate } as const;
    return impose(state, context, body, rule, terms);
  },
  stages: REVALUATION,
});
