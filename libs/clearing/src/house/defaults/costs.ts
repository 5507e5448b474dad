import {
  big,
  daysBetween,
  type Decimal,
  decimal,
  Field,
  is,
  type IsoDate,
  isRejection,
  malformed,
  move,
  proRata,
  reject,
  type Rejection,
  sumOf,
  truncate,
} from '@seisan/kernel';
import type Big from 'big.js';
import { Judgement, participantId, wholeYen } from '../../fields';
import { BANK, TRANSIT, YEN } from '../books/chart';
import { defineCommand, defineEvent, planFor, type Stage } from '../define';
import { houseAccountOf } from '../membership/members';
import { type Service, WATERFALL_OF } from '../services';
import type { HouseState } from '../state';
import { requirementBefore } from './bearers';
import { caseOf, caseSubjects, findOpenCase, refuseUnlessItsService, resultOf, serviceName } from './case';
import { payFrom } from './instructions';
import { partyOf } from './payers';
import type { DefaultCase } from './state';

export class AmountInService extends Judgement {
  @Field(participantId, 'The defaulter.') participant!: string;
  @Field(serviceName) service!: Service;
  @Field(wholeYen) amount!: Decimal;
}

interface Cost extends Judgement {
  readonly defaulter: string;
  readonly service: Service;
  readonly amount: Decimal;
  /** COM-20: the funds that were used, on which it is the interest. */
  readonly funding?: { readonly used: Decimal; readonly from: IsoDate; readonly rate: Decimal };
}

export const DefaultCostIncurred = defineEvent<Cost>({
  type: 'DefaultCostIncurred',
  summary: 'A cost of handling a default was added to its loss.',
  audience: 'confidential',
  subjects: caseSubjects,
  evolve(state, { defaulter }) {
    caseOf(state, defaulter).round++;
  },
});

function findChargeable(
  state: HouseState,
  { participant, service }: AmountInService,
): DefaultCase | Rejection {
  const found = findOpenCase(state, participant);
  return isRejection(found) ? found : (refuseUnlessItsService(found, service) ?? found);
}

export const recordDefaultCost = defineCommand({
  name: 'record-default-cost',
  summary: 'Add to a loss what the clearing house has paid to others in dealing with the default (SEC-78(1))',
  body: AmountInService,
  decide(state, body) {
    const found = findChargeable(state, body);
    if (isRejection(found)) return found;
    const { participant: defaulter, ...cost } = { ...body, amount: decimal(body.amount) };
    const postings = move(cost.amount, YEN, resultOf(houseAccountOf(defaulter), cost.service), BANK);
    return [DefaultCostIncurred({ defaulter, ...cost }, postings)];
  },
});

class PayFundingCost extends AmountInService {
  @Field(
    is.date,
    "When `amount` of the survivors' funds began to be used for settlement. The use ends today.",
  )
  from!: IsoDate;

  @Field(is.decimalBetween('0', '100'), 'Percent a year, Act/365: what borrowing it would have cost.')
  rate!: Decimal;
}

function fundingCostOf({ day }: HouseState, { amount, from, rate }: PayFundingCost): Big {
  return truncate(big(amount).times(rate).times(daysBetween(from, day.businessDate)).div(36_500));
}

/** By participant: its requirement on the day before the use began. A merged firm's counts for its successor. */
function lendersOf(state: HouseState, { participant, service, from }: PayFundingCost): Map<string, Big> {
  const lenders = new Map<string, Big>();
  for (const survivor of caseOf(state, participant).survivors[service] ?? []) {
    const id = partyOf(state, houseAccountOf(survivor));
    lenders.set(
      id,
      big(requirementBefore(state, from, survivor, WATERFALL_OF[service])).plus(lenders.get(id) ?? 0),
    );
  }
  return lenders;
}

const payLenders: Stage<PayFundingCost> = {
  name: 'pay-funding-cost',
  plan: (state, _context, body) =>
    planFor(
      proRata(fundingCostOf(state, body), lendersOf(state, body)),
      ([lender]) => lender,
      ([lender, share]) =>
        payFrom(state, caseOf(state, body.participant), TRANSIT, lender, [[body.service, share]]),
    ),
};

export const payFundingCost = defineCommand({
  name: 'pay-funding-cost',
  summary: "Pay the survivors for the use of their funds in settlement, at the defaulter's cost (COM-20)",
  body: PayFundingCost,
  decide(state, body) {
    const found = findChargeable(state, body);
    if (isRejection(found)) return found;
    const { participant: defaulter, service, from, rate, reason, reference } = body;
    if (from < found.declaredOn || from >= state.day.businessDate) {
      return malformed([{ field: 'from', message: `must be from ${found.declaredOn}, and before today` }]);
    }
    const [used, funds] = [decimal(body.amount), decimal(sumOf(lendersOf(state, body).values()))];
    if (big(used).gt(funds)) {
      return reject('more-than-the-funds', 'COM-20', `The survivors' funds came to ¥${funds}.`, {
        used,
        funds,
      });
    }
    const amount = decimal(fundingCostOf(state, body));
    return [
      DefaultCostIncurred(
        { defaulter, service, amount, reason, reference, funding: { used, from, rate } },
        move(amount, YEN, resultOf(houseAccountOf(defaulter), service), TRANSIT),
      ),
    ];
  },
  stages: [payLenders],
});
