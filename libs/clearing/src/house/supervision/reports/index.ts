export * from './file-report';
export { FinancialFlag, ReportedFinancials } from './financial-flags';
export * from './report-financials';
