export * from './book-delivery';
export { closeOutCash, ObligationTakenOver } from './default/close-out-cash';
export * from './deferrals';
export { DeliveryAllotted, DvpPaymentCredited } from './dvp/confirmations';
export { DvpCutOffPassed, DvpDayEnded } from './dvp/cut-off';
export { DvpAmountFixed, SurplusReturned } from './dvp/final-amounts';
export { DvpAmountExpected, DvpIssueNetted, DvpPriceFixed } from './dvp/open-day';
export { SecuritiesReleased } from './dvp/release';
export { releaseCapInquiry } from './dvp/release-cap';
export * from './emergencies/change-deliverable';
export * from './emergencies/settle-in-cash';
export { BuyInEnded, BuyInRequested, requestBuyIn, withdrawBuyIn } from './fails/buy-ins';
export * from './fails/events';
export { BuyInFilled } from './fails/fill-buy-ins';
export * from './issue-calendar';
export { ObligationsCancelledOut, TradesNetted } from './netting';
export * from './non-dvp/answer-slip';
export * from './non-dvp/drawn-bonds';
export { netSameDayTrades, SameDayNettingBegun } from './non-dvp/instruct';
export { offerDeliverySlip } from './non-dvp/offer-slip';
export * from './non-dvp/slip-events';
export { type Netting, NETTINGS, readObligationBook, whenIssuedBook } from './obligations';
export { CashTradeNovated } from './trades/cash-trade';
export * from './trades/novate-loan';
export {
  cancelWhenIssued,
  WhenIssuedEnded,
  WhenIssuedFellDue,
  WhenIssuedUnwound,
} from './when-issued/endings';
export { WhenIssuedMarked } from './when-issued/marks';
export { amendWhenIssued, openWhenIssued, WhenIssuedAmended, WhenIssuedOpened } from './when-issued/terms';
