import { sha256 } from '@seisan/journal';

/**
 * A payment's unique end-to-end transaction reference. The schema wants the form of a random UUID, but a bank tells
 * a repeat from a second payment by it, so it is a digest of the ledger's id and the instruction's.
 */
export function uetrOf(ledger: string, instruction: string): string {
  const hex = sha256(`${ledger} ${instruction}`);
  const variant = ((parseInt(hex.charAt(16), 16) % 4) + 8).toString(16);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}
