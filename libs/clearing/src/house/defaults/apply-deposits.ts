import { big, type Decimal, decimal, type DomainEvent, larger, move, smaller, sumOf } from '@seisan/kernel';
import { balanceOf } from '../books/balances';
import { BOOKS, TRANSIT, YEN } from '../books/chart';
import { depositOf, PURPOSES } from '../collateral/deposits';
import { defineEvent, type Stage } from '../define';
import { houseAccountOf } from '../membership/members';
import { SERVICES } from '../services';
import type { HouseState } from '../state';
import { caseOf, caseSubjects, type Defaulter, isLossFinal, resultOf } from './case';
import { byService } from './forecast';
import {
  accountsOf,
  coverCustomer,
  coverHouse,
  type DefaulterAccount,
  defaulterAccountOf,
  type OwnCover,
  resultsOf,
  together,
} from './own-resources';
import type { ByService } from './state';
import { takeFromDeposit } from './yen-deposits';

interface Covering {
  readonly defaulter: string;
  readonly account: string;
  /** Yen of its deposits. */
  readonly used: Decimal;
  /** What it is then owed, or if negative still owes. */
  readonly results: ByService;
}

export const AccountCovered = defineEvent<Covering>({
  type: 'AccountCovered',
  summary: "A defaulter's deposits were applied to one account's loss.",
  subjects: (covering) => [...caseSubjects(covering), `account:${covering.account}`],
});

function standingInYen(state: HouseState, account: string): DefaulterAccount {
  return defaulterAccountOf(resultsOf(state, account), (purpose) => depositOf(state, account, purpose, YEN));
}

/** Empties the accounts' results into `holder`'s, as they are after the cover. A debt left over is the house's. */
function cover(
  state: HouseState,
  defaulter: string,
  accounts: readonly string[],
  holder: string,
  { used, results }: OwnCover,
): DomainEvent[] {
  const booked = accounts.flatMap((account) =>
    SERVICES.map((service) => resultOf(account, service)).map((place) => ({
      place,
      amount: balanceOf(state.balances, ...place, YEN),
    })),
  );
  const total = sumOf(used.values());
  if (total.eq(0) && booked.every(({ amount }) => amount === '0')) return [];
  const fractions = sumOf([total, ...booked.map(({ amount }) => amount)]).minus(sumOf(results.values()));
  const postings = [
    ...booked.flatMap(({ place, amount }) => move(amount, YEN, place, TRANSIT)),
    ...[...results].flatMap(([service, result]) => [
      ...move(decimal(larger(result, 0)), YEN, TRANSIT, resultOf(holder, service)),
      ...move(decimal(smaller(result, 0)), YEN, TRANSIT, resultOf(houseAccountOf(defaulter), service)),
    ]),
    ...move(decimal(fractions), YEN, TRANSIT, [BOOKS.rounding, defaulter]),
  ];
  const takings = accounts.flatMap((account) =>
    PURPOSES.flatMap((purpose) => {
      const taken = smaller(used.get(purpose) ?? big(0), depositOf(state, account, purpose, YEN));
      return takeFromDeposit(state, { account, purpose }, taken, TRANSIT);
    }),
  );
  return [
    ...takings,
    AccountCovered(
      { defaulter, account: holder, used: decimal(total), results: byService(results) },
      postings,
    ),
  ];
}

const coverCustomers: Stage<Defaulter> = {
  name: 'cover-customer-accounts',
  plan: (state, _context, { participant }) => ({
    units: isLossFinal(caseOf(state, participant)) ? accountsOf(state, participant, 'customer') : [],
    run: (account) =>
      cover(
        state,
        participant,
        [account],
        account,
        coverCustomer({
          ...standingInYen(state, account),
          marginKey: caseOf(state, participant).customerMargin?.[account],
        }),
      ),
  }),
};

const coverHouseAccount: Stage<Defaulter> = {
  name: 'cover-house-account',
  plan: (state, _context, { participant }) => ({
    units: isLossFinal(caseOf(state, participant)) ? [houseAccountOf(participant)] : [],
    run(house) {
      const accounts = accountsOf(state, participant, 'house');
      const standing = together(accounts.map((account) => standingInYen(state, account)));
      return cover(
        state,
        participant,
        accounts,
        house,
        coverHouse(state, caseOf(state, participant), standing),
      );
    },
  }),
};

/** SEC-78(1), (2). Only once the loss is final, so that nothing has to be given back. */
export const APPLYING_DEPOSITS = [coverCustomers, coverHouseAccount];
