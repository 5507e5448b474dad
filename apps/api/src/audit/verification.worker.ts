import { verify } from '@seisan/audit';
import { type JournalLocation, withJournal } from '@seisan/journal';
import { answerCalls } from '@seisan/threads';

answerCalls((location: JournalLocation) =>
  withJournal(location, 'read', (journal) => verify(journal.read(0))),
);
