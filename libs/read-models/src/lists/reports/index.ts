export * from './account-reports';
export { disclosureItems } from './disclosure/standard';
export * from './disclosures';
export * from './explanations';
export * from './invoice-lines';
export * from './statements';
export * from './valued-positions';
