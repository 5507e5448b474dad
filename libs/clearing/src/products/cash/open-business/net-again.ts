import {
  add,
  type Decimal,
  decimal,
  type DomainEvent,
  entryOf,
  hasPassed,
  known,
  move,
  negate,
  sumOf,
  type TokyoTime,
} from '@seisan/kernel';
import { BOOKS, TRANSIT, YEN } from '../../../house/books/chart';
import { planUnits, type UnitOfWork } from '../../../house/define';
import { participantNamed, participantOf } from '../../../house/membership/members';
import { instruct, InstructionRevised } from '../../../house/settlement/events';
import { fromTransit } from '../../../house/settlement/gross-delivery';
import { firstDueOf, onDay } from '../../../house/settlement/moving';
import { allOf, tabulate } from '../../../house/settlement/origins';
import { type Instruction, isPayment, signedAmount } from '../../../house/settlement/state';
import { nextChance } from '../../../house/settlement/waiting';
import { deadlinesFor } from '../deadlines';
import { defineEvent, type Stage, type WithCash } from '../define';
import { dayOf, dvpValue, issueOf } from '../dvp/day';
import { DvpPriceFixed, dvpPriceOf, partyExpecting } from '../dvp/open-day';
import { holdIn, partsInNet, runKey, sharesOfRest } from '../netted-accounts';
import { netInstruction, netInstructionId } from '../netting';
import type { NettingRun } from '../runs';
import type { DvpDay, NettedAccount } from '../state';

/** One account's part of a netting, in one asset, on its way from one participant to another. */
interface Part {
  readonly run: NettingRun;
  readonly account: string;
  readonly asset: string;
  /** To collect or receive. Negative: to deliver or pay. */
  readonly amount: Decimal;
  readonly from: string;
  readonly to: string;
}

function nettedAccount({ cash }: WithCash, run: NettingRun, account: string): NettedAccount {
  return known(cash.nettings.get(runKey(run))?.accounts.get(account), 'a netted account');
}

function addToDvpDay(day: DvpDay, participant: string, asset: string, amount: Decimal): void {
  const party = entryOf(day.parties, participant, () => partyExpecting('0', '0'));
  if (asset === YEN) {
    party.expected = add(party.expected, amount);
    party.amount = party.expected;
    party.cover = add(party.cover, amount);
    return;
  }
  const issue = issueOf(day, asset);
  const quantity = (issue.claims.get(participant)?.quantity ?? 0) + Number(amount);
  if (quantity === 0) issue.claims.delete(participant);
  else issue.claims.set(participant, { quantity, met: 0 });
  party.cover = add(party.cover, decimal(dvpValue(issue, Number(amount))));
}

/** It names both participants, so neither is shown it. Each sees its own instruction revised. */
export const NettedPartMoved = defineEvent<Part>({
  type: 'NettedPartMoved',
  summary: "An account's part of a net settlement passed to its new participant.",
  audience: 'confidential',
  evolve(state, { run, account, asset, amount, from, to }) {
    if (run.netting !== 'dvp') return void nettedAccount(state, run, account).holdings.delete(asset);
    addToDvpDay(dayOf(state, run), from, asset, negate(amount));
    addToDvpDay(dayOf(state, run), to, asset, amount);
  },
});

/** All of an account's parts have moved. */
export const NettedAccountMoved = defineEvent<Pick<Part, 'run' | 'account' | 'to'>>({
  type: 'NettedAccountMoved',
  summary: "All of an account's parts in net settlements have passed to its new participant.",
  audience: 'confidential',
  evolve(state, { run, account, to }) {
    const record = known(state.cash.nettings.get(runKey(run)), 'a netting');
    if (run.netting === 'dvp') holdIn(record, account, to);
    else record.accounts.delete(account);
  },
});

const netIdOf = (run: NettingRun, owner: string, asset: string): string =>
  netInstructionId(run, owner, asset === YEN ? undefined : asset);

/** It is due when `model` was. Nobody is late with what it has only just been given. */
function inPlaceOf(
  state: WithCash,
  model: Instruction | undefined,
  fresh: Instruction,
  now: TokyoTime,
): Instruction {
  const moved = model ? onDay(fresh, model.valueDate) : fresh;
  const deadline = model?.direction === fresh.direction ? model.deadline : moved.deadline;
  return {
    ...moved,
    ...(model && !isPayment(model) && !isPayment(fresh) && { firstDue: firstDueOf(model) }),
    deadline: hasPassed(deadline, now) ? nextChance(state, deadline, now) : deadline,
  };
}

