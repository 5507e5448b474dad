import {
  type Decimal,
  decimal,
  entryOf,
  Field,
  isRejection,
  known,
  type Posting,
  reject,
  type Rejection,
  sumOf,
} from '@seisan/kernel';
import { accountId, Judgement, participantId } from '../../fields';
import { balanceOf } from '../books/balances';
import { BOOKS, resultBook, YEN } from '../books/chart';
import { defineCommand, defineEvent, type Stage } from '../define';
import { askLines, productLines } from '../lines';
import { AccountsMoved, refuseUnlessRoomForAccounts } from '../membership/accounts';
import { findAccount, findParticipant, nonClearingNamed, refuseIfDefaulted } from '../membership/members';
import { refuseIfUnqualified, refuseUnlessAllHeld } from '../membership/qualifications';
import { refuseIfRestricted } from '../membership/restrictions';
import type { Account, Participant } from '../membership/state';
import { notify } from '../notices';
import { followingAccounts } from '../open-business/another-owner';
import { qualificationsInUse } from '../open-business/open-items';
import { type Service, SERVICES } from '../services';
import { accrue } from '../settlement/accruals';
import type { HouseState } from '../state';
import { caseSubjects, findOpenCase, noteStep, resultOf } from './case';
import { findDefaulterAccounts, refuseIfUnderAuction } from './defaulter-accounts';

const RULE = 'SEC-76';
const MAX_OFFERS = 2000;

export class PortingOffer {
  @Field(participantId) defaulter!: string;
  @Field(accountId, 'As the customer has named it.') account!: string;
  @Field(participantId, 'Who would answer for it.') participant!: string;
}

export const PortingOffered = defineEvent<PortingOffer>({
  type: 'PortingOffered',
  summary: "A participant offered to take over an account of a defaulter's customer.",
  subjects: (offer) => [...caseSubjects(offer), `participant:${offer.participant}`],
  evolve({ defaults }, { defaulter, account, participant }) {
    entryOf(defaults.portingOffers, defaulter, () => new Set<string>()).add(`${account} ${participant}`);
  },
});

/** Whether there is such an account is not checked, so that offers cannot be used to find the defaulter's customers. */
export const offerPorting = defineCommand({
  name: 'offer-porting',
  summary: "Agree to take over the account of a defaulter's customer (SEC-76(7))",
  body: PortingOffer,
  roles: ['participant'],
  actsFor: ({ participant }) => participant,
  decide(state, offer) {
    const found = findOpenCase(state, offer.defaulter);
    if (isRejection(found)) return found;
    const member = findParticipant(state, offer.participant);
    if (isRejection(member)) return member;
    const offers = [...(state.defaults.portingOffers.get(offer.defaulter) ?? [])];
    if (offers.filter((each) => each.endsWith(` ${member.id}`)).length >= MAX_OFFERS) {
      const detail = `A participant offers to take at most ${MAX_OFFERS} accounts.`;
      return reject('too-many-offers', RULE, detail, { limit: MAX_OFFERS });
    }
    return refuseIfDefaulted(member) ?? refuseIfUnqualified(member) ?? [PortingOffered(offer)];
  },
});

class PortAccount extends Judgement {
  @Field(participantId) defaulter!: string;

  @Field(accountId, "A customer account. A non-clearing participant's takes that firm's others with it.")
  account!: string;

  @Field(participantId, "One that has offered to take it, or the customer's backup broker.")
  to!: string;
}

export const AccountPorted = defineEvent<
  PortAccount & {
    /** Yen that it has gained in the default so far, or if negative lost, which `to` now settles. */
    readonly unsettled: Decimal;
  }
>({
  type: 'AccountPorted',
  summary: "A defaulter's customer passed to another participant.",
  subjects: (ported) => [...caseSubjects(ported), `account:${ported.account}`],
  redact: ({ reason, reference, ...ported }) => ported,
  evolve(state, { defaulter, account }) {
    state.defaults.portedDebts.set(account, state.day.businessDate);
    noteStep(state, defaulter, `${account} has been ported`);
  },
});

