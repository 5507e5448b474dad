import { inTable, lacking, one, type StandardItem, type Title, under } from './numbering';

const BANKS = 'The books do not say at which kind of bank cash is kept.';
const LIQUIDITY = 'The ledger holds no liquid resources or credit lines, and no stress test of them.';
const ACCOUNTS = "The ledger does not keep the clearing house's own accounts.";
const INVESTMENTS = 'The ledger does not record how cash and securities are invested or reused.';
const HAIRCUTS = 'Haircuts are parameters, and the ledger does not test them.';
const POLICY = "It is the clearing house's policy, which the ledger does not record.";
const SYSTEMS = 'The journal does not record outages.';
const CLIENTS =
  'The ledger does not know who is behind an omnibus account, or where a participant is domiciled.';
const WITHOUT_CROSS = 'The ledger does not keep what margin would have been without cross-margining.';

const CASH_AT = [
  'Cash at its own central bank',
  'Cash at other central banks',
  'Secured cash at commercial banks',
  'Unsecured cash at commercial banks',
];

/** The columns of 4.3 and 6.2. */
const ASSETS: readonly Title[] = [
  ...lacking(BANKS, ...CASH_AT),
  ...[
    'Japanese government bonds',
    'Foreign government bonds',
    'Agency bonds',
    'Municipal bonds',
    'Corporate bonds',
  ],
  ...['Shares', 'Gold', 'Other commodities', 'Funds', 'Other securities', 'All assets, with cash'],
];

const withDates = (...titles: string[]): string[] =>
  titles.flatMap((title) => [title, `${title}: in force since`]);

const largest = (what: string): string[] => [
  `${what} of the largest five, of 10 to 24 members`,
  `${what} of the largest five, of 25 or more`,
  `${what} of the largest ten, of 25 or more`,
];

const CREDIT: readonly StandardItem[] = [
  ...under('4.1', [
    ...[
      "Own capital used before members' contributions",
      'Own capital used alongside them',
      'Own capital used after them',
    ],
    ...['Contributions required', 'Contributions posted, after haircuts', 'Other prefunded resources'],
    ...lacking(ACCOUNTS, 'Own or parent funds committed'),
    "Members' commitments for a first default",
    ...lacking(POLICY, "Members' commitments to replenish the fund"),
    'Other commitments',
  ]),
  ...under(
    '4.2',
    lacking("The ledger does not work out banks' capital charges.", 'Hypothetical capital (Kccp)'),
  ),
  ...under('4.3', ASSETS, { table: '4.3' }),
  ...under('4.4', [
    ...['Cover 1 or Cover 2', 'Days assumed for a close-out'],
    inTable('4.4a', 'Stress loss beyond margin of the largest group'),
    'Days on which that exceeded prefunded resources',
    inTable('4.4b', 'Largest excess of that over prefunded resources'),
    inTable('4.4a', 'Actual exposure beyond margin to the largest group'),
    inTable('4.4a', 'Stress loss beyond margin of the largest two groups'),
    'Days on which that exceeded prefunded resources',
    inTable('4.4b', 'Largest excess of that over prefunded resources'),
    inTable('4.4a', 'Actual exposure beyond margin to the largest two groups'),
  ]),
  ...under('5.1', ['Assets taken as margin, and what they count for']),
  ...under('5.2', ['Assets taken for the clearing fund']),
  ...under(
    '5.3',
    lacking(
      HAIRCUTS,
      'Confidence aimed at',
      'Holding period',
      'Look-back period',
      'Days on which a haircut was exceeded',
    ),
  ),
];

const MARGIN: readonly StandardItem[] = [
  ...under('6.1', ['Initial margin required'], { table: '6.1' }),
  ...under('6.2', ASSETS, { table: '6.2' }),
  ...under('6.3', ['Margin rates for single contracts']),
  ...under('6.4', [
    ...withDates(
      'Type of model',
      'Name of model',
      'Confidence level',
      'Look-back period',
      'Adjustments',
      'Close-out period',
    ),
    'Where margin rates are published',
    ...lacking(POLICY, ...withDates('How often parameters are reviewed')),
  ]),
  ...under('6.5.1', [
    'Times in 12 months that margin fell short',
    'How often that is measured',
    'At what time',
  ]),
  ...under('6.5', [
    '',
    'Observations',
    'Coverage achieved',
    'Peak uncovered loss',
    'Mean uncovered loss',
  ]).slice(1),
  one('6.6.1', 'Mean variation margin paid in on a business day'),
  one('6.7.1', 'Most variation margin paid in on a business day'),
  one('6.8.1', 'Most initial margin called on a business day'),
];

const LIQUID_RESOURCES = [
  ...CASH_AT,
  'Secured committed credit',
  'Unsecured committed credit',
  'Marketable collateral',
  'Other liquid resources',
];

