import {
  at,
  big,
  type Context,
  type Decimal,
  type Decision,
  type DomainEvent,
  hasPassed,
  is,
  isRejection,
  move,
  negate,
  OWN_RULE,
  type Place,
  reject,
  type Rejection,
  type TokyoTime,
} from '@seisan/kernel';
import { collateralBook, YEN } from '../books/chart';
import type { Stage } from '../define';
import { askLines, productLines } from '../lines';
import { findAccount, participantOf, refuseIfDefaulted } from '../membership/members';
import { refuseIfFundHeldBack } from '../open-business/open-items';
import { defineParameter } from '../parameters/parameter';
import type { HouseState } from '../state';
import { callsAfter, refuseIfLeftShort } from './cover';
import { depositOf, holdingsIn, keptAt, type Pool } from './deposits';
import { CollateralDeposited, type CollateralMovement } from './events';
import { flagsAfter } from './flags';
import type { Parcel } from './pool';
import { noticesOf, poolAfter } from './pool-change';
import { IMPAIRMENTS } from './state';
import { valuationToday } from './valuation';
import { handOver } from './withdrawal-instructions';

/** A revaluation of them all, with a notice for each, must fit one commit. */
const MAX_ASSETS_IN_A_POOL = 300;

const treasuryNotice = defineParameter({
  name: 'treasury-withdrawal-deadline',
  summary: 'The time by which the return of US Treasuries must be asked for, on the day that they are wanted',
  rule: 'IRS-H-13',
  source: 'rulebook',
  type: is.timeOfDay,
  initial: '12:00',
  revisions: [{ effectiveDate: '2024-03-04', value: '11:00' }],
});

function refuseToTake(
  state: HouseState,
  pool: Pool,
  { asset }: Parcel,
  freed: number,
): Rejection | undefined {
  if (asset === YEN) return undefined;
  const { impairment } = valuationToday(state, pool, asset);
  if (impairment !== undefined) {
    const { rule, explanation } = IMPAIRMENTS[impairment];
    const detail = `${asset} cannot be deposited for ${pool.purpose}: ${explanation}.`;
    return reject('collateral-not-eligible', rule, detail, { asset, impairment });
  }
  const held = holdingsIn(state, pool);
  if (held.has(asset) || held.size - Number(held.has(YEN)) - freed < MAX_ASSETS_IN_A_POOL) return undefined;
  const detail = `An account holds at most ${MAX_ASSETS_IN_A_POOL} assets besides yen for one purpose.`;
  return reject('too-many-assets', OWN_RULE, detail, { limit: MAX_ASSETS_IN_A_POOL });
}

function refuseToReturn(
  state: HouseState,
  { account, purpose }: Pool,
  { asset, amount }: Parcel,
  now: TokyoTime,
): Rejection | undefined {
  const participant = participantOf(state, account);
  const defaulted = refuseIfDefaulted(participant);
  if (defaulted && state.defaults.cases.get(participant.id)?.status !== 'resolved') return defaulted;
  const heldBack = purpose === 'clearing-fund' ? refuseIfFundHeldBack(state, account) : undefined;
  if (heldBack) return heldBack;
  const deposited = depositOf(state, account, purpose, asset);
  if (big(amount).gt(deposited)) {
    const detail = `${account} has ${deposited} of ${asset} deposited for ${purpose}.`;
    return reject('withdrawal-exceeds-deposit', 'SEC-75', detail, { amount, deposited });
  }
  const deadline = at(state.day.businessDate, treasuryNotice.in(state));
  if (state.securities.get(asset)?.class !== 'us-treasury' || !hasPassed(deadline, now)) return undefined;
  const detail = `The return of US Treasuries had to be asked for by ${deadline}.`;
  return reject('withdrawal-notice-too-late', 'IRS-H-13', detail, { deadline, now });
}

export interface Exchange {
  readonly incoming?: Parcel;
  readonly outgoing?: Parcel;
  /** For what comes in under a notice. */
  readonly advice?: Pick<CollateralMovement, 'id' | 'reference'>;
}

/** A deposit, a withdrawal, or both as one. The two are of different assets, and what comes in comes first. */
export function moveCollateral(
  state: HouseState,
  { account, purpose }: Pool,
  { incoming, outgoing, advice }: Exchange,
  context: Pick<Context, 'now' | 'position'>,
): Decision {
  const { now } = context;
  const found = findAccount(state, account);
  if (isRejection(found)) return found;
  const pool = { account, purpose };
  const emptiesHolding =
    outgoing &&
    outgoing.asset !== YEN &&
    outgoing.amount === depositOf(state, account, purpose, outgoing.asset);
  const refusal =
    (outgoing && refuseToReturn(state, pool, outgoing, now)) ??
    (incoming && refuseToTake(state, pool, incoming, emptiesHolding ? 1 : 0));
  if (refusal) return refusal;

  const place: Place = [collateralBook(purpose), account];
  const flows = new Map<string, Decimal>();
  const events: DomainEvent[] = [];
  if (incoming) {
    const { asset, amount } = incoming;
    flows.set(asset, amount);
    events.push(
      CollateralDeposited(
        { ...poolAfter(state, pool, flows), asset, amount, ...advice },
        move(amount, asset, keptAt(asset), place),
      ),
    );
  }
  if (outgoing) flows.set(outgoing.asset, negate(outgoing.amount));
  const after = poolAfter(state, pool, flows);
  const inUse = askLines(({ collateral }) => collateral?.refuse(state, after, now));
  if (inUse) return inUse;
  if (outgoing) {
    const { asset, amount } = outgoing;
    const shortfall = refuseIfLeftShort(state, after, outgoing);
    if (shortfall) return shortfall;
    events.push(...handOver(state, { ...after, asset, amount }, context));
  }
  return [
    ...events,
    ...noticesOf(state, after),
    ...flagsAfter(state, pool, flows),
    ...callsAfter(state, after),
  ];
}

/** What the lines do once collateral has come in. */
export function afterDeposit(): Stage<{ account: string }>[] {
  return productLines().flatMap(({ collateral }) => collateral?.afterDeposit ?? []);
}
