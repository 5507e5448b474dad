import type { Decimal, IsoDate, TokyoTime } from '@seisan/kernel';
import type { SecurityClass } from '../securities/terms';
import type { Qualification } from '../services';

/** Which trades a suspension stops. Each field narrows it, and with none it stops them all. */
export interface Reach {
  readonly qualifications?: readonly Qualification[];
  readonly account?: string;
  /** Only what is cleared for non-clearing participants (SEC-29(4), (6)). */
  readonly agencyOnly?: boolean;
}

interface Suspension extends Reach {
  readonly kind: 'suspension';
  /** Its last day. Without one it lasts until it is lifted. */
  readonly until?: IsoDate;
}

export interface EmergencyStop extends Reach {
  readonly kind: 'emergency-stop';
  readonly from: TokyoTime;
  readonly to: TokyoTime;
}

export const RAISED_DEPOSITS = ['margin', 'clearing-fund'] as const;

export interface AddOn {
  readonly kind: 'add-on';
  readonly purpose: (typeof RAISED_DEPOSITS)[number];
  /** Without one, margin is raised for every account that the participant answers for. */
  readonly account?: string;
  readonly percent?: Decimal;
  /** Yen. */
  readonly amount?: Decimal;
}

interface CreditAddOn {
  readonly kind: 'credit-add-on';
  readonly percent: Decimal;
}

/** Each of `instrument`, `issuer` and `class` narrows it, and with none it covers every security. */
export interface CollateralRestriction {
  readonly kind: 'collateral-restriction';
  readonly instrument?: string;
  readonly issuer?: string;
  readonly class?: SecurityClass;
  /** The most that it counts for, in percent of market value. Without one it is barred. */
  readonly rate?: Decimal;
}

interface PositionOrder {
  readonly kind: 'position-order';
  /** The most lots, long and short together, that may be left in each series. */
  readonly limits: Readonly<Record<string, number>>;
  readonly by: IsoDate;
}

interface ImprovementOrder {
  readonly kind: 'improvement-order';
}

/** SEC-30(2), 36(3): trades that bring a position towards nothing are taken on, whatever else stops new business. */
interface WindDown extends Reach {
  readonly kind: 'wind-down';
  /** Its last day. Without one it lasts until it is lifted. */
  readonly until?: IsoDate;
}

export type Terms =
  | Suspension
  | EmergencyStop
  | AddOn
  | CreditAddOn
  | CollateralRestriction
  | PositionOrder
  | ImprovementOrder
  | WindDown;

export const MEASURE_KINDS = [
  'suspension',
  'emergency-stop',
  'add-on',
  'credit-add-on',
  'collateral-restriction',
  'position-order',
  'improvement-order',
  'wind-down',
] as const satisfies readonly Terms['kind'][];

/** SEC-34(5): the other participants are told of these. */
export const ANNOUNCED_KINDS: readonly Terms['kind'][] = [
  'suspension',
  'position-order',
  'improvement-order',
];

export interface Measure {
  readonly id: string;
  readonly rule: string;
  readonly imposedOn: IsoDate;
  readonly terms: Terms;
  /** An emergency stop has begun, or a position order's day has gone by. */
  matured?: boolean;
}
