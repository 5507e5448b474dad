import {
  add,
  big,
  compareText,
  type Decimal,
  decimal,
  entryOf,
  type IsoDate,
  known,
  type Numeric,
  proRata,
  type StagePlan,
  sumOf,
} from '@seisan/kernel';
import { YEN } from '../../house/books/chart';
import { inOneUnit } from '../../house/define';
import { houseAccountOf } from '../../house/membership/members';
import type { SecuritiesInstruction } from '../../house/settlement/state';
import { defineEvent, type WithCash } from './define';
import { unmet } from './dvp/day';
import { accountsAmong, allFails, isBooked, signedQuantity, valueOfPart } from './fails/parts';
import { netInstructionId, sourcesOf } from './netting';
import type { NettingRun } from './runs';
import type { Claim, Fail, NettedAccount, NettingRecord } from './state';

/**
 * Netting leaves one instruction for all of a participant's accounts. What each put in is remembered until it has
 * settled, so that its part can follow it to another participant (SEC-43), and so can its part of a fail.
 */

export function runKey(run: NettingRun): string {
  return netInstructionId(run, '');
}

function isHouse(participant: string, account: string): boolean {
  return account === houseAccountOf(participant);
}

function failsDueIn(state: WithCash, { netting, date }: NettingRun): Fail[] {
  if (netting !== 'dvp') return [];
  return allFails(state).filter((fail) => fail.accounts && fail.rolledTo <= date && isBooked(state, fail));
}

function remember(state: WithCash, run: NettingRun): Map<string, NettedAccount> {
  const accounts = new Map<string, NettedAccount>();
  const enter = (
    participant: string,
    account: string,
    amounts: Iterable<readonly [string, Decimal]>,
  ): void => {
    const { holdings } = entryOf(accounts, account, (): NettedAccount => ({
      participant,
      holdings: new Map(),
    }));
    for (const [asset, amount] of amounts) holdings.set(asset, add(holdings.get(asset) ?? '0', amount));
  };
  for (const [participant, sources] of sourcesOf(state, run)) {
    // A DVP day keeps each participant's net, which gives the house account's part.
    const wanted = sources.filter(({ account }) => run.netting !== 'dvp' || !isHouse(participant, account));
    for (const { account, holdings } of wanted) {
      if (accounts.has(account)) enter(participant, account, holdings);
      else accounts.set(account, { participant, holdings: new Map(holdings) });
    }
  }
  for (const fail of failsDueIn(state, run)) {
    const sign = Math.sign(signedQuantity(fail));
    for (const [account, part] of Object.entries(fail.accounts ?? {})) {
      const money = decimal(big(valueOfPart(fail, part)).times(-sign));
      enter(fail.participant, account, [
        [fail.instrument, String(sign * part)],
        [YEN, money],
      ]);
    }
  }
  return accounts;
}

/** For an event's `evolve`. */
export function holdIn({ accounts, holders }: NettingRecord, account: string, participant: string): void {
  known(accounts.get(account), account).participant = participant;
  entryOf(holders, participant, () => new Set<string>()).add(account);
}

function forgetSettled({ cash, settlement }: WithCash, today: IsoDate): void {
  for (const [key, { run }] of cash.nettings) {
    if (run.netting === 'dvp' || run.date >= today) continue;
    if (![...settlement.instructions.keys()].some((id) => id.startsWith(key))) cash.nettings.delete(key);
  }
}

export const AccountsNetting = defineEvent<NettingRun>({
  type: 'AccountsNetting',
  summary: "Each account's part in a participant's net settlement was recorded.",
  audience: 'confidential',
  evolve(state, run) {
    forgetSettled(state, run.date);
    const record: NettingRecord = { run, accounts: remember(state, run), holders: new Map() };
    for (const [account, { participant }] of record.accounts) holdIn(record, account, participant);
    state.cash.nettings.set(runKey(run), record);
  },
});

/** For the first stage of a netting. There is nothing to remember of house accounts alone. */
export function planRemembering(state: WithCash, run: NettingRun): StagePlan {
  const hasOthers = [...sourcesOf(state, run)].some(([participant, sources]) =>
    sources.some(({ account }) => !isHouse(participant, account)),
  );
  return inOneUnit(() => (hasOthers || failsDueIn(state, run).length > 0 ? [AccountsNetting(run)] : []));
}

/** What each of a participant's accounts put into its net of an asset. */
export function partsInNet(
  { cash }: WithCash,
  key: string,
  participant: string,
  asset: string,
): Map<string, Decimal> {
  const parts = new Map<string, Decimal>();
  const record = cash.nettings.get(key);
  for (const account of record?.holders.get(participant) ?? []) {
    const netted = record?.accounts.get(account);
    const amount = netted?.participant === participant ? netted.holdings.get(asset) : undefined;
    if (amount !== undefined && amount !== '0') parts.set(account, amount);
  }
  return parts;
}

/** What is left of a net falls on the accounts that lie the same way, pro rata. Each share has the sign of `left`. */
export function sharesOfRest(parts: ReadonlyMap<string, Numeric>, left: Numeric): Map<string, Big> {
  const sign = big(left).s;
  const sameWay = [...parts].flatMap(([account, part]) =>
    big(part).times(sign).gt(0) ? [[account, big(part).abs()] as const] : [],
  );
  if (sameWay.length === 0) return new Map();
  const shares = proRata(big(left).abs(), new Map(sameWay));
  return new Map(Array.from(shares, ([account, share]) => [account, share.times(sign)]));
}

/** Whose trades a participant's fail on a DVP day comes from. */
export function accountsFailing(
  state: WithCash,
  date: IsoDate,
  { participant, instrument }: Pick<Fail, 'participant' | 'instrument'>,
  claim: Claim,
): Fail['accounts'] {
  const parts = partsInNet(state, runKey({ netting: 'dvp', date }), participant, instrument);
  if (parts.size === 0) return undefined;
  parts.set(houseAccountOf(participant), decimal(big(claim.quantity).minus(sumOf(parts.values()))));
  const shares = sharesOfRest(parts, unmet(claim));
  return accountsAmong(
    participant,
    Array.from(shares, ([account, share]) => [account, share.abs().toNumber()] as const),
  );
}

/** The account, other than the house's, whose trades alone would make up so much of a net instruction. */
export function accountBehind(
  state: WithCash,
  net: SecuritiesInstruction,
  quantity: number,
): string | undefined {
  const { id, participant, instrument, direction, account: named } = net;
  const key = [...state.cash.nettings.keys()].find((each) => id.startsWith(each));
  if (named !== undefined || key === undefined) return named;
  const sign = direction === 'collect' ? 1 : -1;
  const [largest] = [...partsInNet(state, key, participant, instrument)]
    .map(([account, part]) => ({ account, size: Number(part) * sign }))
    .sort((a, b) => b.size - a.size || compareText(a.account, b.account));
  return largest && largest.size >= quantity && !isHouse(participant, largest.account)
    ? largest.account
    : undefined;
}
