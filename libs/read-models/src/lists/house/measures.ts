import {
  ANNOUNCED_KINDS,
  EmergencyStopBegan,
  fields,
  LiftingRequested,
  MEASURE_KINDS,
  MEASURE_OUTCOMES,
  MeasureAnnounced,
  MeasureEnded,
  MeasureImposed,
  type MeasureTerms,
  PositionOrderMissed,
} from '@seisan/clearing';
import { Field, is, type IsoDate, Optional } from '@seisan/kernel';
import { defineView, inOrderOfIssue } from '../../view';

const STATUSES = ['ordered', 'in-force', 'missed', ...MEASURE_OUTCOMES] as const;

class MeasureItem {
  @Field(fields.recordId) id!: string;
  @Field(fields.participantId) participant!: string;
  @Field(is.oneOf(MEASURE_KINDS)) kind!: MeasureTerms['kind'];
  @Field(is.anyJson, 'As the command that imposed it gave them.') terms!: object;
  @Field(is.text(32)) rule!: string;
  @Field(is.text(1000)) reason!: string;
  @Field(is.text(200)) reference!: string;
  @Field(is.date) imposedOn!: IsoDate;
  @Field(is.oneOf(STATUSES), '`ordered`: an emergency stop before its hours.')
  status!: (typeof STATUSES)[number];
  @Optional(is.text(1000), "The participant's explanation, if it has asked for a lifting.")
  liftingRequest?: string;
  @Optional(is.date) endedOn?: IsoDate;
  @Optional(is.oneOf(['due', 'made']), 'To the other participants, where SEC-34(5) calls for one.')
  announcement?: 'due' | 'made';
}

export const measures = defineView({
  name: 'measures',
  summary: 'Suspensions, emergency stops, add-ons, collateral restrictions and orders, oldest first',
  item: MeasureItem,
  audience: 'owners',
  keyOf: ({ id }) => inOrderOfIssue(id),
  ownersOf: ({ participant }) => [participant],
  filterBy: ['participant', 'kind', 'status', 'announcement'],
  project: (on) => [
    on(MeasureImposed, (rows, { terms: { kind, ...terms }, ...measure }) =>
      rows.put({
        ...measure,
        kind,
        terms,
        status: kind === 'emergency-stop' ? 'ordered' : 'in-force',
        announcement: ANNOUNCED_KINDS.includes(kind) ? 'due' : undefined,
      }),
    ),
    on(EmergencyStopBegan, (rows, { measure }) =>
      rows.patch(inOrderOfIssue(measure), { status: 'in-force' }),
    ),
    on(PositionOrderMissed, (rows, { measure }) => rows.patch(inOrderOfIssue(measure), { status: 'missed' })),
    on(LiftingRequested, (rows, { measure, explanation }) =>
      rows.patch(inOrderOfIssue(measure), { liftingRequest: explanation }),
    ),
    on(MeasureAnnounced, (rows, { measure }) =>
      rows.patch(inOrderOfIssue(measure), { announcement: 'made' }),
    ),
    on(MeasureEnded, (rows, { measure, outcome }, { header }) =>
      rows.patch(inOrderOfIssue(measure), { status: outcome, endedOn: header.businessDate }),
    ),
  ],
});
