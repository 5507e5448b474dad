import {
  big,
  type Decimal,
  decimal,
  Field,
  is,
  isRejection,
  larger,
  Optional,
  roundUp,
  smaller,
} from '@seisan/kernel';
import { accountId, yenOrNone } from '../../../fields';
import { findAccount, houseAccountOf } from '../../../house/membership/members';
import { defineInquiry } from '../define';
import { unpaidBy } from '../life/payments';
import { swapCollateralOf } from '../risk/assessment';
import { unappliedIn } from './buffer';
import { bufferHeldBack } from './held-back';

class ReturnClaimsInput {
  @Field(accountId) account!: string;

  @Optional(yenOrNone, 'What the client owes its broker, for swaps and cross-margined futures.')
  clientDebt?: Decimal;

  @Optional(yenOrNone, 'The part of the deposit that the broker put up beyond what the client gave it.')
  brokersOwn?: Decimal;
}

/** In yen. */
class ReturnClaims {
  @Field(is.unsignedDecimal) deposited!: Decimal;
  @Field(is.unsignedDecimal, 'To the clearing house, for this account.') unpaid!: Decimal;
  @Field(is.unsignedDecimal, "The client's claim; nothing for a house account.") client!: Decimal;
  @Field(is.unsignedDecimal, "The participant's claim on the deposit.") participant!: Decimal;
  @Optional(is.unsignedDecimal, 'For the house account: its claim on its customer buffer.') buffer?: Decimal;
}

export const swapReturnClaims = defineInquiry({
  name: 'swap-return-claims',
  summary: "Who has a claim to the return of an account's swap margin, and of the customer buffer (IRS-76)",
  input: ReturnClaimsInput,
  output: ReturnClaims,
  roles: ['participant', 'auditor', 'regulator'],
  isAbout: ({ account }) => account,
  answer(state, { account, clientDebt = '0', brokersOwn = '0' }) {
    const found = findAccount(state, account);
    if (isRejection(found)) return found;
    const { kind, participant } = found;
    const deposited = swapCollateralOf(state, account);
    const unpaid = roundUp(unpaidBy(state, account));
    const returnable = larger(0, big(deposited).minus(unpaid));
    const client =
      kind === 'house'
        ? 0
        : smaller(returnable, larger(0, big(deposited).minus(brokersOwn).minus(clientDebt)));
    const buffer = larger(
      0,
      big(unappliedIn(state, houseAccountOf(participant))).minus(bufferHeldBack(state, participant)),
    );
    return {
      deposited,
      unpaid: decimal(unpaid),
      client: decimal(client),
      participant: decimal(returnable.minus(client)),
      buffer: account === houseAccountOf(participant) ? decimal(buffer) : undefined,
    };
  },
});
