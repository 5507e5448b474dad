import {
  add,
  at,
  big,
  type Decimal,
  decimal,
  type DomainEvent,
  hasPassed,
  type IsoDate,
  isRejection,
  known,
  move,
  negate,
  orThrow,
  type Posting,
  sumOf,
  type TokyoTime,
  truncate,
} from '@seisan/kernel';
import { TRANSIT, YEN } from '../../../house/books/chart';
import { nextBusinessDay } from '../../../house/day/business-days';
import { caseSubjects, noteStep, resultOf } from '../../../house/defaults/case';
import { findDefaulterAccounts, nothingToCloseOut } from '../../../house/defaults/defaulter-accounts';
import { planFor } from '../../../house/define';
import { refuseIfRepeated } from '../../../house/market-data/prices';
import { quantityAsQuoted } from '../../../house/market-data/share-splits';
import { participantOf, refuseUnlessAbleToClear } from '../../../house/membership/members';
import { amountFor } from '../../../house/open-business/entitlements';
import { incomeBetween } from '../../../house/securities/distributions';
import { marketValue } from '../../../house/securities/terms';
import { instruct, InstructionRevised } from '../../../house/settlement/events';
import { fromTransit } from '../../../house/settlement/gross-delivery';
import { firstDueOf } from '../../../house/settlement/moving';
import { openPayment } from '../../../house/settlement/open-instructions';
import { inheritedBy } from '../../../house/settlement/origins';
import {
  assetOf,
  depositoryFor,
  type Instruction,
  type OpenInstruction,
  placeOf,
  quantityLeft,
  signedAmount,
} from '../../../house/settlement/state';
import { defineCommand, defineEvent, type Stage, type WithCash } from '../define';
import { interestOn } from '../issues';
import { obligationBook, readObligationBook, whenIssuedBook } from '../obligations';
import { type Claim, CloseOutCash, deliveriesOf, findIssuePrice, obligationsOf } from './cash-claims';

export const ObligationTakenOver = defineEvent<
  Claim & {
    readonly defaulter: string;
    readonly to: string;
    readonly price?: Decimal;
    readonly result: Decimal;
  }
>({
  type: 'ObligationTakenOver',
  summary: "An appointed participant took over a defaulter's unsettled securities.",
  subjects: (taken) => [...caseSubjects(taken), `account:${taken.account}`, `account:${taken.to}`],
  redact: ({ account, to, ...taken }, owns) => ({
    ...taken,
    ...(owns(account) && { account }),
    ...(owns(to) && { to }),
  }),
  // If the issue is cancelled, the price of taking it over goes back like a mark.
  evolve(state, { defaulter, account, to, result }, [[book] = ['']]) {
    noteStep(state, defaulter, `obligations of ${account} have been closed out`);
    for (const [instrument, { marks }] of state.cash.whenIssued) {
      if (book !== whenIssuedBook(instrument)) continue;
      marks.set(account, add(marks.get(account) ?? '0', result));
      marks.set(to, add(marks.get(to) ?? '0', negate(result)));
    }
  },
});

/**
 * The taker steps into the claim as it stands, and pays what it is worth with its next money outside DVP.
 * A bond counts with its interest to the day on which the taker settles it, and any issue with the coupon or the
 * dividend that will be passed on to the taker before then. Old shares count as the new ones that the market quotes.
 */
function takeOver(
  state: WithCash,
  request: CloseOutCash,
  claim: Claim,
  postings: Posting[],
  pricedFor: IsoDate,
  settlesOn?: IsoDate,
): DomainEvent {
  const { account, service, asset, amount } = claim;
  const { defaulter, to } = request;
  const valueDate = nextBusinessDay(state);
  const price = asset === YEN ? undefined : orThrow(findIssuePrice(state, asset, request));
  let worth = big(amount);
  if (price !== undefined) {
    const [security, size] = [known(state.securities.get(asset), asset), Math.abs(Number(amount))];
    const income =
      settlesOn === undefined ? [] : incomeBetween(state, asset, state.day.businessDate, settlesOn);
    worth = truncate(marketValue(security, price, quantityAsQuoted(state, asset, pricedFor, size)))
      .plus(interestOn(state, security, size, settlesOn ?? valueDate))
      .plus(sumOf(income.filter(({ from }) => pricedFor < from).map((each) => amountFor(state, each, size))))
      .times(Math.sign(Number(amount)));
  }
  const result = decimal(worth);
  return ObligationTakenOver({ defaulter, account, service, asset, amount, to, price, result }, [
    ...postings,
    ...move(result, YEN, [obligationBook('non-dvp', valueDate), to], resultOf(account, service)),
  ]);
}

