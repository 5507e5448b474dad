import {
  type ByService,
  CASE_STATUSES,
  type Charge,
  ChargesRepaid,
  DefaultCaseOpened,
  DefaultDeclared,
  DefaultPeriodEnded,
  DefaultPeriodSet,
  DefaultProposalWithdrawn,
  DefaultProposed,
  DefaultResolved,
  fields,
  LossAllocated,
  LossCharged,
  LossDetermined,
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
import { defineView, sortable } from '../../view';

const STATUSES = ['proposed', 'withdrawn', ...CASE_STATUSES] as const;
const yenByService = is.dictionaryOf(serviceName, is.unsignedDecimal, SERVICES.length);

class DefaultItem {
  @Field(fields.participantId) participant!: string;
  @Field(is.oneOf(STATUSES)) status!: (typeof STATUSES)[number];
  @Field(is.text(1000)) reason!: string;
  @Field(is.text(200)) reference!: string;
  @Optional(is.text(96), "On a live ledger: the first operator's token.") proposedBy?: string;
  @Optional(is.text(96), "And the second's.") approvedBy?: string;
  @Optional(is.date) declaredOn?: IsoDate;
  @Optional(is.date, 'The first day of its default period.') periodFrom?: IsoDate;
  @Optional(is.listOf(serviceName, 0, SERVICES.length)) services?: readonly Service[];
  @Optional(is.flag, 'Whether the loss may yet change.') provisional?: boolean;
  @Optional(yenByService, "What the defaulter's deposits met.") ownResources?: ByService;
  @Optional(yenByService, 'What they left.') losses?: ByService;
  @Optional(yenByService, 'What no tier could bear.') uncovered?: ByService;
  @Optional(yenByService, 'Net of costs.') recovered?: ByService;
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
    on(DefaultCaseOpened, (rows, { defaulter, declaredOn, periodFrom, services }) =>
      rows.patch(defaulter, { declaredOn, periodFrom, services }),
    ),
    on(LossDetermined, (rows, { defaulter, provisional, ownResources, losses }) =>
      rows.patch(defaulter, { status: 'determined', provisional, ownResources, losses }),
    ),
    on(LossAllocated, (rows, { defaulter, uncovered }) =>
      rows.patch(defaulter, { status: 'allocated', uncovered }),
    ),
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
  summary: "What each tier and payer has borne of each default's loss, and has had back",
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

export const defaultPeriods = defineView({
  name: 'default-periods',
  summary: 'The periods over which the caps on funds and special charges run',
  item: PeriodItem,
  audience: 'public',
  keyOf: ({ from }) => from,
  project: (on) => [
    on(DefaultPeriodSet, (rows, { from, until, waterfalls }) =>
      rows.put({ from, until, waterfalls, status: 'open' }),
    ),
    on(DefaultPeriodEnded, (rows, { from }) => rows.patch(from, { status: 'ended' })),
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
