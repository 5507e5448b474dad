import { type FieldType, invariant, type IsoDate } from '@seisan/kernel';
import type { HouseState } from '../state';

export interface ParameterSpec<T> {
  readonly name: string;
  readonly summary: string;
  readonly rule: string;
  /** `seisan` where the rulebook leaves the value to the clearing house and the default is our own. */
  readonly source: 'rulebook' | 'seisan';
  readonly type: FieldType<T>;
  /** In force until a revision or an amendment takes effect. */
  readonly initial: T;
  /** The rulebook's own changes, oldest first. Each holds until a later revision or amendment. */
  readonly revisions?: readonly { readonly effectiveDate: IsoDate; readonly value: T }[];
}

export interface Parameter<T = unknown> extends ParameterSpec<T> {
  /** The value in force on a date; by default, on the open business day. */
  in(state: HouseState, date?: IsoDate): T;
}

const catalogue = new Map<string, Parameter>();

export const PARAMETERS: ReadonlyMap<string, Parameter> = catalogue;

/** The value that the rulebook itself gives on a date, for a calculator, which has no ledger to read. */
export function rulebookValue<T>({ initial, revisions }: ParameterSpec<T>, date: IsoDate): T {
  return revisions?.findLast(({ effectiveDate }) => effectiveDate <= date)?.value ?? initial;
}

export function defineParameter<T>(spec: ParameterSpec<T>): Parameter<T> {
  invariant(!catalogue.has(spec.name), `only one parameter is named ${spec.name}`);
  const parameter: Parameter<T> = {
    ...spec,
    in(state, date = state.day.businessDate) {
      const amendment = state.amendments.get(spec.name)?.findLast((each) => each.effectiveDate <= date);
      const revision = spec.revisions?.findLast((each) => each.effectiveDate <= date);
      if (amendment && amendment.effectiveDate >= (revision?.effectiveDate ?? ''))
        return amendment.value as T;
      return revision ? revision.value : spec.initial;
    },
  };
  catalogue.set(spec.name, parameter);
  return parameter;
}
