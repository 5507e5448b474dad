import { add, type Decimal } from '@seisan/kernel';
import type { Entry } from './runs';
import { amountAt, amountIn, seek, type Sheet } from './sheet';
import { EVERYONE, type Statement, type Statements } from './statements';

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

export const keyOf = ({ owner, asset, book }: BalanceName): string => `${owner} ${asset} ${book}`;
const placeOf = ({ asset, book }: BalanceName): string => `${asset} ${book} `;

function nameOf(owner: string, line: string): BalanceName {
  const [asset = '', book = ''] = line.split(' ');
  return { owner, asset, book };
}

/**
 * Where a scan that has reached a key goes on among one owner's places, which must all start with `prefix`. Nothing if
 * it has passed that owner.
 */
function scanOf(owner: string, key: string, asset?: string): { from: string; prefix: string } | undefined {
  const start = `${owner} `;
  if (key > start && !key.startsWith(start)) return undefined;
  const prefix = asset === undefined ? '' : `${asset} `;
  const place = key.startsWith(start) ? key.slice(start.length) : '';
  return { from: place > prefix ? place : prefix, prefix };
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
    // A tilde sorts after every amount, and so after the line of that very balance.
    const scan = scanOf(owner, `${after} ~`, asset);
    if (!scan) return;
    const sheet = this.sheetAt(owner, asOf);
    for (let next = seek(sheet, scan.from), line; (line = sheet[next]); next++) {
      if (!line.startsWith(scan.prefix)) return;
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
    return stepsFrom(after === 0 ? '0' : this.amountAt(name, after), movements);
  }

  /**
   * The balances that an owner has had up to a position, and perhaps some that came later. They are in key order from a
   * key on, and in one asset if given.
   */
  *everHeld(owner: string, fromKey: string, upTo: number, asset?: string): Generator<BalanceName> {
    const scan = scanOf(owner, fromKey, asset);
    if (!scan) return;
    const { contents } = this.statements.movements;
    const recent = this.statements.changes(owner, contents.end(owner), upTo).map(({ place }) => place);
    for (const place of contents.keys(owner, scan.from, upTo, recent)) {
      if (!place.startsWith(scan.prefix)) return;
      yield nameOf(owner, place);
    }
  }

  /** The latest position, up to one, at which a balance came to zero and that passes a test; or else 0. */
  lastZero(name: BalanceName, upTo: number, counts: (position: number) => boolean): number {
    const { contents } = this.statements.movements;
    const moved = contents.stretches(name.owner, placeOf(name), { after: 0, last: upTo }, 'backwards');
    for (const { after, last } of moved) {
      const zero = [...this.steps(name, after, last)].findLast(
        ({ position, total }) => total === '0' && counts(position),
      );
      if (zero) return zero.position;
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
