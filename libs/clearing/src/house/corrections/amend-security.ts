import { big, decimal, isRejection, known, negate, type Numeric, type TokyoTime } from '@seisan/kernel';
import { BOOKS, CCP, collateralBook, TRANSIT, YEN } from '../books/chart';
import { defineCommand, defineEvent, type Stage } from '../define';
import { accruedInterest } from '../securities/accrued-interest';
import { refuseUnlessConsistent } from '../securities/register-security';
import { findSecurity, isBond, Security } from '../securities/terms';
import { firstDueOf } from '../settlement/moving';
import {
  deliveriesOfIssue,
  isOpenSecurities,
  openPayment,
  type OpenSecurities,
} from '../settlement/open-instructions';
import type { HouseState } from '../state';
import { amendmentOf, decideAmendment } from './amendment';
import { planRestatements, type Restatement } from './correction';
import { afterRestating } from './margin-again';
import { revisePayment } from './revise-payments';

class AmendSecurity extends amendmentOf(Security) {}

export const SecurityAmended = defineEvent<{ readonly security: Security; readonly was: Security }>({
  type: 'SecurityAmended',
  summary: 'The terms of a security were put right.',
  audience: 'public',
  subjects: ({ security }) => [`instrument:${security.instrument}`],
  evolve({ securities, marketData, corrections }, { security, was }) {
    marketData.revision++;
    securities.set(security.instrument, security);
    corrections.formerSecurity = was;
  },
});

/** A cash trade that settles gross. Its payment includes accrued interest, which can be worked out again. */
function isInvoice({ instruction }: OpenSecurities): boolean {
  return (
    instruction.kind === 'gross' && instruction.tradeId !== undefined && instruction.service === undefined
  );
}

function invoicesAfter(state: HouseState, was: Security, security: Security, now: TokyoTime): Restatement[] {
  return deliveriesOfIssue(state, security.instrument)
    .filter(isInvoice)
    .flatMap(({ instruction: delivery }) => {
      const open = openPayment(state, delivery.against);
      const interest = (bond: Security): Big =>
        accruedInterest(bond, delivery.quantity, firstDueOf(delivery));
      const change = decimal(interest(security).minus(interest(was)));
      if (!open || delivery.account === undefined || change === '0') return [];
      const amount = delivery.direction === 'deliver' ? change : negate(change);
      const part = { account: delivery.account, service: 'cash', amount } as const;
      return {
        unit: delivery.id,
        differences: [{ ...part, instrument: security.instrument, instruction: open.instruction.id }],
        events: [revisePayment(state, open, [part], [[...TRANSIT, YEN, negate(amount)]], now)],
      };
    });
}

/** Netted obligations no longer show the trades that they came from, so their money cannot be worked out again. */
function obstaclesTo(state: HouseState, was: Security, security: Security): string[] {
  const { instrument, tradingUnit = 1 } = security;
  const isRecast = isBond(was) !== isBond(security);
  const settlesOtherwise =
    isRecast || was.class !== security.class || was.certificated !== security.certificated;
  const bearsOtherInterest = (['coupon', 'maturity', 'issueDate'] as const).some(
    (term) => was[term] !== security[term],
  );
  const fitsNoUnit = (quantity: Numeric): boolean =>
    tradingUnit !== (was.tradingUnit ?? 1) && !big(quantity).mod(tradingUnit).eq(0);

  const obstacles: string[] = [];
  for (const [book, owners] of state.balances) {
    if (book === BOOKS.due || book === BOOKS.withheld) continue;
    const isDeposit = book.startsWith(collateralBook(''));
    for (const [owner, holdings] of owners) {
      const quantity = owner === CCP ? undefined : holdings.get(instrument);
      if (quantity === undefined) continue;
      if (isDeposit ? isRecast : settlesOtherwise || bearsOtherInterest || fitsNoUnit(quantity))
        obstacles.push(`${owner} has it in the ${book} book`);
    }
  }
  for (const open of state.settlement.instructions.values()) {
    if (!isOpenSecurities(open) || open.instruction.instrument !== instrument) continue;
    const { id, withdrawnFrom, quantity } = open.instruction;
    const isUnfit = settlesOtherwise || (bearsOtherInterest && !isInvoice(open)) || fitsNoUnit(quantity);
    if (withdrawnFrom ? isRecast : isUnfit) obstacles.push(`the instruction ${id} is open`);
  }
  return obstacles;
}

const restateInvoices: Stage<AmendSecurity> = {
  name: 'restate-interest',
  plan(state, { now }, { instrument }) {
    const [was, security] = [state.corrections.formerSecurity, state.securities.get(instrument)];
    return planRestatements(
      state,
      invoicesAfter(state, known(was, 'the old terms'), known(security, instrument), now),
    );
  },
};

export const amendSecurity = defineCommand({
  name: 'amend-security',
  summary:
    "Correct a security's terms, and the accrued interest on its open trades. Terms that you leave out do not change",
  body: AmendSecurity,
  secondApproval: true,
  decide(state, { reason, reference, ...terms }, context) {
    const { instrument } = terms;
    const was = findSecurity(state, instrument);
    if (isRejection(was)) return was;
    const { coupon, maturity, ...bare } = was;
    const security = { ...(isBond({ class: terms.class ?? was.class }) ? was : bare), ...terms };
    return (
      refuseUnlessConsistent(security) ??
      decideAmendment(state, context, {
        reason,
        reference,
        was,
        amended: security,
        obstacles: obstaclesTo(state, was, security),
        restatements: () => invoicesAfter(state, was, security, context.now),
        event: SecurityAmended({ security, was }),
      })
    );
  },
  stages: [restateInvoices, ...afterRestating((_state, { instrument }: AmendSecurity) => [instrument])],
});
