import { addDays, type Decimal, type DomainEvent, entryOf, is } from '@seisan/kernel';
import { businessDaysAfter } from '../day/business-days';
import { defineEvent } from '../../define';
import { marginUnder } from '../funds/members';
import { FUND_QUALIFICATIONS } from '../funds/state';
import { listedAssessorFor } from '../../products/listed/margin/listed-services';
import { MarginRun } from '../margin/margin-run';
import { houseAccountOf, participantNamed, participantOf } from '../membership/members';
import { qualificationsInUse } from '../membership/open-business';
import { defineParameter } from '../parameters/parameter';
import type { ClearingState } from '../../state';
import { caseSubjects, SERVICES, WATERFALL_OF } from './case';
import type { ByService, CaseFacts, DefaultCase, DefaultPeriod, Service } from './state';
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
function houseMarginOf(state: ClearingState, defaulter: string): ByService {
  const house = houseAccountOf(defaulter);
  const inUse = qualificationsInUse(state, [house]);
  const assessed = [...(state.margin.byService.get(house) ?? [])].flatMap(
    ([name, margin]): [Service, Decimal][] => {
      if (name !== 'listed' && name !== 'commodity')
        return SERVICES.filter((each) => each === name).map((each) => [each, margin]);
      const services = FUND_QUALIFICATIONS[name].filter((each) => inUse.includes(each));
      if (services.length < 2) return services.map((each) => [each, margin]);
      const run = new MarginRun(state, 'what-if');
      return services.map((each) => [
        each,
        listedAssessorFor(state, run, each).marginOf(house, [])?.requirement ?? '0',
      ]);
    },
  );
  return Object.fromEntries(assessed);
}

export function factsOf(state: ClearingState, defaulter: string): CaseFacts {
  const { qualifications, accounts } = participantNamed(state, defaulter);
  const inUse = qualificationsInUse(state, accounts);
  const services = SERVICES.filter((each) => qualifications.has(each) || inUse.includes(each));
  const survives = (id: string): boolean =>
    id !== defaulter && participantNamed(state, id).status === 'active';
  const othersIn = (service: Service): string[] =>
    survivorsIn(state, service).filter((id) => id !== defaulter);
  const nettingAccounts = (services.includes('jgb-otc') ? othersIn('jgb-otc') : [])
    .flatMap((id) => participantNamed(state, id).accounts)
    .map((account) => [account, marginUnder(state, 'jgb-otc', account)] as const)
    .filter(([, margin]) => margin !== '0');
  const crossMargined = [...state.swaps.covers.values()]
    .filter(
      (cover) => accounts.includes(cover.account) && survives(participantOf(state, cover.futuresAccount).id),
    )
    .map(({ account, futuresAccount }) => [account, futuresAccount] as const);
  return {
    defaulter,
    declaredOn: state.day.businessDate,
    periodFrom: state.defaults.period?.from ?? state.day.businessDate,
    services,
    survivors: Object.fromEntries(services.map((service) => [service, othersIn(service)])),
    houseMargin: houseMarginOf(state, defaulter),
    nettingAccounts: Object.fromEntries(nettingAccounts),
    crossMargined: Object.fromEntries(crossMargined),
  };
}

export function openCase(state: ClearingState, defaulter: string): DomainEvent[] {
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
