import type { ProductLine } from '../../house/product-line';
import { cashMargin } from './cash-margin';
import { cashPaymentsAhead, cashStressLosses } from './default/stress';
import type { WithCash } from './define';
import { confirmDvp, reverseDvp } from './dvp/confirmations';
import { isWaitingInDvp } from './dvp/late-cut-off';
import { releaseOnConfirmation, releaseOnDeposit } from './dvp/release';
import { refuseSettlementCollateral } from './dvp/release-cap';
import { CASH_METERS } from './meters';
import { readObligationBook } from './obligations';
import { dayAfterClosure, MOVING_CASH_DAYS } from './open-business/another-day';
import { handOverFails } from './open-business/hand-over-fails';
import { netAgain } from './open-business/net-again';
import { redeemObligations } from './open-business/redeem-obligations';
import { splitDvpDays } from './open-business/split-dvp-days';
import { splitDeferrals, splitLaterObligations } from './open-business/split-obligations';
import { cashRoutine } from './routine';

/** Shares, funds and bonds traded on an exchange, and loans with a securities finance company. */
export const cashLine: ProductLine<WithCash> = {
  routine: cashRoutine,
  margin: [cashMargin],
  meters: CASH_METERS,
  openBusiness: {
    serviceOfBook: (book) => (readObligationBook(book) ? 'cash' : undefined),
    dateOfBook: (book) => readObligationBook(book)?.settlementDate,
    serviceOfAsset: ({ securities }, asset) => (securities.has(asset) ? 'cash' : undefined),
    serviceOfDelivery: () => undefined,
    outsideTheBooks: () => [],
    originsOf: () => [],
    dayAfterClosure,
    toAnotherDay: MOVING_CASH_DAYS,
    toAnotherOwner: [netAgain, handOverFails],
    converting: [redeemObligations, splitLaterObligations, splitDvpDays, splitDeferrals],
  },
  closeOut: {
    freezing: [],
    onDefault: [],
    facts: () => ({}),
    furtherGains: () => [],
    stressLosses: cashStressLosses,
    paymentsAhead: cashPaymentsAhead,
    doneOnDefault: () => [],
    unfinished: () => [],
  },
  porting: undefined,
  settlement: {
    confirm: (state, instruction, part, reference) =>
      instruction.kind === 'dvp' ? confirmDvp(state, instruction, part, reference) : undefined,
    isWaiting: isWaitingInDvp,
    reverse: reverseDvp,
    afterConfirming: [releaseOnConfirmation],
  },
  collateral: {
    committed: () => undefined,
    refuse: (state, { account, purpose, collateralValue }, now) =>
      purpose === 'settlement' ? refuseSettlementCollateral(state, account, collateralValue, now) : undefined,
    afterDeposit: [releaseOnDeposit],
  },
  instruments: undefined,
  crossMargin: undefined,
};
