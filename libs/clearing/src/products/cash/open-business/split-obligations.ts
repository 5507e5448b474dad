import { type DomainEvent, type IsoDate, known } from '@seisan/kernel';
import { balanceOf, holdersOfAsset } from '../../../house/books/balances';
import { isOvernight, nextBusinessDay } from '../../../house/day/business-days';
import { planUnits } from '../../../house/define';
import { splitsTakingEffect } from '../../../house/market-data/share-splits';
import type { ShareSplit } from '../../../house/market-data/state';
import { participantOf } from '../../../house/membership/members';
import { inWholeShares, payForFraction, turnOf } from '../../../house/open-business/new-shares';
import { DeferralRevised } from '../deferrals';
import { defineEvent, type Stage, type WithCash } from '../define';
import { BuyInRevised, buyInsOf } from '../fails/buy-ins';
import { reviseFail } from '../fails/events';
import { isBooked, placeOfFail, recounted, signedQuantity } from '../fails/parts';
import { openBooks, readObligationBook } from '../obligations';
import type { Fail } from '../state';

/** Both quantities are positive for one who is to collect. */
export const ObligationSplit = defineEvent<{
  account: string;
  instrument: string;
  settlementDate: IsoDate;
  before: number;
  after: number;
}>({
  type: 'ObligationSplit',
  summary: 'An unsettled quantity of shares was converted at a split.',
  subjects: ({ account, instrument }) => [`account:${account}`, `instrument:${instrument}`],
});

/** For a record that no posting depends on. It keeps at least one share. */
export function roughly(quantity: number, { sharesBefore, sharesAfter }: ShareSplit): number {
  return Math.max(Math.round((quantity * sharesAfter) / sharesBefore), 1);
}

function splitsAhead({ marketData }: WithCash): ShareSplit[] {
  return [...marketData.shareSplits.values()].filter(({ tookEffect }) => !tookEffect);
}

function splitObligation(state: WithCash, split: ShareSplit, book: string, account: string): DomainEvent[] {
  const { instrument } = split;
  const { settlementDate } = known(readObligationBook(book), book);
  const before = Number(balanceOf(state.balances, book, account, instrument));
  const conversion = inWholeShares(state, split, [book, account], before);
  const participant = participantOf(state, account).id;
  const source = `${book}:${account}:${instrument}`;
  return [
    ObligationSplit(
      { account, instrument, settlementDate, before, after: conversion.quantity },
      conversion.postings,
    ),
    ...payForFraction(state, split, { source, participant, account, service: 'cash' }, conversion),
  ];
}

/** As the ex-date opens, what is booked for the effective date or later, such as a loan, is still in old shares. */
export const splitLaterObligations: Stage = {
  name: 'split-later-obligations',
  plan: (state) =>
    planUnits(
      splitsAhead(state)
        .filter(({ exDate }) => isOvernight(state, exDate))
        .flatMap((split) =>
          openBooks(state)
            .filter((book) => known(readObligationBook(book), book).settlementDate >= split.effectiveDate)
            .flatMap((book) =>
              holdersOfAsset(state, book, split.instrument).map((account) => ({
                unit: `${split.instrument} ${book} ${turnOf(balanceOf(state.balances, book, account, split.instrument))} ${account}`,
                run: () => splitObligation(state, split, book, account),
              })),
            ),
        ),
    ),
};

function splitFail(state: WithCash, split: ShareSplit, fail: Fail): DomainEvent[] {
  // One that is in a postponed DVP day has its shares converted there.
  if (!isBooked(state, fail))
    return [reviseFail(state, fail, recounted(fail, roughly(fail.quantity, split)))];
  const { participant, instrument } = fail;
  const conversion = inWholeShares(state, split, placeOfFail(fail), signedQuantity(fail));
  const quantity = Math.abs(conversion.quantity);
  const source = `FAIL-${participant}:${instrument}`;
  return [
    reviseFail(state, fail, quantity > 0 ? recounted(fail, quantity) : undefined, conversion.postings),
    ...payForFraction(state, split, { source, participant, service: 'cash' }, conversion),
  ];
}

/** At the close of a split's eve, before margin: a fail is about to be netted with trades in new shares. */
export const splitFails: Stage = {
  name: 'split-fails',
  plan: (state) =>
    planUnits(
      splitsAhead(state)
        .filter(({ effectiveDate }) => effectiveDate <= nextBusinessDay(state))
        .flatMap((split) => [
          ...Array.from(state.cash.fails.get(split.instrument)?.values() ?? [], (fail) => ({
            unit: `${split.instrument} fail ${fail.direction} ${fail.participant}`,
            run: () => splitFail(state, split, fail),
          })),
          ...buyInsOf(state, split.instrument).map((buyIn) => ({
            unit: `${split.instrument} buy-in ${buyIn.id}`,
            run: () => [BuyInRevised({ ...buyIn, quantity: roughly(buyIn.quantity, split) })],
          })),
        ]),
    ),
};

export const splitDeferrals: Stage = {
  name: 'split-deferrals',
  plan: (state) =>
    planUnits(
      splitsTakingEffect(state).flatMap((split) =>
        [...state.cash.deferrals.values()]
          .filter(({ deferral }) => deferral.instrument === split.instrument)
          .map(({ deferral }) => ({
            unit: deferral.id,
            run: () => [DeferralRevised({ ...deferral, quantity: roughly(deferral.quantity, split) })],
          })),
      ),
    ),
};
