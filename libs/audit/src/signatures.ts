import { createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { DayClosed, type SignedClose } from '@seisan/clearing';
import { eventsOf, type JournalStore, openCommit } from '@seisan/journal';
import { isEvent } from '@seisan/kernel';

/** The commit that closed a day. */
export type Close = Pick<SignedClose, 'date' | 'position' | 'hash'>;

type Statement = Close & Pick<SignedClose, 'ledgerId'>;

/** Plain text, so that an auditor can check a signature without Seisan. */
function textOf({ ledgerId, date, position, hash }: Statement): Buffer {
  return Buffer.from(`seisan-close 1 ${ledgerId} ${date} ${position} ${hash}`);
}

export function publicKeyOf(privateKey: KeyObject): string {
  const { x = '' } = createPublicKey(privateKey).export({ format: 'jwk' });
  return Buffer.from(x, 'base64url').toString('hex');
}

export function signed(statement: Statement, privateKey: KeyObject): SignedClose {
  const signature = sign(null, textOf(statement), privateKey).toString('hex');
  return { ...statement, publicKey: publicKeyOf(privateKey), signature };
}

function isSignedBy(publicKey: string, text: Buffer, signature: string): boolean {
  const x = Buffer.from(publicKey, 'hex').toString('base64url');
  const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });
  return verify(null, text, key, Buffer.from(signature, 'hex'));
}

/** Whether the key that it names signed it. Whose key that is, it cannot tell. */
export function isSignatureValid(close: SignedClose): boolean {
  return isSignedBy(close.publicKey, textOf(close), close.signature);
}

function handoverText(ledgerId: string, replaces: string, publicKey: string): Buffer {
  return Buffer.from(`seisan-key 1 ${ledgerId} ${replaces} ${publicKey}`);
}

/** The old key's word that the new one is its successor in this ledger. */
export function endorse(ledgerId: string, publicKey: string, oldKey: KeyObject): string {
  return sign(null, handoverText(ledgerId, publicKeyOf(oldKey), publicKey), oldKey).toString('hex');
}

export function isEndorsementValid(
  ledgerId: string,
  replaces: string,
  publicKey: string,
  endorsement: string,
): boolean {
  return isSignedBy(replaces, handoverText(ledgerId, replaces, publicKey), endorsement);
}

const CLOSING_LINE = `\n{"type":"${DayClosed.type}"`;

/** The closes after the end of a commit. Only their own commits are parsed. */
export async function* closesAfter(journal: JournalStore, position: number): AsyncGenerator<Close> {
  for await (const page of journal.read(position)) {
    for (const commit of page) {
      const { buffer, byteOffset, length } = commit.bytes;
      if (!Buffer.from(buffer, byteOffset, length).includes(CLOSING_LINE)) continue;
      for (const event of eventsOf(openCommit(commit))) {
        if (isEvent(event, DayClosed))
          yield { date: event.data.date, position: commit.last, hash: commit.hash };
      }
    }
  }
}
