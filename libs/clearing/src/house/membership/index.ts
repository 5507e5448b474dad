export { AccountsMoved } from './accounts';
export * from './admit-participant';
export * from '../supervision/agency';
export * from '../supervision/applications';
export * from './financial-tests';
export * from '../supervision/leaving';
export * from '../supervision/measures';
export { AccountOpened, openAccount } from './open-account';
export * from './profile';
export {
  AgencyScopeRevoked,
  type Holding as QualificationsHeld,
  type QualificationChange,
  QualificationsGranted,
  QualificationsLost,
} from './qualifications';
export * from './record-profile';
export * from '../supervision/reports';
export * from './state';
