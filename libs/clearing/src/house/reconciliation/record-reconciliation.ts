import { big, type Decimal, decimal, OWN_RULE, reject } from '@seisan/kernel';
import { defineCommand, defineEvent } from '../define';
import { clearAlert, raiseAlert } from '../notices/alerts';
import type { Alert } from '../notices/state';
import { breakIdOf, isBreak, Reconciliation } from './terms';

export const RECONCILIATION_STATUSES = ['agreed', 'break', 'explained'] as const;

export interface Reconciled extends Reconciliation {
  readonly id: string;
  /** What is stated, less what the books have. */
  readonly difference: Decimal;
  readonly status: (typeof RECONCILIATION_STATUSES)[number];
}

export const BalanceReconciled = defineEvent<Reconciled>({
  type: 'BalanceReconciled',
  summary: "A bank's or a depository's balance was compared with the books.",
  audience: 'confidential',
  subjects: ({ id }) => [`reconciliation:${id}`],
});

function alertOf({
  id,
  date,
  book,
  asset,
  stated,
  inLedger,
  difference,
  onlyInStatement,
  onlyInLedger,
}: Reconciled): Alert {
  const text =
    `On ${date} the statement has ${stated} of ${asset} and the ${book} book ${inLedger}. ` +
    `Movements to look into: ${onlyInStatement.length} in the statement, ${onlyInLedger.length} in the ledger.`;
  return {
    about: id,
    kind: 'reconciliation-break',
    text,
    figures: { date, book, asset, stated, inLedger, difference },
  };
}

/**
 * The writer keeps no past balances, so the comparison is made from the read models, by `seisan import statement`.
 * It is journalled here with what it found, and replaces an earlier one of the same day, book and asset.
 */
export const recordReconciliation = defineCommand({
  name: 'record-reconciliation',
  summary: "Record how a bank's or a depository's balance compares with the books; a break raises an alert",
  body: Reconciliation,
  decide(state, found) {
    const { date, stated, inLedger, explainedIn } = found;
    const { businessDate } = state.day;
    if (date > businessDate) {
      const detail = `There is no balance yet for ${date}: the open day is ${businessDate}.`;
      return reject('statement-in-the-future', OWN_RULE, detail, { date, businessDate });
    }
    if (explainedIn !== undefined && state.alerts.has(explainedIn)) {
      return reject('break-not-explained', OWN_RULE, `${explainedIn} has not been explained.`, {
        explainedIn,
      });
    }
    const status = !isBreak(found) ? 'agreed' : explainedIn === undefined ? 'break' : 'explained';
    const reconciled: Reconciled = {
      id: breakIdOf(found),
      ...found,
      difference: decimal(big(stated).minus(inLedger)),
      status,
    };
    return [
      BalanceReconciled(reconciled),
      ...(status === 'break' ? raiseAlert(state, alertOf(reconciled)) : clearAlert(state, reconciled.id)),
    ];
  },
});
