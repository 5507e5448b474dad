import type { JSX } from 'preact';
import { isDecimal, type Schema, senseOf } from '../shell/description';
import { grouped, tokyoTime } from '../wording/figures';
import { japaneseFor, type NameKind } from '../wording/japanese';
import { isCode } from '../wording/names';
import { sentenceInJapanese } from '../wording/sentences';
import { bookName, described, eventName, label, language, t, wordFor } from '../wording/language';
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
  charge: 'values',
  command: 'commands',
  direction: 'values',
  fallback: 'values',
  reserve: 'values',
  figure: 'fields',
  kind: 'values',
  service: 'values',
  outcome: 'values',
  purpose: 'values',
  qualification: 'values',
  side: 'values',
  status: 'values',
};

/** Fields that hold a user's own words, or a name or an id that has been chosen. They are in whatever language they were typed. */
const USERS_OWN = [
  'answersTo',
  'details',
  'evidence',
  'id',
  'label',
  'name',
  'parameter',
  'reason',
  'reference',
  'user',
];

const isUsersOwn = (name: string): boolean => USERS_OWN.includes(name) || name.endsWith('By');

/** Text that is longer than this may be broken across lines. */
const LONGEST_UNBROKEN = 32;

function Text({ text, isOwn }: { readonly text: string; readonly isOwn: boolean }): JSX.Element {
  const isLong = text.length > LONGEST_UNBROKEN;
  if (!isLong && !isOwn) return <>{text}</>;
  return (
    <span class={isLong ? 'long' : undefined} translate={isOwn ? false : undefined}>
      {text}
    </span>
  );
}

/** Fields whose text is in one of the server's set forms. */
const IN_SET_FORMS = ['features', 'position', 'rule', 'text'];

/** An event's data has no schema here, so its enumerations are known only by their words. An id is left as it is. */
function plainTextInJapanese(text: string, name: string): string | undefined {
  if (IN_SET_FORMS.includes(name)) return sentenceInJapanese(text);
  const mayBeWord = /^[a-z]/.test(text) && !isUsersOwn(name) && !/(Ids?|Key)$/.test(name);
  return mayBeWord ? japaneseFor(text, 'values', name) : undefined;
}

function textOf(value: string | number | boolean, schema: Schema | undefined, name = ''): string {
  if (typeof value === 'boolean') return value ? t('Yes') : t('No');
  if (typeof value === 'number' || isDecimal(schema)) return grouped(value);
  if (schema?.format === 'date-time' || (!schema?.type && isInstant(value))) return tokyoTime(value);
  if (schema?.enum) return wordFor(value, name);
  if (!schema && AMOUNTS.includes(name) && /^-?\d+(\.\d+)?$/.test(value)) return grouped(value);
  if (name === 'missing' || name === 'description') return described(value);
  if (name === 'type' && /^[A-Z]/.test(value)) return eventName(value);
  if (name === 'book') return bookName(value);
  const kind = NAMED_IN[name];
  if (kind && (schema ?? language() === 'ja')) return label(value, kind);
  return (language() === 'ja' && plainTextInJapanese(value, name)) || value;
}

/** Of a long list whose items take a line each. The rest are folded away. */
const FIRST_LINES = 4;

interface ValueProps {
  readonly value: unknown;
  readonly schema?: Schema;
  /** Of the field that holds it. */
  readonly name?: string;
}

/** Anything that the API returns, laid out by its schema where there is one. */
export function Value({ value, schema, name }: ValueProps): JSX.Element {
  if (value === undefined || value === null) return <span class="note">–</span>;
  if (typeof value !== 'object') {
    const isOwn = isUsersOwn(name ?? '') && !schema?.enum;
    return <Text text={textOf(value as string | number | boolean, schema, name)} isOwn={isOwn} />;
  }
  const entries = Object.entries(value as Record<string, unknown>);
  if (entries.length === 0) return <Value value={undefined} />;
  if (Array.isArray(value)) {
    const listOf = (some: typeof entries): JSX.Element => (
      <ul class="values">
        {some.map(([index, each]) => (
          <li key={index}>
            <Value value={each} schema={schema?.items} name={name} />
          </li>
        ))}
      </ul>
    );
    if (typeof value[0] !== 'object' || entries.length <= 2 * FIRST_LINES) return listOf(entries);
    return (
      <div>
        {listOf(entries.slice(0, FIRST_LINES))}
        <details class="more">
          <summary>{t('{count} more', { count: entries.length - FIRST_LINES })}</summary>
          {listOf(entries.slice(FIRST_LINES))}
        </details>
      </div>
    );
  }
  const holder = name;
  return (
    <dl class="facts">
      {entries.map(([name, each]) => (
        <div key={name}>
          {schema?.['x-names'] ? (
            <dt>{wordFor(name, 'name')}</dt>
          ) : schema?.additionalProperties || isCode(name) ? (
            <dt translate={false}>{name}</dt>
          ) : (
            <dt>{label(name, 'fields', senseOf(schema?.properties?.[name]) ?? holder)}</dt>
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
