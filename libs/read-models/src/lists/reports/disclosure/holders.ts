import { accounts, participants } from '../../house/membership';
import { Close } from '../../house/moment';

export type Segregation = 'house' | 'individual' | 'omnibus';

/** Who was behind each account at one close. */
export class Holders {
  private readonly accounts;
  private readonly groups;

  constructor(close: Close) {
    this.accounts = new Map(close.all(accounts).map((each) => [each.account, each]));
    this.groups = new Map(
      close.all(participants).map(({ participant, group }) => [participant, group && `group:${group}`]),
    );
  }

  participantOf(account: string): string {
    return this.accounts.get(account)?.participant ?? account;
  }

  /** A participant and its affiliates count as one. */
  groupOf(participant: string): string {
    return this.groups.get(participant) ?? participant;
  }

  /** A swap client has an account of its own, and so has a non-clearing participant for its own business. */
  segregationOf(account: string, service?: string): Segregation {
    const { kind, nonClearing } = this.accounts.get(account) ?? {};
    if (kind === 'house') return nonClearing === undefined ? 'house' : 'individual';
    return service === 'swaps' ? 'individual' : 'omnibus';
  }
}
