export { ObligationRescheduled } from './another-day';
export { DepositRedeemed } from './deposit-income';
export { type Entitlement, ENTITLEMENT_KINDS, EntitlementArose } from './entitlements';
export { IssuerPaid, IssuerPaymentExpected } from './issuer-payments';
export { SharesInHandSplit } from './new-shares';
