export * from './change-call-deadline';
export { EMERGENCY_POWERS, EmergencyDeclared, type EmergencyPower } from './declaration';
export { changeDeadline, postponeSettlement } from './move-instructions';
