export * from './register-security';
export * from './terms';
export * from './update-security';
export { announceDividend, DividendAnnounced } from './announce-dividend';
