import {
  BOOKS,
  NIGHT_BOOKS,
  CCP,
  type ClearingState,
  CloseSigned,
  DayClosed,
  LedgerOpened,
  RULEBOOK,
  type SignedClose,
  SigningKeyAdopted,
} from '@seisan/clearing';
import {
  EMPTY_JOURNAL,
  eventsOf,
  type Head,
  headAfter,
  JournalDamaged,
  openNextCommit,
  type RecordedEvent,
  type StoredCommit,
} from '@seisan/journal';
import { add, type Decimal, evolve, type IsoDate, isEvent, messageOf, unbalancedAsset } from '@seisan/kernel';
import { isEndorsementValid, isSignatureValid } from './signatures';

/** What the auditor holds apart from the journal. */
export interface Evidence {
  readonly checkpoints?: readonly SignedClose[];
  /** The public keys that the clearing house is known to use. If any is given, no other may sign but one that they endorse. */
  readonly keys?: readonly string[];
}

/** What the clearing house is left holding, if it is not flat: longs must equal shorts, and transit be empty. */
function exposureIn({ balances }: ClearingState): string | undefined {
  for (const [asset, amount] of balances.get(BOOKS.transit)?.get(CCP) ?? []) {
    return `${amount} of ${asset} is in transit`;
  }
  const nets = new Map<string, Decimal>();
  for (const book of [BOOKS.long, BOOKS.short, NIGHT_BOOKS.long, NIGHT_BOOKS.short]) {
    for (const [owner, holdings] of balances.get(book) ?? []) {
      if (owner === CCP) continue;
      for (const [asset, lots] of holdings) nets.set(asset, add(nets.get(asset) ?? '0', lots));
    }
  }
  for (const [asset, lots] of balances.get(BOOKS.suspense)?.get(CCP) ?? []) {
    if (nets.has(asset)) nets.set(asset, add(nets.get(asset) ?? '0', lots));
  }
  const [asset, lots] = [...nets].find(([, net]) => net !== '0') ?? [];
  return asset && `longs and shorts in ${asset} differ by ${String(lots)}`;
}

/** All that an examination has learnt, as plain data, from which another can go on. */
export interface Findings {
  readonly head: Head;
}

/** Reads a journal from its start, or on from earlier findings, and throws `JournalDamaged` at the first thing that is wrong. */
export class Examination {
  head = EMPTY_JOURNAL;
  commits = 0;
  closes = 0;
  ledgerId = '';
  /** Each key, with the first close that it signed, in order of use. */
  readonly keys: { publicKey: string; from: IsoDate; endorsed?: boolean }[] = [];
  readonly unsigned = new Map<IsoDate, Head>();
  private readonly state = RULEBOOK.initialState();
  /** Those not yet reached, earliest last. */
  private readonly checkpoints: SignedClose[];
  /** The keys given as evidence, and those that they have endorsed. */
  private readonly trusted: Set<string>;
  /** Whether the key in use was endorsed by the one before it, if there was one. */
  private endorsed: boolean | undefined;
  private vouchedTo = 0;
  private lastClose: IsoDate | undefined;

  constructor(
    readonly evidence: Evidence,
    earlier?: Findings,
  ) {
    this.trusted = new Set(evidence.keys);
    Object.assign(this, earlier);
    const ahead = (evidence.checkpoints ?? []).filter(
      ({ position }) => !earlier || position > this.head.position,
    );
    this.checkpoints = ahead.sort((a, b) => b.position - a.position);
  }

  get findings(): Findings {
    const { evidence, checkpoints, ...findings } = this;
    return findings;
  }

  take(stored: StoredCommit): void {
    let position = this.head.position + 1;
    try {
      const commit = openNextCommit(this.head, stored);
      const events = commit.header.commands.reduce((sum, [, count]) => sum + count, 0);
      if (events !== commit.lines.length) throw new Error('the commit holds events of no command');
      for (const event of eventsOf(commit)) {
        this.examine(event, headAfter(stored));
        position++;
      }
    } catch (error) {
      throw error instanceof JournalDamaged
        ? error
        : new JournalDamaged(position, messageOf(error).replace(/\.$/, ''));
    }
    this.meetCheckpoints(stored);
    this.head = headAfter(stored);
    this.commits++;
  }