/** Adds to a participant's net instruction, which may then run the other way, or end, or be its first. */
function reviseNet(
  state: WithCash,
  now: TokyoTime,
  part: Part,
  participant: string,
  change: Decimal,
  model?: Instruction,
): DomainEvent[] {
  const { run, asset, account } = part;
  const open = state.settlement.instructions.get(netIdOf(run, participant, asset));
  const net = add(open ? signedAmount(open.instruction) : '0', change);
  const postings = move(change, asset, TRANSIT, [BOOKS.due, participant]);
  const fresh = netInstruction(run, deadlinesFor(state, run.netting, run.date), participant, asset, net);
  const origins = [
    ...(open?.origins ?? []).filter((each) => each.account !== account),
    ...(participant === part.to ? [{ account, service: 'cash' as const, amount: change }] : []),
  ];
  const revised = inPlaceOf(state, open?.instruction ?? model, fresh, now);
  if (!open) return instruct(state, revised, fromTransit(revised), origins);

  const { instruction } = open;
  const settledQuantity = isPayment(instruction) ? undefined : instruction.settledQuantity;
  const whole =
    isPayment(revised) || settledQuantity === undefined
      ? revised
      : {
          ...revised,
          direction: instruction.direction,
          quantity: revised.quantity + settledQuantity,
          settledQuantity,
        };
  const ended = settledQuantity === undefined ? 'deferred' : 'settled';
  const isStillLate = open.status === 'overdue' && revised.direction === instruction.direction;
  const status = net === '0' ? ended : isStillLate ? 'overdue' : 'pending';
  const traced = isPayment(revised) && { origins: tabulate(origins) ?? {} };
  return [
    InstructionRevised(
      {
        ...(whole as Instruction),
        ...(isStillLate && { deadline: instruction.deadline }),
        status,
        ...traced,
      },
      postings,
    ),
  ];
}

function hasBegun(day: DvpDay, participant: string): boolean {
  const hasPaid = (day.parties.get(participant)?.paid ?? '0') !== '0';
  return hasPaid || [...day.issues.values()].some(({ claims }) => (claims.get(participant)?.met ?? 0) > 0);
}

/** Once either side has paid, delivered or been allotted anything, the day runs to its cut-off, and its fails follow. */
function canNetAgain(
  state: WithCash,
  { netting, date }: NettingRun,
  participants: readonly string[],
): boolean {
  if (netting !== 'dvp') return true;
  const day = state.cash.dvpDays.get(date);
  return (
    day !== undefined && !day.cutOff && !day.wasSplit && !participants.some((each) => hasBegun(day, each))
  );
}

function moveInDvp(state: WithCash, now: TokyoTime, part: Part): DomainEvent[] {
  const { run, asset, amount, from, to } = part;
  const { date } = run;
  const isNew = asset !== YEN && !dayOf(state, run).issues.has(asset);
  // The day may have been postponed, and any of its instructions says to when.
  const model = [...state.settlement.instructions.values()].find(({ instruction }) =>
    instruction.id.startsWith(runKey(run)),
  )?.instruction;
  return [
    ...(isNew ? [DvpPriceFixed({ date, instrument: asset, ...dvpPriceOf(state, asset, date) })] : []),
    NettedPartMoved(part),
    ...reviseNet(state, now, part, from, negate(amount), model),
    ...reviseNet(state, now, part, to, amount, model),
  ];
}

/** All that the account put in, if nothing of the net has settled, and otherwise its share of what is left. */
function unsettledPart(state: WithCash, { run, account, asset, amount, from }: Part): Decimal {
  const parts = partsInNet(state, runKey(run), from, asset);
  const open = state.settlement.instructions.get(netIdOf(run, from, asset));
  if (!open && run.date < state.day.businessDate) return '0';
  const left = open ? signedAmount(open.instruction) : '0';
  if (sumOf(parts.values()).eq(left)) return amount;
  return open ? decimal(sharesOfRest(parts, left).get(account) ?? 0) : '0';
}

/** Outside DVP nothing ties one instruction to another, so the part becomes an instruction in the account's name. */
function moveOutsideDvp(state: WithCash, now: TokyoTime, whole: Part): DomainEvent[] {
  const part = { ...whole, amount: unsettledPart(state, whole) };
  const { run, account, asset, amount, from, to } = part;
  if (amount === '0') return [];
  const model = state.settlement.instructions.get(netIdOf(run, from, asset))?.instruction;
  const fresh = netInstruction(run, deadlinesFor(state, run.netting, run.date), to, asset, amount);
  const own = { ...inPlaceOf(state, model, fresh, now), id: netIdOf(run, account, asset), account };
  return [
    NettedPartMoved(part),
    ...reviseNet(state, now, part, from, negate(amount)),
    ...instruct(state, own, fromTransit(own), allOf(own, 'cash')),
  ];
}

function unitsFor(
  state: WithCash,
  now: TokyoTime,
  run: NettingRun,
  account: string,
  netted: NettedAccount,
): UnitOfWork[] {
  const [from, to] = [netted.participant, participantOf(state, account).id];
  // A successor answers for the whole net, and a defaulter's is dealt with under the default rules.
  const isForOthers = participantNamed(state, from).status !== 'active';
  if (from === to || isForOthers || !canNetAgain(state, run, [from, to])) return [];
  const movePart = run.netting === 'dvp' ? moveInDvp : moveOutsideDvp;
  const name = `${runKey(run)} ${account}`;
  return [
    ...[...netted.holdings]
      .filter(([, amount]) => amount !== '0')
      .map(([asset, amount]) => ({
        unit: `${name} 1 ${asset}`,
        run: () => movePart(state, now, { run, account, asset, amount, from, to }),
      })),
    { unit: `${name} 2`, run: () => [NettedAccountMoved({ run, account, to })] },
  ];
}

/** SEC-43: an account's part of what has been netted, and has not settled, leaves its former participant's net. */
export const netAgain: Stage = {
  name: 'net-moved-accounts-again',
  plan: (state, { now }) =>
    planUnits(
      [...state.cash.nettings.values()].flatMap(({ run, accounts }) =>
        [...accounts].flatMap(([account, netted]) => unitsFor(state, now, run, account, netted)),
      ),
    ),
};
