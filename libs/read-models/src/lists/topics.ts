import type { Topic } from '@seisan/clearing';
import * as agency from './house/agency';
import * as applications from './house/applications';
import * as approvals from './house/approvals';
import * as auctions from './house/auctions';
import * as collateral from './house/collateral';
import * as defaults from './house/defaults';
import * as drills from './house/drills';
import * as emergencies from './house/emergencies';
import * as fees from './house/fees';
import * as filings from './house/filings';
import * as funds from './house/funds';
import * as margin from './house/margin';
import * as marketData from './house/market-data';
import * as measures from './house/measures';
import * as membership from './house/membership';
import * as portings from './house/portings';
import * as reconciliations from './house/reconciliations';
import * as securities from './house/securities';
import * as settlement from './house/settlement';
import * as tokens from './house/tokens';
import * as cash from './products/cash';
import * as jgbOtc from './products/jgb-otc';
import * as listed from './products/listed';
import * as swaps from './products/swaps';
import * as reports from './reports';

const FILES: readonly (readonly [Topic, ...object[]])[] = [
  ['Access', tokens, approvals],
  ['Membership', agency, applications, filings, measures, membership],
  ['Market data', marketData, securities],
  ['Listed derivatives', listed],
  ['Cash securities', cash],
  ['Swaps', swaps],
  ['OTC JGBs', jgbOtc],
  ['Collateral', collateral],
  ['Margin and funds', margin, funds],
  ['Settlement', settlement, fees, reconciliations],
  ['Defaults', auctions, defaults, drills, portings],
  ['Emergencies', emergencies],
  ['Reports', reports],
];

const BY_NAME = new Map<string | undefined, Topic>([
  ...FILES.flatMap(([topic, ...files]) =>
    files.flatMap((file) => Object.values(file).map(({ name }: { name?: string }) => [name, topic] as const)),
  ),
  ...['trades', 'give-ups', 'positions', 'valued-positions', 'position-groups'].map(
    (name) => [name, 'Trades'] as const,
  ),
  ['invoice-lines', 'Settlement'],
]);

export function topicOfList({ name }: { readonly name: string }): Topic {
  return BY_NAME.get(name) ?? 'Ledger';
}
