import { big, type Decimal, type IsoDate, larger, reject, Rejection, roundUp, sumOf } from '@seisan/kernel';
import { balanceOf } from '../books/balances';
import { BOOKS, resultBook, YEN } from '../books/chart';
import { houseAccountOf, namesOf, participantNamed, participantOf } from '../membership/members';
import { SERVICES } from '../services';
import { isOpenPayment, openPayment } from '../settlement/open-instructions';
import { partsOf } from '../settlement/origins';
import type { HouseState } from '../state';
import { collateralValueOf, type Pool, PURPOSES } from './deposits';

/** What secures a debt from a default stays until that debt is paid, whatever has become of its requirement. */

/** Yen: the shares of others' losses that a participant has been asked for, and has not paid. */
export function unpaidSharesOf(state: HouseState, participant: string): { fund: Big; charges: Big } {
  const names = namesOf(state, participant);
  const unpaid = [...state.defaults.unpaidShares.values()].filter(({ instruction }) =>
    names.includes(openPayment(state, instruction)?.instruction.participant ?? ''),
  );
  return {
    fund: sumOf(unpaid.map(({ fund }) => fund)),
    charges: sumOf(unpaid.map(({ charges }) => charges)),
  };
}

/** By account, in yen, a receipt positive: its parts of the payments that a defaulter, or a payer, has left open. */
export function unpaidByAccount(state: HouseState, dueBy?: IsoDate): Map<string, Big> {
  const unpaid = new Map<string, Big>();
  for (const open of state.settlement.instructions.values()) {
    if (!isOpenPayment(open) || open.instruction.against !== undefined) continue;
    const { instruction, status } = open;
    if (instruction.valueDate > (dueBy ?? instruction.valueDate)) continue;
    if (instruction.direction === 'receive' && status !== 'withheld') continue;
    for (const { account, amount } of partsOf(state, open))
      unpaid.set(account, big(amount).plus(unpaid.get(account) ?? 0));
  }
  return unpaid;
}

function collateralIn(state: HouseState, accounts: readonly string[]): Big {
  return sumOf(
    accounts.flatMap((account) => PURPOSES.map((purpose) => collateralValueOf(state, account, purpose))),
  );
}

/**
 * SEC-76(3), 78(1): what a defaulter's account still owes is secured by all its deposits together. The house accounts
 * answer for each other, for the customers' shortfalls, and for a share of an earlier default that is yet to come.
 */
function keptForDefault(
  state: HouseState,
  { account, purpose }: Pool,
  found: { readonly defaulter: string; readonly shareToCome: Decimal },
): Big {
  const unpaid = unpaidByAccount(state);
  const owedBy = (id: string): Big =>
    sumOf([
      unpaid.get(id) ?? 0,
      ...[BOOKS.accrued, ...SERVICES.map(resultBook)].map((book) => balanceOf(state.balances, book, id, YEN)),
    ]).neg();
  const { accounts } = participantNamed(state, found.defaulter);
  const houses = accounts.filter((id) => state.membership.accounts.get(id)?.kind === 'house');
  const shortfalls = accounts
    .filter((id) => !houses.includes(id))
    .map((id) => larger(owedBy(id).minus(collateralIn(state, [id])), 0));
  const owed = houses.includes(account)
    ? sumOf([...houses.map(owedBy), ...shortfalls, found.shareToCome])
    : owedBy(account);
  const elsewhere = collateralIn(state, houses.includes(account) ? houses : [account]).minus(
    collateralValueOf(state, account, purpose),
  );
  return owed.minus(elsewhere);
}

/** SEC-76(7): a ported customer's debt, wherever it has got to on its way into the new participant's payment. */
function keptForPortedDebt(state: HouseState, account: string): Big {
  const since = state.defaults.portedDebts.get(account);
  if (since === undefined) return big(0);
  const accrued = since < state.day.businessDate ? 0 : balanceOf(state.balances, BOOKS.accrued, account, YEN);
  return sumOf([unpaidByAccount(state).get(account) ?? 0, accrued]).neg();
}

/** SEC-27, 79(1): a firm that has left still bears its share of a default that it survived, and its fund waits for that. */
export function refuseIfShareUndecided(
  { defaults, membership }: HouseState,
  participant: string,
): Rejection | undefined {
  if (membership.participants.get(participant)?.status !== 'left') return undefined;
  const { defaulter } =
    [...defaults.cases.values()].find(
      ({ status, provisional, survivors }) =>
        (provisional || status === 'open' || status === 'determined') &&
        Object.values(survivors).some((each) => each.includes(participant)),
    ) ?? {};
  if (defaulter === undefined) return undefined;
  const detail = `The fund of ${participant} stays until its share of the loss from ${defaulter} is final.`;
  return reject('collateral-secures-debt', 'SEC-27', detail, { defaulter });
}

/** Whole yen that a pool must keep on top of its requirement. */
export function keptForDebts(state: HouseState, pool: Pool): Big {
  const { account, purpose } = pool;
  if (state.defaults.cases.size === 0) return big(0);
  const participant = participantOf(state, account).id;
  const found = state.defaults.cases.get(participant);
  if (found) return roundUp(larger(keptForDefault(state, pool, found), 0));
  if (purpose === 'margin') return roundUp(larger(keptForPortedDebt(state, account), 0));
  if (account !== houseAccountOf(participant)) return big(0);
  const { fund, charges } = unpaidSharesOf(state, participant);
  return purpose === 'clearing-fund' ? fund : purpose === 'special-charge' ? charges : big(0);
}
