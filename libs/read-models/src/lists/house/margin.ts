import {
  AccountOpened,
  AccountsMoved,
  CallDeadlineChanged,
  CALLED_PURPOSES,
  type CalledPurpose,
  CollateralDeposited,
  type CollateralMovement,
  CollateralRevalued,
  CollateralWithdrawn,
  DepositRedeemed,
  DepositSplit,
  fields,
  MarginAssessed,
  MarginByService,
  MarginCalled,
  MarginCallEnded,
  MarginCallOverdue,
  METHODS,
  type PoolChange,
  StressScenario,
  StressScenarioRegistered,
  StressScenarioRetired,
} from '@seisan/clearing';
import { add, type Decimal, Field, is, type IsoDate, negate, Optional } from '@seisan/kernel';
import type { Rows } from '../../tables/rows';
import { defineView } from '../../view';

class MarginBalanceItem {
  @Field(fields.accountId) account!: string;
  @Field(fields.participantId) participant!: string;
  @Field(is.unsignedDecimal, 'Yen, as last assessed.') requirement!: Decimal;
  @Field(is.unsignedDecimal, 'The yen value of what is deposited as margin.') collateral!: Decimal;
  @Field(is.signedDecimal, 'Collateral less requirement; negative for a shortfall.') excess!: Decimal;
  @Optional(is.date, 'The day of the last assessment.') date?: IsoDate;
  @Optional(is.instant, 'When that was, if it was an intraday run.') intraday?: string;
  @Optional(is.unsignedDecimal, "The models' loss, before net option value is deducted.") risk?: Decimal;
  @Optional(is.signedDecimal) netOptionValue?: Decimal;
  @Optional(is.unsignedDecimal, 'The part of the requirement that is due to measures.') addOn?: Decimal;
  @Optional(is.oneOf(METHODS)) method?: (typeof METHODS)[number];
  @Optional(is.listOf(fields.instrumentId, 0, 10_000), 'Risk factors with too little history to simulate.')
  scanned?: readonly string[];
  @Optional(is.listOf(fields.instrumentId, 0, 10_000), 'Those whose history has a break, or ends long ago.')
  gaps?: readonly string[];
}

/** `change` serves the earliest events, which do not say what the collateral came to. */
function revalue(rows: Rows<MarginBalanceItem>, pool: CollateralMovement | PoolChange, change = '0'): void {
  if (pool.purpose !== 'margin') return;
  rows.patch(pool.account, ({ collateral: before, requirement }) => {
    const collateral = pool.collateralValue ?? add(before, change);
    return { collateral, excess: add(collateral, negate(requirement)) };
  });
}

export const marginBalances = defineView({
  name: 'margin-balances',
  summary: "Each account's margin requirement against its collateral",
  item: MarginBalanceItem,
  audience: 'owners',
  keyOf: ({ account }) => account,
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'participant'],
  project: (on) => [
    on(AccountOpened, (rows, { account, participant }) =>
      rows.put({ account, participant, requirement: '0', collateral: '0', excess: '0' }),
    ),
    on(AccountsMoved, (rows, { accounts, participant }) => {
      for (const account of accounts) rows.patch(account, { participant });
    }),
    on(CollateralDeposited, (rows, deposit) => revalue(rows, deposit, deposit.amount)),
    on(CollateralWithdrawn, (rows, withdrawal) => revalue(rows, withdrawal, negate(withdrawal.amount))),
    on(CollateralRevalued, (rows, pool) => revalue(rows, pool)),
    on(DepositSplit, (rows, pool) => revalue(rows, pool)),
    on(DepositRedeemed, (rows, pool) => revalue(rows, pool)),
    on(MarginAssessed, (rows, { services, intraday, ...assessment }) =>
      rows.patch(assessment.account, ({ collateral }) => ({
        ...assessment,
        intraday,
        excess: add(collateral, negate(assessment.requirement)),
      })),
    ),
  ],
});

class ExplanationItem extends MarginByService {
  @Field(fields.accountId) account!: string;
  @Field(is.date) date!: IsoDate;
  @Optional(is.instant, 'When it was assessed, if in an intraday run.') intraday?: string;
}

const explanationKey = ({ account, service }: ExplanationItem): string => `${account} ${service}`;

export const marginExplanations = defineView({
  name: 'margin-explanations',
  summary: "Each account's margin by service, with its worst scenarios and each position's share",
  item: ExplanationItem,
  audience: 'owners',
  keyOf: explanationKey,
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'service'],
  project: (on) => [
    on(MarginAssessed, (rows, { account, date, intraday, services = [] }) => {
      for (const earlier of rows.where({ account })) {
        if (!services.some(({ service }) => service === earlier.service))
          rows.remove(explanationKey(earlier));
      }
      for (const margin of services) rows.put({ account, date, intraday, ...margin });
    }),
  ],
});

const CALL_STATUSES = ['open', 'overdue', 'met', 'superseded'] as const;

class MarginCallItem {
  @Field(fields.recordId) id!: string;
  @Field(fields.accountId) account!: string;
  @Field(fields.participantId) participant!: string;
  @Field(is.oneOf(CALLED_PURPOSES), 'What the collateral must be deposited for.') purpose!: CalledPurpose;
  @Field(is.unsignedDecimal, 'Yen: the shortfall when the call was made, beyond any earlier open call.')
  amount!: Decimal;
  @Optional(is.unsignedDecimal, 'It is met once the collateral is worth this.') requirement?: Decimal;
  @Field(is.instant) deadline!: string;
  @Field(is.oneOf(CALL_STATUSES)) status!: (typeof CALL_STATUSES)[number];
}

export const marginCalls = defineView({
  name: 'margin-calls',
  summary: 'Calls for more collateral, whatever its purpose',
  item: MarginCallItem,
  audience: 'owners',
  keyOf: ({ id }) => id,
  ownersOf: ({ account }) => [account],
  filterBy: ['account', 'participant', 'purpose', 'status'],
  project: (on) => [
    on(MarginCalled, (rows, call) => rows.put({ purpose: 'margin', ...call, status: 'open' })),
    on(AccountsMoved, (rows, { accounts, participant }) => {
      for (const { id, status } of accounts.flatMap((account) => rows.where({ account }))) {
        if (status === 'open' || status === 'overdue') rows.patch(id, { participant });
      }
    }),
    on(MarginCallOverdue, (rows, { id }) => rows.patch(id, { status: 'overdue' })),
    on(CallDeadlineChanged, (rows, { id, deadline }) => rows.patch(id, { deadline, status: 'open' })),
    on(MarginCallEnded, (rows, { id, outcome }) => rows.patch(id, { status: outcome })),
  ],
});

export const stressScenarios = defineView({
  name: 'stress-scenarios',
  summary: 'The stress scenarios in use',
  item: StressScenario,
  audience: 'public',
  keyOf: ({ scenario }) => scenario,
  filterBy: ['scenario'],
  project: (on) => [
    on(StressScenarioRegistered, (rows, scenario) => rows.put(scenario)),
    on(StressScenarioRetired, (rows, { scenario }) => rows.remove(scenario)),
  ],
});
