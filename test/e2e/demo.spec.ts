import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LISTS } from '@seisan/read-models';
import { seisan } from '@test/cli';
import { type Demo, startDemo } from '@test/demo';
import { Http } from '@test/http';
import { scratchDirectory } from '@test/scratch';
import { itWithShared, sharedPath } from '@test/shared';

const DEFAULTS = 'defaults default-charges auctions auction-bids';
const CORRECTIONS = 'corrections correction-differences trade-changes';
const MARGIN = 'margin-balances collateral fund-requirements closed-days';
const POSITIONS =
  'valued-positions?type=future position-groups obligations swaps?status=open jgb-otc-obligations';
const STATEMENTS = 'statements?participant=ALPHA&date=2030-04-09';
const STRESS_TESTS = 'stress-scenarios liquidity-stress-tests';
const DRILL = 'drills?defaulters=ALPHA,CEDAR&scenario=CRASH';

/** The lists that each page of the console reads, for the role that has the page. */
const PAGES = {
  participant: {
    today:
      'settlement-instructions?status=pending margin-calls?status=open notices deposit-notices?status=waiting',
    trades: 'trades jgb-otc-trades',
    'give-ups': 'give-ups?status=pending&to=ALPHA-C',
    positions: POSITIONS,
    exercise: 'valued-positions?type=option&side=long exercise-declarations?date=2030-04-10 exercises',
    margin: MARGIN,
    bids: 'auctions auction-bids',
    statements: STATEMENTS,
    invoices: 'invoices fees',
    corrections: 'correction-differences trade-changes',
    reports: 'daily-reports',
  },
  operator: {
    payments: 'settlement-instructions?status=pending margin-calls?status=open',
    alerts: 'alerts?status=open',
    approvals: 'approvals?status=waiting deposit-notices?status=waiting',
    trades: 'trades jgb-otc-trades',
    positions: POSITIONS,
    margin: MARGIN,
    corrections: CORRECTIONS,
    breaks: 'reconciliations?status=break',
    defaults: DEFAULTS,
    drills: DRILL,
    'stress-tests': STRESS_TESTS,
    statements: STATEMENTS,
    invoices: 'invoices fees',
    timetable: 'closures closed-days',
    users: 'tokens',
  },
  auditor: {
    events: 'events',
    books: 'trial-balance positions margin-balances settlement-instructions balances',
    trades: 'trades',
    statements: STATEMENTS,
    corrections: CORRECTIONS,
    approvals: 'approvals',
    breaks: 'reconciliations',
    defaults: DEFAULTS,
    users: 'tokens',
    verification: 'checkpoints',
  },
  regulator: {
    exposures: 'margin-balances collateral-flags',
    'cover-two': `clearing-funds ${DRILL}`,
    'stress-tests': STRESS_TESTS,
    backtests: 'margin-coverage margin-tests margin-breaches',
    fails: 'fails buy-ins',
    defaults: DEFAULTS,
    reports: 'daily-reports disclosures',
  },
  market: { 'all-lists': 'instruments prices' },
};

/** The lists that have nothing to show, and why. */
const STAY_EMPTY = {
  drills: 'It answers a question, and is empty until one is asked.',
  'reverse-stress-tests': 'Likewise.',
  'night-positions': "Last night's trade joined the positions as this morning opened.",
  'jgb-consultations': 'One follows an auction of JGBs that has failed, and this one did not.',
  'jgb-close-out-amounts': "A close-out netting would end every participant's OTC JGBs.",
};

