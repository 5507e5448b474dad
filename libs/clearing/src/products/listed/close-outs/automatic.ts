import { Field, is, isRejection } from '@seisan/kernel';
import { accountId } from '../../../fields';
import { planFor } from '../../../house/define';
import { findAccount, participantOf } from '../../../house/membership/members';
import { defineCommand, defineEvent, type Stage } from '../define';
import { freeLots, positionsOf, unitOfPosition } from '../positions';
import type { Product } from '../products';
import { productOf } from '../series';
import { closeOutLots } from './events';

class SetAutomaticCloseOut {
  @Field(accountId)
  account!: string;

  @Field(is.flag, 'True to have each close set its long and short lots against each other.')
  enabled!: boolean;
}

export const AutomaticCloseOutSet = defineEvent<SetAutomaticCloseOut>({
  type: 'AutomaticCloseOutSet',
  summary: "An account's automatic close-out was turned on or off.",
  subjects: ({ account }) => [`account:${account}`],
  evolve({ listed }, { account, enabled }) {
    if (enabled) listed.closingOutAutomatically.add(account);
    else listed.closingOutAutomatically.delete(account);
  },
});

export const setAutomaticCloseOut = defineCommand({
  name: 'set-automatic-close-out',
  summary: "Switch on or off the netting of an account's long and short lots at each close",
  body: SetAutomaticCloseOut,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, { account, enabled }) {
    const found = findAccount(state, account);
    if (isRejection(found)) return found;
    const isAlreadySo = state.listed.closingOutAutomatically.has(account) === enabled;
    return isAlreadySo ? [] : [AutomaticCloseOutSet({ account, enabled })];
  },
});

/** It leaves alone the lots that a declaration of exercise or waiver has spoken for, and a defaulter's accounts. */
function closingOut(name: string, style: Product['style']): Stage {
  return {
    name,
    plan: (state) =>
      planFor(
        [...state.listed.closingOutAutomatically]
          .filter((account) => participantOf(state, account).status !== 'defaulted')
          .flatMap((account) => positionsOf(state, account))
          .filter(({ series, long, short }) => long > 0 && short > 0 && productOf(series).style === style),
        unitOfPosition,
        (position) => {
          const quantity = Math.min(freeLots(state, position, 'buy'), position.short);
          return quantity > 0
            ? [closeOutLots(position.account, position.series.instrument, quantity, true)]
            : [];
        },
      ),
  };
}

/** Before exercise, so that an account is not assigned lots that it has bought back. */
export const closeOutOptions = closingOut('close-out-options', 'option');

/** After exercise, which can give futures, and before delivery. */
export const closeOutFutures = closingOut('close-out-futures', 'future');
