import type { ListName } from '@seisan/typed-client';
import type { InputHTMLAttributes, JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { useAnswer, useSettled } from '../shell/answers';
import type { Schema } from '../shell/description';
import { type Session, useSession } from '../shell/session';
import { wordFor } from '../wording/language';
import type { Row } from './explanation';

/** Where ids of one kind are found: a list, its field, and the filters that leave those still of use. */
export type Source = readonly [list: ListName, field: string, query?: object];

const ACCOUNTS: readonly Source[] = [['accounts', 'account']];
/** Of other firms' accounts, a participant can list those that are published and those that it has given trades up to. */
const COUNTERPARTIES: readonly Source[] = [
  ['published-accounts', 'account'],
  ...ACCOUNTS,
  ['give-ups', 'to'],
];
const PARTICIPANTS: readonly Source[] = [['participants', 'participant']];
const SECURITIES: readonly Source[] = [['securities', 'instrument']];
const INSTRUMENTS: readonly Source[] = [['instruments', 'instrument', { status: 'listed' }], ...SECURITIES];
const UNDERLYINGS: readonly Source[] = [
  ['instruments', 'underlying'],
  ['products', 'underlying'],
];
const TRADES: readonly Source[] = [['trades', 'tradeId']];
const SWAPS: readonly Source[] = [['swaps', 'swapId', { status: 'open' }]];

const BY_FIELD: Readonly<Record<string, readonly Source[]>> = {
  about: [['alerts', 'about', { status: 'open' }]],
  applicationId: [['swap-applications', 'applicationId']],
  asset: SECURITIES,
  auction: [['auctions', 'auction']],
  basket: [['jgb-baskets', 'basket']],
  buyIn: [['buy-ins', 'id', { status: 'open' }]],
  call: [
    ['margin-calls', 'id', { status: 'open' }],
    ['margin-calls', 'id', { status: 'overdue' }],
  ],
  claim: [['replacement-costs', 'claim']],
  consultation: [['tear-up-consultations', 'consultation']],
  defaulter: [['defaults', 'participant']],
  defaulters: PARTICIPANTS,
  deferral: [['deferrals', 'id']],
  factor: UNDERLYINGS,
  future: INSTRUMENTS,
  instruction: [
    ['settlement-instructions', 'id', { status: 'overdue' }],
    ['settlement-instructions', 'id', { status: 'pending' }],
    ['settlement-instructions', 'id', { status: 'withheld' }],
  ],
  instrument: INSTRUMENTS,
  invoice: [['invoices', 'invoice']],
  measure: [['measures', 'id']],
  parameter: [['parameters', 'parameter']],
  request: [['approvals', 'request', { status: 'waiting' }]],
  scenario: [['stress-scenarios', 'scenario']],
  slip: [['delivery-slips', 'id']],
  subject: [...ACCOUNTS, ...PARTICIPANTS, ...INSTRUMENTS, ...TRADES],
  swapId: SWAPS,
  swapIds: SWAPS,
  tokenId: [['tokens', 'tokenId', { status: 'active' }]],
  tradeId: TRADES,
  tradeIds: TRADES,
  transfer: [['transfers', 'transfer']],
  transferId: [['swap-transfers', 'transferId']],
  underlying: UNDERLYINGS,
};

/** Accounts and participants go by many names, such as `buyer` and `agent`, and are known by their example. */
export function sourcesFor(name: string, { example, format }: Schema): readonly Source[] {
  if (format) return [];
  const accounts = name === 'account' || name === 'from' ? ACCOUNTS : COUNTERPARTIES;
  return BY_FIELD[name] ?? (example === 'ALPHA-H' ? accounts : example === 'ALPHA' ? PARTICIPANTS : []);
}

const OFFERED = 20;
/** Of a list that the server cannot search by the field. */
const READ_UNSEARCHED = 1000;
const WORDS = ['side', 'right', 'role'];
const HINTS = [
  'name',
  'user',
  'label',
  'participant',
  ...WORDS,
  'instrument',
  'quantity',
  'strike',
  'lastTradingDay',
  'amount',
];

function hintFor(row: Row, field: string): string {
  return HINTS.filter((name) => name !== field && row[name] !== undefined)
    .map((name) => (WORDS.includes(name) ? wordFor(String(row[name])) : String(row[name])))
    .join(' ');
}

async function find(
  { client, description, head }: Session,
  [list, field, query]: Source,
  start: string,
): Promise<[string, string][]> {
  const route = description.find('lists', list);
  if (!route) return [];
  const isSearched = route.input.properties?.searchBy?.enum?.includes(field);
  const narrowing = isSearched
    ? { limit: OFFERED, ...(start && { search: start, searchBy: field }) }
    : { limit: READ_UNSEARCHED };
  const { items } = await client.page(list, { ...query, ...narrowing, minPosition: head });
  return (items as Row[]).flatMap((row): [string, string][] => {
    const id = row[field];
    // The rest of a row says nothing about an id that many rows share.
    const isShared = field === 'underlying' || field === 'to';
    return typeof id === 'string' && id.startsWith(start) ? [[id, isShared ? '' : hintFor(row, field)]] : [];
  });
}

type PickerProps = Pick<InputHTMLAttributes, 'name' | 'required' | 'title' | 'placeholder' | 'aria-label'> & {
  readonly sources: readonly Source[];
  readonly value: string;
  readonly onInput: (event: { currentTarget: { value: string } }) => void;
  /** With commas between. The last is the one looked for. */
  readonly takesSeveral?: boolean;
};

/** An input that offers the ids which begin with what has been typed, as the server finds them. */
export function Picker({ sources, takesSeveral, ...input }: PickerProps): JSX.Element {
  const session = useSession();
  const id = useId();
  const [isUsed, setUsed] = useState(false);
  const typed = useSettled(input.value);
  const before = (takesSeveral && /^.*[\s,]/.exec(typed)?.[0]) || '';
  const start = typed.slice(before.length).normalize('NFKC').trim();
  const found = useAnswer(
    async () => {
      if (!isUsed) return [];
      const spellings = [...new Set([start, start.toUpperCase()])];
      const finds = await Promise.all(
        spellings.flatMap((each) => sources.map((source) => find(session, source, each))),
      );
      return [...new Map(finds.flatMap((each) => each.slice(0, OFFERED)).reverse())].reverse();
    },
    isUsed,
    isUsed && `${session.head} ${start}`,
  );
  return (
    <>
      <input {...input} type="text" list={id} autocomplete="off" onFocus={() => setUsed(true)} />
      <datalist id={id}>
        {found.value?.map(([option, hint]) => (
          <option key={option} value={before + option} label={hint || undefined} />
        ))}
      </datalist>
    </>
  );
}
