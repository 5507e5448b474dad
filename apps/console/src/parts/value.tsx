import type { JSX } from 'preact';
import { isDecimal, type Schema, senseOf } from '../shell/description';
import { grouped, tokyoTime } from '../wording/figures';
import type { NameKind } from '../wording/japanese';
import { isCode } from '../wording/names';
import { described, eventName, label, language, t, wordFor } from '../wording/language';
import type { Tone } from './panel';

const TONES: Readonly<Record<Tone, readonly string[]>> = {
  good: [
    'settled',
    'met',
    'taken',
    'cleared',
    'active',
    'resolved',
    'awarded',
    'consistent',
    'sound',
    'agreed',
    'approved',
    'confirmed',
    'novated',
  ],
  wait: ['pending', 'open', 'proposed', 'determined', 'allocated', 'withheld', 'requested', 'waiting'],
  bad: ['overdue', 'defaulted', 'missed', 'too-many-breaches', 'flagged', 'refused', 'break', 'doubted'],
};

export function Badge({ status, list }: { readonly status: string; readonly list?: string }): JSX.Element {
  const [tone = ''] = Object.entries(TONES).find(([, statuses]) => statuses.includes(status)) ?? [];
  return <span class={`badge ${tone}`}>{wordFor(status, list)}</span>;
}

export function isFigure(schema: Schema | undefined): boolean {
  return isDecimal(schema) || schema?.type === 'integer';
}

/** A notice's figures have no schema. A time is shortened only where no seconds would be lost. */
const isInstant = (text: string): boolean => text.endsWith(':00+09:00') && !Number.isNaN(Date.parse(text));

/** Figures that are amounts. Others may be all digits too, such as a share's code. */
const AMOUNTS = [
  'amount',
  'collateral',
  'difference',
  'inLedger',
  'loss',
  'margin',
  'paidNext',
  'receives',
  'requirement',
  'stated',
  'uncovered',
];

/** Free text that holds one of a known set of names. */
const NAMED_IN: Readonly<Record<string, NameKind>> = {
  command: 'commands',
  figure: 'fields',
  kind: 'values',
  service: 'values',
  outcome: 'values',
  purpose: 'values',
  qualification: 'values',
  side: 'values',
  status: 'values',
};

function textOf(value: string | number | boolean, schema: Schema | undefined, name = ''): string {
  if (typeof value === 'boolean') return value ? t('Yes') : t('No');
  if (typeof value === 'number' || isDecimal(schema)) return grouped(value);
  if (schema?.format === 'date-time' || (!schema?.type && isInstant(value))) return tokyoTime(value);
  if (schema?.enum) return wordFor(value, name);
  if (!schema && AMOUNTS.includes(name) && /^-?\d+(\.\d+)?$/.test(value)) return grouped(value);
  if (name === 'missing' || name === 'description') return described(value);
  if (name === 'type' && /^[A-Z]/.test(value)) return eventName(value);
  const kind = NAMED_IN[name];
  return kind && (schema ?? language() === 'ja') ? label(value, kind) : value;
}

interface ValueProps {
  readonly value: unknown;
  readonly schema?: Schema;
  /** Of the field that holds it. */
  readonly name?: string;
}

/** Anything that the API returns, laid out by its schema where there is one. */
export function Value({ value, schema, name }: ValueProps): JSX.Element {
  if (value === undefined || value === null) return <span class="note">–</span>;
  if (typeof value !== 'object') return <>{textOf(value as string | number | boolean, schema, name)}</>;
  const entries = Object.entries(value as Record<string, unknown>);
  if (entries.length === 0) return <Value value={undefined} />;
  if (Array.isArray(value)) {
    return (
      <ul class="values">
        {entries.map(([index, each]) => (
          <li key={index}>
            <Value value={each} schema={schema?.items} name={name} />
          </li>
        ))}
      </ul>
    );
  }
  return (
    <dl class="facts">
      {entries.map(([name, each]) => (
        <div key={name}>
          {schema?.['x-names'] ? (
            <dt>{wordFor(name, 'name')}</dt>
          ) : schema?.additionalProperties || isCode(name) ? (
            <dt translate={false}>{name}</dt>
          ) : (
            <dt>{label(name, 'fields', senseOf(schema?.properties?.[name]))}</dt>
          )}
          <dd>
            <Value
              value={each}
              schema={schema?.properties?.[name] ?? schema?.additionalProperties}
              name={name}
            />
          </dd>
        </div>
      ))}
    </dl>
  );
}