  /** At the journal's end. */
  finish(): void {
    const next = this.head.position + 1;
    if (next === 1) throw new JournalDamaged(next, 'it is empty');
    const [latest] = this.checkpoints;
    if (latest) {
      throw new JournalDamaged(
        next,
        `it ends here, and the checkpoint of ${latest.date} is at ${latest.position}`,
      );
    }
    // The last close may be waiting for its signature; to leave out an earlier one is a way round the keys.
    for (const [date, { position }] of this.evidence.keys?.length ? this.unsigned : []) {
      if (date !== this.lastClose) throw new JournalDamaged(position, `the close of ${date} is not signed`);
    }
  }

  private examine(event: RecordedEvent, commit: Head): void {
    if ((event.position === 1) !== (event.type === LedgerOpened.type)) {
      throw new Error('a ledger is opened by its first event, and by no other');
    }
    const asset = unbalancedAsset(event.postings ?? []);
    if (asset !== undefined) throw new Error(`the postings of ${event.type} do not balance in ${asset}`);
    if (isEvent(event, LedgerOpened)) this.ledgerId = event.data.ledgerId;
    if (isEvent(event, SigningKeyAdopted)) this.examineAdoption(event.data.publicKey, event.data.endorsement);
    if (isEvent(event, CloseSigned)) this.examineSignature(event.data);
    if (isEvent(event, DayClosed)) {
      const exposure = exposureIn(this.state);
      if (exposure)
        throw new Error(`the clearing house is not flat as ${event.data.date} closes: ${exposure}`);
      this.lastClose = event.data.date;
      this.unsigned.set(this.lastClose, commit);
      this.closes++;
    }
    evolve(RULEBOOK, this.state, event);
  }

  private examineAdoption(publicKey: string, endorsement: string | undefined): void {
    const replaces = this.state.day.signing.publicKey;
    this.endorsed = replaces === undefined ? undefined : endorsement !== undefined;
    if (replaces === undefined || endorsement === undefined) return;
    if (!isEndorsementValid(this.ledgerId, replaces, publicKey, endorsement)) {
      throw new Error(`the endorsement of the key ${publicKey} is false`);
    }
    if (this.trusted.has(replaces)) this.trusted.add(publicKey);
  }

  private examineSignature(close: SignedClose): void {
    const { date, publicKey } = close;
    const commit = this.unsigned.get(date);
    if (
      close.ledgerId !== this.ledgerId ||
      close.position !== commit?.position ||
      close.hash !== commit.hash
    ) {
      throw new Error(
        `the signature for ${date} is of another history, so this one was altered at or before that close`,
      );
    }
    if (!isSignatureValid(close)) throw new Error(`the signature for ${date} is false`);
    const { trusted, endorsed } = this;
    if (publicKey !== this.state.day.signing.publicKey || (trusted.size > 0 && !trusted.has(publicKey))) {
      throw new Error(`the close of ${date} is signed with the unknown key ${publicKey}`);
    }
    if (this.keys.at(-1)?.publicKey !== publicKey) this.keys.push({ publicKey, from: date, endorsed });
    this.unsigned.delete(date);
  }

  /** A hash says that something before it differs but not what, so the first position in doubt is named. */
  private meetCheckpoints({ last, hash }: StoredCommit): void {
    for (let next; (next = this.checkpoints.at(-1)) && next.position <= last; this.checkpoints.pop()) {
      const { ledgerId, date, position } = next;
      if (ledgerId !== this.ledgerId) {
        throw new JournalDamaged(
          1,
          `it is of ledger ${this.ledgerId}, and the checkpoint of ${date} is of ${ledgerId}`,
        );
      }
      if (position !== last || next.hash !== hash) {
        const problem = `it was rewritten between here and ${position}, where it does not match the checkpoint of ${date}`;
        throw new JournalDamaged(this.vouchedTo + 1, problem);
      }
      this.vouchedTo = last;
    }
  }
}
