import type { Routine } from '../day/routine';
import { endAgencyContracts } from './agency/terminate-agency-contract';
import { grantQualifications } from './applications/grant';
import { completeDepartures } from './leaving/depart';
import { checkPositionOrders, endSuspensions, runEmergencyStops } from './measures/lapse';

/** Grants come before departures, so that a successor may qualify on the day of its merger (SEC-24). */
export const membershipRoutine: Routine = {
  opening: [endSuspensions, checkPositionOrders, endAgencyContracts, grantQualifications, completeDepartures],
  timers: [runEmergencyStops],
};
