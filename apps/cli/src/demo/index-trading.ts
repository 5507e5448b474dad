import { type Decimal, type IsoDate, known, SeededDraws } from '@seisan/kernel';
import type { Client, Order } from '../client';
import { order, RECKLESS, SURVIVORS, trade } from './firms';
import type { Market } from './market';
import { sendEach } from './sending';

export const PRUDENT_ACCOUNTS = SURVIVORS.flatMap((firm) => [`${firm}-H`, `${firm}-C`]);

export const RECKLESS_LOTS = 200;

/** Each day's trades in the index future and the put, all at that day's settlement prices. */
export class IndexTrading {
  private readonly draws = new SeededDraws('seisan demo trades');
  private readonly calmDraws = new SeededDraws('seisan demo calm days');
  private readonly counts = { calm: 0, story: 0 };

  constructor(
    private readonly client: Client,
    private readonly market: Market,
  ) {}

  async trade(date: IsoDate): Promise<void> {
    const { future, put, days } = this.market;
    const [draws, mostLots] = days.includes(date) ? [this.draws, 40] : [this.calmDraws, 10];
    const orders: Order[] = [];
    if (date === days[0]) {
      orders.push(
        await this.novation(future, date, `${RECKLESS}-H`, 'ALPHA-H', RECKLESS_LOTS),
        await this.novation(put, date, 'BRAVO-C', `${RECKLESS}-H`, RECKLESS_LOTS),
      );
    }
    for (const instrument of [future, future, put]) {
      const buyer = draws.oneOf(PRUDENT_ACCOUNTS);
      const seller = draws.oneOf(PRUDENT_ACCOUNTS.filter((account) => account !== buyer));
      orders.push(await this.novation(instrument, date, buyer, seller, draws.between(5, mostLots)));
    }
    if (date === days.at(-1)) {
      // A customer of ALPHA's buys more than its deposit covers, and BRAVO gives ALPHA a trade that it made for it.
      orders.push(
        await this.novation(future, date, 'ALPHA-C', 'CEDAR-C', 150),
        await this.novation(future, date, 'BRAVO-C', 'CEDAR-H', 10),
        order('give-up', { tradeId: `T${this.counts.story}`, side: 'buy', to: 'ALPHA-C' }),
      );
    }
    await sendEach(this.client, orders);
  }

  async novation(
    instrument: string,
    date: IsoDate,
    buyer: string,
    seller: string,
    quantity: number,
  ): Promise<Order> {
    const tradeId = this.market.days.includes(date) ? `T${++this.counts.story}` : `C${++this.counts.calm}`;
    return trade(tradeId, instrument, buyer, seller, quantity, await this.priceOf(instrument, date));
  }

  priceOf(instrument: string, date: IsoDate): Promise<Decimal> {
    return this.priceIn('prices', { instrument, date });
  }

  closeOn(date: IsoDate): Promise<Decimal> {
    return this.priceIn('price-history', { underlying: this.market.underlying, date });
  }

  private async priceIn(list: string, filters: Record<string, string>): Promise<Decimal> {
    const [found] = await this.client.all<{ price: Decimal }>(list, filters);
    return known(found, `a price for ${Object.values(filters).join(' ')}`).price;
  }
}
