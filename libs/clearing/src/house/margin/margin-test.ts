import {
  type Decimal,
  decimal,
  type DomainEvent,
  Field,
  is,
  type IsoDate,
  roundHalfUp,
  sumOf,
} from '@seisan/kernel';
import { accountId, participantId } from '../../fields';
import { businessDaysAfter } from '../day/business-days';
import { afterPreparing } from '../day/plans';
import { defineEvent, inOneUnit, type Stage } from '../define';
import { marginServices } from '../lines';
import { participantOf } from '../membership/members';
import { clearAlert, raiseAlert } from '../notices/alerts';
import type { HouseState } from '../state';
import { notePositions, preparationsForNoting } from './noting';
import type { NotedMargin } from './state';

/** Each close sets the margin of an earlier one against what the positions of that day went on to lose. */

/** Business days: the time in which margin is to see a defaulter's listed positions closed out. */
const DAYS_TESTED = 2;

export class MarginBreach {
  @Field(is.date, 'The close at which the loss was measured.') date!: IsoDate;
  @Field(is.date, 'The close at which the margin was set.') marginDate!: IsoDate;
  @Field(accountId) account!: string;
  @Field(participantId) participant!: string;
  @Field(is.unsignedDecimal, "Yen: that close's requirement.") margin!: Decimal;
  @Field(
    is.unsignedDecimal,
    "What that close's positions have lost, and what their options now cost to buy back.",
  )
  loss!: Decimal;
  @Field(is.unsignedDecimal, 'The loss less the margin.') uncovered!: Decimal;
}

export const MarginBreached = defineEvent<MarginBreach>({
  type: 'MarginBreached',
  summary: "An account's positions of two closes ago have lost more than the margin that was set for them.",
  subjects: ({ account }) => [`account:${account}`],
});

export const MarginTested = defineEvent<{
  readonly date: IsoDate;
  /** Absent if there was no close on that day to test. */
  readonly tested?: { readonly marginDate: IsoDate; readonly accounts: number };
}>({
  type: 'MarginTested',
  summary: "A close tested the margin of two closes ago, and recorded today's positions for a later test.",
  evolve(state, { date }) {
    const held = notePositions(state);
    const requirements = new Map(state.margin.requirements.margin);
    const noted = [...state.margin.noted, { date, requirements, held, lastPrices: new Map() }];
    state.margin.noted = noted.slice(-DAYS_TESTED).filter((each) => accountsOf(each).size > 0);
  },
});

export const LastPricesNoted = defineEvent<{ readonly prices: Readonly<Record<string, Decimal>> }>({
  type: 'LastPricesNoted',
  summary: 'The last prices of expired or adjusted instruments were kept for the daily test of margin.',
  evolve({ margin }, { prices }) {
    for (const { lastPrices } of margin.noted) {
      for (const [instrument, price] of Object.entries(prices)) lastPrices.set(instrument, price);
    }
  },
});

function accountsOf({ held }: NotedMargin): Set<string> {
  return new Set([...held.values()].flatMap((accounts) => [...accounts.keys()]));
}

function dueForTest(state: HouseState): NotedMargin | undefined {
  const date = businessDaysAfter(state, state.day.businessDate, -DAYS_TESTED);
  return state.margin.noted.find((noted) => noted.date === date);
}

const ALERT_PREFIX = 'margin:';

function breach(
  state: HouseState,
  noted: NotedMargin,
  account: string,
  loss: Big,
): DomainEvent[] | undefined {
  const margin = noted.requirements.get(account) ?? '0';
  if (loss.lte(margin) || !state.membership.accounts.has(account)) return undefined;
  const participant = participantOf(state, account).id;
  const figures = {
    marginDate: noted.date,
    margin,
    loss: decimal(loss),
    uncovered: decimal(loss.minus(margin)),
  };
  const text = `The positions that ${account} held on ${noted.date} have lost ¥${figures.loss}, against margin of ¥${margin}.`;
  return [
    MarginBreached({ date: state.day.businessDate, account, participant, ...figures }),
    ...raiseAlert(state, {
      about: ALERT_PREFIX + account,
      kind: 'margin-breach',
      text,
      participant,
      figures: { account, ...figures },
    }),
  ];
}

/** An account's alert stands until a close finds no breach in it. */
export const testMargin: Stage = {
  name: 'test-margin',
  plan(state) {
    const noted = dueForTest(state);
    const costs = marginServices().flatMap(({ name, review }) => {
      const held = noted?.held.get(name);
      return noted && held?.size ? { held, cost: review.costs(state, noted) } : [];
    });
    const alerted = [...state.alerts.values()]
      .filter(({ kind }) => kind === 'margin-breach')
      .map(({ about }) => about.slice(ALERT_PREFIX.length));
    return {
      units: new Set([...(noted ? accountsOf(noted) : []), ...alerted]),
      run(account) {
        const loss = sumOf(
          costs.map(({ held, cost }) => (held.has(account) ? cost.of(held.get(account)) : 0)),
        );
        return (
          (noted && breach(state, noted, account, roundHalfUp(loss))) ??
          clearAlert(state, ALERT_PREFIX + account)
        );
      },
    };
  },
};

export const noteMargin: Stage = {
  name: 'note-margin',
  plan(state) {
    const { margin } = state;
    const isIdle = margin.noted.length === 0 && margin.requirements.margin.size === 0;
    if (isIdle) return inOneUnit(() => []);
    return afterPreparing(
      preparationsForNoting(state),
      inOneUnit(() => {
        const noted = dueForTest(state);
        const tested = noted && { marginDate: noted.date, accounts: accountsOf(noted).size };
        return [MarginTested({ date: state.day.businessDate, tested })];
      }),
    );
  },
};
