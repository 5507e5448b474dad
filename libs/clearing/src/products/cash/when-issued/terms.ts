import {
  type Decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  Optional,
  reject,
  type Rejection,
} from '@seisan/kernel';
import { Judgement, underlyingId } from '../../../fields';
import { isOpenOn } from '../../../house/day/business-days';
import { findSecurity, isBond } from '../../../house/securities/terms';
import { defineCommand, defineEvent, type WithCash } from '../define';
import type { WhenIssued, WhenIssuedTerms } from '../state';

/** The terms of an issue that is traded when-issued, until it is delivered or cancelled. */
export function whenIssuedTermsOf({ cash, day }: WithCash, instrument: string): WhenIssuedTerms | undefined {
  const terms = cash.whenIssued.get(instrument)?.terms;
  return terms && terms.settlementDate > day.businessDate ? terms : undefined;
}

export function findWhenIssued(state: WithCash, instrument: string): WhenIssued | Rejection {
  const issue = whenIssuedTermsOf(state, instrument) && state.cash.whenIssued.get(instrument);
  return (
    issue ?? reject('not-when-issued', 'SEC-83', `${instrument} is not traded when-issued.`, { instrument })
  );
}

export const WhenIssuedOpened = defineEvent<WhenIssuedTerms>({
  type: 'WhenIssuedOpened',
  summary: 'When-issued trading in an issue was opened.',
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ cash }, terms) {
    cash.whenIssued.set(terms.instrument, { terms, marks: new Map() });
  },
});

export const WhenIssuedAmended = defineEvent<WhenIssuedTerms & Judgement>({
  type: 'WhenIssuedAmended',
  summary: 'The terms of when-issued trading in an issue changed.',
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve({ cash }, { reason, reference, ...terms }) {
    const issue = cash.whenIssued.get(terms.instrument);
    if (issue) issue.terms = terms;
  },
});

function refuseUnlessWorkable(state: WithCash, terms: WhenIssuedTerms): Rejection | undefined {
  for (const instrument of [terms.instrument, terms.deliverable]) {
    const security = findSecurity(state, instrument);
    if (isRejection(security)) return security;
    if (isBond(security)) {
      const detail = `Shares and units are traded when-issued, and ${instrument} is a bond.`;
      return reject('issue-not-cleared', 'SEC-83', detail, { instrument });
    }
  }
  const { lastTradingDay, settlementDate } = terms;
  const inOrder = lastTradingDay < settlementDate && state.day.businessDate < settlementDate;
  if (inOrder && isOpenOn(state, lastTradingDay) && isOpenOn(state, settlementDate)) return undefined;
  const detail =
    'Both days must be business days, with settlement after the last trading day and the open day.';
  return reject('not-a-settlement-day', 'SEC-69', detail, { lastTradingDay, settlementDate });
}

class OpenWhenIssued {
  @Field(underlyingId, 'The new shares or units, registered as a security of their own.')
  instrument!: string;

  @Field(is.date)
  lastTradingDay!: IsoDate;

  @Field(is.date)
  settlementDate!: IsoDate;

  @Field(is.positiveDecimal, 'The price that margin is a share of (EXC-6).')
  basePrice!: Decimal;
}

export const openWhenIssued = defineCommand({
  name: 'open-when-issued',
  summary: 'Start trading an issue before it is issued (SEC-66)',
  body: OpenWhenIssued,
  roles: ['market'],
  decide(state, body) {
    const { instrument } = body;
    if (whenIssuedTermsOf(state, instrument)) {
      return reject('already-when-issued', 'SEC-66', `${instrument} is traded when-issued already.`, {
        instrument,
      });
    }
    const terms = { ...body, deliverable: instrument };
    return refuseUnlessWorkable(state, terms) ?? [WhenIssuedOpened(terms)];
  },
});

class AmendWhenIssued extends Judgement {
  @Field(underlyingId)
  instrument!: string;

  @Optional(is.date)
  lastTradingDay?: IsoDate;

  @Optional(is.date)
  settlementDate?: IsoDate;

  @Optional(is.positiveDecimal, 'Margin follows it from the next close (SEC-70(5)).')
  basePrice?: Decimal;

  @Optional(underlyingId, 'Another issue to deliver, share for share.')
  deliverable?: string;
}

export const amendWhenIssued = defineCommand({
  name: 'amend-when-issued',
  summary: 'Change what a when-issued trade delivers, or when (SEC-83)',
  body: AmendWhenIssued,
  decide(state, amendment) {
    const issue = findWhenIssued(state, amendment.instrument);
    if (isRejection(issue)) return issue;
    const { lastTradingDay = issue.terms.lastTradingDay } = amendment;
    if (lastTradingDay !== issue.terms.lastTradingDay && lastTradingDay < state.day.businessDate) {
      return reject('date-has-passed', 'SEC-83', `${lastTradingDay} is before the open day.`, {
        lastTradingDay,
      });
    }
    const amended = { ...issue.terms, ...amendment };
    return refuseUnlessWorkable(state, amended) ?? [WhenIssuedAmended(amended)];
  },
});
