import type { ProductLine } from '../../house/product-line';
import { cashMargin } from './cash-margin';
import type { WithCash } from './define';
import { confirmDvp } from './dvp/confirmations';
import { releaseOnConfirmation, releaseOnDeposit } from './dvp/release';
import { refuseSettlementCollateral } from './dvp/release-cap';
import { CASH_METERS } from './meters';
import { readObligationBook } from './obligations';
import { cashRoutine } from './routine';

/** Shares, funds and bonds traded on an exchange, and loans with a securities finance company. */
export const cashLine: ProductLine<WithCash> = {
  routine: cashRoutine,
  margin: [cashMargin],
  meters: CASH_METERS,
  openBusiness: {
    serviceOfBook: (book) => (readObligationBook(book) ? 'cash' : undefined),
    serviceOfAsset: ({ securities }, asset) => (securities.has(asset) ? 'cash' : undefined),
    serviceOfDelivery: () => undefined,
    outsideTheBooks: () => [],
    originsOf: () => [],
  },
  closeOut: {
    freezing: [],
    onDefault: [],
    facts: () => ({}),
    originalTrades: () => [],
    unfinished: () => [],
  },
  porting: undefined,
  settlement: {
    confirm: (state, instruction, part, reference) =>
      instruction.kind === 'dvp' ? confirmDvp(state, instruction, part, reference) : undefined,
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