const LIQUIDITY_AND_SETTLEMENT: readonly StandardItem[] = [
  ...under(
    '7.1',
    [
      'Cover 1 or Cover 2 for liquidity',
      ...LIQUID_RESOURCES.map((title) => inTable('7.1', title)),
      'Access to central bank liquidity',
      'Order of payments',
    ],
    { notHeld: LIQUIDITY },
  ),
  ...under('7.2', lacking(LIQUIDITY, 'Supplementary liquid resources')),
  ...under(
    '7.3',
    [
      inTable('7.3', 'Stressed payments on the largest default'),
      'Days on which they exceeded liquid resources',
      inTable('7.3a', 'By how much'),
      ['Largest actual payment due from one group in a day', { table: '7.3', notHeld: undefined }],
      inTable('7.3', 'Stressed payments on the largest default, by currency'),
      inTable('7.3b', 'Days on which they exceeded liquid resources in that currency'),
      inTable('7.3a', 'By how much, in that currency'),
    ],
    { notHeld: LIQUIDITY },
  ),
  ...under(
    '12.1',
    ['DvP', 'DvD', 'PvP'].map((means) => `Share by value of securities trades that settle ${means}`),
  ),
  ...under(
    '12.2',
    ['DvP', 'DvD', 'PvP'].map((means) => `Share by number of securities trades that settle ${means}`),
  ),
  ...under('13.1', ["Losses in defaults, against the defaulter's deposits", 'Other resources used']),
  ...under('13.1.3', ['Client accounts closed out', 'Client accounts ported']),
  one('13.1.4', 'Other publications on the defaults', { notHeld: POLICY }),
  ...under(
    '14.1',
    ['individually segregated', 'omnibus', 'legally segregated but commingled', 'mixed house and client'].map(
      (kind) => `Share of client positions in ${kind} accounts`,
    ),
  ),
];

const BUSINESS: readonly StandardItem[] = [
  ...under('15.1', lacking(ACCOUNTS, 'Liquid net assets funded by equity', "Six months' operating expenses")),
  ...under(
    '15.2',
    lacking(
      ACCOUNTS,
      'Revenue',
      'Expenditure',
      'Profit',
      'Assets',
      'Liabilities',
      'Whether collateral is on the balance sheet',
      'Further items',
    ),
  ),
  ...under('15.3', lacking(ACCOUNTS, 'Share of income from fees', "Share of income from members' assets")),
  ...under('16.1', ['Cash received as margin', 'Cash received for the clearing fund']),
  ...under(
    '16.2',
    [
      ...['Share of that cash on deposit', ...CASH_AT, 'In money market funds', 'In other forms'],
      inTable('16.2', 'Deposits by currency'),
      'Mean maturity of deposits',
      ...['Japanese government', 'foreign government', 'agency', 'municipal', 'other'].map(
        (kind) => `Invested in ${kind} bonds`,
      ),
      inTable('16.2', 'Investments by currency'),
      ...[
        'Mean maturity of investments',
        'Risk of investments',
        'Limit for one counterparty',
        'Times that it was exceeded',
        'Share of that cash in securities',
      ],
    ],
    { notHeld: INVESTMENTS },
  ),
  ...under(
    '16.3',
    [
      'Margin securities reused',
      'Fund securities reused',
      inTable('16.3', 'Margin securities reused, by term'),
      inTable('16.3', 'Fund securities reused, by term'),
    ],
    { notHeld: INVESTMENTS },
  ),
  one('17.1.1', 'Availability aimed at', { notHeld: POLICY }),
  one('17.2.1', 'Availability achieved', { notHeld: SYSTEMS }),
  one('17.3.1', 'Failures and their length', { table: '17.3', notHeld: SYSTEMS }),
  one('17.4.1', 'Recovery time aimed at', { notHeld: POLICY }),
];

const PARTICIPATION: readonly StandardItem[] = [
  ...under('18.1.1', [
    'Members that may clear for other firms',
    'Members that clear only their own business',
    'Other members',
  ]),
  ...under('18.1.2', [
    'Central banks',
    'Other clearing houses',
    'Banks',
    'Securities firms, insurers and others',
  ]),
  ...under('18.1.3', lacking(CLIENTS, 'Domestic members', 'Foreign members')),
  ...under('18.2', largest('Open positions'), { table: '18.2' }),
  ...under('18.3', largest('Initial margin'), { table: '18.2' }),
  ...under('18.4', largest('Contributions')),
  ...under('19.1', [...lacking(CLIENTS, 'Clients'), 'Members that clear for clients']),
  ...under('19.1.3', [
    "Largest five's peak share of client trades",
    "Largest five's mean share of client trades",
  ]),
  ...under('19.1.4', [
    "Largest ten's peak share of client trades",
    "Largest ten's mean share of client trades",
  ]),
];

/** Seisan has no link to another clearing house, so these never have a figure. */
const LINKS: readonly StandardItem[] = [
  one('20.1.1', 'Share of trades cleared through each link'),
  one('20.2.1', 'Margin given to each linked clearing house'),
  one('20.3.1', 'Margin taken from each linked clearing house', { table: '20b' }),
  ...under('20.4.1', ['Times that its margin fell short', 'How often that is measured', 'At what time']),
  ...under('20.4', ['', 'Observations', 'Coverage achieved']).slice(1),
  ...under('20.5.1', ['Other resources given to it', 'Whether they are part of the fund']),
  ...under('20.6.1', ['Other resources taken from it', 'Whether they are part of the fund']),
  ...under('20.7', lacking(WITHOUT_CROSS, 'Share of trades that are cross-margined', 'Margin saved by that')),
].map((each) => (each.table === 'aggregated' ? { ...each, table: '20a' } : each));

const VOLUMES: readonly StandardItem[] = [
  ...under('23.1', ['Mean daily volume', 'Mean daily notional'], { table: '23' }),
  ...under('23.2', ['Gross notional outstanding', 'Asset class', 'Product type', 'Product code'], {
    table: '23',
  }),
  ...under('23.3', ['Mean daily volume, by venue', 'Mean daily notional, by venue'], { table: '23.3' }),
];

export const STANDARD_ITEMS: readonly StandardItem[] = [
  ...CREDIT,
  ...MARGIN,
  ...LIQUIDITY_AND_SETTLEMENT,
  ...BUSINESS,
  ...PARTICIPATION,
  ...LINKS,
  ...VOLUMES,
];
