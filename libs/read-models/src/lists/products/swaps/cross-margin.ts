import {
  BACKUP_SERVICES,
  BackupBrokerDropped,
  BackupBrokerNamed,
  CrossMarginAnswered,
  CrossMarginedFuturesPassed,
  CrossMarginRecorded,
  CrossMarginRequested,
  CrossMarginUserRegistered,
  CrossMarginUserRemoved,
  fields,
  FuturesLots,
  FuturesPortingExtended,
  REQUEST_OUTCOMES,
} from '@seisan/clearing';
import { Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView } from '../../../view';

class UserAccounts {
  @Field(fields.accountId, "The user's swap account.") account!: string;
  @Field(fields.accountId) futuresAccount!: string;
}

const bothAccounts = ({ account, futuresAccount }: UserAccounts): [string, string] => [
  account,
  futuresAccount,
];
const keyOfBoth = (accounts: UserAccounts): string => bothAccounts(accounts).join(' ');

class UserItem extends UserAccounts {
  @Field(is.date) effectiveDate!: IsoDate;
  @Optional(is.date, 'The day from which another futures account takes its place.') replacedOn?: IsoDate;
}

export const crossMarginUsers = defineView({
  name: 'cross-margin-users',
  summary: 'Swap accounts registered for cross-margining, and where their futures are cleared',
  item: UserItem,
  audience: 'owners',
  keyOf: keyOfBoth,
  ownersOf: bothAccounts,
  filterBy: ['account', 'futuresAccount'],
  project: (on) => [
    on(CrossMarginUserRegistered, (rows, { previous, ...user }) => {
      for (const earlier of rows.where({ account: user.account })) {
        if (earlier.futuresAccount === previous) rows.put({ ...earlier, replacedOn: user.effectiveDate });
        else rows.remove(keyOfBoth(earlier));
      }
      rows.put(user);
    }),
    on(CrossMarginUserRemoved, (rows, { account }) => {
      for (const user of rows.where({ account })) rows.remove(keyOfBoth(user));
    }),
  ],
});

class CoverItem extends UserAccounts {
  @Field(is.date) date!: IsoDate;
  @Field(is.listOf(is.objectOf(FuturesLots), 0, 1000)) positions!: readonly FuturesLots[];
}

const REQUEST_STATUSES = ['waiting', ...REQUEST_OUTCOMES] as const;

class CrossMarginRequestItem extends CoverItem {
  @Field(is.oneOf(REQUEST_STATUSES)) status!: (typeof REQUEST_STATUSES)[number];
}

const keyOfRequest = ({ date, account }: Omit<CoverItem, 'positions'>): string => `${date} ${account}`;

export const crossMarginRequests = defineView({
  name: 'cross-margin-requests',
  summary: "Each day's last request to cross-margin a user's futures",
  item: CrossMarginRequestItem,
  audience: 'owners',
  keyOf: keyOfRequest,
  ownersOf: bothAccounts,
  filterBy: ['date', 'account', 'status'],
  project: (on) => [
    on(CrossMarginRequested, (rows, request) => rows.put({ ...request, status: 'waiting' })),
    on(CrossMarginAnswered, (rows, answer) => rows.patch(keyOfRequest(answer), { status: answer.outcome })),
  ],
});

class CrossMarginedItem extends CoverItem {
  @Optional(is.date, 'When a default passed them to the swap account.') passedOn?: IsoDate;
  @Optional(is.date, 'The last day on which they can then be ported.') portBy?: IsoDate;
}

export const crossMarginedFutures = defineView({
  name: 'cross-margined-futures',
  summary: 'The futures that are margined with swaps, as the last close recorded them',
  item: CrossMarginedItem,
  audience: 'owners',
  keyOf: ({ account }) => account,
  ownersOf: bothAccounts,
  filterBy: ['account', 'futuresAccount'],
  project: (on) => [
    on(CrossMarginRecorded, (rows, { prices, ...cover }) =>
      cover.positions.length > 0
        ? rows.put({ ...rows.get(cover.account), ...cover })
        : rows.remove(cover.account),
    ),
    on(CrossMarginedFuturesPassed, (rows, { account, date, portBy, positions }) =>
      rows.patch(account, {
        futuresAccount: account,
        positions: positions.map(({ instrument, lots }) => ({ instrument, lots })),
        passedOn: date,
        portBy,
      }),
    ),
    on(FuturesPortingExtended, (rows, { account, portBy }) => rows.patch(account, { portBy })),
  ],
});

class BackupBrokerItem {
  @Field(fields.accountId, "The client's swap account.") account!: string;
  @Field(is.oneOf(BACKUP_SERVICES)) service!: (typeof BACKUP_SERVICES)[number];
  @Field(fields.participantId) broker!: string;
  @Field(is.flag, 'Whether the broker has agreed.') confirmed!: boolean;
}

const keyOfBackup = ({ account, service, broker }: Omit<BackupBrokerItem, 'confirmed'>): string =>
  `${account} ${service} ${broker}`;

export const backupBrokers = defineView({
  name: 'backup-brokers',
  summary: 'The brokers to which swap clients would move in a default',
  item: BackupBrokerItem,
  audience: 'owners',
  keyOf: keyOfBackup,
  ownersOf: ({ account, broker }) => [account, broker],
  filterBy: ['account', 'broker'],
  project: (on) => [
    on(BackupBrokerNamed, (rows, backup) => rows.put(backup)),
    on(BackupBrokerDropped, (rows, backup) => rows.remove(keyOfBackup(backup))),
  ],
});
