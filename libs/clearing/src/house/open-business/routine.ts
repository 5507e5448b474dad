import type { Routine } from '../day/routine';
import type { Stage } from '../define';
import type { OpenBusiness, ProductLine } from '../product-line';
import type { HouseState } from '../state';
import { handOverInstructions } from './another-owner';
import { payDepositIncome } from './deposit-income';
import { passOnIncome } from './entitlements';
import { expectIssuerPayments, takeIssuerPayments } from './issuer-payments';
import { splitDeliveries } from './new-shares';
import { redeemDeliveries } from './redemptions';

/** Income goes by the old shares, so it is passed on before they are converted. */
const ISSUES_CHANGING: readonly Stage[] = [
  expectIssuerPayments,
  takeIssuerPayments,
  passOnIncome,
  payDepositIncome,
  redeemDeliveries,
  splitDeliveries,
];

/**
 * As a day opens, and before its netting: open business follows the night's mergers and grants, and whatever has
 * happened to its issues.
 */
export function openBusinessRoutine<State extends HouseState>(
  lines: readonly ProductLine<State>[],
): Routine<State> {
  const ofLines = (
    stagesOf: (open: OpenBusiness<State>) => readonly Stage<unknown, State>[],
  ): Stage<unknown, State>[] => lines.flatMap(({ openBusiness }) => stagesOf(openBusiness));
  return {
    opening: [
      handOverInstructions,
      ...ofLines(({ toAnotherOwner }) => toAnotherOwner),
      ...ISSUES_CHANGING,
      ...ofLines(({ converting }) => converting),
    ],
  };
}
