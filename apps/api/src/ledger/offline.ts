import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { type ClearingState, openLedger } from '@seisan/clearing';
import { type Instruction, Sequencer } from '@seisan/engine';
import {
  describeJournal,
  type JournalLocation,
  restrictJournal,
  type StreamAccess,
  withJournal,
} from '@seisan/journal';
import { known, type Log, SYSTEM } from '@seisan/kernel';
import { DataDirectory, journalOf, type LedgerPlace, noLedgerAt } from './data-directory';
import { Preparation } from './preparation';
import { mintToken } from './tokens';
import { Witnesses } from './witnesses';
import { sequencerOptions, type WriterOptions } from './writer-options';

/** A directory's path stands for the embedded journal in it. */
function placeOf(place: LedgerPlace | string): LedgerPlace {
  return typeof place === 'string' ? { data: place } : place;
}

/** Writes to a stopped ledger on the authority of holding its journal, all in one commit. */
function writeOffline(
  options: WriterOptions,
  location: JournalLocation,
  instructionsAt: (position: number) => Instruction<ClearingState>[],
  access?: StreamAccess,
): Promise<void> {
  return new DataDirectory(options.data).whileLocked(() =>
    withJournal(location, 'write', async (journal) => {
      const instructions = instructionsAt((await journal.head()).position);
      await new Witnesses(options.data).check(journal, { holdsLock: true, log: options.log });
      await new Preparation(options.data, options.log).adoptState();
      if (access) await restrictJournal(journal, access);
      await journal.probe('access');
      const sequencer = await Sequencer.open(sequencerOptions(options, journal));
      await sequencer.submit({ caller: SYSTEM, instructions, batch: true }).finally(() => sequencer.close());
    }),
  );
}

/** Makes a ledger, live or with a clock that starts at `simulated`, and returns its first operator token. */
export async function createLedger(
  where: LedgerPlace | string,
  simulated: string | undefined,
  log: Log,
): Promise<string> {
  const [token] = await foundLedger(where, { simulated, operators: [] }, log);
  return known(token, 'the first token');
}

interface Founding {
  readonly simulated?: string;
  /** The names of its first operators, none of whom answers to another. With none, it has one without a name. */
  readonly operators: readonly string[];
  /** Who may write and read its stream, in EventStoreDB. */
  readonly access?: StreamAccess;
}

/** Returns a token for each operator. A live ledger opens with its controls on. */
export async function foundLedger(
  where: LedgerPlace | string,
  { simulated, operators, access }: Founding,
  log: Log,
): Promise<string[]> {
  const place = placeOf(where);
  const directory = new DataDirectory(place.data);
  const isEmbedded = place.eventstore === undefined;
  if (existsSync(directory.retiredJournal) || (!isEmbedded && directory.hasJournal)) {
    throw new Error(`${place.data} already belongs to a ledger.`);
  }
  if (access && isEmbedded)
    throw new Error('An ACL is for a journal in EventStoreDB: name one with --eventstore.');
  const location = isEmbedded ? directory.journal : journalOf(place);
  const minted = (operators.length > 0 ? operators : [undefined]).map((user) =>
    mintToken({ role: 'operator', label: 'First operator', user }),
  );
  const clock = simulated === undefined ? undefined : (): number => Date.parse(simulated);
  await writeOffline(
    { ...place, log, clock },
    location,
    (position) => {
      if (position > 0)
        throw new Error(`${isEmbedded ? place.data : describeJournal(location)} already holds a ledger.`);
      const body = {
        ledgerId: randomUUID(),
        simulated: simulated !== undefined,
        controlled: simulated === undefined,
      };
      return [{ command: openLedger, body }, ...minted.map(({ instruction }) => instruction)];
    },
    access,
  );
  return minted.map(({ token }) => token);
}

/** The way back in when every operator token has been lost, and the way to a second operator when there is one. */
export async function recoverOperatorToken(
  where: LedgerPlace | string,
  log: Log,
  user?: string,
): Promise<string> {
  const place = placeOf(where);
  const { token, instruction } = mintToken({
    role: 'operator',
    label: 'Issued from the data directory',
    user,
  });
  await writeOffline({ ...place, log }, journalOf(place), (position) => {
    if (position === 0) throw noLedgerAt(place);
    return [instruction];
  });
  return token;
}
