export * from './answer-calls';
export * from './thread';
