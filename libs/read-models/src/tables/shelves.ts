import type { Runs } from './runs';

const SHELVES = 128;
const ENTRIES_IN_A_CHAPTER = 2000;

/** The log that a subject shares with others of its kind, and the text that marks its entries there. */
export function shelfOf(subject: string): [log: string, mark: string] {
  const start = subject.indexOf(':') + 1;
  let hash = 0;
  for (let place = start; place < subject.length; place++)
    hash = (Math.imul(hash, 31) + subject.charCodeAt(place)) | 0;
  return [
    `${subject.slice(0, start)}${(Math.imul(hash, 0x9e3779b1) >>> 16) % SHELVES}`,
    subject.slice(start),
  ];
}

/** What a shelf has taken since its last chapter. */
interface OpenChapter {
  readonly marks: Set<string>;
  entries: number;
  last: number;
}

/** Writes the streams that are many and short, such as instruments', to a few logs of each kind. */
export class Shelves {
  private readonly open = new Map<string, OpenChapter>();

  constructor(private readonly logs: Runs) {}

  add(subject: string, position: number): void {
    const [log, mark] = shelfOf(subject);
    const chapter = this.open.get(log) ?? this.reopen(log, position);
    if (chapter.entries >= ENTRIES_IN_A_CHAPTER && position > chapter.last) {
      this.logs.contents.add(log, chapter.last, [...chapter.marks].sort());
      chapter.marks.clear();
      chapter.entries = 0;
    }
    note(chapter, position, mark);
    this.logs.endOf(log).add(position, mark);
  }

  /** Entries are counted again after a restart, so that chapters fall where any other replay puts them. */
  private reopen(log: string, upTo: number): OpenChapter {
    const chapter = { marks: new Set<string>(), entries: 0, last: 0 };
    for (const entry of this.logs.entries(log, this.logs.contents.end(log), upTo)) note(chapter, ...entry);
    this.open.set(log, chapter);
    return chapter;
  }
}

function note(chapter: OpenChapter, position: number, mark: string): void {
  chapter.marks.add(mark);
  chapter.entries++;
  chapter.last = position;
}
