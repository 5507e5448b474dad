import {
  big,
  compareText,
  type Decimal,
  decimal,
  entryOf,
  is,
  larger,
  OWN_RULE,
  roundUp,
  smaller,
  sumOf,
} from '@seisan/kernel';
import { yenOrNone } from '../../../fields';
import { ownersIn } from '../../books/balances';
import { BOOKS, YEN } from '../../books/chart';
import { depositOf, PURPOSES } from '../../collateral/deposits';
import { businessDaysAfter } from '../../day/business-days';
import { productLines } from '../../lines';
import { StressScenario } from '../../margin/model/stress';
import { groupOf } from '../../membership/measures-in-force';
import { houseAccountOf, participantNamed, participantOf } from '../../membership/members';
import { defineParameter } from '../../parameters/parameter';
import { SERVICE_OF_SETTLEMENT, WATERFALL_NAMES, WATERFALL_OF } from '../../services';
import { isOpenPayment } from '../../settlement/open-instructions';
import { partsOf } from '../../settlement/origins';
import type { HouseState } from '../../state';
import { accountsOf } from '../own-resources';
import { leftIn, RESERVES } from '../reserves';
import { stressLosses } from './stress-losses';

const horizonDays = defineParameter({
  name: 'liquidity-horizon-days',
  summary:
    "Business days after the open one whose payments a liquidity stress test counts in a defaulter's need",
  rule: OWN_RULE,
  source: 'seisan',
  type: is.integer(0, 30),
  initial: 2,
});

const facilities = defineParameter<Decimal>({
  name: 'liquidity-facilities',
  summary: 'Yen that banks have committed to lend the clearing house on the same day',
  rule: OWN_RULE,
  source: 'seisan',
  type: yenOrNone,
  initial: '0',
});

/** What the clearing house would have to pay out in the place of its largest participants, and what it could pay from. */
export interface LiquidityTest {
  readonly scenario: string;
  readonly groupsCovered: number;
  readonly participants: readonly string[];
  readonly payments: Decimal;
  readonly variation: Decimal;
  readonly need: Decimal;
  readonly defaultersCash: Decimal;
  readonly survivorsFunds: Decimal;
  readonly reserves: Decimal;
  readonly facilities: Decimal;
  readonly resources: Decimal;
  readonly shortfall: Decimal;
}

/** Yen that one account is to pay, or if negative to receive. Amounts under one `netting` make one payment. */
interface Outflow {
  readonly account: string;
  readonly netting: string;
  readonly amount: Big;
}

/** A defaulter's receipts are withheld, but may depend on a delivery that it will not make, so none is counted. */
function payable(outflows: readonly Outflow[]): Big {
  const nets = new Map<string, Big>();
  for (const { netting, amount } of outflows) nets.set(netting, amount.plus(nets.get(netting) ?? 0));
  return roundUp(sumOf(Array.from(nets.values(), (net) => larger(net, 0))));
}

function paymentsDue(state: HouseState): Outflow[] {
  const until = businessDaysAfter(state, state.day.businessDate, horizonDays.in(state));
  const instructed = [...state.settlement.instructions.values()]
    .filter(isOpenPayment)
    .filter(({ instruction }) => instruction.valueDate <= until)
    .flatMap((open) =>
      partsOf(state, open).map(({ account, amount }) => ({
        account,
        netting: open.instruction.id,
        amount: big(amount).neg(),
      })),
    );
  const accrued = Array.from(ownersIn(state.balances, BOOKS.accrued), ([account, holdings]) => ({
    account,
    netting: BOOKS.accrued,
    amount: big(holdings.get(YEN) ?? 0).neg(),
  }));
  const ahead = productLines()
    .flatMap(({ closeOut }) => [...closeOut.paymentsAhead(state)])
    .filter(({ date }) => date <= until)
    .map(({ account, settlement, date, amount }) => ({
      account,
      netting: `${settlement} ${date}`,
      amount: big(amount),
    }));
  return [...instructed, ...accrued, ...ahead];
}

