import type { JSX } from 'preact';
import { percentOf, total, yen } from '../wording/figures';
import { t, wordFor } from '../wording/language';
import { Empty } from './states';

export interface Bar {
  readonly title: string;
  readonly note?: string;
  readonly amount: string;
  readonly look?: 'own' | 'house' | 'risk';
}

/** Shares of a whole. In a cascade each bar starts where the one above ended. */
export function Bars({
  bars,
  isCascade,
}: {
  readonly bars: readonly Bar[];
  readonly isCascade?: boolean;
}): JSX.Element {
  const sumTo = (end?: number): string => total(bars.slice(0, end).map(({ amount }) => amount));
  const whole = sumTo();
  const widthOf = (amount: string): string => `${(100 * Number(amount)) / (Number(whole) || 1)}%`;
  return (
    <ol class="bars">
      {bars.map(({ title, note, amount, look }, index) => (
        <li key={title}>
          <span>
            {title} <small class="note">{note}</small>
          </span>
          <span class="track">
            <i
              class={look}
              style={{ width: widthOf(amount), marginLeft: isCascade ? widthOf(sumTo(index)) : 0 }}
            />
          </span>
          <b class="figure">{yen(amount)}</b>
          <span class="figure note">{percentOf(amount, whole)}</span>
        </li>
      ))}
    </ol>
  );
}

export interface Share {
  readonly tier: string;
  readonly participant: string;
  readonly amount: string;
}

const PAYERS_NAMED = 4;

/** Who bears a loss, tier by tier, in the order given. */
export function Waterfall({ shares }: { readonly shares: readonly Share[] }): JSX.Element {
  const borne = shares.filter(({ amount }) => amount !== '0');
  const bars = [...new Set(borne.map(({ tier }) => tier))].map((tier): Bar => {
    const inTier = borne.filter((share) => share.tier === tier);
    const payers = [...new Set(inTier.map(({ participant }) => participant))];
    const isHouse = payers.every((payer) => payer === 'CCP');
    return {
      title: tier === 'defaulter' ? t('Own resources') : wordFor(tier, 'tier'),
      note: payers.slice(0, PAYERS_NAMED).join(', ') + (payers.length > PAYERS_NAMED ? '…' : ''),
      amount: total(inTier.map(({ amount }) => amount)),
      look: tier === 'defaulter' ? 'own' : tier === 'uncovered' ? 'risk' : isHouse ? 'house' : undefined,
    };
  });
  return bars.length > 0 ? <Bars bars={bars} isCascade /> : <Empty text="There is no loss to bear." />;
}
