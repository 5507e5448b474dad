export { DeliveryBooked } from './book-delivery';
export { closeOutCash, ObligationTakenOver } from './default/close-out-cash';
export * from './deferrals';
export { DeliveryAllotted, DvpPaymentCredited } from './dvp/confirmations';
export { DvpDeliveriesMade } from './dvp/bulk-deliveries';
export { DvpReleasesMade } from './dvp/bulk-releases';
export { DvpCutOffPassed, DvpDayEnded } from './dvp/cut-off';
export { DvpAmountFixed, SurplusReturned } from './dvp/final-amounts';
export { DvpCutOffDelayed } from './dvp/late-cut-off';
export { DvpAmountExpected, DvpIssueNetted, DvpPriceFixed } from './dvp/open-day';
export { SecuritiesReleased } from './dvp/release';
export { releaseCapInquiry } from './dvp/release-cap';
export * from './emergencies/change-deliverable';
export * from './emergencies/settle-in-cash';
export { BuyInEnded, BuyInRequested, BuyInRevised, requestBuyIn, withdrawBuyIn } from './fails/buy-ins';
export { FailEnded, FailReduced, FailRevised, FailRolled } from './fails/events';
export { BuyInFilled } from './fails/fill-buy-ins';
export * from './issue-calendar';
export { AccountsNetting } from './netted-accounts';
export { ObligationsCancelledOut, TradesNetted } from './netting';
export * from './non-dvp/answer-slip';
export * from './non-dvp/drawn-bonds';
export { netSameDayTrades, SameDayNettingBegun } from './non-dvp/instruct';
export { offerDeliverySlip } from './non-dvp/offer-slip';
export * from './non-dvp/slip-events';
export { readObligationBook, whenIssuedBook } from './obligations';
export { NettingsRescheduled } from './open-business/another-day';
export { NettedAccountMoved, NettedPartMoved } from './open-business/net-again';
export { ObligationRedeemed } from './open-business/redeem-obligations';
export { DvpClaimSplit, DvpPriceSplit } from './open-business/split-dvp-days';
export { ObligationSplit } from './open-business/split-obligations';
export { type Netting, NETTINGS } from './runs';
export { CashTradeNovated } from './trades/cash-trade';
export * from './trades/novate-exercise';
export * from './trades/novate-loan';
export { CashTradeRestated } from './trades/restate-cash-trade';
export {
  cancelWhenIssued,
  WhenIssuedEnded,
  WhenIssuedFellDue,
  WhenIssuedUnwound,
} from './when-issued/endings';
export { WhenIssuedMarked } from './when-issued/marks';
export { amendWhenIssued, openWhenIssued, WhenIssuedAmended, WhenIssuedOpened } from './when-issued/terms';
