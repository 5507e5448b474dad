import type { JSX } from 'preact';
import type { Account } from '../shell/session';
import { Alerts } from './alerts';
import { Approvals } from './approvals';
import { Books, EventStreams, Verification } from './auditor';
import { Bids } from './bids';
import { AllCommands, AllLists, Reports } from './catalogue';
import { Breaks, Corrections } from './corrections';
import { Day } from './day';
import { Defaults } from './defaults';
import { Drills } from './drills';
import { Exercise } from './exercise';
import { GiveUps } from './give-ups';
import { Invoices } from './invoices';
import { Margin, WhatIf } from './margin';
import { Parameters } from './parameters';
import { Payments } from './payments';
import { Positions } from './positions';
import { Backtests, Cover, Exposures, Fails } from './regulator';
import { Statements } from './statements';
import { StressTests } from './stress-tests';
import { Timetable } from './timetable';
import { Today } from './today';
import { Trades } from './trades';
import { Upload } from './upload';
import { Users } from './users';

/** By the address after the `#`. */
const EVERY_PAGE = {
  alerts: { title: 'Alerts', View: Alerts },
  'all-commands': { title: 'All commands', View: AllCommands },
  'all-lists': { title: 'All lists', View: AllLists },
  approvals: { title: 'Approvals', View: Approvals },
  backtests: { title: 'Backtests', View: Backtests },
  bids: { title: 'Bids', View: Bids },
  books: { title: 'Books', View: Books },
  breaks: { title: 'Breaks', View: Breaks },
  corrections: { title: 'Corrections', View: Corrections },
  'cover-two': { title: 'Cover two', View: Cover },
  defaults: { title: 'Defaults', View: Defaults },
  drills: { title: 'Drills', View: Drills },
  events: { title: 'Events', View: EventStreams },
  exercise: { title: 'Exercise', View: Exercise },
  exposures: { title: 'Exposures', View: Exposures },
  fails: { title: 'Fails', View: Fails },
  'give-ups': { title: 'Give-ups', View: GiveUps },
  invoices: { title: 'Invoices', View: Invoices },
  margin: { title: 'Margin', View: Margin },
  parameters: { title: 'Parameters', View: Parameters },
  payments: { title: 'Payments', View: Payments },
  positions: { title: 'Positions', View: Positions },
  reports: { title: 'Reports', View: Reports },
  statements: { title: 'Statements', View: Statements },
  'stress-tests': { title: 'Stress tests', View: StressTests },
  'the-day': { title: 'The day', View: Day },
  timetable: { title: 'Timetable', View: Timetable },
  today: { title: 'Today', View: Today },
  trades: { title: 'Trades', View: Trades },
  upload: { title: 'Upload', View: Upload },
  users: { title: 'Users', View: Users },
  verification: { title: 'Verification', View: Verification },
  'what-if': { title: 'What-if', View: WhatIf },
};

type PageName = keyof typeof EVERY_PAGE;

interface Page {
  readonly name: PageName;
  readonly title: string;
  readonly View: (props: object) => JSX.Element;
}

const pageNamed = (name: PageName): Page => ({ name, ...EVERY_PAGE[name] });

const menu = (first: PageName, ...rest: PageName[]): [Page, ...Page[]] => [
  pageNamed(first),
  ...rest.map(pageNamed),
];

/** Each role's pages. It arrives at the first. */
export const PAGES: Readonly<Record<Account['caller']['role'], readonly [Page, ...Page[]]>> = {
  participant: menu(
    'today',
    'trades',
    'give-ups',
    'positions',
    'exercise',
    'margin',
    'what-if',
    'bids',
    'statements',
    'invoices',
    'corrections',
    'upload',
    'reports',
    'all-lists',
    'all-commands',
  ),
  operator: menu(
    'the-day',
    'payments',
    'alerts',
    'approvals',
    'trades',
    'positions',
    'margin',
    'corrections',
    'breaks',
    'defaults',
    'drills',
    'stress-tests',
    'statements',
    'invoices',
    'timetable',
    'parameters',
    'users',
    'upload',
    'all-lists',
    'all-commands',
  ),
  auditor: menu(
    'events',
    'books',
    'trades',
    'statements',
    'corrections',
    'approvals',
    'breaks',
    'defaults',
    'users',
    'verification',
    'all-lists',
  ),
  regulator: menu(
    'exposures',
    'cover-two',
    'stress-tests',
    'backtests',
    'fails',
    'defaults',
    'reports',
    'all-lists',
  ),
  market: menu('upload', 'all-lists', 'all-commands'),
};
