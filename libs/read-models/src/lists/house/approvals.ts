import { ApprovalDeclined, ApprovalGranted, ApprovalRequested, fields } from '@seisan/clearing';
import type { RecordedEvent } from '@seisan/journal';
import { Field, is, type IsoDate, Optional, userOf } from '@seisan/kernel';
import { defineView, inOrderOfIssue } from '../../view';

const STATUSES = ['waiting', 'approved', 'declined'] as const;

const user = is.text(300);

class ApprovalItem {
  @Field(fields.recordId) request!: string;
  @Field(is.text(64)) command!: string;
  @Field(is.anyJson, 'As it was sent.') body!: unknown;
  @Field(is.date) date!: IsoDate;
  @Field(is.instant) requestedAt!: string;
  @Field(user, "A user's name, or the id of a token that has none.") requestedBy!: string;
  @Field(is.oneOf(STATUSES)) status!: (typeof STATUSES)[number];
  @Optional(is.instant) answeredAt?: string;
  @Optional(user) answeredBy?: string;
  @Optional(is.text(1000), 'Why it was declined.') reason?: string;
}

function answerIn({ header }: RecordedEvent): Pick<ApprovalItem, 'answeredAt' | 'answeredBy'> {
  return { answeredAt: header.at, answeredBy: userOf(header.caller) };
}

export const approvals = defineView({
  name: 'approvals',
  summary: 'Commands that wait for a second user, and those that have had their answer, oldest first',
  item: ApprovalItem,
  audience: 'confidential',
  keyOf: ({ request }) => inOrderOfIssue(request),
  filterBy: ['request', 'command', 'status'],
  project: (on) => [
    on(ApprovalRequested, (rows, { id, command, body, requestedBy }, { header }) =>
      rows.put({
        request: id,
        command,
        body,
        date: header.businessDate,
        requestedAt: header.at,
        requestedBy: userOf(requestedBy),
        status: 'waiting',
      }),
    ),
    on(ApprovalGranted, (rows, { id }, event) =>
      rows.patch(inOrderOfIssue(id), { status: 'approved', ...answerIn(event) }),
    ),
    on(ApprovalDeclined, (rows, { id, reason }, event) =>
      rows.patch(inOrderOfIssue(id), { status: 'declined', reason, ...answerIn(event) }),
    ),
  ],
});
