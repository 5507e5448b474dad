import { type Decimal, OWN_RULE } from '@seisan/kernel';

/**
 * What the clearing house offers, as data: its services, the funds and waterfalls that stand behind them, and the
 * settlements that pay them. It imports no rule, since request classes need these names as they load. The names
 * are in the journal for good, and the API lists them in this order.
 */

const namesIn = <Name extends string>(table: Record<Name, unknown>): readonly Name[] =>
  Object.keys(table) as Name[];

function column<Name extends string, Row, Cell>(
  table: Record<Name, Row>,
  cellOf: (row: Row, name: Name) => Cell,
): Readonly<Record<Name, Cell>> {
  const cells = namesIn(table).map((name) => [name, cellOf(table[name], name)]);
  return Object.fromEntries(cells) as Record<Name, Cell>;
}

/** `seisan` where the rulebook leaves a figure to the clearing house. */
type Source = 'rulebook' | 'seisan';

interface FundRow {
  readonly source: Source;
  /** Yen, of each participant. */
  readonly minimum: Decimal;
  readonly groupsCovered: number;
  readonly meanMonths: number;
}

const FUND_ROWS = {
  listed: { source: 'rulebook', minimum: '10000000', groupsCovered: 2, meanMonths: 6 },
  commodity: { source: 'seisan', minimum: '10000000', groupsCovered: 2, meanMonths: 6 },
  swaps: { source: 'rulebook', minimum: '100000000', groupsCovered: 2, meanMonths: 0 },
  'jgb-otc': { source: 'seisan', minimum: '100000000', groupsCovered: 2, meanMonths: 0 },
} satisfies Record<string, FundRow>;

const QUALIFICATION_FUND: FundRow = {
  source: 'seisan',
  minimum: '10000000',
  groupsCovered: 2,
  meanMonths: 6,
};

/** Under the present waterfall these take the place of `listed`. Each has the name of its one service. */
const QUALIFICATION_FUND_ROWS = {
  cash: QUALIFICATION_FUND,
  'securities-options': QUALIFICATION_FUND,
  'jgb-futures': QUALIFICATION_FUND,
  index: QUALIFICATION_FUND,
};

type QualificationFund = keyof typeof QUALIFICATION_FUND_ROWS;
export type Fund = keyof typeof FUND_ROWS | QualificationFund;

/** One for each waterfall. */
export const FUNDS = namesIn(FUND_ROWS);
export const QUALIFICATION_FUNDS = namesIn(QUALIFICATION_FUND_ROWS);
export const ALL_FUNDS: readonly Fund[] = [...FUNDS, ...QUALIFICATION_FUNDS];

export function isQualificationFund(name: string): name is QualificationFund {
  return name in QUALIFICATION_FUND_ROWS;
}

/** Those behind the defaulter's own resources. `closeOutLoss` is in no waterfall, but recoveries repay it (JGB-35). */
export const TIERS = [
  'exchangeDeposit',
  'compensation',
  'reserve',
  'secondReserve',
  'fund',
  'specialCharge',
  'crossMarginCharge',
  'gainsCharge',
  'closeOutLoss',
] as const;
export type Tier = (typeof TIERS)[number];

/** The clearing house's own money in a tier. `size` is in yen. */
export type ReserveRow = readonly [tier: Tier, name: string, rule: string, source: Source, size: Decimal];

/** The securities waterfall as the 2011 rules have it, and as JSCC runs it today. */
export const EDITIONS = ['2011', 'present'] as const;
export type Edition = (typeof EDITIONS)[number];

interface WaterfallRow {
  /** Whose articles say how each tier is shared: see `defaults/waterfall/waterfalls.ts`. */
  readonly sharing: 'securities' | 'securities-present' | 'commodity' | 'jgb-otc' | 'swaps';
  /** In the order in which it first reaches them. */
  readonly tiers: readonly Tier[];
  /** The fund whose requirements are its key. */
  readonly fund: Fund;
  /** JGB-22-2: that fund is neither sized afresh nor topped up until a default period ends. */
  readonly holdsFund?: true;
  /** JGB-38: a survivor bears its share by netting account. */
  readonly byNettingAccount?: true;
  readonly reserves: readonly ReserveRow[];
  /** COM-26, 27: a firm that defaults later in the period no longer counts among those who bear its losses. */
  readonly excusesPeriodDefaulters?: true;
  /** COM-25(3): its reserve is refilled when the period ends, and not at each draw. */
  readonly refillsAfterPeriod?: true;
  /** What differs under the edition `present`. */
  readonly present?: Pick<WaterfallRow, 'sharing' | 'tiers'>;
}

