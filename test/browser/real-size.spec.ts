import { clockTo, order } from '@test/orders';
import { closeTabs, describeInBrowser, mishaps } from './chromium';
import { faultsOfEachPage } from './inspection';
import { tasksWithAnswers } from './real-size/answers';
import { closingPrices } from './real-size/busy-ledger';
import { desk, F07, openDesk, signIn } from './real-size/desk';
import { operatorTasks } from './real-size/operator-tasks';
import { participantTasks } from './real-size/participant-tasks';
import { expectText, go, panel, row, send } from './steps';

// The tests run in order, through 1 May. On 30 April F01-H bought one lot 400 times from F02, and F01 sold two lots
// 400 times to F50: 100 times each at 35,000, 35,010 and 35,020 in the future, and once in each of 100 options at 500.
describeInBrowser('the console, with 25,660 series, 50 firms and 20,000 trades', () => {
  beforeAll(openDesk);

  afterEach(async () => {
    await closeTabs();
    if (mishaps.length > 0) throw new Error(mishaps.splice(0).join('\n'));
  });

  participantTasks();
  operatorTasks();
  tasksWithAnswers();

  describe('in Japanese on a phone, and in English and the dark on a desk', () => {
    const inspected = new Set<string>();
    beforeAll(() => desk.operator.run(clockTo('11:30:00')));

    it.each([
      ['participant', () => F07, 15],
      ['operator', () => desk.operator, 20],
      ['auditor', () => ({ role: 'auditor' }), 11],
      ['regulator', () => ({ role: 'regulator' }), 8],
    ])("the %s's pages and forms are translated, pass axe and fit", async (role, who, pages) => {
      const page = await signIn(who(), '', 'ja-JP');
      expect(await faultsOfEachPage(page, role, inspected)).toEqual([]);
      expect(await page.locator('nav a').count()).toBe(pages);
    });
  });

  it("keeps a missed call's alert open after the close, and blames no firm for what the clearing house owes", async () => {
    const closes = { date: '2025-05-01', prices: [{ instrument: 'S1', price: '2000' }] };
    await desk.operator.run(clockTo('12:00:00'), closingPrices, order('record-prices', closes));
    const page = await signIn(desk.operator);
    await send(page, 'Close day');
    await desk.operator.run(clockTo('15:30:00'));

    await go(page, 'Alerts');
    const alerts = panel(page, 'Open alerts');
    await alerts.getByLabel('Search by').selectOption('about');
    await alerts.getByRole('searchbox').fill('MC-20250430-F03-C');
    await expectText(
      row(alerts, /F03MC-20250430-F03-C/).first(),
      /called again as MC-20250501\.2-F03-C.*Declare default$/,
    );
    // F07 exercised five puts that were 100 points in the money.
    await alerts.getByRole('searchbox').fill('SI-20250502-F07');
    await expectText(
      row(alerts, 'SI-20250502-F07'),
      /^The clearing house has not paidF07.*Confirm settlement$/,
    );
  });
});
