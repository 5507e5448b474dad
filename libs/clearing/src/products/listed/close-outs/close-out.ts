import { isRejection, reject } from '@seisan/kernel';
import { BUSINESS_DAYS_KEPT } from '../../../house/day/business-days';
import { participantOf, refuseIfDefaulted } from '../../../house/membership/members';
import { refuseIfCloseOutIsLate } from '../commodities/deadlines';
import { defineCommand } from '../define';
import { findPosition, PositionRequest } from '../position-request';
import { freeLots } from '../positions';
import { PRODUCTS } from '../products';
import { productOf } from '../series';
import { closeOutLots, lotsClosedOut, reopen } from './events';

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
    return [closeOutLots(account, instrument, quantity)];
  },
});

export const reopenCloseOut = defineCommand({
  name: 'reopen-close-out',
  summary: 'Undo a recent close-out that was made in error, which puts the same lots back on both sides',
  body: PositionRequest,
  roles: ['participant'],
  actsFor: ({ account }) => account,
  decide(state, request, { now }) {
    const position = findPosition(state, request);
    if (isRejection(position)) return position;
    const { account, instrument, quantity } = request;
    const { series } = position;
    const refusal =
      refuseIfDefaulted(participantOf(state, account)) ?? refuseIfCloseOutIsLate(state, series, now);
    if (refusal) return refusal;
    const closedOut = lotsClosedOut(state, account, series);
    if (quantity <= closedOut) return [reopen(account, instrument, quantity)];
    const detail = `${account} has closed out ${closedOut} lots of ${instrument} in the last ${BUSINESS_DAYS_KEPT} business days.`;
    return reject('reopening-exceeds-close-out', productOf(series).closeOutRule, detail, {
      quantity,
      closedOut,
    });
  },
});
