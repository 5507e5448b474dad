import * as access from './house/access';
import * as approvals from './house/approvals';
import * as collateral from './house/collateral';
import * as defaults from './house/defaults';
import * as emergencies from './house/emergencies';
import * as fees from './house/fees';
import * as funds from './house/funds';
import * as margin from './house/margin';
import * as marketData from './house/market-data';
import * as membership from './house/membership';
import * as reconciliation from './house/reconciliation';
import * as securities from './house/securities';
import * as settlement from './house/settlement';
import * as supervision from './house/supervision';
import * as inBulk from './operations/confirm-settlements';
import * as cash from './products/cash';
import * as jgbOtc from './products/jgb-otc';
import * as listed from './products/listed';
import * as swaps from './products/swaps';

/** What the API, the command line and the catalogue of events group things under, in that order. */
export const TOPICS = {
  Ledger: 'The business day, parameters, notices, alerts, the books and the journal.',
  Access: 'Tokens, users and second approvals.',
  Membership: 'Participants, their accounts and agents, and measures against them.',
  'Market data': 'Securities, prices and holidays.',
  Trades: 'Novating, finding, managing and correcting trades.',
  'Listed derivatives': 'Futures and options, from listing to exercise and delivery.',
  'Cash securities': 'Shares, funds and bonds, with their netting, fails and buy-ins.',
  Swaps: 'Overnight-indexed swaps and cross-margining.',
  'OTC JGBs': 'Government bonds and repos traded over the counter.',
  Collateral: 'Deposits, withdrawals and their valuation.',
  'Margin and funds': 'Margin, calls and the clearing funds.',
  Settlement: 'Instructions, confirmations, fees and reconciliation.',
  Defaults: 'A default, from its declaration to the last recovery.',
  Emergencies: 'The powers of SEC-80 to 82.',
  Reports: 'Statements, and what regulators are told.',
} as const;
export type Topic = keyof typeof TOPICS;

const FOLDERS: readonly (readonly [Topic, ...object[]])[] = [
  ['Access', access, approvals],
  ['Membership', membership, supervision],
  ['Market data', marketData, securities],
  ['Listed derivatives', listed],
  ['Cash securities', cash],
  ['Swaps', swaps],
  ['OTC JGBs', jgbOtc],
  ['Collateral', collateral],
  ['Margin and funds', margin, funds],
  ['Settlement', settlement, inBulk, fees, reconciliation],
  ['Defaults', defaults],
  ['Emergencies', emergencies],
];

interface Definition {
  readonly defines: string;
  readonly name?: string;
  readonly type?: string;
}

const keyOf = ({ defines, name, type }: Partial<Definition>): string =>
  `${defines ?? ''} ${type ?? name ?? ''}`;

const BY_FOLDER = new Map(
  FOLDERS.flatMap(([topic, ...folders]) =>
    folders.flatMap((folder) =>
      Object.values(folder).map((each: Partial<Definition>) => [keyOf(each), topic] as const),
    ),
  ),
);

/** Of a command, an event, an inquiry or a calculator. It follows from its folder, but trades cross the folders. */
export function topicOf(definition: Definition): Topic {
  if (/\btrades?$|give-up|take-up|^Trades?[A-Z]|^GiveUp/.test(definition.type ?? definition.name ?? ''))
    return 'Trades';
  return BY_FOLDER.get(keyOf(definition)) ?? 'Ledger';
}
