import { entryOf, Field, is, isRejection, reject, type Rejection, type Subject } from '@seisan/kernel';
import { accountId, instrumentId, lots } from '../../../fields';
import { refuseIfRepeated } from '../../../house/market-data/prices';
import { findAccount } from '../../../house/membership/members';
import { defineCommand, defineEvent, type WithListed } from '../define';
import { type Position, positionOf } from '../positions';
import type { BondLots, DeliveryDeclaration } from '../state';
import { basketOf, findJgbFuture } from './basket';

const MAX_BONDS = 100;

class FinalPosition {
  @Field(accountId)
  account!: string;

  @Field(instrumentId, 'A deliverable JGB future, from its last trading day.')
  instrument!: string;
}

class DeclareTaxClass extends FinalPosition {
  @Field(
    is.integer(0, 1_000_000_000),
    'Long lots whose accrued interest is tax-exempt. The rest are taxable.',
  )
  exemptLong!: number;

  @Field(is.integer(0, 1_000_000_000))
  exemptShort!: number;
}

export class DeclaredBond implements BondLots {
  @Field(instrumentId, 'A bond in the basket.')
  instrument!: string;

  @Field(lots, 'In whole contracts (SEC-73-13).')
  lots!: number;
}

class DeclareDelivery extends FinalPosition {
  @Field(
    is.listOf(is.objectOf(DeclaredBond), 1, MAX_BONDS),
    'Used in this order, as far as the net sale goes.',
  )
  bonds!: DeclaredBond[];
}

function subjects({ account, instrument }: FinalPosition): Subject[] {
  return [`account:${account}`, `instrument:${instrument}`];
}

function declarationOf({ listed }: WithListed, { account, instrument }: FinalPosition): DeliveryDeclaration {
  const byAccount = entryOf(
    listed.deliveryDeclarations,
    instrument,
    () => new Map<string, DeliveryDeclaration>(),
  );
  return entryOf(byAccount, account, () => ({}));
}

export const TaxClassDeclared = defineEvent<DeclareTaxClass>({
  type: 'TaxClassDeclared',
  summary: 'An account declared the tax-exempt part of its final position in a JGB future.',
  subjects,
  evolve(state, declared) {
    declarationOf(state, declared).exempt = { long: declared.exemptLong, short: declared.exemptShort };
  },
});

export const DeliveryDeclared = defineEvent<DeclareDelivery>({
  type: 'DeliveryDeclared',
  summary: 'A seller of JGB futures declared the bonds that it will deliver.',
  subjects,
  evolve(state, declared) {
    declarationOf(state, declared).bonds = declared.bonds;
  },
});

function findFinalPosition(state: WithListed, request: FinalPosition, rule: string): Position | Rejection {
  const account = findAccount(state, request.account);
  if (isRejection(account)) return account;
  const series = findJgbFuture(state, request.instrument);
  if (isRejection(series)) return series;
  const { instrument, lastTradingDay } = series;
  if (state.day.businessDate >= lastTradingDay) return positionOf(state, account.id, series);
  return reject('still-trading', rule, `${instrument} trades until ${lastTradingDay}.`, { lastTradingDay });
}

export const declareTaxClass = defineCommand({
  name: 'declare-tax-class',
  summary:
    'Say how much of a final JGB futures position is tax-exempt; a later declaration replaces an earlier',
  body: DeclareTaxClass,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, request) {
    const position = findFinalPosition(state, request, 'SEC-73-10');
    if (isRejection(position)) return position;
    const { account, long, short } = position;
    if (request.exemptLong <= long && request.exemptShort <= short) return [TaxClassDeclared(request)];
    const detail = `${account} has ${long} long and ${short} short.`;
    return reject('declaration-exceeds-position', 'SEC-73-10', detail, { long, short });
  },
});

export const declareDelivery = defineCommand({
  name: 'declare-delivery',
  summary:
    'Name the bonds that a seller of JGB futures will deliver; a later declaration replaces an earlier',
  body: DeclareDelivery,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, request) {
    const named = request.bonds.map(({ instrument }) => instrument);
    const position =
      refuseIfRepeated('bonds', 'instrument', named) ?? findFinalPosition(state, request, 'SEC-73-14');
    if (isRejection(position)) return position;

    const { account, series, short } = position;
    const basket = new Set(basketOf(state, series).map(({ instrument }) => instrument));
    const bond = named.find((each) => !basket.has(each));
    if (bond !== undefined) {
      return reject(
        'bond-not-deliverable',
        'SEC-73-13',
        `${bond} is not in the basket of ${series.instrument}.`,
        { bond },
      );
    }
    const declared = request.bonds.reduce((sum, each) => sum + each.lots, 0);
    if (declared <= short) return [DeliveryDeclared(request)];
    const detail = `${account} is short ${short} lots, not ${declared}.`;
    return reject('declaration-exceeds-position', 'SEC-73-14', detail, { declared, short });
  },
});
