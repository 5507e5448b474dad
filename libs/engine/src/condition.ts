import { AccessRefused, isLoss, JournalDamaged } from '@seisan/journal';
import { type Log, messageOf, type Rejection, unavailable } from '@seisan/kernel';

/** What, if anything, keeps the writer from writing. */
export class Condition {
  /** Its memory is no longer what the journal says. */
  mustReload = false;
  /** Why the journal cannot be written for now. */
  trouble: unknown;
  /** Why it never can be again. */
  ending: Error | undefined;

  constructor(private readonly log: Log) {}

  get isSound(): boolean {
    return !this.ending && !this.mustReload && this.trouble === undefined;
  }

  get isFenced(): boolean {
    return this.ending !== undefined && !isLoss(this.ending);
  }

  /** In words that anyone may read. The log has the store's own. */
  get hindrance(): string | undefined {
    if (this.isFenced) return 'Another writer has taken over.';
    if (this.ending) return this.ending.message;
    if (this.trouble instanceof AccessRefused)
      return 'The database does not let this user write the journal.';
    if (this.trouble instanceof JournalDamaged) return this.trouble.message;
    return this.isSound ? undefined : 'The writer cannot append to the journal.';
  }

  get refusal(): Rejection {
    const advice = 'Send the request again with the same Idempotency-Key.';
    return this.isFenced
      ? unavailable('writer-fenced', `Another writer has taken over. ${advice}`)
      : unavailable('journal-unavailable', `The journal did not confirm the write. ${advice}`);
  }

  noteTrouble(cause: unknown): void {
    const isNews = this.trouble === undefined || messageOf(this.trouble) !== messageOf(cause);
    if (isNews) this.log.error({ err: cause }, 'The journal cannot be written');
    this.trouble = cause;
  }

  end(cause: Error, position: number): void {
    this.ending = cause;
    this.log.error(
      { position },
      this.isFenced ? 'Another writer has taken over; this one is fenced off' : cause.message,
    );
  }
}
