import {
  big,
  daysBetween,
  type Decimal,
  decimal,
  type DomainEvent,
  entryOf,
  Field,
  is,
  type IsoDate,
  isRejection,
  known,
  negate,
  Optional,
  type Place,
  type Posting,
  reject,
  type Rejection,
  sumOf,
  truncate,
} from '@seisan/kernel';
import type Big from 'big.js';
import { underlyingId } from '../../../fields';
import { balanceOf, ownersIn } from '../../../house/books/balances';
import { CCP, YEN } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { resultOf } from '../../../house/defaults/case';
import { countGain } from '../../../house/defaults/gains';
import { survivorsIn } from '../../../house/defaults/survivors';
import { planFor } from '../../../house/define';
import { closeToday } from '../../../house/market-data/prices';
import { participantOf } from '../../../house/membership/members';
import { circulate } from '../../../house/notices';
import { instruct } from '../../../house/settlement/events';
import { netPayment } from '../../../house/settlement/net-payment';
import { JgbOtcLegsCancelledOut, jgbOtcPaymentDeadlines } from '../close/instruct';
import { isFrozen } from '../close/marking';
import { defineCommand, defineEvent, type Stage, type WithJgbOtc } from '../define';
import {
  giveUp,
  isIssueLeg,
  JGB_VARIATION_BOOK,
  type Leg,
  legsByAccount,
  legsOf,
  nettingAccounts,
} from '../legs';
import { JGB_OTC } from '../state';
import { repoRate } from '../trades/commands';
import { deliveriesUnderWay, legLeftIn } from '../unsettled';
import { bondAmount, issueNamed, variationPaidBy } from '../valuation';
import { findConsultation, OnConsultation } from './consultation';
import { JgbConsultationEnded } from './events';
import { takingBack } from './frozen-accounts';
import { auctionUnderWay } from './progress';

class NetOutJgbOtc extends OnConsultation {
  @Field(repoRate, 'Percent a year, Act/365, as set from the Tokyo repo rate.')
  discountRate!: Decimal;

  @Optional(
    is.dictionaryOf(underlyingId, is.decimalBetween('1', '1000'), 2000),
    "By issue: the reference price dated the next day. Today's close for one not given.",
  )
  prices?: Record<string, Decimal>;
}

/** By account: on its way into its participant's one payment. */
const NETTED_BOOK = 'jgb-otc-netted';

/** The other side of every account's. It is left with fractions of a yen, and any bonds that were in hand. */
const CLOSED_OUT: Place = ['jgb-otc-closed-out', CCP];

interface NettedAccount {
  readonly date: IsoDate;
  readonly account: string;
  /** Yen, each positive if it is owed to the account. */
  readonly cash: Decimal;
  readonly bonds: Decimal;
  readonly baskets: Decimal;
  readonly variation: Decimal;
  readonly net: Decimal;
}

export const JgbAccountNettedOut = defineEvent<NettedAccount>({
  type: 'JgbAccountNettedOut',
  summary: "An account's OTC JGB obligations were ended by close-out netting.",
  subjects: ({ account }) => [`account:${account}`],
  evolve(state, { account, net }) {
    state.jgbOtc.turnover.delete(account);
    if (!isFrozen(state, account)) countGain(state, account, JGB_OTC, net);
  },
});

function referencePrice(
  state: WithJgbOtc,
  { prices = {} }: NetOutJgbOtc,
  issue: string,
): Decimal | number | undefined {
  return Object.hasOwn(prices, issue) ? prices[issue] : closeToday(state, issue);
}

/** JGB-18(1). A coupon still to come is in the bond's accrued interest, so the leg in place of it counts for nothing. */
function worthOf(state: WithJgbOtc, terms: NetOutJgbOtc, leg: Leg): Big {
  const today = state.day.businessDate;
  if (leg.coupon) return big(0);
  if (isIssueLeg(leg)) {
    const price = known(referencePrice(state, terms, leg.asset), `a price for ${leg.asset}`);
    return bondAmount(issueNamed(state, leg.asset), price, leg.amount, today);
  }
  const days = Math.max(daysBetween(today, leg.date), 0);
  return truncate(big(leg.amount).times(36_500).div(big(terms.discountRate).times(days).plus(36_500)));
}

