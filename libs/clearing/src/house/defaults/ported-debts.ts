import { unpaidByAccount } from '../collateral/secured-debts';
import { defineEvent, type Stage } from '../define';

export const PortedDebtPaid = defineEvent<{ account: string }>({
  type: 'PortedDebtPaid',
  summary: 'A ported account has paid the debt that the defaulter left on it.',
  audience: 'confidential',
  subjects: ({ account }) => [`account:${account}`],
  evolve({ defaults }, { account }) {
    defaults.portedDebts.delete(account);
  },
});

/** Once a ported account owes nothing that has fallen due, its margin is like any other's. */
export const forgetPortedDebts: Stage = {
  name: 'forget-ported-debts',
  plan(state) {
    const earlier = [...state.defaults.portedDebts].filter(([, since]) => since < state.day.businessDate);
    const unpaid = earlier.length > 0 ? unpaidByAccount(state, state.day.businessDate) : undefined;
    return {
      units: earlier.map(([account]) => account).filter((account) => !unpaid?.get(account)?.lt(0)),
      run: (account) => [PortedDebtPaid({ account })],
    };
  },
};