/** What has been set off or closed out for the account goes with it. So will the rest, when that is set off. */
function unsettledPostings({ balances }: HouseState, account: string): Posting[] {
  return SERVICES.flatMap((service) =>
    accrue(
      account,
      service,
      balanceOf(balances, resultBook(service), account, YEN),
      resultOf(account, service),
    ),
  );
}

function portedWith(state: HouseState, { id, heldFor }: Account): string[] {
  return heldFor ? [...nonClearingNamed(state, heldFor.firm).accounts] : [id];
}

function servicesOf(state: HouseState, accounts: readonly string[]): Service[] {
  return [
    ...new Set([
      ...qualificationsInUse(state, accounts),

      ...productLines().flatMap(({ porting }) => porting?.servicesOf(state, accounts) ?? []),
    ]),
  ];
}

function refuseWithoutConsent(
  state: HouseState,
  { defaulter, account, to }: PortAccount,
): Rejection | undefined {
  const hasOffered = state.defaults.portingOffers.get(defaulter)?.has(`${account} ${to}`);
  if (hasOffered) return undefined;
  const consent = askLines(({ porting }) => porting?.consent(state, account, to));
  if (consent === true) return undefined;
  return (
    consent ?? reject('consent-missing', RULE, `${to} has not offered to take ${account}.`, { account, to })
  );
}

function refuseUnlessAbleToTake(
  state: HouseState,
  taker: Participant,
  account: Account,
): Rejection | undefined {
  const accounts = portedWith(state, account);
  const inUse = servicesOf(state, accounts);
  const firm = account.heldFor?.firm;
  if (firm !== undefined && !nonClearingNamed(state, firm).contracts.has(taker.id)) {
    return reject('no-agency-contract', 'SEC-39', `${taker.id} has no agency contract with ${firm}.`, {
      firm,
    });
  }
  return (
    refuseIfDefaulted(taker) ??
    refuseIfUnqualified(taker) ??
    refuseUnlessAllHeld(taker, inUse) ??
    inUse.map((each) => refuseIfRestricted(state, taker, account, each)).find(Boolean) ??
    refuseUnlessRoomForAccounts(taker, accounts.length)
  );
}

const accountsNamedBy = (state: HouseState, { account }: PortAccount): string[] =>
  portedWith(state, known(state.membership.accounts.get(account), account));

const portUnsettledMoney: Stage<PortAccount> = {
  name: 'port-unsettled-money',
  plan: (state, _context, request) => ({
    units: accountsNamedBy(state, request),
    run(account) {
      const postings = unsettledPostings(state, account);
      const unsettled = sumOf(
        postings.flatMap(([book, , , amount]) => (book === BOOKS.accrued ? amount : [])),
      );
      return [AccountPorted({ ...request, account, unsettled: decimal(unsettled) }, postings)];
    },
  }),
};

export const portAccount = defineCommand({
  name: 'port-account',
  summary:
    "Pass a defaulter's customer to another participant, with its contracts and collateral (SEC-76(7))",
  body: PortAccount,
  decide(state, request) {
    const { defaulter, to } = request;
    const held = findDefaulterAccounts(state, request);
    const account = isRejection(held) ? held : findAccount(state, request.account);
    if (isRejection(account)) return account;
    const taker = findParticipant(state, to);
    if (isRejection(taker)) return taker;
    if (account.kind === 'house') {
      return reject('not-a-customer-account', RULE, `${account.id} is a house account.`, {
        account: account.id,
      });
    }
    const accounts = portedWith(state, account);
    const figures = { account: account.id };
    return (
      refuseWithoutConsent(state, request) ??
      refuseUnlessAbleToTake(state, taker, account) ??
      refuseIfUnderAuction(state, defaulter, accounts, servicesOf(state, accounts)) ?? [
        AccountsMoved({ participant: to, nonClearing: account.heldFor?.firm, accounts, rule: RULE }),
        ...notify([defaulter, to], {
          kind: 'account-ported',
          rule: RULE,
          text: `${account.id} has been ported.`,
          figures,
        }),
      ]
    );
  },
  stages: () => [portUnsettledMoney, ...followingAccounts()],
});
