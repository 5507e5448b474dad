import type { Unreadable } from '@seisan/formats';
import { Rejection } from '@seisan/kernel';

export function unreadableFile({ message }: Unreadable): Rejection {
  return new Rejection({ status: 400, code: 'unreadable-file', detail: message });
}