/** Cash trades pay no variation: their whole price is among the payments. */
function variationUnder(state: HouseState, scenario: StressScenario): Outflow[] {
  return stressLosses(state, scenario)
    .filter(({ service }) => service !== 'cash')
    .map(({ account, service, loss }) => ({
      account,
      netting: service in SERVICE_OF_SETTLEMENT ? service : 'derivatives',
      amount: big(loss),
    }));
}

function byParticipant(state: HouseState, outflows: readonly Outflow[]): Map<string, Outflow[]> {
  const grouped = new Map<string, Outflow[]>();
  for (const each of outflows) entryOf(grouped, participantOf(state, each.account).id, () => []).push(each);
  return grouped;
}

/** A customer's yen can meet only what that account is to pay. */
function cashOf(state: HouseState, participant: string, outflows: readonly Outflow[]): Big {
  const yenIn = (account: string): Big =>
    sumOf(PURPOSES.map((purpose) => depositOf(state, account, purpose, YEN)));
  return sumOf([
    ...accountsOf(state, participant, 'house').map(yenIn),
    ...accountsOf(state, participant, 'customer').map((account) =>
      smaller(yenIn(account), payable(outflows.filter((each) => each.account === account))),
    ),
  ]);
}

/** Under one scenario: for the group of affiliates with the largest need, and for the largest two. */
export function liquidityTests(state: HouseState, scenario: StressScenario): LiquidityTest[] {
  const due = byParticipant(state, paymentsDue(state));
  const stressed = byParticipant(state, variationUnder(state, scenario));
  const members = [...state.membership.participants.values()].filter(
    ({ status }) => status === 'active' || status === 'defaulted',
  );
  const groups = new Map<string, string[]>();
  for (const { id } of members) entryOf(groups, groupOf(state, id), () => []).push(id);
  const total = (outflows: ReadonlyMap<string, Outflow[]>, firms: readonly string[]): Big =>
    sumOf(firms.map((id) => payable(outflows.get(id) ?? [])));
  const ranked = Array.from(groups, ([group, firms]) => ({
    group,
    firms,
    need: total(due, firms).plus(total(stressed, firms)),
  }))
    .filter(({ need }) => need.gt(0))
    .sort((a, b) => b.need.cmp(a.need) || compareText(a.group, b.group));

  return [1, 2].map((groupsCovered) => {
    const participants = ranked.slice(0, groupsCovered).flatMap(({ firms }) => firms);
    const [payments, variation] = [total(due, participants), total(stressed, participants)];
    const survivors = members.filter(({ id, status }) => status === 'active' && !participants.includes(id));
    const theirs = WATERFALL_NAMES.filter((name) =>
      participants.some((id) =>
        [...participantNamed(state, id).qualifications.keys()].some((each) => WATERFALL_OF[each] === name),
      ),
    );
    const reserves = sumOf(
      theirs.flatMap((name) => Object.values(RESERVES[name]).map((reserve) => leftIn(state, reserve))),
    );
    const held = {
      defaultersCash: decimal(
        sumOf(
          participants.map((id) => cashOf(state, id, [...(due.get(id) ?? []), ...(stressed.get(id) ?? [])])),
        ),
      ),
      survivorsFunds: decimal(
        sumOf(survivors.map(({ id }) => depositOf(state, houseAccountOf(id), 'clearing-fund', YEN))),
      ),
      reserves: decimal(reserves),
      facilities: decimal(facilities.in(state)),
    };
    const [need, resources] = [payments.plus(variation), sumOf(Object.values(held))];
    return {
      scenario: scenario.scenario,
      groupsCovered,
      participants,
      payments: decimal(payments),
      variation: decimal(variation),
      need: decimal(need),
      ...held,
      resources: decimal(resources),
      shortfall: decimal(larger(need.minus(resources), 0)),
    };
  });
}
