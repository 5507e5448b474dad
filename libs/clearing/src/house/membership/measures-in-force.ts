import { big, type Decimal, decimal, type Numeric, roundUp, smaller, sumOf } from '@seisan/kernel';
import type { Security } from '../securities/terms';
import type { HouseState } from '../state';
import type { AddOn, CollateralRestriction, Terms } from './measures';
import { houseAccountOf, participantNamed, participantOf } from './members';
import type { Participant } from './state';

/** What margin, collateral and the products need to know of a participant. Every id must be known to exist. */

type Issue = Pick<Security, 'instrument' | 'issuer' | 'class'>;

function inForce<Kind extends Terms['kind']>(
  { measures }: Participant,
  kind: Kind,
): Extract<Terms, { kind: Kind }>[] {
  return measures
    .map(({ terms }) => terms)
    .filter((terms): terms is Extract<Terms, { kind: Kind }> => terms.kind === kind);
}

/** Add-ons add up and do not compound. A fraction of a yen is rounded up. */
function totalOf(addOns: readonly Pick<AddOn, 'percent' | 'amount'>[], requirement: Numeric): Decimal {
  const parts = addOns.map(({ percent = 0, amount = 0 }) =>
    big(requirement).times(percent).times('0.01').plus(amount),
  );
  return decimal(roundUp(sumOf(parts)));
}

/** SEC-29-2: the yen to add to an account's margin requirement. */
export function marginAddOnOf(state: HouseState, account: string, requirement: Numeric): Decimal {
  const participant = participantOf(state, account);
  const addOns = inForce(participant, 'add-on')
    .filter((addOn) => addOn.purpose === 'margin' && (addOn.account ?? account) === account)
    .map((addOn) =>
      (addOn.account ?? houseAccountOf(participant.id)) === account ? addOn : { percent: addOn.percent },
    );
  return totalOf(addOns, requirement);
}

/** SEC-29-2: the yen to add to a participant's clearing fund requirement. */
export function fundAddOnOf(state: HouseState, participant: string, requirement: Numeric): Decimal {
  const addOns = inForce(participantNamed(state, participant), 'add-on');
  return totalOf(
    addOns.filter(({ purpose }) => purpose === 'clearing-fund'),
    requirement,
  );
}

/** IRS-32. */
export function hasCreditAddOn(state: HouseState, participant: string): boolean {
  return inForce(participantNamed(state, participant), 'credit-add-on').length > 0;
}

/** IRS-32: the yen to add to the swap margin of one of the participant's accounts. */
export function creditAddOnOf(state: HouseState, participant: string, requirement: Numeric): Decimal {
  return totalOf(inForce(participantNamed(state, participant), 'credit-add-on'), requirement);
}

function restrictionsOn(state: HouseState, participant: string, issue: Issue): CollateralRestriction[] {
  return inForce(participantNamed(state, participant), 'collateral-restriction').filter((restriction) =>
    (['instrument', 'issuer', 'class'] as const).every(
      (field) => restriction[field] === undefined || restriction[field] === issue[field],
    ),
  );
}

/** SEC-29-2(1)(2), 29-4. */
export function isBarredCollateral(state: HouseState, participant: string, issue: Issue): boolean {
  return restrictionsOn(state, participant, issue).some(({ rate }) => rate === undefined);
}

/** SEC-29-2(1)(3), 29-4: the schedule's rate in percent, or a lower one set by a measure; 0 if barred. */
export function collateralRateFor(
  state: HouseState,
  participant: string,
  issue: Issue,
  scheduledRate: Numeric,
): Decimal {
  const rates = restrictionsOn(state, participant, issue).map(({ rate = '0' }) => rate);
  return decimal(rates.reduce<Numeric>(smaller, scheduledRate));
}

/** The same for affiliates and for no others. One that is in no group is a group by itself, under its own id. */
export function groupOf(state: HouseState, participant: string): string {
  const { group } = participantNamed(state, participant).profile;
  return group === undefined ? participant : `group:${group}`;
}

/** The participant and its affiliates. */
function affiliatesOf(state: HouseState, participant: string): Participant[] {
  const member = participantNamed(state, participant);
  const { group } = member.profile;
  if (group === undefined) return [member];
  return [...state.membership.participants.values()].filter(({ profile }) => profile.group === group);
}

/** SEC-29-4(2): issued by the participant, or by a parent, subsidiary or sister of it. */
export function isOwnGroupPaper(state: HouseState, participant: string, { issuer }: Issue): boolean {
  if (issuer === undefined) return false;
  return affiliatesOf(state, participant).some(({ profile }) => profile.issuers?.includes(issuer));
}