describe('the demo, as it is served', () => {
  let demo: Demo;
  beforeAll(async () => void (demo = await startDemo()));

  it('prints one screen, with a link for each role and a curl that works', async () => {
    expect(demo.output().split('\n').length).toBeLessThanOrEqual(24);
    expect(demo.output()).toMatch(/declared in default on 2030-04-08[^]*ICARUS is resolved/);
    for (const role of Object.keys(PAGES))
      expect((await demo.as(role).get('/v1/whoami')).body.role).toBe(role);
    const [, token, path] = /curl -H 'Authorization: Bearer (\S+)' http:\/\/[^/]+(\S+)/.exec(demo.output())!;
    expect((await new Http(demo, token).get(path)).body.items[0].account).toMatch(/^ALPHA-/);
  });

  it.each(Object.entries(PAGES))('leaves no page of the %s empty', async (role, pages) => {
    const empty: string[] = [];
    for (const [page, lists] of Object.entries(pages)) {
      for (const list of lists.split(' ')) {
        const { status, body } = await demo.as(role).get(`/v1/${list}`);
        if (!body.items?.length) empty.push(`${page}: ${list} (${status})`);
      }
    }
    expect(empty).toEqual([]);
  });

  it('fills every list but five, and three of those when they are asked the right way', async () => {
    const auditor = demo.as('auditor');
    const isEmpty = async (path: string) => {
      const { status, body } = await auditor.get(`/v1/${path}`);
      expect([path, status]).toEqual([path, 200]);
      return body.items?.length === 0;
    };
    const empty: string[] = [];
    for (const name of LISTS.keys()) if (await isEmpty(name)) empty.push(name);
    expect(empty.sort()).toEqual(Object.keys(STAY_EMPTY).sort());

    const [night] = await auditor.items('events', { subject: 'trade:N1' });
    for (const path of [
      DRILL,
      'reverse-stress-tests?defaulters=CEDAR&scenario=CRASH',
      `night-positions?asOf=${night.position}`,
    ])
      expect([path, await isEmpty(path)]).toEqual([path, false]);
  });

  it('has done what it says in each line of business, and left nobody but the defaulter late', async () => {
    const regulator = demo.as('regulator');
    // 10,000 shares were due and 6,000 came.
    expect(await regulator.items('fails', { participant: 'BRAVO' })).toMatchObject([{ quantity: 4000 }]);
    const deliveries = await regulator.items('settlement-instructions', {
      instrument: 'DEMO_JGB_2038',
      valueDate: '2030-04-05',
    });
    expect(deliveries.map(({ direction, status }) => `${direction} ${status}`).sort()).toEqual([
      'collect settled',
      'deliver settled',
    ]);
    expect(await regulator.items('cross-margined-futures')).toMatchObject([
      { account: 'ALPHA-H', positions: [{ lots: 20 }] },
    ]);
    // 25 lots × 1,000,000 × (138.04 − 138.40).
    expect(await regulator.items('correction-differences', { account: 'ALPHA-H' })).toMatchObject([
      { amount: '-9000000' },
    ]);
    const tiers = (await regulator.items('default-charges')).map(({ tier }) => tier);
    expect(new Set(tiers)).toEqual(new Set(['reserve', 'specialCharge']));
    const [sizing] = await regulator.items('clearing-funds', { fund: 'listed', date: '2030-03-28' });
    expect(sizing.groups[0].group).toBe('ICARUS');
    const late = (await regulator.items('alerts')).filter(({ kind }) => kind.endsWith('overdue'));
    expect(new Set(late.map(({ participant }) => participant))).toEqual(new Set(['ICARUS']));
  });

  it("has dealt with all of the defaulter's business", async () => {
    const regulator = demo.as('regulator');
    const auctions = await regulator.items('auctions');
    expect(auctions.map(({ status }) => status).sort()).toEqual([
      'awarded',
      'awarded',
      'partly-awarded',
      'partly-awarded',
    ]);
    // Of 30 lots of crude 20 were sold, and of 5 of gasoline 3.
    expect(await regulator.items('tear-ups')).toMatchObject([{ account: 'BRAVO-OIL', quantity: 10 }]);
    expect(await regulator.items('replacement-costs')).toMatchObject([
      { participant: 'ALPHA', paid: '170000' },
    ]);
    expect(await demo.as('participant').items('positions', { account: 'ICARUS-C' })).toMatchObject([
      { long: 5 },
    ]);
  });

  it('sizes each clearing fund on a scenario that moves its business', async () => {
    const sizings = await demo.as('regulator').items('clearing-funds', { date: '2030-04-02' });
    expect(
      Object.fromEntries(sizings.map(({ fund, scenario, cover }) => [fund, Number(cover) > 0 && scenario])),
    ).toEqual({
      commodity: 'OIL_DOWN',
      'jgb-otc': 'RATES_UP',
      listed: 'FALL',
      swaps: 'RATES_UP',
    });
  });

  it('shows the breaches of margin in the crash, and none on any other day', async () => {
    const regulator = demo.as('regulator');
    const breaches = await regulator.items('margin-breaches');
    expect(new Set(breaches.map(({ date }) => date))).toEqual(new Set(['2030-04-04', '2030-04-05']));
    expect(await regulator.items('margin-verdict')).toMatchObject([
      { from: '2030-03-15', breaches: breaches.length, verdict: 'consistent' },
    ]);
  });

  it('has enough history for the back-test to pass', async () => {
    const tests = await demo.as('regulator').items('backtests');
    expect(tests.map(({ underlying, days }) => [underlying, days > 480])).toContainEqual(['DEMO', true]);
    expect(tests.map(({ verdict }) => verdict)).not.toContain('too-many-breaches');
  });

  it('stops when it is interrupted', async () => {
    expect(await demo.stop('SIGINT')).toBe(0);
  });
});

describe('the demo, on files of prices', () => {
  it('says what is wrong with a directory that has no prices', async () => {
    const directory = scratchDirectory();
    writeFileSync(join(directory, 'notes.txt'), '');
    expect((await seisan('demo', '--prices', directory)).stderr).toContain(
      'holds no JPX settlement price file',
    );
  });

  itWithShared("runs on JPX's files for April 2025", async () => {
    const { code, stdout } = await seisan('demo', '--prices', sharedPath('data/jpx'));
    expect(code).toBe(0);
    // On 7 April the June future fell from 33,760 to 30,960: 2,800 × 1,000 × 200 lots.
    expect(stdout).toMatch(/NK225 closes at 31136.58[^]*ICARUS +pays ¥560,000,000[^]*declared in default/);
    expect(stdout).toMatch(/At auction, CEDAR takes over 160 lots[^]*The default of ICARUS is resolved./);
  });
});
