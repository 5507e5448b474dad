import { type Decimal, Field, is, malformed, Optional } from '@seisan/kernel';
import { accountId, wholeYen } from '../../../fields';
import { defineCommand } from '../../define';
import { type AddOn, RAISED_DEPOSITS } from '../../membership/measures';
import { MarketsNotified } from '../../notices';
import { impose, Ruling } from './impose';

const increase = is.where(
  is.decimalBetween('0', '1000'),
  'a decimal string above "0" and up to "1000"',
  (percent) => Number(percent) > 0,
);

class RaiseMargin extends Ruling {
  @Optional(is.oneOf(RAISED_DEPOSITS), '`margin` unless given.')
  purpose?: AddOn['purpose'];

  @Optional(accountId, 'For margin. Without it, every account that the participant answers for.')
  account?: string;

  @Optional(increase, 'Percent of the requirement.')
  percent?: Decimal;

  @Optional(wholeYen, 'Yen. With no account named, it falls on the house account.')
  amount?: Decimal;
}

export const raiseMargin = defineCommand({
  name: 'raise-margin',
  summary: "Raise a participant's margin or clearing fund for its excessive positions (SEC-29-2)",
  body: RaiseMargin,
  decide(state, body, context) {
    const { purpose = 'margin', account, percent, amount } = body;
    if (percent === undefined && amount === undefined) {
      return malformed([{ field: 'percent', message: 'or amount is required' }]);
    }
    if (purpose === 'clearing-fund' && account !== undefined) {
      return malformed([{ field: 'account', message: 'goes with margin only' }]);
    }
    const { participant } = body;
    const toMarkets = MarketsNotified({
      kind: 'margin-raised',
      rule: 'SEC-34(4)',
      text: `The margin of ${participant} is raised.`,
      figures: { participant },
    });
    const terms = { kind: 'add-on', purpose, account, percent, amount } as const;
    return impose(state, context, body, 'SEC-29-2', terms, purpose === 'margin' ? [toMarkets] : []);
  },
});

class ImposeCreditAddOn extends Ruling {
  @Field(increase, 'Percent of swap initial margin.')
  percent!: Decimal;
}

export const imposeCreditAddOn = defineCommand({
  name: 'impose-credit-add-on',
  summary: "Raise a participant's swap margin for its credit standing (IRS-32)",
  body: ImposeCreditAddOn,
  decide: (state, body, context) =>
    impose(state, context, body, 'IRS-32', { kind: 'credit-add-on', percent: body.percent }),
});
