import { addDays, type Decimal, type DomainEvent, entryOf, is } from '@seisan/kernel';
import { businessDaysAfter } from '../day/business-days';
import { defineEvent } from '../define';
import { securitiesWaterfall } from '../funds/terms';
import { marginServices, productLines } from '../lines';
import { MarginRun } from '../margin/margin-run';
import { houseAccountOf, participantNamed } from '../membership/members';
import { qualificationsInUse } from '../open-business/open-items';
import { defineParameter } from '../parameters/parameter';
import { type Service, SERVICES, WATERFALL_NAMES, WATERFALL_OF } from '../services';
import { accrualsOf } from '../settlement/accruals';
import type { HouseState } from '../state';
import { caseSubjects, periodOf } from './case';
import { securedChargesOf } from './charge-collateral';
import { openPaymentsOf } from './debts';
import type { ByService, CaseFacts, DefaultCase, DefaultPeriod } from './state';
import { survivorsIn } from './survivors';

const defaultPeriodDays = defineParameter({
  name: 'default-period-days',
  summary:
    'Calendar days from a default to the end of its period. Each new default in that business starts the count again',
  rule: 'COM-25',
  source: 'seisan',
  type: is.integer(1, 180),
  initial: 30,
});

export function newCase(facts: CaseFacts): DefaultCase {
  return {
    ...facts,
    status: 'open',
    provisional: false,
    auctions: [],
    steps: new Set(),
    gains: new Map(),
    futuresResults: new Map(),
    ownResources: {},
    usedBefore: {},
    shareToCome: '0',
    outsideCover: new Map(),
    losses: {},
    crossMarginLosses: {},
    charges: new Map(),
    repaid: new Map(),
    round: 0,
  };
}

/** Survivors that share the same services. Naming each once keeps the event within a commit. */
interface Peers {
  readonly services: readonly Service[];
  readonly participants: string[];
}

function peersIn({ services, survivors }: CaseFacts): Peers[] {
  const servicesOf = new Map<string, Service[]>();
  for (const service of services) {
    for (const id of survivors[service] ?? []) entryOf(servicesOf, id, () => []).push(service);
  }
  const peers = new Map<string, Peers>();
  for (const [id, its] of servicesOf) {
    entryOf(peers, its.join(), (): Peers => ({ services: its, participants: [] })).participants.push(id);
  }
  return [...peers.values()];
}

export const DefaultCaseOpened = defineEvent<Omit<CaseFacts, 'survivors'> & { survivors: readonly Peers[] }>({
  type: 'DefaultCaseOpened',
  summary:
    'The survivors, requirements and other facts on the day of a default were recorded, for sharing its loss.',
  audience: 'confidential',
  subjects: caseSubjects,
  evolve({ defaults }, facts) {
    const survivors = facts.services.map((service) => {
      const peers = facts.survivors.filter(({ services }) => services.includes(service));
      return [service, peers.flatMap(({ participants }) => participants)] as const;
    });
    defaults.cases.set(facts.defaulter, newCase({ ...facts, survivors: Object.fromEntries(survivors) }));
  },
});

export const DefaultPeriodSet = defineEvent<DefaultPeriod>({
  type: 'DefaultPeriodSet',
  summary: 'A default period began, or was extended.',
  audience: 'public',
  subjects: ({ from }) => [`default-period:${from}`],
  evolve({ defaults }, period) {
    for (const name of period.waterfalls) defaults.periods.set(name, { ...period, waterfalls: [name] });
  },
});

/** As last assessed. Where one margin covers several services, each counts for what it would need alone. */
function houseMarginOf(state: HouseState, defaulter: string): ByService {
  const house = houseAccountOf(defaulter);
  const inUse = qualificationsInUse(state, [house]);
  const assessed = [...(state.margin.byService.get(house) ?? [])].flatMap(
    ([name, margin]): [Service, Decimal][] => {
      const margined = marginServices().find((each) => each.name === name);
      const all = margined?.services ?? [];
      const services = all.length > 1 ? all.filter((each) => inUse.includes(each)) : all;
      if (!margined || services.length < 2) return services.map((each) => [each, margin]);
      const run = new MarginRun(state, 'what-if');
      return services.map((each) => [
        each,
        margined.assessor(state, run, each).marginOf(house, [])?.requirement ?? '0',
      ]);
    },
  );
  return Object.fromEntries(assessed);
}

/** Besides those that it is qualified for: any in which it has business or debts, or a share of a default to bear. */
function servicesOf(state: HouseState, defaulter: string): Service[] {
  const { qualifications, accounts } = participantNamed(state, defaulter);
  const inUse = [
    ...qualificationsInUse(state, accounts),
    ...accounts.flatMap((account) => accrualsOf(state, account)).map(({ service }) => service),
    ...openPaymentsOf(state, defaulter).flatMap(({ origins = [] }) => origins.map(({ service }) => service)),
  ];
  const unfinished = [...state.defaults.cases.values()].filter(({ status }) => status !== 'resolved');
  return SERVICES.filter(
    (each) =>
      qualifications.has(each) ||
      inUse.includes(each) ||
      unfinished.some(({ survivors }) => survivors[each]?.includes(defaulter)),
  );
}

function factsOf(state: HouseState, defaulter: string): CaseFacts {
  const today = state.day.businessDate;
  const services = servicesOf(state, defaulter);
  const periods = services
    .map((each) => WATERFALL_OF[each])
    .map((name) => [name, state.defaults.periods.get(name)?.from ?? today] as const);
  const othersIn = (service: Service): string[] =>
    survivorsIn(state, service).filter((id) => id !== defaulter);
  const fixed: CaseFacts = {
    defaulter,
    declaredOn: today,
    periodFrom: periods.map(([, from]) => from).sort()[0] ?? today,
    periods: Object.fromEntries(periods),
    edition: securitiesWaterfall.in(state),
    services,
    survivors: Object.fromEntries(services.map((service) => [service, othersIn(service)])),
    houseMargin: houseMarginOf(state, defaulter),
    securedCharges: securedChargesOf(state, defaulter),
    nettingAccounts: {},
    crossMargined: {},
  };
  return productLines().reduce(
    (facts, { closeOut }) => ({ ...facts, ...closeOut.facts(state, fixed) }),
    fixed,
  );
}

export function openCase(state: HouseState, defaulter: string): DomainEvent[] {
  const facts = factsOf(state, defaulter);
  const until = businessDaysAfter(state, addDays(facts.declaredOn, defaultPeriodDays.in(state)), 0);
  return [
    DefaultCaseOpened({ ...facts, survivors: peersIn(facts) }),
    ...WATERFALL_NAMES.flatMap((name) => {
      const from = periodOf(facts, name);
      return from === undefined ? [] : DefaultPeriodSet({ from, until, waterfalls: [name] });
    }),
  ];
}
