export * from './account-reports';
export * from './disclosures';
export * from './explanations';
export * from './statements';
export { disclosureItems } from './disclosure/standard';
