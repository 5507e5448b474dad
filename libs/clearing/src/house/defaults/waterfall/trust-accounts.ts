import { big, proRata, smaller, sumOf } from '@seisan/kernel';
import type Big from 'big.js';
import { CCP } from '../../books/chart';
import { type Allocation, paidIn, type Shares, type Step, type Waterfall } from './allocator';
import { type Bearer, heldPot, limitsOf, type Means, only, rankOf } from './means';

/** 原取引按分方式: a trust account bears the loss on its own trades with the defaulter, and others' only at the last. */

const NOTHING: Step = { pots: [] };

function trustAccountsIn({ bearers }: Means): Bearer[] {
  return bearers.filter(({ trustTrades }) => trustTrades !== undefined);
}

function tradesOf(means: Means): Shares {
  return limitsOf(trustAccountsIn(means), ({ trustTrades = 0 }) => trustTrades);
}

/** JGB-20: so much of an amount as the trust accounts' trades are of all the defaulter's. */
function trustPartOf(amount: Big, means: Means): Big {
  const trust = sumOf(tradesOf(means).values());
  if (trust.eq(0)) return trust;
  const rest = (means.allTrades ?? trust).minus(trust);
  const weights = new Map([
    ['trust', trust],
    ['rest', rest.gt(0) ? rest : big(0)],
  ]);
  return proRata(amount, weights).get('trust') ?? big(0);
}

/** JGB-24: their part of what the first reserve left, less what the second has borne of it, by their trades. */
function sharesOf(means: Means, soFar: Allocation): Shares {
  const fromReserve = paidIn(soFar, 'secondReserve', CCP);
  const fromFunds = sumOf(soFar.tiers.get('fund')?.values() ?? []);
  const part = trustPartOf(soFar.uncovered.plus(fromReserve).plus(fromFunds), means);
  return proRata(part.minus(fromReserve), tradesOf(means));
}

function secondReserve(means: Means, soFar: Allocation): Step {
  const reserve = trustPartOf(big(means.held.secondReserve ?? 0), means);
  if (reserve.eq(0)) return NOTHING;
  const counterparties = trustAccountsIn(means).filter(({ trustTrades }) => trustTrades?.gt(0));
  const weights = new Map([
    ['reserve', reserve],
    ['funds', sumOf(counterparties.map(({ fundLeft }) => fundLeft))],
  ]);
  const share = proRata(trustPartOf(soFar.uncovered, means), weights).get('reserve') ?? 0;
  return { pots: [heldPot('secondReserve', means, soFar)], upTo: smaller(share, reserve) };
}

function ownFunds(means: Means, soFar: Allocation): Step {
  const shares = sharesOf(means, soFar);
  return only(
    'fund',
    rankOf(trustAccountsIn(means), ({ id, fundLeft }) => smaller(shares.get(id) ?? 0, fundLeft)),
  );
}

function ownCharges(means: Means, soFar: Allocation): Step {
  const shares = sharesOf(means, soFar);
  return only(
    'specialCharge',
    rankOf(trustAccountsIn(means), ({ id }) => big(shares.get(id) ?? 0).minus(paidIn(soFar, 'fund', id))),
  );
}

/** JGB-26. */
function unusedFunds(means: Means, soFar: Allocation): Step {
  const accounts = trustAccountsIn(means);
  const unused = ({ id, fundLeft }: Bearer): Big => fundLeft.minus(paidIn(soFar, 'fund', id));
  return only(
    'fund',
    {
      limits: limitsOf(accounts, (each) => unused(each).minus(each.subordinatedInStageTwo)),
      levelledOn: limitsOf(accounts, (each) => each.requirement.minus(each.subordinatedInStageTwo)),
    },
    rankOf(accounts, (each) => smaller(unused(each), each.subordinatedInStageTwo)),
  );
}

/** JGB-27. */
function furtherCharges(means: Means, soFar: Allocation): Step {
  const accounts = trustAccountsIn(means);
  const unused = ({ id, chargeLeft }: Bearer): Big => chargeLeft.minus(paidIn(soFar, 'specialCharge', id));
  return only(
    'specialCharge',
    rankOf(accounts, (each) => unused(each).minus(each.subordinatedInStageTwo)),
    rankOf(accounts, (each) => smaller(unused(each), each.subordinatedInStageTwo)),
  );
}

/** Tiers 2 and 3 for the part of the loss that stems from their trades. No cap limits that charge (JGB-24). */
export const TRUST_ACCOUNTS_OWN_PART: Waterfall<Means> = [secondReserve, ownFunds, ownCharges];

/** For what the other survivors' tiers 2 and 3 could not bear. */
export const TRUST_ACCOUNTS_UNUSED_LIMITS: Waterfall<Means> = [unusedFunds, furtherCharges];
