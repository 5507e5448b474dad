export { FeesAccrued, InterestAccrued } from './accrue';
export { FeesInvoiced, Invoice } from './invoice';
export { ACTIVITIES } from './state';
