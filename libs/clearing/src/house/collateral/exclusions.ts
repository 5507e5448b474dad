import { Field, is, type IsoDate, isRejection, Optional, reject, type Subject } from '@seisan/kernel';
import { Judgement, underlyingId } from '../../fields';
import { nextBusinessDay } from '../day/business-days';
import { defineCommand, defineEvent } from '../define';
import { findSecurity, isBond, type Security, type SecurityClass } from '../securities/terms';
import type { HouseState } from '../state';
import type { Exclusion } from './state';

/** 社債券: the bonds that go when their issuer's shares do. */
const COMPANY_BONDS: readonly SecurityClass[] = ['corporate', 'convertible', 'exchangeable'];

/** EXC-C-6(1)(1) to (3): its holders are to get listed shares in exchange. */
const SUCCESSIONS = ['share-exchange', 'merger', 'relisting'] as const;

export class RulingOnIssue extends Judgement {
  @Field(underlyingId)
  instrument!: string;
}

const subjects = ({ instrument }: RulingOnIssue): Subject[] => [`instrument:${instrument}`];

export const CollateralExcluded = defineEvent<RulingOnIssue & Exclusion>({
  type: 'CollateralExcluded',
  summary: 'An issue stopped being eligible as collateral.',
  audience: 'public',
  subjects,
  evolve({ collateral }, { instrument, cause, from, issuer }) {
    collateral.exclusions.set(instrument, { cause, from, issuer });
  },
});

class RecordDelisting extends RulingOnIssue {
  @Optional(
    is.oneOf(SUCCESSIONS),
    'How listed shares are to take its place, if they are. It then stays eligible.',
  )
  succession?: (typeof SUCCESSIONS)[number];
}

export const DelistingExcused = defineEvent<RecordDelisting>({
  type: 'DelistingExcused',
  summary: 'An issue stays eligible though it is being delisted.',
  audience: 'public',
  subjects,
});

export const CollateralReadmitted = defineEvent<RulingOnIssue>({
  type: 'CollateralReadmitted',
  summary: 'An issue became eligible as collateral again.',
  audience: 'public',
  subjects,
  evolve({ collateral }, { instrument }) {
    collateral.exclusions.delete(instrument);
  },
});

function findUnexcluded(state: HouseState, instrument: string): ReturnType<typeof findSecurity> {
  const from = state.collateral.exclusions.get(instrument)?.from;
  if (from === undefined) return findSecurity(state, instrument);
  return reject('already-excluded', 'EXC-C-6', `${instrument} is excluded from ${from}.`, {
    instrument,
    from,
  });
}

export const recordDelisting = defineCommand({
  name: 'record-delisting',
  summary: 'Record that shares or units have met the delisting criteria on every exchange (EXC-C-6)',
  body: RecordDelisting,
  decide(state, body) {
    const { instrument } = body;
    const security = findUnexcluded(state, instrument);
    if (isRejection(security)) return security;
    if (isBond(security)) return reject('not-shares', 'EXC-C-6', `${instrument} is a bond.`, { instrument });
    if (body.succession !== undefined) return [DelistingExcused(body)];
    // A fund's manager does not fail with the fund.
    const issuer = security.class === 'share' ? security.issuer : undefined;
    return [CollateralExcluded({ ...body, cause: 'delisting', from: nextBusinessDay(state), issuer })];
  },
});

export const recordAcceleration = defineCommand({
  name: 'record-acceleration',
  summary: 'Record that a bond has been accelerated, so that it stops counting as collateral (EXC-C-6(2))',
  body: RulingOnIssue,
  decide(state, body) {
    const { instrument } = body;
    const security = findUnexcluded(state, instrument);
    if (isRejection(security)) return security;
    if (!isBond(security))
      return reject('not-a-bond', 'EXC-C-6', `${instrument} is not a bond.`, { instrument });
    return [CollateralExcluded({ ...body, cause: 'accelerated', from: nextBusinessDay(state) })];
  },
});

export const readmitCollateral = defineCommand({
  name: 'readmit-collateral',
  summary: 'Make a delisted or accelerated issue eligible as collateral again',
  body: RulingOnIssue,
  decide(state, body) {
    const { instrument } = body;
    if (state.collateral.exclusions.has(instrument)) return [CollateralReadmitted(body)];
    return reject('not-excluded', 'EXC-C-6', `Nothing is recorded against ${instrument}.`, { instrument });
  },
});

/** Why an issue is excluded on a date, on its own account or its issuer's. */
export function exclusionOf(
  { collateral: { exclusions } }: HouseState,
  { instrument, issuer, class: kind }: Security,
  date: IsoDate,
): Exclusion['cause'] | undefined {
  const own = exclusions.get(instrument);
  if (own && own.from <= date) return own.cause;
  if (issuer === undefined || !COMPANY_BONDS.includes(kind)) return undefined;
  return [...exclusions.values()].find((each) => each.issuer === issuer && each.from <= date)?.cause;
}
