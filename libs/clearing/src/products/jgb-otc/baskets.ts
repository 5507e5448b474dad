import { Field, is, isRejection, OWN_RULE, reject, type Rejection } from '@seisan/kernel';
import { name, underlyingId } from '../../fields';
import { refuseIfRepeated } from '../../house/market-data/prices';
import { findSecurity, type Security } from '../../house/securities/terms';
import { defineCommand, defineEvent, type WithJgbOtc } from './define';
import type { Basket } from './state';

const MAX_BASKET_ISSUES = 100;
const MAX_BASKETS = 20;

export class JgbBasket implements Basket {
  @Field(underlyingId)
  basket!: string;

  @Field(name)
  name!: string;

  @Field(is.listOf(underlyingId, 1, MAX_BASKET_ISSUES), 'Registered JGBs, in the order of their allocation.')
  issues!: readonly string[];
}

export const JgbBasketRegistered = defineEvent<JgbBasket>({
  type: 'JgbBasketRegistered',
  summary: 'A basket of JGBs for repos was registered.',
  audience: 'public',
  subjects: ({ basket }) => [`basket:${basket}`],
  evolve({ jgbOtc }, basket) {
    jgbOtc.baskets.set(basket.basket, basket);
  },
});

export function findJgb(state: WithJgbOtc, instrument: string): Security | Rejection {
  const security = findSecurity(state, instrument);
  if (isRejection(security) || security.class.startsWith('jgb')) return security;
  return reject('not-a-jgb', OWN_RULE, `${instrument} is not a Japanese government bond.`, { instrument });
}

export const registerJgbBasket = defineCommand({
  name: 'register-jgb-basket',
  summary: 'Register the issues in a basket for repos, replacing any earlier list',
  body: JgbBasket,
  decide(state, basket) {
    const { baskets } = state.jgbOtc;
    if (!baskets.has(basket.basket) && baskets.size >= MAX_BASKETS) {
      return reject('too-many-baskets', OWN_RULE, `There are at most ${MAX_BASKETS} baskets.`, {
        limit: MAX_BASKETS,
      });
    }
    return (
      refuseIfRepeated('issues', 'instrument', basket.issues) ??
      basket.issues.map((issue) => findJgb(state, issue)).find(isRejection) ?? [JgbBasketRegistered(basket)]
    );
  },
});
