import {
  type ByService,
  CASE_STATUSES,
  type Charge,
  ChargesRepaid,
  DefaultCaseOpened,
  DefaultDeclared,
  DefaultLifted,
  DefaultPeriodEnded,
  DefaultPeriodSet,
  DefaultProposalWithdrawn,
  DefaultProposed,
  DefaultResolved,
  type Edition,
  EDITIONS,
  fields,
  LastGainsCounted,
  LossAllocated,
  LossCharged,
  LossDetermined,
  LossReopened,
  RecoveryRecorded,
  ReserveMoved,
  type Service,
  serviceName,
  SERVICES,
  type Tier,
  TIERS,
  WATERFALL_NAMES,
  type WaterfallName,
} from '@seisan/clearing';
import { add, type Decimal, Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { Rows } from '../../tables/rows';
import { defineView, sortable } from '../../view';

const STATUSES = ['proposed', 'withdrawn', ...CASE_STATUSES, 'lifted'] as const;
const yenByService = is.dictionaryOf(serviceName, is.unsignedDecimal, SERVICES.length);

class DefaultItem {
  @Field(fields.participantId) participant!: string;
  @Field(is.oneOf(STATUSES)) status!: (typeof STATUSES)[number];
  @Field(is.text(1000)) reason!: string;
  @Field(is.text(200)) reference!: string;
  @Optional(is.text(96), "On a live ledger: the first operator's token.") proposedBy?: string;
  @Optional(is.text(96), "And the second's.") approvedBy?: string;
  @Optional(is.date) declaredOn?: IsoDate;
  @Optional(is.date, 'The first day of the earliest default period that it falls in.') periodFrom?: IsoDate;
  @Optional(is.listOf(serviceName, 0, SERVICES.length)) services?: readonly Service[];
  @Optional(is.oneOf(EDITIONS), 'Of the securities waterfall.') edition?: Edition;
  @Optional(is.flag, 'Whether the loss may yet change.') provisional?: boolean;
  @Optional(yenByService, "What the defaulter's deposits met.") ownResources?: ByService;
  @Optional(yenByService, 'What they left.') losses?: ByService;
  @Optional(yenByService, 'What no tier could bear.') uncovered?: ByService;
  @Optional(yenByService, 'Net of costs.') recovered?: ByService;
  @Optional(
    is.dictionaryOf(fields.accountId, is.unsignedDecimal, 2000),
    "By swap account: the part of the loss that stems from a survivor's futures.",
  )
  crossMarginLosses?: Readonly<Record<string, Decimal>>;
}

export const defaults = defineView({
  name: 'defaults',
  summary: 'Each default, how far it has got, and its loss in each service',
  item: DefaultItem,
  audience: 'confidential',
  keyOf: ({ participant }) => participant,
  filterBy: ['participant', 'status'],
  project: (on) => [
    on(DefaultProposed, (rows, proposal) => rows.put({ ...proposal, status: 'proposed' })),
    on(DefaultProposalWithdrawn, (rows, withdrawal) =>
      rows.patch(withdrawal.participant, { ...withdrawal, status: 'withdrawn' }),
    ),
    on(DefaultDeclared, (rows, declaration, { header }) =>
      rows.put({ ...declaration, approvedBy: declaration.proposedBy && header.caller.id, status: 'open' }),
    ),
    on(DefaultCaseOpened, (rows, { defaulter, declaredOn, periodFrom, services, edition }) =>
      rows.patch(defaulter, { declaredOn, periodFrom, services, edition }),
    ),
    on(LossDetermined, (rows, { defaulter, provisional, ownResources, losses, crossMarginLosses }) =>
      rows.patch(defaulter, {
        status: 'determined',
        provisional,
        ownResources,
        losses,
        ...(Object.keys(crossMarginLosses).length > 0 && { crossMarginLosses }),
      }),
    ),
    on(LossAllocated, (rows, { defaulter, uncovered }) =>
      rows.patch(defaulter, { status: 'allocated', uncovered }),
    ),
    on(LastGainsCounted, (rows, { defaulter, uncovered }) => rows.patch(defaulter, { uncovered })),
    on(LossReopened, (rows, { defaulter }) => rows.patch(defaulter, { status: 'open' })),
    on(DefaultLifted, (rows, { participant }) => rows.patch(participant, { status: 'lifted' })),
    on(DefaultResolved, (rows, { defaulter }) => rows.patch(defaulter, { status: 'resolved' })),
    on(RecoveryRecorded, (rows, { defaulter, recovered: now }) => {
      const recovered = { ...rows.get(defaulter)?.recovered };
      for (const [service, amount] of Object.entries(now) as [Service, Decimal][]) {
        recovered[service] = add(recovered[service] ?? '0', amount);
      }
      rows.patch(defaulter, { recovered });
    }),
  ],
});

class ChargeItem {
  @Field(fields.participantId) defaulter!: string;
  @Field(serviceName) service!: Service;
  @Field(is.oneOf(TIERS)) tier!: Tier;
  @Field(fields.participantId, 'Or `CCP`.') participant!: string;
  @Field(fields.accountId, 'The house or netting account that bears it, or `CCP`.') payer!: string;
  @Field(is.unsignedDecimal, 'Yen, after any true-up.') amount!: Decimal;
  @Field(is.unsignedDecimal, 'Out of recoveries.') repaid!: Decimal;
}

function keyOf({ defaulter, service, tier, payer }: Charge & { readonly defaulter: string }): string {
  return `${defaulter} ${service} ${TIERS.indexOf(tier)} ${payer}`;
}

export const defaultCharges = defineView({
  name: 'default-charges',
  summary: "Each payer's share of each default's loss, by tier, and how much of it has been repaid",
  item: ChargeItem,
  audience: 'owners',
  keyOf,
  ownersOf: ({ participant }) => [participant],
  filterBy: ['defaulter', 'service', 'tier', 'participant'],
  project: (on) => [
    on(LossCharged, (rows, { defaulter, participant, charges }) => {
      for (const { change, ...charge } of charges) {
        const repaid = rows.get(keyOf({ defaulter, ...charge }))?.repaid ?? '0';
        rows.put({ defaulter, participant, ...charge, repaid });
      }
    }),
    on(ChargesRepaid, (rows, { defaulter, charges }) => {
      for (const charge of charges) {
        const key = keyOf({ defaulter, ...charge });
        rows.patch(key, { repaid: add(rows.get(key)?.repaid ?? '0', charge.amount) });
      }
    }),
  ],
});

class PeriodItem {
  @Field(is.date) from!: IsoDate;
  @Field(is.date, 'Its last day, unless another default extends it.') until!: IsoDate;
  @Field(is.listOf(is.oneOf(WATERFALL_NAMES), 0, WATERFALL_NAMES.length))
  waterfalls!: readonly WaterfallName[];
  @Field(is.oneOf(['open', 'ended'])) status!: 'open' | 'ended';
}

function putPeriod(
  rows: Rows<PeriodItem>,
  { from, until, waterfalls }: Omit<PeriodItem, 'status'>,
  status: PeriodItem['status'],
): void {
  for (const name of waterfalls) rows.put({ from, until, waterfalls: [name], status });
}

export const defaultPeriods = defineView({
  name: 'default-periods',
  summary: 'For each business, the periods over which the caps on funds and special charges run',
  item: PeriodItem,
  audience: 'public',
  keyOf: ({ from, waterfalls }) => `${from} ${waterfalls.join()}`,
  project: (on) => [
    on(DefaultPeriodSet, (rows, period) => putPeriod(rows, period, 'open')),
    on(DefaultPeriodEnded, (rows, period) => putPeriod(rows, period, 'ended')),
  ],
});

class ReserveMovementItem {
  @Field(is.count) position!: number;
  @Field(is.date) date!: IsoDate;
  @Field(is.text(64), 'The parameter that gives its full size.') reserve!: string;
  @Field(is.oneOf(['drawn', 'refilled', 'repaid'])) cause!: 'drawn' | 'refilled' | 'repaid';
  @Field(is.unsignedDecimal) amount!: Decimal;
  @Field(is.unsignedDecimal, 'What it then held.') balance!: Decimal;
}

export const reserveMovements = defineView({
  name: 'reserve-movements',
  summary: "What has been drawn from the clearing house's reserves, and put back",
  item: ReserveMovementItem,
  audience: 'confidential',
  keyOf: ({ position }) => sortable(position),
  filterBy: ['reserve'],
  project: (on) => [
    on(ReserveMoved, (rows, { refill, ...movement }, { position, header }) =>
      rows.put({ position, date: header.businessDate, ...movement }),
    ),
  ],
});
