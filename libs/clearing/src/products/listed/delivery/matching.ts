import { compareText } from '@seisan/kernel';
import { participantOf } from '../../../house/membership/members';
import type { WithListed } from '../define';
import type { Position } from '../positions';
import { productOf } from '../series';
import type { Series } from '../terms';
import { basketOf } from './basket';
import {
  type FinalLots,
  netByParticipant,
  type NetLots,
  reclassify,
  TAX_CLASSES,
  type TaxClass,
} from './tax-classes';

/** Lots of one bond or commodity that pass from a seller, through the clearing house, to a buyer. */
export interface Match {
  readonly seller: string;
  readonly buyer: string;
  readonly asset: string;
  readonly lots: number;
  readonly taxClass?: TaxClass;
}

interface Parcel {
  readonly name: string;
  lots: number;
}

/** Takes lots off the front of a queue. */
function take(queue: Parcel[], lots: number): Parcel[] {
  const taken: Parcel[] = [];
  for (let left = lots, [first] = queue; first && left > 0; [first] = queue) {
    const part = Math.min(first.lots, left);
    taken.push({ name: first.name, lots: part });
    left -= part;
    first.lots -= part;
    if (first.lots === 0) queue.shift();
  }
  return taken;
}

/** Largest first, which keeps the deliveries few. */
function queueOf(nets: NetLots, sign: 1 | -1): Parcel[] {
  return [...nets]
    .map(([name, lots]) => ({ name, lots: lots * sign }))
    .filter(({ lots }) => lots > 0)
    .sort((a, b) => b.lots - a.lots || compareText(a.name, b.name));
}

function pair(nets: NetLots, stockOf: (seller: string) => Parcel[], taxClass?: TaxClass): Match[] {
  const buyers = queueOf(nets, 1);
  return queueOf(nets, -1).flatMap(({ name: seller, lots: sold }) =>
    take(stockOf(seller), sold).flatMap(({ name: asset, lots: ofAsset }) =>
      take(buyers, ofAsset).map(({ name: buyer, lots }) => ({ seller, buyer, asset, lots, taxClass })),
    ),
  );
}

/** Exempt lots as declared, but no more than still stand. */
export function finalLotsOf(state: WithListed, { account, series, long, short }: Position): FinalLots {
  const declared = state.listed.deliveryDeclarations.get(series.instrument)?.get(account)?.exempt;
  const exempt = { long: Math.min(declared?.long ?? 0, long), short: Math.min(declared?.short ?? 0, short) };
  return { account, participant: participantOf(state, account).id, long, short, exempt };
}

/** A seller delivers what it declared, and beyond that the shortest bond in the basket. */
function matchBonds(state: WithListed, series: Series, positions: readonly Position[]): Match[] {
  const basket = basketOf(state, series).map(({ instrument }) => instrument);
  const fallback = basket.slice(0, 1).map((instrument) => ({ instrument, lots: Infinity }));
  const stocks = new Map(
    positions.map(({ account }) => {
      const declared = state.listed.deliveryDeclarations.get(series.instrument)?.get(account)?.bonds ?? [];
      const bonds = [...declared.filter(({ instrument }) => basket.includes(instrument)), ...fallback];
      return [account, bonds.map(({ instrument, lots }) => ({ name: instrument, lots }))];
    }),
  );
  const classified = reclassify(positions.map((position) => finalLotsOf(state, position)));
  return TAX_CLASSES.flatMap((taxClass) =>
    pair(netByParticipant(classified, taxClass), (seller) => stocks.get(seller) ?? [], taxClass),
  );
}

/** Pairs off all the final positions in one month. */
export function matchPositions(state: WithListed, series: Series, positions: readonly Position[]): Match[] {
  if (productOf(series).settlesIn === 'bonds') return matchBonds(state, series, positions);
  const nets = new Map(positions.map(({ account, long, short }) => [account, long - short]));
  return pair(nets, () => [{ name: series.underlying, lots: Infinity }]);
}