function netOut(state: WithJgbOtc, terms: NetOutJgbOtc, account: string): DomainEvent {
  const legs = legsOf(state, account);
  const total = (includes: (leg: Leg) => boolean): Decimal =>
    decimal(sumOf(legs.filter(includes).map((leg) => worthOf(state, terms, leg))));
  const parts = {
    cash: total(({ asset }) => asset === YEN),
    bonds: total(isIssueLeg),
    baskets: total((leg) => leg.asset !== YEN && !isIssueLeg(leg)),
    variation: variationPaidBy(state, account),
  };
  const net = decimal(sumOf(Object.values(parts)));
  const owed: Place = isFrozen(state, account) ? resultOf(account, JGB_OTC) : [NETTED_BOOK, account];
  const own: Posting[] = [
    ...giveUp(account, legs),
    [JGB_VARIATION_BOOK, account, YEN, negate(parts.variation)],
    [...owed, YEN, net],
  ];
  const postings = own
    .filter(([, , , amount]) => amount !== '0')
    .flatMap((posting): Posting[] => [posting, [...CLOSED_OUT, posting[2], negate(posting[3])]]);
  return JgbAccountNettedOut({ date: state.day.businessDate, account, ...parts, net }, postings);
}

const netOutAccounts: Stage<NetOutJgbOtc> = {
  name: 'net-out-jgb-accounts',
  plan: (state, _context, terms) => ({
    units: nettingAccounts(state),
    run: (account) => [netOut(state, terms, account)],
  }),
};

/** JGB-18(3): one amount a participant, paid the next day. */
const instructNetAmounts: Stage<NetOutJgbOtc> = {
  name: 'instruct-jgb-net-amounts',
  plan(state, _context, { participant: defaulter }) {
    const byParticipant = new Map<string, string[]>();
    for (const account of [...ownersIn(state.balances, NETTED_BOOK).keys()].sort())
      entryOf(byParticipant, participantOf(state, account).id, () => []).push(account);
    const valueDate = nextBusinessDay(state);
    return planFor(
      byParticipant,
      ([participant]) => participant,
      ([participant, accounts]) => {
        const cleared = accounts.map((account): Posting => [
          NETTED_BOOK,
          account,
          YEN,
          negate(balanceOf(state.balances, NETTED_BOOK, account, YEN)),
        ]);
        const net = sumOf(cleared.map(([, , , amount]) => amount)).neg();
        if (net.eq(0))
          return [
            JgbOtcLegsCancelledOut(
              { account: known(accounts[0], 'an account'), asset: YEN, valueDate },
              cleared,
            ),
          ];
        const id = `OTC-NET-${valueDate.replaceAll('-', '')}-${participant}:${defaulter}`;
        const payment = netPayment(state, net, valueDate, jgbOtcPaymentDeadlines);
        return instruct(
          state,
          { id, kind: JGB_OTC, participant, ...payment },
          cleared,
          cleared.map(([, account, , amount]) => ({ account, service: JGB_OTC, amount: negate(amount) })),
        );
      },
    );
  },
};

function refuseIfUnpriced(state: WithJgbOtc, terms: NetOutJgbOtc): Rejection | undefined {
  const legs = [
    ...[...legsByAccount(state).values()].flat(),
    ...[...deliveriesUnderWay(state).values()].flat().map(legLeftIn),
  ];
  const issues = [...new Set(legs.filter(isIssueLeg).map(({ asset }) => asset))];
  const missing = issues
    .filter((issue) => referencePrice(state, terms, issue) === undefined)
    .sort()
    .slice(0, 50);
  if (missing.length === 0) return undefined;
  return reject('price-missing', 'JGB-18', `There is no reference price for: ${missing.join(', ')}.`, {
    missing,
  });
}

export const netOutJgbOtc = defineCommand({
  name: 'net-out-jgb-otc',
  summary:
    "After a consultation has failed, turn every participant's OTC JGB positions into one payment (JGB-18)",
  body: NetOutJgbOtc,
  decide(state, terms) {
    const { participant: defaulter, reason, reference, discountRate } = terms;
    const until = findConsultation(state, defaulter);
    if (isRejection(until)) return until;
    if (state.day.businessDate < until) {
      return reject('consultation-under-way', 'JGB-16', `The consultation runs until ${until}.`, {
        defaulter,
        until,
      });
    }
    const running = [...state.auctions.values()].find(({ service }) => service === JGB_OTC)?.auction;
    if (running !== undefined) return auctionUnderWay(running, 'JGB-18');
    const text = `All OTC JGB positions have been netted out, and are paid on ${nextBusinessDay(state)}.`;
    const consulting = [...state.jgbOtc.closeOuts].filter(([, each]) => each.consultingUntil !== undefined);
    return (
      refuseIfUnpriced(state, terms) ?? [
        ...consulting.map(([id]) =>
          JgbConsultationEnded({ defaulter: id, outcome: 'netted', judgement: { reason, reference } }),
        ),
        ...circulate(survivorsIn(state, JGB_OTC), {
          kind: 'jgb-netted-out',
          rule: 'JGB-18',
          text,
          figures: { defaulter, discountRate },
        }),
      ]
    );
  },
  stages: [takingBack('take-back-all-jgb-deliveries', () => true), netOutAccounts, instructNetAmounts],
});
