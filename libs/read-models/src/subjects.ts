import { CCP } from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import type { Subject } from '@seisan/kernel';
import { namedSubjects, type Owns, partyIn } from './event-visibility';
import { accounts, participants } from './lists/house/membership';
import type { Tables } from './tables/tables';

/** Streams that are no subject's. `#` keeps them apart from subjects, which start with a letter. */
export const PUBLIC_STREAM = '#public';
export const streamOfType = (type: string): string => `#type:${type}`;

/** Which streams an event goes into depends on these. */
export const VIEWS_BEHIND_SUBJECTS = [accounts, participants];

/**
 * Works out every stream that an event is in, by who held each account at one position or, with none given,
 * holds it now. Make a new one whenever an account may have changed hands.
 */
export class Subjects {
  private readonly byOwner = new Map<string, readonly Subject[]>([[CCP, []]]);

  constructor(
    private readonly tables: Tables,
    private readonly asOf?: number,
  ) {}

  /** What it names, the owners of its postings, and the participants behind those accounts. */
  of(event: RecordedEvent): Set<Subject> {
    const subjects = new Set<Subject>();
    const addOwner = (id: string): void => {
      for (const subject of this.ofOwner(id)) subjects.add(subject);
    };
    for (const subject of namedSubjects(event)) {
      const party = partyIn(subject);
      if (party === undefined) subjects.add(subject);
      else addOwner(party);
    }
    let previous: string | undefined;
    for (const posting of event.postings ?? [])
      if (posting[1] !== previous) addOwner((previous = posting[1]));
    return subjects;
  }

  ownedBy(participant: string): Owns {
    return (id) => this.ofOwner(id).includes(`participant:${participant}`);
  }

  private ofOwner(id: string): readonly Subject[] {
    let subjects = this.byOwner.get(id);
    if (!subjects) {
      const account = this.tables.rowsOf(accounts).get(id, this.asOf);
      const holders = account
        ? [account.participant, account.nonClearing]
        : [id, this.tables.rowsOf(participants).get(id, this.asOf)?.successor];
      const ofHolders = holders.flatMap((holder): Subject[] => (holder ? [`participant:${holder}`] : []));
      subjects = account ? [`account:${id}`, ...ofHolders] : ofHolders;
      this.byOwner.set(id, subjects);
    }
    return subjects;
  }
}
