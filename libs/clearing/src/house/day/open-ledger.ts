import { addBusinessDays, dateOf, Field, is, Optional, OWN_RULE, reject } from '@seisan/kernel';
import { defineCommand } from '../define';
import { ParameterAmended } from '../parameters/amend-parameter';
import { CONTROLS } from '../parameters/controls';
import { LedgerOpened } from './events';
import { UNOPENED } from './state';

class OpenLedger {
  @Field(is.text(64))
  ledgerId!: string;

  @Field(is.flag, 'For life: the clock starts at the time of opening and moves only when told to.')
  simulated!: boolean;

  @Optional(is.flag, 'Switches every control on from the first day.')
  controlled?: boolean;
}

export const openLedger = defineCommand({
  name: 'open-ledger',
  summary: "Write a journal's first event",
  body: OpenLedger,
  internal: true,
  decide(state, { ledgerId, simulated, controlled }, { now }) {
    if (state.day.businessDate !== UNOPENED) {
      return reject('ledger-already-open', OWN_RULE, 'This journal already holds a ledger.');
    }
    const businessDate = addBusinessDays(dateOf(now), 0);
    const grounds = {
      reason: 'A live ledger opens with its controls on',
      reference: 'Opening of the ledger',
    };
    return [
      LedgerOpened({ ledgerId, businessDate, simulatedTime: simulated ? now : undefined }),
      ...(controlled ? CONTROLS : []).map(({ name }) =>
        ParameterAmended({ parameter: name, value: true, effectiveDate: businessDate, ...grounds }),
      ),
    ];
  },
});
