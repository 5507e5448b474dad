import * as kernel from '@seisan/kernel';
import type { HouseState } from './state';

/** The kernel's definitions, bound to a state: the house's here, and a line's own in its `define.ts`. */

export type Stage<Body = unknown, State extends HouseState = HouseState> = kernel.Stage<State, Body>;

interface CommandSpec<State extends HouseState, Body extends object, Recalled> extends Omit<
  kernel.CommandSpec<State, Body, Recalled>,
  'stages'
> {
  /** A function, where some come from the product lines: the house is given those after it has loaded. */
  readonly stages?: readonly Stage<NoInfer<Body>, State>[] | (() => readonly Stage<NoInfer<Body>, State>[]);
}

export interface Definitions<State extends HouseState> {
  readonly defineCommand: <Body extends object, Recalled = unknown>(
    spec: CommandSpec<State, Body, Recalled>,
  ) => kernel.CommandDefinition<State, Body, Recalled>;
  readonly defineInquiry: <Input extends object, Output extends object>(
    spec: Omit<kernel.InquiryDefinition<State, Input, Output>, 'defines'>,
  ) => kernel.InquiryDefinition<State, Input, Output>;
  readonly defineEvent: <Data>(spec: kernel.EventSpec<State, Data>) => kernel.EventDefinition<State, Data>;
}

export function definitionsFor<State extends HouseState>(): Definitions<State> {
  return {
    defineCommand({ stages, ...spec }) {
      if (typeof stages !== 'function') return { ...spec, stages, defines: 'command' };
      let found: ReturnType<typeof stages> | undefined;
      return {
        ...spec,
        defines: 'command',
        get stages() {
          return (found ??= stages());
        },
      };
    },
    defineInquiry: (spec) => ({ ...spec, defines: 'inquiry' }),
    defineEvent: kernel.defineEvent,
  };
}

export const { defineCommand, defineEvent, defineInquiry } = definitionsFor<HouseState>();

/** A stage's plan over things that it has already found, each under the name of its unit. */
export function planFor<T>(
  items: Iterable<T>,
  unitOf: (item: T) => string,
  run: (item: T) => readonly kernel.DomainEvent[],
): kernel.StagePlan {
  const byUnit = new Map(Array.from(items, (item) => [unitOf(item), item]));
  return { units: byUnit.keys(), run: (unit) => run(kernel.known(byUnit.get(unit), unit)) };
}

/** A stage's plan that is all one unit. */
export function inOneUnit(run: () => readonly kernel.DomainEvent[]): kernel.StagePlan {
  return { units: ['all'], run };
}

/** One unit of a stage whose units are of several kinds. `run` sees what the units before it have done. */
export interface UnitOfWork {
  readonly unit: string;
  run(): readonly kernel.DomainEvent[];
}

export function planUnits(units: Iterable<UnitOfWork>): kernel.StagePlan {
  return planFor(
    units,
    ({ unit }) => unit,
    (each) => each.run(),
  );
}
