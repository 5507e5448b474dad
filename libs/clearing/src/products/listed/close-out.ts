import { isRejection, reject } from '@seisan/kernel';
import { refuseIfCloseOutIsLate } from './commodities/deadlines';
import { defineCommand, defineEvent } from './define';
import { findPosition, PositionRequest } from './position-request';
import { freeLots, lotsPosting } from './positions';
import { PRODUCTS } from './terms';

export const PositionClosedOut = defineEvent<PositionRequest>({
  type: 'PositionClosedOut',
  subjects: ({ instrument }) => [`instrument:${instrument}`],
});

export const closeOut = defineCommand({
  name: 'close-out',
  summary: 'Declare a resale or buy-back, which takes the same lots off both sides of a position',
  body: PositionRequest,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, request, { now }) {
    const position = findPosition(state, request);
    if (isRejection(position)) return position;

    const late = refuseIfCloseOutIsLate(state, position.series, now);
    if (late) return late;

    const { account, instrument, quantity } = request;
    const [long, short] = [freeLots(state, position, 'buy'), freeLots(state, position, 'sell')];
    if (quantity > Math.min(long, short)) {
      const detail = `${account} has ${long} long and ${short} short to set against each other.`;
      const rule = PRODUCTS[position.series.kind].closeOutRule;
      return reject('close-out-exceeds-position', rule, detail, { quantity, long, short });
    }
    return [
      PositionClosedOut(request, [
        lotsPosting(account, instrument, 'buy', -quantity),
        lotsPosting(account, instrument, 'sell', -quantity),
      ]),
    ];
  },
});
