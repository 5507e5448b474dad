import { addBusinessDays } from '@seisan/kernel';
import type { Market } from '../market';
import { sendEach } from '../sending';
import { bonds } from './bonds';
import { energy } from './energy';
import { CALM_DAYS, FIRST_DAY } from './history';
import { indexDesk } from './index-desk';
import { issuers } from './issuers';
import { membership } from './membership';
import { otcBonds } from './otc-bonds';
import { FUTURE, INDEX, indexListings, indexPrices, PUT } from './share-index';
import { shares } from './shares';
import { swaps } from './swaps';

const STORY_DAYS = 9;

export function syntheticMarket(): Market {
  return {
    description: 'A made-up market, in a made-up spring of 2030',
    calmDays: CALM_DAYS,
    days: Array.from({ length: STORY_DAYS }, (_, day) => addBusinessDays(FIRST_DAY, day)),
    underlying: INDEX,
    future: FUTURE,
    put: PUT,
    // The evening's clock only runs forwards, so those that move it come in the order of their times.
    otherBusiness: [shares, issuers, membership, bonds, swaps, energy, otcBonds, indexDesk],
    open: (client) => sendEach(client, indexListings()),
    recordPrices: (client, date) => sendEach(client, [indexPrices(date)]),
  };
}
