export * from './account-reports';
export * from './disclosures';
