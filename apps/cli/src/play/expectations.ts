import { isDeepStrictEqual } from 'node:util';
import { add, type Decimal, Field, is, isRejection, negate, Optional, parseValue } from '@seisan/kernel';
import type { Filters } from '@seisan/read-models';
import type { Client } from '../client';

const MANY = 1_000_000;
const name = is.text(200);

class ListExpectation {
  @Field(name) list!: string;
  @Optional(is.dictionaryOf(name, is.anyJson, 100)) query?: Filters;
  @Field(is.listOf(is.anyJson, 0, MANY)) items!: readonly object[];
}

/** What a file of commands says that the books must show at that point. */
export class Expectation {
  @Optional(is.date) valueDate?: string;
  /** By participant: its net yen for `valueDate`, negative if it pays. */
  @Optional(is.dictionaryOf(name, is.signedDecimal, MANY)) receives?: Readonly<Record<string, Decimal>>;
  /** Under `ACCOUNT INSTRUMENT`: every open position, long and short. */
  @Optional(is.dictionaryOf(name, is.listOf(is.count, 2, 2), MANY))
  positions?: Readonly<Record<string, readonly number[]>>;
  @Optional(is.listOf(is.objectOf(ListExpectation), 1, MANY)) lists?: readonly ListExpectation[];
}

/** One that is misspelt or empty would pass without checking anything. */
export function faultIn(expectation: unknown): string | undefined {
  const parsed = parseValue(is.objectOf(Expectation), expectation, 'expect');
  if (isRejection(parsed)) return parsed.message;
  return (parsed.receives ?? parsed.positions ?? parsed.lists)
    ? undefined
    : 'expect must have receives, positions or lists';
}

interface Payment {
  readonly participant: string;
  readonly direction: string;
  readonly amount?: Decimal;
  readonly currency?: string;
  readonly status: string;
}

async function netPayments(client: Client, valueDate: string | undefined): Promise<object> {
  const net = new Map<string, Decimal>();
  for await (const each of client.items<Payment>('settlement-instructions', { valueDate })) {
    const { participant, direction, amount, currency = 'JPY', status } = each;
    if (amount === undefined || currency !== 'JPY' || status === 'cancelled') continue;
    net.set(participant, add(net.get(participant) ?? '0', direction === 'receive' ? amount : negate(amount)));
  }
  return Object.fromEntries([...net].filter(([, yen]) => yen !== '0'));
}

async function openPositions(client: Client): Promise<object> {
  const all = await client.all<{ account: string; instrument: string; long: number; short: number }>(
    'positions',
  );
  return Object.fromEntries(
    all.map(({ account, instrument, long, short }) => [`${account} ${instrument}`, [long, short]]),
  );
}

/** An object may have more fields than are expected of it, but a list no more items. */
function fits(found: unknown, expected: unknown): boolean {
  if (typeof expected !== 'object' || expected === null || typeof found !== 'object' || found === null)
    return found === expected;
  if (Array.isArray(expected) && (found as unknown[]).length !== expected.length) return false;
  return Object.entries(expected).every(([key, value]) =>
    fits((found as Record<string, unknown>)[key], value),
  );
}

/** Throws at the first difference. */
export async function checkBooks(
  client: Client,
  { valueDate, receives, positions, lists = [] }: Expectation,
): Promise<void> {
  const compare = (
    what: string,
    found: unknown,
    expected: unknown,
    agrees: typeof fits = isDeepStrictEqual,
  ): void => {
    if (!agrees(found, expected))
      throw new Error(`${what} should be ${JSON.stringify(expected)}, but are ${JSON.stringify(found)}`);
  };
  if (receives) compare('the payments', await netPayments(client, valueDate), receives);
  if (positions) compare('the positions', await openPositions(client), positions);
  for (const { list, query, items } of lists)
    compare(`the items of ${list}`, await client.all(list, query), items, fits);
}
