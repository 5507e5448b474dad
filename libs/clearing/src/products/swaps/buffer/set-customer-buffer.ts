import { type Decimal, decimal, Field, is, isRejection, Optional, reject } from '@seisan/kernel';
import { accountId, yenOrNone } from '../../../fields';
import { AMENDMENT_OF_2024 } from '../../../house/parameters/amendment';
import { defineParameter } from '../../../house/parameters/parameter';
import { findClientAccount } from '../clients';
import { defineCommand, defineEvent } from '../define';
import type { BufferTerms } from '../state';

export const intradayBuffer = defineParameter({
  name: 'intraday-customer-buffer',
  summary:
    'Whether the customer buffer covers intraday margin too, and its excess is released during the day',
  rule: 'IRS-84-7',
  source: 'rulebook',
  type: is.flag,
  initial: false,
  revisions: [{ effectiveDate: AMENDMENT_OF_2024, value: true }],
});

export const CustomerBufferSet = defineEvent<BufferTerms & { account: string }>({
  type: 'CustomerBufferSet',
  summary: 'A broker set how much of its buffer a client may use.',
  subjects: ({ account }) => [`account:${account}`],
  evolve({ swaps }, { account, ...terms }) {
    if (terms.cap === '0') swaps.bufferTerms.delete(account);
    else swaps.bufferTerms.set(account, terms);
  },
});

class SetCustomerBuffer {
  @Field(accountId, "A client's.")
  account!: string;

  @Field(yenOrNone, 'The most yen that may be applied to it. With "0" it gets no more.')
  cap!: Decimal;

  @Optional(is.flag, 'Cover a shortfall of intraday margin too.')
  intraday?: boolean;
}

export const setCustomerBuffer = defineCommand({
  name: 'set-customer-buffer',
  summary: "Let a client draw on its broker's customer buffer, or change or end that (IRS-84-6)",
  body: SetCustomerBuffer,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account, cap, intraday = false }) {
    const client = findClientAccount(state, account, 'IRS-84-6');
    if (isRejection(client)) return client;
    if (intraday && !intradayBuffer.in(state)) {
      const detail = `On ${state.day.businessDate} the buffer does not cover intraday margin.`;
      return reject('intraday-buffer-not-offered', 'IRS-84-6', detail);
    }
    return [CustomerBufferSet({ account, cap: decimal(cap), intraday })];
  },
});
