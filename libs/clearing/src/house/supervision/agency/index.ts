export * from './designate-agent';
export * from './events';
export { fileAgencyContract, registerNonClearingParticipant } from './file-agency-contract';
export { terminateAgencyContract } from './terminate-agency-contract';
