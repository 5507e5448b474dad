import { Field, is, isRejection, reject, type Rejection, type Subject } from '@seisan/kernel';
import { accountId, participantId } from '../../../fields';
import { hasCreditAddOn } from '../../../house/membership/measures-in-force';
import { findAccount, houseAccountOf, refuseUnlessAbleToClear } from '../../../house/membership/members';
import { findClientAccount } from '../clients';
import { defineCommand, defineEvent, type WithSwaps } from '../define';
import { BACKUP_SERVICES, type BackupBroker } from '../state';

const MAX_BACKUP_BROKERS = 10;

class Backup {
  @Field(accountId, "The client's swap account.")
  account!: string;

  @Field(
    is.oneOf(BACKUP_SERVICES),
    'What the broker would take on: its swaps, or its cross-margined futures.',
  )
  service!: BackupBroker['service'];

  @Field(participantId)
  broker!: string;
}

const subjects = ({ account, broker }: Backup): Subject[] => [`account:${account}`, `participant:${broker}`];

const isThat =
  (backup: Backup) =>
  (each: BackupBroker): boolean =>
    each.service === backup.service && each.broker === backup.broker;

function allBut({ swaps }: WithSwaps, backup: Backup): BackupBroker[] {
  return (swaps.backupBrokers.get(backup.account) ?? []).filter((each) => !isThat(backup)(each));
}

export const BackupBrokerNamed = defineEvent<BackupBroker>({
  type: 'BackupBrokerNamed',
  summary: 'A backup broker was named for a client, or confirmed.',
  subjects,
  evolve(state, backup) {
    state.swaps.backupBrokers.set(backup.account, [...allBut(state, backup), backup]);
  },
});

export const BackupBrokerDropped = defineEvent<Backup>({
  type: 'BackupBrokerDropped',
  summary: "A backup broker's designation ended.",
  subjects,
  evolve(state, backup) {
    const left = allBut(state, backup);
    if (left.length > 0) state.swaps.backupBrokers.set(backup.account, left);
    else state.swaps.backupBrokers.delete(backup.account);
  },
});

/** The participants that have agreed to take on a client, and are not in default themselves. */
export function backupBrokersOf(
  { swaps, membership }: WithSwaps,
  account: string,
  service: BackupBroker['service'],
): string[] {
  return (swaps.backupBrokers.get(account) ?? [])
    .filter((each) => each.confirmed && each.service === service)
    .map(({ broker }) => broker)
    .filter((broker) => membership.participants.get(broker)?.status === 'active');
}

/** IRS-32(2): a client that has somewhere sound to go does not pay for its broker's credit. */
export function isSparedCreditAddOn(state: WithSwaps, account: string): boolean {
  const crossMargined = state.swaps.crossMarginUsers.has(account);
  return (
    backupBrokersOf(state, account, 'swaps').some((broker) => !hasCreditAddOn(state, broker)) &&
    (!crossMargined || backupBrokersOf(state, account, 'futures').length > 0)
  );
}

function findBackup({ swaps }: WithSwaps, backup: Backup): BackupBroker | Rejection {
  return (
    swaps.backupBrokers.get(backup.account)?.find(isThat(backup)) ??
    reject('not-a-backup-broker', 'IRS-45-3', `${backup.broker} has not been named for ${backup.account}.`)
  );
}

export const nameBackupBroker = defineCommand({
  name: 'name-backup-broker',
  summary:
    "File a client's choice of a broker to move to in a default; it holds once that broker confirms (IRS-45-3)",
  body: Backup,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, backup) {
    // A swap clearer is itself a client where another participant clears its futures.
    const client =
      backup.service === 'swaps'
        ? findClientAccount(state, backup.account, 'IRS-45-3')
        : (refuseUnlessAbleToClear(state, backup.account, 'swaps') ?? findAccount(state, backup.account));
    if (isRejection(client)) return client;
    if (backup.service === 'swaps' && backup.broker === client.participant) {
      return reject('backup-is-own-broker', 'IRS-45-3', 'A backup broker is another participant.');
    }
    if (!isRejection(findBackup(state, backup))) {
      return reject('backup-already-named', 'IRS-45-3', `${backup.broker} has been named already.`);
    }
    if (allBut(state, backup).length >= MAX_BACKUP_BROKERS) {
      const detail = `A client has at most ${MAX_BACKUP_BROKERS} backup brokers.`;
      return reject('too-many-backup-brokers', 'IRS-45-3', detail, { limit: MAX_BACKUP_BROKERS });
    }
    return [BackupBrokerNamed({ ...backup, confirmed: false })];
  },
});

export const confirmBackupBroker = defineCommand({
  name: 'confirm-backup-broker',
  summary: 'Agree to be the backup broker that a client has named (IRS-45-3)',
  body: Backup,
  roles: ['participant'],
  actsFor: ({ broker }) => broker,
  decide(state, backup) {
    const named = findBackup(state, backup);
    if (isRejection(named)) return named;
    const qualification = backup.service === 'swaps' ? 'swaps' : 'jgb-futures';
    return (
      refuseUnlessAbleToClear(state, houseAccountOf(backup.broker), qualification) ?? [
        BackupBrokerNamed({ ...named, confirmed: true }),
      ]
    );
  },
});

export const dropBackupBroker = defineCommand({
  name: 'drop-backup-broker',
  summary: "End a backup broker's designation, through the client's swap clearer (IRS-45-3(6))",
  body: Backup,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, backup) {
    const named = findBackup(state, backup);
    return isRejection(named) ? named : [BackupBrokerDropped(backup)];
  },
});
