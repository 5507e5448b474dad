import {
  at,
  big,
  type Decimal,
  decimal,
  type IsoDate,
  known,
  roundHalfUp,
  sumOf,
  truncate,
} from '@seisan/kernel';
import type { Client } from '../client';
import { REFERENCE } from './firms';
import type { Narrator } from './narrator';
import { type Instruction, yen } from './report';

/** Each bids for a `share` of every lot. It `asks` a multiple of the day's price for taking so much in a falling market. */
const BIDDERS = [
  { participant: 'ALPHA', share: 0.2, asks: { buy: '0.95', sell: '1.25' } },
  { participant: 'BRAVO', share: 0.5, asks: { buy: '0.9', sell: '1.5' } },
  { participant: 'CEDAR', share: 1, asks: { buy: '0.93', sell: '1.3' } },
];
const TICK = 10;

/** The part of its debt that the defaulter's estate comes to pay. */
const DIVIDEND = '0.4';

const TIER_NAMES: Readonly<Record<string, string>> = { specialCharge: 'special charge' };

interface Auction {
  readonly auction: string;
  readonly lots: readonly {
    lot: string;
    units: number;
    details: { instrument: string; side: 'buy' | 'sell' };
  }[];
}

interface Bid {
  readonly participant: string;
  readonly lot: string;
  readonly won: readonly { price: Decimal; units: number }[];
}

interface Case {
  readonly status: string;
  readonly ownResources: Readonly<Record<string, Decimal>>;
  readonly losses: Readonly<Record<string, Decimal>>;
}

interface Charge {
  readonly tier: string;
  readonly participant: string;
  readonly amount: Decimal;
  readonly repaid: Decimal;
}

/** A default, from the auction on, as the operator steps through it. */
export class Aftermath {
  constructor(
    private readonly client: Client,
    private readonly defaulter: string,
    private readonly narrator: Narrator,
  ) {}

  /** Auctions the defaulter's positions on the morning of `date`. */
  async auction(date: IsoDate, priceOf: (instrument: string) => Promise<Decimal>): Promise<void> {
    const { client, defaulter, narrator } = this;
    const closesAt = at(date, '09:00');
    await client.send('open-position-auction', { defaulter, service: 'index', closesAt });
    const { auction, lots } = known(
      (await client.all<Auction>('auctions', { defaulter, status: 'open' }))[0],
      'an auction',
    );
    for (const { lot, units, details } of lots) {
      const market = big(await priceOf(details.instrument));
      for (const { participant, share, asks } of BIDDERS) {
        const price = decimal(roundHalfUp(market.times(asks[details.side]).div(TICK)).times(TICK));
        const steps = [{ price, units: Math.ceil(units * share) }];
        await client.send('submit-bid', { auction, participant, lot, steps });
      }
    }
    await client.send('advance-clock', { to: at(date, '09:01') });
    await client.send('award-position-auction', { auction });
    for (const { participant, lot, won } of await client.all<Bid>('auction-bids', { auction })) {
      const instrument = lots.find((each) => each.lot === lot)?.details.instrument ?? lot;
      for (const { price, units } of won) {
        narrator.detail(
          `  At auction, ${participant} takes over ${units} lots of ${instrument} at ${price}.`,
        );
      }
    }
  }

  async shareLoss(): Promise<void> {
    const { client, defaulter: participant } = this;
    await client.send('determine-loss', { participant });
    await client.send('allocate-loss', { participant });
    const [found] = await client.all<Case>('defaults', { participant });
    const [own, left] = [found?.ownResources, found?.losses].map((amounts) =>
      sumOf(Object.values(amounts ?? {})),
    );
    const cost = yen(sumOf([own ?? 0, left ?? 0]));
    this.narrator.headline(`\nAfter an auction of its positions, ${participant} has cost ${cost}.`);
    this.narrator.detail('That is borne in this order:');
    this.tellShare('own deposits', participant, decimal(own ?? 0));
    for (const { tier, participant: payer, amount } of await this.charges())
      this.tellShare(tier, payer, amount);
    for (const { id } of await client.all<Instruction>('settlement-instructions', {
      kind: 'default',
      status: 'pending',
    })) {
      await client.send('confirm-settlement', { instruction: id });
    }
  }

  async resolve(): Promise<void> {
    const { client, defaulter: participant } = this;
    await client.send('resolve-default', { participant });
    for (const { amount } of await client.all<Instruction>('settlement-instructions', {
      kind: 'default',
      participant,
    })) {
      this.narrator.detail(`\nIts deposits were enough, and ${yen(amount)} of them goes back to its estate.`);
    }
    const dividend = truncate(sumOf((await this.charges()).map(({ amount }) => amount)).times(DIVIDEND));
    if (dividend.gt(0)) {
      await client.send('record-recovery', { participant, amount: decimal(dividend), reference: REFERENCE });
      this.narrator.detail(`\nIts estate pays ${yen(dividend)}, which goes back the other way:`);
      for (const { tier, participant: payer, repaid } of (await this.charges()).reverse()) {
        if (repaid !== '0') this.tellShare(tier, payer, repaid);
      }
    }
    const [found] = await client.all<Case>('defaults', { participant });
    this.narrator.headline(`\nThe default of ${participant} is ${found?.status ?? ''}.`);
  }

  private charges(): Promise<Charge[]> {
    return this.client.all<Charge>('default-charges', { defaulter: this.defaulter });
  }

  private tellShare(tier: string, payer: string, amount: Decimal): void {
    this.narrator.detail(
      `  ${(TIER_NAMES[tier] ?? tier).padEnd(16)}${payer.padEnd(8)}${yen(amount).padStart(17)}`,
    );
  }
}
