import { add, addDays, type Decimal, decimal, entryOf, type IsoDate, known } from '@seisan/kernel';
import { closeOnOrBefore } from '../../../house/market-data/prices';
import { priceAsHeld } from '../../../house/market-data/share-splits';
import { marketValue } from '../../../house/securities/terms';
import { defineEvent, type Stage, type WithCash } from '../define';
import { interestOn } from '../issues';
import { planRemembering } from '../netted-accounts';
import { planByIssue, planNetMoney, planNetSecurities, type Quantities } from '../netting';
import type { NettingRun } from '../runs';
import type { DvpDay, DvpParty, DvpPrice } from '../state';
import { dayOf, dvpYen, issueOf, type OnDvpDay } from './day';

function begin({ cash }: WithCash, date: IsoDate): DvpDay {
  return entryOf(cash.dvpDays, date, (): DvpDay => ({
    date,
    cutOff: false,
    issues: new Map(),
    parties: new Map(),
  }));
}

export const DvpPriceFixed = defineEvent<OnDvpDay & DvpPrice & { readonly instrument: string }>({
  type: 'DvpPriceFixed',
  summary: 'The price at which an issue settles DVP on a day was fixed.',
  audience: 'public',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve(state, { date, instrument, ...price }) {
    begin(state, date).issues.set(instrument, { ...price, claims: new Map() });
  },
});

export const DvpIssueNetted = defineEvent<
  OnDvpDay & { readonly instrument: string; readonly claims: Quantities }
>({
  type: 'DvpIssueNetted',
  summary: "A participant's obligations in an issue were netted for a DVP day.",
  audience: 'confidential',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
  evolve(state, netted) {
    const { claims } = issueOf(dayOf(state, netted), netted.instrument);
    for (const [participant, quantity] of netted.claims) claims.set(participant, { quantity, met: 0 });
  },
});

interface Expectation extends OnDvpDay {
  readonly participant: string;
  /** Yen to receive if nothing fails (SEC-51). Negative: to pay. */
  readonly expected: Decimal;
  /** The part of it that is not the DVP value of its net quantities: SEC-50(1)1 b and c, and the like for fails. */
  readonly differences: Decimal;
}

export function partyExpecting(expected: Decimal, cover: Decimal): DvpParty {
  return { expected, amount: expected, paid: '0', surplus: '0', cover, ready: new Map() };
}

export const DvpAmountExpected = defineEvent<Expectation>({
  type: 'DvpAmountExpected',
  summary: 'What a participant will pay or receive DVP, if nothing fails, was worked out.',
  subjects: ({ participant }) => [`participant:${participant}`],
  evolve(state, { date, participant, expected, differences }) {
    begin(state, date).parties.set(participant, partyExpecting(expected, differences));
  },
});

/** SEC-49 leaves the price to the clearing house: it is the last close before the day. */
export function dvpPriceOf(state: WithCash, instrument: string, date: IsoDate): DvpPrice {
  const security = known(state.securities.get(instrument), instrument);
  const { tradingUnit = 1 } = security;
  // A close is refused without a price for what is open, so only what the close itself has booked can lack one.
  const close = closeOnOrBefore(state, instrument, addDays(date, -1))?.price ?? '0';
  const price = priceAsHeld(state, instrument, date, close);
  const unitValue = marketValue(security, price, tradingUnit).plus(
    interestOn(state, security, tradingUnit, date),
  );
  return { price, tradingUnit, unitValue: decimal(unitValue) };
}

const today = ({ day }: WithCash): NettingRun => ({ netting: 'dvp', date: day.businessDate });

const fixDvpPrices: Stage = {
  name: 'fix-dvp-prices',
  plan(state) {
    const { date } = today(state);
    return planByIssue(state, today(state), (instrument, claims) => [
      DvpPriceFixed({ date, instrument, ...dvpPriceOf(state, instrument, date) }),
      DvpIssueNetted({ date, instrument, claims }),
    ]);
  },
};

const instructDvpSecurities: Stage = {
  name: 'instruct-dvp-securities',
  plan: (state) => planNetSecurities(state, today(state)),
};

/**
 * The books hold what was agreed to be paid, which is SEC-50's amount already. So its differences are whatever is
 * left once the net quantities are valued at the DVP price.
 */
const instructDvpMoney: Stage = {
  name: 'instruct-dvp-money',
  plan(state) {
    const { date } = today(state);
    const issues = [...(state.cash.dvpDays.get(date)?.issues.values() ?? [])];
    return planNetMoney(state, today(state), {
      parties: [...state.membership.participants.keys()].filter((id) =>
        issues.some(({ claims }) => claims.has(id)),
      ),
      events(participant, expected) {
        const values = issues.map((issue) => dvpYen(issue, issue.claims.get(participant)?.quantity ?? 0));
        const differences = values.reduce(add, expected);
        return [DvpAmountExpected({ date, participant, expected, differences })];
      },
    });
  },
};

export const OPENING_DVP: readonly Stage[] = [
  { name: 'remember-dvp-accounts', plan: (state) => planRemembering(state, today(state)) },
  fixDvpPrices,
  instructDvpSecurities,
  instructDvpMoney,
];
