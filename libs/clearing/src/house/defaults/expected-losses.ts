import { type Decimal, Field, is, Optional, reject, type Rejection } from '@seisan/kernel';
import { accountId, wholeYen } from '../../fields';
import { participantNamed } from '../membership/members';
import type { Service } from '../services';
import type { HouseState } from '../state';
import { Defaulter, refuseUnlessItsService, serviceName } from './case';
import type { DefaultCase } from './state';

class ExpectedLoss {
  @Field(accountId) account!: string;
  @Field(serviceName) service!: Service;
  @Field(wholeYen) loss!: Decimal;
}

export class ExpectedLosses extends Defaulter {
  @Optional(is.listOf(is.objectOf(ExpectedLoss), 1, 2000), 'What closing out is yet expected to cost.')
  expected?: ExpectedLoss[];
}

export function refuseUnlessExpectable(
  state: HouseState,
  found: DefaultCase,
  expected: readonly ExpectedLoss[] = [],
): Rejection | undefined {
  const { accounts } = participantNamed(state, found.defaulter);
  const { account } = expected.find((each) => !accounts.includes(each.account)) ?? {};
  if (account === undefined)
    return expected.map(({ service }) => refuseUnlessItsService(found, service)).find(Boolean);
  return reject(
    'not-the-defaulters-account',
    'SEC-78',
    `${found.defaulter} does not answer for ${account}.`,
    { account },
  );
}
