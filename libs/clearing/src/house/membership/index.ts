export { AccountsMoved } from './accounts';
export * from './admit-participant';
export * from './financial-tests';
export { AccountOpened, openAccount } from './open-account';
export * from './profile';
export * from './publish-account';
export {
  AgencyScopeRevoked,
  type QualificationsHeld,
  type QualificationChange,
  QualificationsGranted,
  QualificationsLost,
} from './qualifications';
export * from './record-profile';
export * from './state';
