export { ApprovalDeclined, ApprovalGranted, ApprovalRequested } from './requests';
