import { entryOf, proRata } from '@seisan/kernel';
import type { Lots } from '../state';

export const TAX_CLASSES = ['exempt', 'taxable'] as const;
export type TaxClass = (typeof TAX_CLASSES)[number];

export interface FinalLots extends Lots {
  readonly account: string;
  readonly participant: string;
  readonly exempt: Lots;
}

/** By account: lots to take, or if negative to deliver. They sum to zero. */
export type NetLots = Map<string, number>;

const total = (values: Iterable<number>): number => [...values].reduce((sum, each) => sum + each, 0);

/** SEC-73-10(1): exempt lots on the larger side become taxable, pro rata, until the two sides are equal. */
export function reclassify(positions: readonly FinalLots[]): FinalLots[] {
  const exempt = (side: keyof Lots): Map<string, number> =>
    new Map(positions.map((position) => [position.account, position.exempt[side]]));
  const excess = total(exempt('long').values()) - total(exempt('short').values());
  const side = excess > 0 ? 'long' : 'short';
  const cuts = proRata(Math.abs(excess), exempt(side));
  return positions.map((position) => {
    const left = position.exempt[side] - Number(cuts.get(position.account) ?? 0);
    return { ...position, exempt: { ...position.exempt, [side]: left } };
  });
}

/**
 * SEC-73-11: a participant delivers or takes only its net in a class. That net falls, pro rata, on those of its
 * accounts that lie the same way.
 */
export function netByParticipant(positions: readonly FinalLots[], taxClass: TaxClass): NetLots {
  const participants = new Map<string, NetLots>();
  for (const { account, participant, long, short, exempt } of positions) {
    const exemptNet = exempt.long - exempt.short;
    const net = taxClass === 'exempt' ? exemptNet : long - short - exemptNet;
    entryOf(participants, participant, (): NetLots => new Map()).set(account, net);
  }
  return new Map(
    [...participants.values()].flatMap((accounts) => {
      const net = total(accounts.values());
      const sign = Math.sign(net);
      const sameWay = [...accounts].filter(([, lots]) => lots * sign > 0);
      const shares = proRata(net * sign, new Map(sameWay.map(([account, lots]) => [account, lots * sign])));
      return [...shares].map(([account, lots]): [string, number] => [account, lots.toNumber() * sign]);
    }),
  );
}
