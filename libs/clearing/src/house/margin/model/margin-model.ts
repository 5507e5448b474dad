import { type Decimal, Field, type FieldType, is, Optional, type Shape } from '@seisan/kernel';

const MEASURES = ['expected-shortfall', 'value-at-risk'] as const;

export class MarginModel {
  @Field(is.integer(10, 2500), 'How many past moves are replayed.')
  scenarios!: number;

  @Field(is.integer(1, 20), 'Each move spans this many closes.')
  horizonDays!: number;

  @Field(is.integer(1, 2500), 'How many of the worst losses make up the tail.')
  worstScenarios!: number;

  @Optional(is.oneOf(MEASURES), "The tail's mean unless given. `value-at-risk` is its smallest loss.")
  measure?: (typeof MEASURES)[number];

  @Optional(
    is.decimalBetween('0.5', '0.9999'),
    "The weight of yesterday's variance when moves are scaled. Without it they are not.",
  )
  decay?: Decimal;

  @Optional(is.flag, 'With `decay`: replays only the scaled moves, and not also the moves as they were.')
  onlyScaled?: boolean;

  @Optional(is.flag, 'Keeps the registered stress scenarios out of the set.')
  withoutStress?: boolean;

  @Field(is.decimalBetween('1', '99'), 'Percent up and down, for an underlying with too little history.')
  scanRange!: Decimal;
}

/** The type of a service's model parameter. */
export function modelOf<Model extends MarginModel>(shape: Shape<Model>): FieldType<Model> {
  return is.where(
    is.objectOf(shape),
    'a margin model with no more worst scenarios than scenarios',
    (model) => !(model.worstScenarios > model.scenarios),
  );
}

export const marginModel = modelOf(MarginModel);
