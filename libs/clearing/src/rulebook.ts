import {
  type CalculatorDefinition,
  type CommandDefinition,
  CommandRejected,
  type EventDefinition,
  type InquiryDefinition,
  invariant,
  type IsoDate,
  NothingChanged,
  type Rulebook,
} from '@seisan/kernel';
import * as features from './features';
import { withSecondApproval } from './house/approvals/answers';
import { post } from './house/books/balances';
import { oldestDayKept } from './house/day/business-days';
import { clockTrust } from './house/day/clock';
import { UNOPENED } from './house/day/state';
import { withMeters } from './house/fees/meter';
import { giveLines } from './house/lines';
import { owns } from './house/membership/members';
import { keepAccruals } from './house/settlement/accruals';
import { STALLS } from './house/stalls/stalls';
import { withBlocks } from './operations/blocks/block';
import { dueCommand } from './operations/timetable/timetable';
import { PRODUCT_LINES } from './product-lines';
import { type ClearingState, initialState } from './state';

export type Command<Body extends object = object, Recalled = unknown> = CommandDefinition<
  ClearingState,
  Body,
  Recalled
>;

export type Inquiry<Input extends object = object, Output extends object = object> = InquiryDefinition<
  ClearingState,
  Input,
  Output
>;

giveLines(PRODUCT_LINES);

const exported: unknown[] = [...Object.values(features), CommandRejected, NothingChanged];

function collect<T extends { defines: string }>(
  kind: T['defines'],
  nameOf: (each: T) => string,
): Map<string, T> {
  const definitions = exported.filter((each): each is T => (each as Partial<T>).defines === kind);
  const byName = new Map(definitions.map((each) => [nameOf(each), each]));
  invariant(byName.size === definitions.length, `no two of a ${kind} share a name`);
  return byName;
}

function businessDate({ day }: ClearingState): IsoDate | undefined {
  return day.businessDate === UNOPENED ? undefined : day.businessDate;
}

export const CALCULATORS: ReadonlyMap<string, CalculatorDefinition> = collect<CalculatorDefinition>(
  'calculator',
  ({ name }) => name,
);

export const INQUIRIES: ReadonlyMap<string, Inquiry> = collect<Inquiry>('inquiry', ({ name }) => name);

/** The clearing rules, in the form that the engine runs. */
export const RULEBOOK: Rulebook<ClearingState> = {
  commands: withSecondApproval(collect<Command>('command', ({ name }) => name)),
  events: withMeters(
    collect<EventDefinition<ClearingState>>('event', ({ type }) => type),
    withBlocks(PRODUCT_LINES.flatMap(({ meters }) => meters)),
  ),
  housekeeping: features.passTime,
  dueCommand,
  clockTrust,
  stalls: STALLS,
  initialState,
  post(state, postings, data) {
    post(state.balances, postings);
    keepAccruals(state, postings, data);
  },
  owns,
  simulatedTime: (state) => state.day.simulatedTime,
  businessDate,
  oldestDayKept: (state) => businessDate(state) && oldestDayKept(state),
};
