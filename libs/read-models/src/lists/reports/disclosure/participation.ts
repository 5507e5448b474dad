import { type Currency, FUND_QUALIFICATIONS } from '@seisan/clearing';
import { type Decimal, known, type Numeric, sumOf } from '@seisan/kernel';
import { fundRequirements } from '../../house/funds';
import { accounts, participants } from '../../house/membership';
import { Close } from '../../house/moment';
import { LINE_VIEWS } from '../../product-lines';
import { requiredIn } from '../default-resources';
import { count, type Entry, type Period, share } from './entry';
import { Holders } from './holders';
import { MARGINED_SERVICES, marginIn } from './margin';
import { mean, peak, percent, shareOfLargest, totalsBy } from './statistics';

export interface Outstanding {
  readonly service: string;
  readonly account: string;
  readonly currency: Currency;
  /** Gross, in that currency. */
  readonly notional: Decimal;
}

/** Every position that has a price at a close. */
export function outstandingAt(close: Close): Outstanding[] {
  return close
    .all(accounts)
    .flatMap(({ account }) =>
      LINE_VIEWS.flatMap((line) =>
        line
          .positionValues(close, account)
          .flatMap(([, { product, currency, grossNotional: notional }]) =>
            notional === undefined
              ? []
              : { service: line.serviceOf(close, product), account, currency, notional },
          ),
      ),
    );
}

export function* membership({ close }: Period): Generator<Entry> {
  const members = close.all(participants, { status: 'active' });
  const agents = members.filter(({ scope }) => scope === 'agency').length;
  const banks = members.filter(({ type }) => type.endsWith('-bank')).length;
  yield* [agents, members.length - agents, 0].map((number, place) => count(`18.1.1.${place + 1}`, number));
  yield* [0, 0, banks, members.length - banks].map((number, place) => count(`18.1.2.${place + 1}`, number));
}

/** Which of a heading's three items a service of this size gives, and for how many of its largest members. */
function itemsFor(members: number): (readonly [suffix: number, largest: number])[] {
  if (members < 10) return [];
  return members < 25
    ? [[1, 5]]
    : [
        [2, 5],
        [3, 10],
      ];
}

function* overQuarter(item: string, service: string, shares: readonly Numeric[]): Generator<Entry> {
  if (shares.length === 0) return;
  yield share(item, mean(shares, 2), { service, description: 'AverageInQuarter' });
  yield share(item, peak(shares), { service, description: 'PeakInQuarter' });
}

export function* concentration({ close: last, quarter }: Period): Generator<Entry> {
  const members = last.all(participants, { status: 'active' });
  const itemsOf = (service: (typeof MARGINED_SERVICES)[number]): ReturnType<typeof itemsFor> => {
    const needed: readonly string[] = service === 'cash' ? [service] : FUND_QUALIFICATIONS[service];
    return itemsFor(
      members.filter(({ qualifications }) => qualifications.some((each) => needed.includes(each))).length,
    );
  };
  const services = MARGINED_SERVICES.filter((service) => itemsOf(service).length > 0);
  if (services.length === 0) return;

  // A day's positions are many, so each is cut down to its participants' totals before the next is read.
  const days = quarter.map((close) => {
    const [holders, positions] = [new Holders(close), outstandingAt(close)];
    const holderOf = ({ account }: { account: string }): string => holders.participantOf(account);
    return services.map((service) => ({
      '18.2': totalsBy(
        positions.filter((each) => each.service === service),
        holderOf,
        (each) => close.inYen(each.notional, each.currency),
      ),
      '18.3': totalsBy(marginIn(close, service), holderOf, ({ required }) => required),
    }));
  });
  for (const [place, service] of services.entries()) {
    for (const [suffix, largest] of itemsOf(service)) {
      for (const heading of ['18.2', '18.3'] as const) {
        const shares = days.flatMap((day) => shareOfLargest(largest, known(day[place], service)[heading]));
        yield* overQuarter(`${heading}.${suffix}`, service, shares);
      }
      if (service === 'cash') continue;
      const required = totalsBy(
        last.all(fundRequirements),
        (each) => each.participant,
        ({ funds }) => requiredIn(funds, service),
      );
      for (const value of shareOfLargest(largest, required))
        yield share(`18.4.${suffix}`, value, { service });
    }
  }
}

export function* clientPositions({ close }: Period): Generator<Entry> {
  const holders = new Holders(close);
  const clients = outstandingAt(close).filter(({ account }) => holders.segregationOf(account) !== 'house');
  const totals = totalsBy(
    clients,
    (each) => holders.segregationOf(each.account, each.service),
    (each) => close.inYen(each.notional, each.currency),
  );
  const whole = sumOf(totals.values());
  yield count('19.1.2', new Set(clients.map(({ account }) => holders.participantOf(account))).size);
  if (whole.eq(0)) return;
  const parts = [totals.get('individual') ?? 0, totals.get('omnibus') ?? 0, 0, 0];
  yield* parts.map((part, place) => share(`14.1.${place + 1}`, percent(part, whole)));
}
