export * from './change-call-deadline';
export * from '../../products/cash/emergencies/change-deliverable';
export { EMERGENCY_POWERS, EmergencyDeclared, type EmergencyPower } from './declaration';
export * from '../../products/listed/emergencies/halt-exercise';
export { changeDeadline, postponeSettlement } from './move-instructions';
export * from '../../products/listed/emergencies/postpone-exercise';
export * from '../../products/cash/emergencies/settle-in-cash';
export * from '../../products/listed/emergencies/settle-positions';
