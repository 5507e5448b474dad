import { NetPostings, type Posting } from '@seisan/kernel';
import type { LogEnd } from './runs';
import type { Sheet } from './sheet';
import { EVERYONE, type Statements } from './statements';

/**
 * A statement is due after twice as many movements as the last had lines, and at least 1,000. So statements cost less
 * to write than movements do, and a query reads three times what the owner holds at most, however long its history.
 */
const movementsAfter = (sheet: Sheet): number => Math.max(2 * sheet.length, 1000);

interface Page {
  readonly movements: LogEnd;
  /** Movements still to come before the owner's next statement. */
  left: number;
}

/** Writes postings down as movements, and draws up statements. It knows no product. */
export class Bookkeeper {
  private readonly pages = new Map<string, Page>();
  private readonly due = new Set<Page>();

  constructor(private readonly statements: Statements) {}

  post(position: number, postings: readonly Posting[]): void {
    const totals = new NetPostings();
    for (const posting of postings) {
      this.enter(position, posting);
      totals.add([posting[0], EVERYONE, posting[2], posting[3]]);
    }
    for (const posting of totals.postings()) this.enter(position, posting);
    if (this.due.size > 0) this.drawUpStatements(position);
  }

  private enter(position: number, posting: Posting): void {
    const owner = posting[1];
    const page = this.pages.get(owner) ?? this.openPage(owner, position);
    const line = page.movements.begin(position);
    line.addWord(posting[2]);
    line.addWord(posting[0]);
    line.addWord(posting[3]);
    line.endLine();
    if (--page.left <= 0) this.due.add(page);
  }

  private drawUpStatements(position: number): void {
    for (const page of this.due) {
      const owner = page.movements.name;
      this.statements.movements.flush([page.movements]);
      page.left = movementsAfter(this.statements.drawUp(owner, position));
    }
    this.due.clear();
  }

  /** Movements are counted again after a restart, so that statements fall where any other replay puts them. */
  private openPage(owner: string, position: number): Page {
    const { movements } = this.statements;
    const latest = this.statements.latest(owner, position);
    const since = [...movements.entries(owner, latest.position, position)];
    const left = movementsAfter(latest.sheet) - since.length;
    const page = { movements: movements.endOf(owner), left };
    this.pages.set(owner, page);
    return page;
  }
}
