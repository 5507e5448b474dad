import { addDays, type Decimal, type DomainEvent, entryOf, is } from '@seisan/kernel';
import { businessDaysAfter } from '../day/business-days';
import { defineEvent } from '../define';
import { marginServices, productLines } from '../lines';
import { MarginRun } from '../margin/margin-run';
import { houseAccountOf, participantNamed } from '../membership/members';
import { qualificationsInUse } from '../open-business/open-items';
import { defineParameter } from '../parameters/parameter';
import { type Service, SERVICES, WATERFALL_OF } from '../services';
import type { HouseState } from '../state';
import { caseSubjects } from './case';
import type { ByService, CaseFacts, DefaultCase, DefaultPeriod } from './state';
import { survivorsIn } from './survivors';

const defaultPeriodDays = defineParameter({
  name: 'default-period-days',
  summary: 'Calendar days from a default to the end of its period. Each new default starts the count again',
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
    gains: new Map(),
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
  audience: 'public',
  subjects: ({ from }) => [`default-period:${from}`],
  evolve({ defaults }, period) {
    defaults.period = period;
  },
});

/** As last assessed. Where one margin covers several services, each counts for what it would need alone (COM-23). */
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

export function factsOf(state: HouseState, defaulter: string): CaseFacts {
  const { qualifications, accounts } = participantNamed(state, defaulter);
  const inUse = qualificationsInUse(state, accounts);
  const services = SERVICES.filter((each) => qualifications.has(each) || inUse.includes(each));
  const othersIn = (service: Service): string[] =>
    survivorsIn(state, service).filter((id) => id !== defaulter);
  const fixed: CaseFacts = {
    defaulter,
    declaredOn: state.day.businessDate,
    periodFrom: state.defaults.period?.from ?? state.day.businessDate,
    services,
    survivors: Object.fromEntries(services.map((service) => [service, othersIn(service)])),
    houseMargin: houseMarginOf(state, defaulter),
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
  const waterfalls = [
    ...(state.defaults.period?.waterfalls ?? []),
    ...facts.services.map((each) => WATERFALL_OF[each]),
  ];
  return [
    DefaultCaseOpened({ ...facts, survivors: peersIn(facts) }),
    DefaultPeriodSet({ from: facts.periodFrom, until, waterfalls: [...new Set(waterfalls)] }),
  ];
}
