export * from './account-reports';
export { disclosureItems } from './disclosure/standard';
export * from './disclosures';
export * from './explanations';
