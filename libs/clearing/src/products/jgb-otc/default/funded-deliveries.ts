import {
  addDays,
  big,
  entryOf,
  Field,
  is,
  type IsoDate,
  isRejection,
  malformed,
  Optional,
  OWN_RULE,
  reject,
  truncate,
} from '@seisan/kernel';
import { accountId, Judgement, participantId, underlyingId } from '../../../fields';
import { businessDaysAfter } from '../../../house/day/business-days';
import { caseSubjects, findOpenCase } from '../../../house/defaults/case';
import type { DefaultCase } from '../../../house/defaults/state';
import { closeOnOrBefore } from '../../../house/market-data/prices';
import { findAccount } from '../../../house/membership/members';
import type { FurtherGain } from '../../../house/product-line';
import { findSecurity, marketValue, securityQuantity } from '../../../house/securities/terms';
import { defineCommand, defineEvent, type WithJgbOtc } from '../define';
import { type FundedDelivery, JGB_OTC } from '../state';
import { issueNamed } from '../valuation';
import { nettingAccountsOf } from './frozen-accounts';

/**
 * JGB-28(2): a seller that the clearing house paid with borrowed money, in a defaulter's place, is spared whatever
 * the bonds do next. That counts with its variation margin for the charge on gains.
 */

const RULE = 'JGB-28';
const MAX_FUNDED_DELIVERIES = 2000;

class RecordFundedDelivery extends Judgement {
  @Field(participantId, 'The defaulter.') participant!: string;
  @Field(accountId, 'The netting account that delivered the bonds.') account!: string;
  @Field(underlyingId) instrument!: string;
  @Field(securityQuantity) face!: number;
  @Optional(is.date, 'When it was paid. Today unless given.') paidOn?: IsoDate;
}

export const JgbDeliveryFunded = defineEvent<FundedDelivery & Judgement & { readonly defaulter: string }>({
  type: 'JgbDeliveryFunded',
  summary: "A seller of OTC JGBs was paid with borrowed money, in a defaulter's place.",
  audience: 'confidential',
  subjects: caseSubjects,
  evolve({ jgbOtc }, { defaulter, reason, reference, ...delivery }) {
    entryOf(jgbOtc.fundedDeliveries, defaulter, () => []).push(delivery);
  },
});

export const recordFundedDelivery = defineCommand({
  name: 'record-funded-jgb-delivery',
  summary:
    "Record that a seller of OTC JGBs was paid with money raised by repo, in a defaulter's place (JGB-28(2))",
  body: RecordFundedDelivery,
  decide(state, { participant: defaulter, paidOn = state.day.businessDate, ...delivery }) {
    const { account, instrument } = delivery;
    const found = findOpenCase(state, defaulter);
    if (isRejection(found)) return found;
    const seller = findAccount(state, account);
    if (isRejection(seller)) return seller;
    if (!found.survivors[JGB_OTC]?.includes(seller.participant)) {
      const detail = `${seller.participant} was no survivor of this default in ${JGB_OTC}.`;
      return reject('not-a-survivor', RULE, detail, { survivor: seller.participant, service: JGB_OTC });
    }
    const earliest = businessDaysAfter(state, found.declaredOn, -1);
    if (paidOn < earliest || paidOn > state.day.businessDate)
      return malformed([{ field: 'paidOn', message: `must be from ${earliest} to today` }]);
    const security = findSecurity(state, instrument);
    if (isRejection(security)) return security;
    if (!security.class.startsWith('jgb'))
      return malformed([{ field: 'instrument', message: 'must be a JGB' }]);
    // A delivery is paid for at the close of the day before.
    const { price } = closeOnOrBefore(state, instrument, addDays(paidOn, -1)) ?? {};
    if (price === undefined)
      return reject('price-missing', RULE, `${instrument} has no close before ${paidOn}.`, {
        missing: [instrument],
      });
    if ((state.jgbOtc.fundedDeliveries.get(defaulter)?.length ?? 0) >= MAX_FUNDED_DELIVERIES) {
      const detail = `A default has at most ${MAX_FUNDED_DELIVERIES} funded deliveries.`;
      return reject('too-many-deliveries', OWN_RULE, detail, { limit: MAX_FUNDED_DELIVERIES });
    }
    return [JgbDeliveryFunded({ defaulter, ...delivery, paidOn, price })];
  },
});

/** The fall in each one's value until the day on which the defaulter's business was closed out (JGB-19). */
export function gainsOnFundedBonds(state: WithJgbOtc, { defaulter, finalOn }: DefaultCase): FurtherGain[] {
  const { fundedDeliveries, woundUpOn } = state.jgbOtc;
  const funded = fundedDeliveries.get(defaulter) ?? [];
  const isClosedOut = funded.length > 0 && nettingAccountsOf(state, defaulter).length === 0;
  const until = (isClosedOut ? woundUpOn.get(defaulter) : undefined) ?? finalOn ?? state.day.businessDate;
  return funded.map(({ account, instrument, face, price }) => {
    const fall = big(price).minus(closeOnOrBefore(state, instrument, until)?.price ?? price);
    return {
      account,
      service: JGB_OTC,
      gain: truncate(marketValue(issueNamed(state, instrument), fall, face)),
    };
  });
}
