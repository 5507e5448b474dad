import { add, chunksOf, type Decimal } from '@seisan/kernel';
import { EVERYONE } from './bookkeeper';
import type { Entry } from './runs';
import { amountAt, amountIn, placeIn, seek, type Sheet } from './sheet';
import type { Statement, Statements } from './statements';

export interface BalanceName {
  readonly owner: string;
  readonly asset: string;
  readonly book: string;
}

export interface Balance extends BalanceName {
  /** `owner asset book`, which is the order of a scan. */
  readonly key: string;
  readonly amount: Decimal;
}

/** What the event at a position added to a balance, and what that left. */
export interface Step {
  readonly position: number;
  readonly amount: Decimal;
  readonly total: Decimal;
}

/** Balances kept from query to query, over all owners. */
const MAX_REMEMBERED = 250_000;

/** Balances whose movements are gathered in one reading of their owner's history. */
const GATHERED_AT_ONCE = 200;

export const keyOf = ({ owner, asset, book }: BalanceName): string => `${owner} ${asset} ${book}`;
const placeOf = ({ asset, book }: BalanceName): string => `${asset} ${book} `;

function nameOf(owner: string, line: string): BalanceName {
  const [asset = '', book = ''] = line.split(' ');
  return { owner, asset, book };
}

/** An event that posts to a balance twice makes one step. */
function* stepsFrom(opening: Decimal, movements: Iterable<Entry>): Generator<Step> {
  let step: Step | undefined;
  for (const [position, line] of movements) {
    const change = amountIn(line);
    if (step && step.position !== position) yield step;
    const amount = add(step?.position === position ? step.amount : '0', change);
    step = { position, amount, total: add(step?.total ?? opening, change) };
  }
  if (step) yield step;
}

/** Every balance at every position, read from statements and the movements since. */
export class Balances {
  /** By owner, the one last asked for at the end. */
  private readonly remembered = new Map<string, Statement>();
  private rememberedLines = 0;

  constructor(private readonly statements: Statements) {}

  /** All who have ever had a balance, in order, from the owner of a key on. */
  *owners(fromKey: string): Generator<string> {
    const [from = ''] = fromKey.split(' ');
    if (from > EVERYONE) yield from;
    yield* this.statements.movements.names(from > EVERYONE ? from : EVERYONE);
  }

  /** An owner's balances that were not zero at a position, in key order after a key; in one asset if given. */
  *of(owner: string, after: string, asOf: number, asset?: string): Generator<Balance> {
    const start = `${owner} `;
    if (after > start && !after.startsWith(start)) return;
    const prefix = asset === undefined ? '' : `${asset} `;
    const from = after.startsWith(start) ? `${after.slice(start.length)} ~` : '';
    const sheet = this.sheetAt(owner, asOf);
    for (let next = seek(sheet, from > prefix ? from : prefix), line; (line = sheet[next]); next++) {
      if (!line.startsWith(prefix)) return;
      const name = nameOf(owner, line);
      yield { key: keyOf(name), ...name, amount: amountIn(line) };
    }
  }

  amountAt(name: BalanceName, asOf: number): Decimal {
    return amountAt(this.sheetAt(name.owner, asOf), placeOf(name));
  }

  /** A balance's changes after one position and up to another. */
  steps(name: BalanceName, after: number, upTo: number): Generator<Step> {
    const movements = this.statements.movements.entries(name.owner, after, upTo, placeOf(name));
    return stepsFrom(this.amountAt(name, after), movements);
  }

  /**
   * Each balance that an owner has ever had and that passes a test, in key order, with its changes. It reads all the
   * owner's movements, or all those in one asset.
   */
  *histories(
    owner: string,
    upTo: number,
    wanted: (name: BalanceName) => boolean,
    asset?: string,
  ): Generator<[BalanceName, Iterable<Step>]> {
    const prefix = asset === undefined ? '' : `${asset} `;
    const movements = (): Iterable<Entry> => this.statements.movements.entries(owner, 0, upTo, prefix);
    const places = new Set<string>();
    for (const [, line] of movements()) places.add(placeIn(line));
    const chosen = [...places].filter((place) => wanted(nameOf(owner, place))).sort();
    for (const chunk of chunksOf(chosen, GATHERED_AT_ONCE)) {
      const gathered = new Map(chunk.map((place): [string, Entry[]] => [place, []]));
      for (const entry of movements()) gathered.get(placeIn(entry[1]))?.push(entry);
      for (const [place, entries] of gathered) yield [nameOf(owner, place), stepsFrom('0', entries)];
    }
  }

  /** The latest position, up to one, at which a balance came to zero and that passes a test; or else 0. */
  lastZero(name: BalanceName, upTo: number, counts: (position: number) => boolean): number {
    for (let end = upTo; end > 0;) {
      const start = this.statements.lastDrawnUp(name.owner, end - 1);
      const zero = [...this.steps(name, start, end)].findLast(
        ({ position, total }) => total === '0' && counts(position),
      );
      if (zero) return zero.position;
      end = start;
    }
    return 0;
  }

  /** The past never changes, so a remembered sheet needs only the movements since. */
  private sheetAt(owner: string, asOf: number): Sheet {
    const kept = this.remembered.get(owner);
    const isNear = kept && kept.position <= asOf && kept.position >= this.statements.lastDrawnUp(owner, asOf);
    const statement = this.statements.at(owner, asOf, isNear ? kept : undefined);
    this.forget(owner);
    for (const oldest of this.remembered.keys()) {
      if (this.rememberedLines <= MAX_REMEMBERED) break;
      this.forget(oldest);
    }
    this.remembered.set(owner, statement);
    this.rememberedLines += statement.sheet.length + 1;
    return statement.sheet;
  }

  private forget(owner: string): void {
    this.rememberedLines -= (this.remembered.get(owner)?.sheet.length ?? -1) + 1;
    this.remembered.delete(owner);
  }
}