const WATERFALL_ROWS = {
  securities: {
    sharing: 'securities',
    tiers: ['exchangeDeposit', 'compensation', 'reserve', 'specialCharge'],
    fund: 'listed',
    reserves: [['reserve', 'securities-reserve', 'SEC-79', 'seisan', '10000000000']],
    present: {
      sharing: 'securities-present',
      tiers: ['exchangeDeposit', 'compensation', 'reserve', 'fund', 'specialCharge'],
    },
  },
  commodity: {
    sharing: 'commodity',
    tiers: ['reserve', 'fund', 'specialCharge', 'gainsCharge'],
    fund: 'commodity',
    excusesPeriodDefaulters: true,
    refillsAfterPeriod: true,
    reserves: [['reserve', 'commodity-reserve', 'COM-25', 'rulebook', '2370000000']],
  },
  'jgb-otc': {
    sharing: 'jgb-otc',
    tiers: ['reserve', 'secondReserve', 'fund', 'specialCharge', 'gainsCharge'],
    fund: 'jgb-otc',
    holdsFund: true,
    byNettingAccount: true,
    reserves: [
      ['reserve', 'jgb-otc-reserve', 'JGB-3', 'rulebook', '1750000000'],
      ['secondReserve', 'jgb-otc-second-reserve', 'JGB-4', 'rulebook', '1750000000'],
    ],
  },
  swaps: {
    sharing: 'swaps',
    tiers: ['reserve', 'secondReserve', 'fund', 'specialCharge', 'crossMarginCharge', 'gainsCharge'],
    fund: 'swaps',
    holdsFund: true,
    reserves: [
      ['reserve', 'swaps-reserve', OWN_RULE, 'seisan', '2000000000'],
      ['secondReserve', 'swaps-second-reserve', OWN_RULE, 'seisan', '2000000000'],
    ],
  },
} satisfies Record<string, WaterfallRow>;

export type WaterfallName = keyof typeof WATERFALL_ROWS;
export const WATERFALL_NAMES = namesIn(WATERFALL_ROWS);
export const WATERFALLS: Readonly<Record<WaterfallName, WaterfallRow>> = WATERFALL_ROWS;

export function waterfallRowOf(name: WaterfallName, edition?: Edition): WaterfallRow {
  const row = WATERFALLS[name];
  return edition === 'present' ? { ...row, ...row.present } : row;
}

/** Those that stand behind it in either edition. */
export function fundsBehind(name: WaterfallName): Fund[] {
  return [WATERFALLS[name].fund, ...QUALIFICATION_FUNDS.filter((service) => WATERFALL_OF[service] === name)];
}

interface ServiceRow {
  readonly waterfall: WaterfallName;
  /** Whoever holds the qualification contributes to this. */
  readonly fund?: Fund;
  /** SEC-8: the yen that an applicant must have in the clearing fund before the grant. */
  readonly firstDeposit: Decimal;
}

/** SEC-5, COM-2, and the two over-the-counter services. */
const SERVICE_ROWS = {
  cash: { waterfall: 'securities', firstDeposit: '10000000' },
  'securities-options': { waterfall: 'securities', fund: 'listed', firstDeposit: '10000000' },
  'jgb-futures': { waterfall: 'securities', fund: 'listed', firstDeposit: '10000000' },
  index: { waterfall: 'securities', fund: 'listed', firstDeposit: '10000000' },
  energy: { waterfall: 'commodity', fund: 'commodity', firstDeposit: '10000000' },
  agricultural: { waterfall: 'commodity', fund: 'commodity', firstDeposit: '10000000' },
  sugar: { waterfall: 'commodity', fund: 'commodity', firstDeposit: '10000000' },
  swaps: { waterfall: 'swaps', fund: 'swaps', firstDeposit: '100000000' },
  'jgb-otc': { waterfall: 'jgb-otc', fund: 'jgb-otc', firstDeposit: '10000000' },
} satisfies Record<string, ServiceRow>;

/** A kind of business that is cleared. A loss is found and shared for each apart (SEC-78(3), COM-26). */
export type Service = keyof typeof SERVICE_ROWS;
export const SERVICES = namesIn(SERVICE_ROWS);

/** A participant's right to clear a service, under that service's name. */
export type Qualification = Service;
export const QUALIFICATIONS: readonly Qualification[] = SERVICES;

export const WATERFALL_OF = column<Service, ServiceRow, WaterfallName>(SERVICE_ROWS, (row) => row.waterfall);
export const FIRST_DEPOSITS = column<Service, ServiceRow, Decimal>(SERVICE_ROWS, (row) => row.firstDeposit);
const FUND_OF = column<Service, ServiceRow, Fund | undefined>(SERVICE_ROWS, (row) => row.fund);

/** Whoever holds one of these contributes to the fund. */
export const FUND_QUALIFICATIONS = forEachFund((_row, fund): readonly Qualification[] =>
  SERVICES.filter((service) => FUND_OF[service] === fund || service === fund),
);

export const COMMODITY_QUALIFICATIONS = FUND_QUALIFICATIONS.commodity;

export function forEachFund<T>(make: (row: FundRow, fund: Fund) => T): Readonly<Record<Fund, T>> {
  return column<Fund, FundRow, T>({ ...FUND_ROWS, ...QUALIFICATION_FUND_ROWS }, make);
}

export function forEachWaterfall<T>(make: (row: WaterfallRow) => T): Readonly<Record<WaterfallName, T>> {
  return column(WATERFALLS, make);
}

/**
 * The settlements that an instruction can be part of, each with the service that it pays unless it says otherwise.
 * Nothing is ever netted across two of them.
 */
export const SERVICE_OF_SETTLEMENT = {
  derivatives: undefined,
  dvp: 'cash',
  'non-dvp': 'cash',
  'same-day': 'cash',
  'buy-in': 'cash',
  'drawn-bond': 'cash',
  gross: 'cash',
  swaps: 'swaps',
  'jgb-otc': 'jgb-otc',
  default: undefined,
  entitlement: undefined,
  collateral: undefined,
  fees: undefined,
} as const satisfies Record<string, Service | undefined>;

export type InstructionKind = keyof typeof SERVICE_OF_SETTLEMENT;
export const INSTRUCTION_KINDS = namesIn(SERVICE_OF_SETTLEMENT);
