import {
  at,
  type CommandDefinition,
  type Context,
  type DomainEvent,
  isRejection,
  malformed,
  Rejection,
} from '@seisan/kernel';
import { findParticipant } from '../../membership/members';
import { SERVICES } from '../../services';
import type { HouseState } from '../../state';
import { AuctionConductRecorded, caseOf, isLossFinal } from '../case';
import { declareDefault, DefaultDeclared } from '../declare-default';
import { openCase } from '../open-case';
import { portAccount, PortingOffered } from '../porting';
import { setOffDefault } from '../set-off';

/** Folds an event into a state, as the rulebook does. */
export type Evolve<State> = (state: State, event: DomainEvent) => void;

/** A customer account that a drill passes to a survivor. */
export interface SupposedPorting {
  readonly account: string;
  readonly to: string;
}

/** What a drill supposes besides the defaults. */
export interface Suppositions {
  readonly portings: readonly SupposedPorting[];
  /** By service: the survivor that wins all of it at auction, and so is charged last. */
  readonly winners: readonly (readonly [service: string, participant: string])[];
}

const GROUNDS = { reason: 'A drill', reference: 'Drill' };

/** Runs the real commands' rules on a copy of the state, so that a drill cannot drift from them. */
class Rehearsal<State extends HouseState> {
  private readonly context: Context;

  constructor(
    private readonly copy: State,
    private readonly evolve: Evolve<State>,
  ) {
    const now = copy.day.simulatedTime ?? at(copy.day.businessDate, '00:00');
    this.context = { now, caller: { id: 'drill', role: 'operator' }, position: 0, recalled: undefined };
  }

  declare(participant: string): void {
    const declaration = { participant, ...GROUNDS };
    this.apply([DefaultDeclared(declaration), ...openCase(this.copy, participant)]);
    this.runStages(declareDefault, declaration);
  }

  /** The taker is taken to have offered. */
  port(defaulter: string, { account, to }: SupposedPorting): Rejection | undefined {
    this.apply([PortingOffered({ defaulter, account, participant: to })]);
    const request = { defaulter, account, to, ...GROUNDS };
    const decision = portAccount.decide(this.copy, request, this.context);
    if (isRejection(decision)) return decision;
    this.apply(decision);
    this.runStages(portAccount, request);
    return undefined;
  }

  /** False if it was no survivor of that default in the service. */
  award(defaulter: string, named: string, winner: string): boolean {
    const service = SERVICES.find((each) => each === named);
    if (!service || !caseOf(this.copy, defaulter).survivors[service]?.includes(winner)) return false;
    this.apply([
      AuctionConductRecorded({
        defaulter,
        service,
        applied: [winner],
        missedBid: [],
        wonShares: { [winner]: '1' },
      }),
    ]);
    return true;
  }

  /** Takes the ported accounts' part out of what the defaulter has left unpaid. */
  setOff(participant: string): void {
    this.runStages(setOffDefault, { participant });
  }

  private apply(events: readonly DomainEvent[]): void {
    for (const event of events) this.evolve(this.copy, event);
  }

  private runStages<Body extends object>(
    { stages = [] }: CommandDefinition<HouseState, Body>,
    body: Body,
  ): void {
    for (const stage of stages) {
      const plan = stage.plan(this.copy, this.context, body);
      for (const unit of [...plan.units].sort()) this.apply(plan.run(unit));
    }
  }
}

function refuseUnlessAbleToFail(state: HouseState, id: string): Rejection | undefined {
  const participant = findParticipant(state, id);
  if (isRejection(participant)) return participant;
  const real = state.defaults.cases.get(id);
  if (!real || !isLossFinal(real)) return undefined;
  return malformed([{ field: 'defaulters', message: `names ${id}, whose loss is final already` }]);
}

/** Declares the defaults, ports the accounts and sets off. It spoils the state that it is given, which must be a copy. */
export function supposeDefaults<State extends HouseState>(
  copy: State,
  evolve: Evolve<State>,
  defaulters: readonly string[],
  { portings, winners }: Suppositions,
): Rejection | undefined {
  const refusal = defaulters.map((id) => refuseUnlessAbleToFail(copy, id)).find(Boolean);
  if (refusal) return refusal;
  const rehearsal = new Rehearsal(copy, evolve);
  for (const id of defaulters) if (!copy.defaults.cases.has(id)) rehearsal.declare(id);
  for (const porting of portings) {
    const holder = copy.membership.accounts.get(porting.account)?.participant ?? '';
    // A non-clearing participant's other accounts have gone with the first.
    if (holder === porting.to) continue;
    const refused = defaulters.includes(holder)
      ? rehearsal.port(holder, porting)
      : malformed([
          { field: 'porting', message: `names ${porting.account}, which is not a defaulter's account` },
        ]);
    if (refused) return refused;
  }
  for (const [service, winner] of winners) {
    if (
      defaulters.includes(winner) ||
      !defaulters.map((id) => rehearsal.award(id, service, winner)).includes(true)
    )
      return malformed([
        { field: 'winners', message: `names ${winner}, which is no survivor in ${service}` },
      ]);
  }
  for (const id of defaulters) rehearsal.setOff(id);
  return undefined;
}