const takeOverObligations: Stage<CloseOutCash> = {
  name: 'take-over-obligations',
  plan: (state, _context, request) =>
    planFor(
      obligationsOf(state, request),
      ({ book, account, asset }) => `${book} ${account} ${asset}`,
      ({ book, ...claim }) => [
        takeOver(
          state,
          request,
          claim,
          move(claim.amount, claim.asset, [book, claim.account], [book, request.to]),
          readObligationBook(book)?.settlementDate ?? state.day.businessDate,
        ),
      ],
    ),
};

/** The same instruction in the taker's name, with another day for it if the defaulter's time had run out. */
function inTakersName<T extends Instruction>(state: WithCash, instruction: T, to: string, now: TokyoTime): T {
  const { id, kind, account, against, deadline } = instruction;
  const valueDate = hasPassed(deadline, now) ? nextBusinessDay(state) : instruction.valueDate;
  const renamed = (name: string): string => `CO-${name}`;
  return {
    ...instruction,
    id: renamed(id),
    kind: kind === 'dvp' ? 'non-dvp' : kind,
    participant: participantOf(state, to).id,
    account: account && to,
    against: against && renamed(against),
    valueDate,
    deadline: at(valueDate, deadline.slice(11, 16)),
  };
}

function replaceInstruction(state: WithCash, open: OpenInstruction, successor: Instruction): DomainEvent[] {
  const { instruction } = open;
  return [
    InstructionRevised(
      { ...instruction, status: 'set-off' },
      move(signedAmount(instruction), assetOf(instruction), placeOf(open), TRANSIT),
    ),
    ...instruct(state, successor, fromTransit(successor), inheritedBy(successor, open)),
  ];
}

const takeOverDeliveries: Stage<CloseOutCash> = {
  name: 'take-over-deliveries',
  plan: (state, { now }, request) =>
    planFor(
      deliveriesOf(state, request),
      ({ open }) => open.instruction.id,
      ({ open, ...claim }) => {
        const { settledQuantity, slip, failedOn, ...terms } = open.instruction;
        const firstDue = firstDueOf(open.instruction);
        const delivery = inTakersName(
          state,
          { ...terms, quantity: quantityLeft(open.instruction), firstDue },
          request.to,
          now,
        );
        // What DVP has withheld is in hand already, and leaves by the other route.
        const rerouted =
          terms.kind === 'dvp'
            ? move(claim.amount, claim.asset, depositoryFor('non-dvp'), depositoryFor('dvp'))
            : [];
        const events = [
          ...replaceInstruction(state, open, delivery),
          takeOver(state, request, claim, rerouted, firstDue, delivery.valueDate),
        ];
        const payment = openPayment(state, terms.against);
        if (!payment) return events;
        return [
          ...events,
          ...replaceInstruction(state, payment, inTakersName(state, payment.instruction, request.to, now)),
          takeOver(
            state,
            request,
            { ...claim, asset: YEN, amount: signedAmount(payment.instruction) },
            [],
            firstDue,
          ),
        ];
      },
    ),
};

export const closeOutCash = defineCommand({
  name: 'close-out-cash',
  summary: "Have another participant deliver and collect a defaulter's securities, at a price (SEC-76(2))",
  body: CloseOutCash,
  decide(state, request) {
    const named = (request.prices ?? []).map(({ instrument }) => instrument);
    const accounts = refuseIfRepeated('prices', 'instrument', named) ?? findDefaulterAccounts(state, request);
    if (isRejection(accounts)) return accounts;
    const claims = [...obligationsOf(state, request), ...deliveriesOf(state, request)];
    if (claims.length === 0)
      return nothingToCloseOut(
        request.defaulter,
        "obligations, but for any in today's DVP before its cut-off",
      );
    const issues = new Set(claims.map(({ asset }) => asset).filter((asset) => asset !== YEN));
    const stray = named.find((instrument) => !issues.has(instrument));
    if (stray !== undefined) return nothingToCloseOut(request.defaulter, `obligation in ${stray}`);
    return (
      [...new Set(claims.map(({ service }) => service))]
        .map((service) => refuseUnlessAbleToClear(state, request.to, service))
        .find(Boolean) ??
      [...issues].map((instrument) => findIssuePrice(state, instrument, request)).find(isRejection) ??
      []
    );
  },
  stages: [takeOverObligations, takeOverDeliveries],
});
