import {
  chunksOf,
  type DomainEvent,
  entryOf,
  Field,
  type FieldType,
  is,
  isRejection,
  parseBody,
  type Rejection,
  type RejectionData,
  type TokyoTime,
} from '@seisan/kernel';
import { planUnits, type UnitOfWork } from '../house/define';
import { confirmInstruction, ConfirmSettlement } from '../house/settlement/confirm-settlement';
import { findInstruction } from '../house/settlement/open-instructions';
import { confirmDeliveries, dvpIssueNamedIn } from '../products/cash/dvp/bulk-deliveries';
import { releaseInBulk } from '../products/cash/dvp/bulk-releases';
import type { ClearingState } from '../state';
import { defineCommand, defineEvent, type Stage } from './define';
import { abridged } from './refused-rows';

export const MAX_CONFIRMATIONS = 2000;

/** So many deliveries, or their refusals, fit in a commit whatever their ids and references. */
const DELIVERIES_PER_UNIT = 250;

/** Only its outline is checked with the body, so that one bad row does not refuse the rest. */
const confirmation: FieldType<object> = {
  expects: 'an object, as the body of confirm-settlement is',
  schema: { type: 'object', additionalProperties: true, example: { instruction: 'DVP-20250403-ALPHA:7203' } },
  accepts: (value): value is object => typeof value === 'object' && value !== null && !Array.isArray(value),
};

class ConfirmSettlements {
  @Field(
    is.listOf(confirmation, 1, MAX_CONFIRMATIONS),
    'Each is the body of a `confirm-settlement`, for an id from /v1/settlement-instructions.',
  )
  confirmations!: object[];
}

export const ConfirmationsReceived = defineEvent<{
  readonly confirmations: readonly (ConfirmSettlement | null)[];
}>({
  type: 'ConfirmationsReceived',
  summary: 'Confirmations were sent in bulk. The events that follow say what came of them.',
  audience: 'confidential',
  evolve({ settlement }, { confirmations }) {
    settlement.latestInBulk = confirmations;
  },
});

interface RefusedConfirmation extends RejectionData {
  /** Its place in `confirmations`, from 0. */
  readonly row: number;
  readonly instruction?: string;
}

export const ConfirmationsRefused = defineEvent<{ readonly rows: readonly RefusedConfirmation[] }>({
  type: 'ConfirmationsRefused',
  summary:
    'Rows sent in bulk were not confirmed, each for the reason that `confirm-settlement` would have given.',
  audience: 'confidential',
});

interface Row {
  readonly row: number;
  readonly sent: ConfirmSettlement;
}

function refused(rows: readonly Row[], refusals: readonly (Rejection | undefined)[]): DomainEvent[] {
  const each = rows.flatMap(({ row, sent: { instruction } }, place) => {
    const refusal = refusals[place];
    return refusal ? { row, instruction, ...refusal.data } : [];
  });
  return each.length > 0 ? [ConfirmationsRefused({ rows: each })] : [];
}

function confirmAlone(state: ClearingState, row: Row, now: TokyoTime): readonly DomainEvent[] {
  const open = findInstruction(state, row.sent.instruction);
  const decision = isRejection(open) ? open : confirmInstruction(state, open, row.sent, now);
  return isRejection(decision) ? refused([row], [decision]) : decision;
}

function confirmTogether(state: ClearingState, rows: readonly Row[]): DomainEvent[] {
  const { events, refusals } = confirmDeliveries(
    state,
    rows.map(({ sent }) => sent),
  );
  return [...refused(rows, refusals), ...events];
}

/** A unit's place is that of its first row. A delivery that is named again waits for its earlier part. */
function* unitsOf(state: ClearingState, now: TokyoTime): Generator<UnitOfWork> {
  const unitAt = (row = 0): string => String(row).padStart(4, '0');
  const together = new Map<string, Row[][]>();
  const named = new Set<string>();
  for (const [row, sent] of (state.settlement.latestInBulk ?? []).entries()) {
    if (!sent) continue;
    const issue = dvpIssueNamedIn(sent.instruction);
    if (issue === undefined) {
      yield { unit: unitAt(row), run: () => confirmAlone(state, { row, sent }, now) };
      continue;
    }
    const rounds = entryOf(together, issue, (): Row[][] => [[]]);
    if (named.has(sent.instruction)) rounds.push([]);
    named.add(sent.instruction);
    rounds.at(-1)?.push({ row, sent });
  }
  for (const rows of [...together.values()].flat().flatMap((round) => chunksOf(round, DELIVERIES_PER_UNIT)))
    yield { unit: unitAt(rows[0]?.row), run: () => confirmTogether(state, rows) };
}

const confirmEach: Stage = {
  name: 'confirm-each',
  plan: (state, { now }) => planUnits(unitsOf(state, now)),
};

export const confirmSettlements = defineCommand({
  name: 'confirm-settlements',
  summary: 'Record many payments and deliveries at once. Each stands or falls alone',
  body: ConfirmSettlements,
  decide(_state, body) {
    const parsed = body.confirmations.map((each) => parseBody(ConfirmSettlement, each));
    const rows = parsed.flatMap((each, row) => (isRejection(each) ? { row, ...each.data } : []));
    return [
      ConfirmationsReceived({ confirmations: parsed.map((each) => (isRejection(each) ? null : each)) }),
      ...(rows.length > 0 ? [ConfirmationsRefused({ rows: abridged(rows) })] : []),
    ];
  },
  keepsBodyInState: true,
  stages: [confirmEach, releaseInBulk],
});
