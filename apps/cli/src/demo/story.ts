import { addBusinessDays, big, type Decimal, type IsoDate, isRejection, known } from '@seisan/kernel';
import type Big from 'big.js';
import type { Client, Order } from '../client';
import { Aftermath } from './aftermath';
import { admissions, decision, deposit, FIRMS, fundScenario, RECKLESS } from './firms';
import { IndexTrading, PRUDENT_ACCOUNTS, RECKLESS_LOTS } from './index-trading';
import { type Business, type Market, openingDayOf } from './market';
import type { Narrator } from './narrator';
import { printClose, yen } from './report';
import { sendEach, type Step } from './sending';
import { settleDay } from './settlement-day';

const DEPOSIT = '200000000';
const MINIMUM_FUND = '10000000';

/** Far less than a real one, so that the loss goes past it. */
const RESERVE = '50000000';

const FEES = {
  rates: [
    { name: 'Index futures', activity: 'trade', product: 'index-future', perLot: '20' },
    { name: 'Index options', activity: 'trade', product: 'index-option', basisPoints: '0.5' },
    { name: 'JGB futures', activity: 'trade', product: 'jgb-future', perLot: '49' },
    { name: 'New swap', activity: 'trade', product: 'swap', perTrade: '8000' },
  ],
  monthly: [{ name: 'Index qualification', qualification: 'index', amount: '120000' }],
};

/** The fall that the clearing fund is sized for. The crash, and a forced sale after it, go further. */
const STRESS_PERCENT = '-9';

/** The reckless firm's cash, as a share of the value of its futures: enough for the margin and an ordinary bad week. */
const RECKLESS_CASH = '0.31';

/** A crash and a default, sent through the public API as the market, the firms and the operator would. */
export class Story {
  private readonly trading: IndexTrading;
  private readonly aftermath: Aftermath;
  private cashLeft: Big = big(0);
  private defaulted = false;
  private auctioned = false;

  constructor(
    private readonly client: Client,
    private readonly market: Market,
    private readonly narrator: Narrator,
  ) {
    this.trading = new IndexTrading(client, market);
    this.aftermath = new Aftermath(client, RECKLESS, narrator);
  }

  async play(): Promise<void> {
    const { market, narrator, aftermath } = this;
    narrator.headline(`${market.description}. The firms and their trades are fictional.`);
    await this.open();
    for (const date of market.calmDays) await this.playDay(date);
    if (market.calmDays.length > 0)
      narrator.detail(`\n${market.calmDays.length} calm days pass, from ${openingDayOf(market)}.`);
    for (const date of market.days) await this.playDay(date);
    if (this.defaulted) {
      const lastDay = known(market.days.at(-1), 'a last day');
      if (!this.auctioned) await this.auction(addBusinessDays(lastDay, 1), lastDay);
      await aftermath.shareLoss();
      await aftermath.resolve();
    }
    for (const { shows } of market.otherBusiness) if (shows !== undefined) narrator.headline(shows);
  }

  private async open(): Promise<void> {
    const { client, market } = this;
    const amendment = (parameter: string, value: unknown, reason: string): Order =>
      decision('amend-parameter', reason, { parameter, value, effectiveDate: openingDayOf(market) });
    await sendEach(client, [
      ...admissions(market.otherBusiness),
      ...PRUDENT_ACCOUNTS.map((account) => deposit(account, DEPOSIT)),
      ...Object.keys(FIRMS).map((firm) => deposit(`${firm}-H`, MINIMUM_FUND, 'clearing-fund')),
      amendment('securities-reserve', RESERVE, 'To show the tiers behind it.'),
      amendment('fee-schedule', FEES, 'To show an invoice.'),
      amendment('collateral-interest-rate', '0.25', 'To show interest.'),
    ]);
    await market.open(client);
    const moves = [{ factor: market.underlying, percent: STRESS_PERCENT }];
    await sendEach(client, [fundScenario('FALL', moves)]);
    await this.sendOthers(({ opening }) => opening);
  }

  private async playDay(date: IsoDate): Promise<void> {
    const { client, market, narrator, trading } = this;
    const { underlying, otherBusiness } = market;
    await this.sendOthers(({ mornings }) => mornings?.[date]);
    await market.recordPrices(client, date);
    await this.sendOthers((business) => business.prices?.(date));
    const isTold = narrator.isInFull && market.days.includes(date);
    if (isTold) narrator.detail(`\n${date}  ${underlying} closes at ${await trading.closeOn(date)}`);
    if (this.defaulted && !this.auctioned) await this.auction(date, date);
    await settleDay(client, date, {
      canPay: (debt) => this.canPay(debt),
      shortDeliveries: Object.fromEntries(
        otherBusiness.flatMap((each) => Object.entries(each.shortDeliveries ?? {})),
      ),
    });
    if (!this.defaulted) await this.declareIfOverdue(date);
    if (date === market.days[0]) {
      const lotValue = big(await trading.priceOf(market.future, date)).times(1000);
      this.cashLeft = lotValue.times(RECKLESS_LOTS).times(RECKLESS_CASH);
    }
    await trading.trade(date);
    await this.sendOthers(({ afternoons }) => afternoons[date]);
    await this.sendOthers(({ evenings }) => evenings?.[date]);
    await client.send('close-day', { date });
    if (isTold) await printClose(client, Object.keys(FIRMS), addBusinessDays(date, 1));
  }

  private sendOthers(stepsOf: (business: Business) => readonly Step[] | undefined): Promise<void> {
    return sendEach(
      this.client,
      this.market.otherBusiness.flatMap((business) => stepsOf(business) ?? []),
    );
  }

  private async auction(date: IsoDate, pricedOn: IsoDate): Promise<void> {
    await this.aftermath.auction(date, (instrument) => this.trading.priceOf(instrument, pricedOn));
    this.auctioned = true;
  }

  private async declareIfOverdue(date: IsoDate): Promise<void> {
    const { client, narrator } = this;
    const alerts = await client.all<{ kind: string; about: string; amount: Decimal }>('alerts', {
      status: 'open',
      participant: RECKLESS,
    });
    const missed = alerts.filter(({ kind }) => kind.endsWith('-overdue'));
    if (missed.length === 0) return;
    for (const { about, amount } of missed)
      narrator.detail(`  ${RECKLESS} misses ${about}: ${yen(amount)} is overdue.`);
    await sendEach(client, [
      decision('declare-default', 'It has not paid by the deadline.', { participant: RECKLESS }),
    ]);
    this.defaulted = true;
    narrator.headline(`  ${RECKLESS} cannot pay for the crash, and is declared in default on ${date}.`);
    const { command, body } = await this.trading.novation(
      this.market.future,
      date,
      `${RECKLESS}-H`,
      'ALPHA-H',
      1,
    );
    await client.send(command, body).catch((error: unknown) => {
      if (!isRejection(error)) throw error;
      narrator.detail(`  Its next trade is refused: ${error.data.code} (${error.data.rule ?? ''}).`);
    });
  }

  private canPay({ participant, amount }: { participant: string; amount: Decimal }): boolean {
    if (participant !== RECKLESS) return true;
    if (this.defaulted || this.cashLeft.lt(amount)) return false;
    this.cashLeft = this.cashLeft.minus(amount);
    return true;
  }
}
