import { createPrivateKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Log } from '@seisan/kernel';
import { publicKeyOf } from './signatures';

export const SIGNING_KEY_FILE = 'signing-key.pem';

function parseKey(pem: Buffer): KeyObject | undefined {
  try {
    const key = createPrivateKey(pem);
    return key.asymmetricKeyType === 'ed25519' ? key : undefined;
  } catch {
    return undefined;
  }
}

/** A lost key must not stop the clearing, so a new one is made. Only the writer calls this. */
export function signingKeyIn(directory: string, log: Log): KeyObject {
  const file = join(directory, SIGNING_KEY_FILE);
  if (existsSync(file)) {
    const key = parseKey(readFileSync(file));
    if (key) return key;
    const keptAs = `${file}.unreadable-${Date.now()}`;
    renameSync(file, keptAs);
    log.warn({ keptAs }, 'The signing key is not an unencrypted Ed25519 key, and has been set aside');
  }
  return makeKey(file, log);
}

function makeKey(file: string, log: Log): KeyObject {
  const { privateKey } = generateKeyPairSync('ed25519');
  install(file, privateKey);
  log.info({ file, publicKey: publicKeyOf(privateKey) }, 'Made a key to sign closes with');
  return privateKey;
}

function install(file: string, key: KeyObject): void {
  writeFileSync(`${file}.new`, key.export({ format: 'pem', type: 'pkcs8' }), { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
}

function keyIn(file: string): KeyObject | undefined {
  return existsSync(file) ? parseKey(readFileSync(file)) : undefined;
}

const retiredFile = (directory: string, publicKey: string): string =>
  join(directory, `signing-key.${publicKey}.retired.pem`);

/** A key that has been rotated out, and is kept to endorse its successor. */
export function retiredKeyIn(directory: string, publicKey: string): KeyObject | undefined {
  const key = keyIn(retiredFile(directory, publicKey));
  return key && publicKeyOf(key) === publicKey ? key : undefined;
}

/** The writer reads its key for each close, so this is safe while it runs. */
export function rotateSigningKey(
  directory: string,
  newKeyFile: string | undefined,
  log: Log,
): { publicKey: string; replaces: string; retiredAs: string } {
  const file = join(directory, SIGNING_KEY_FILE);
  const old = keyIn(file);
  if (!old) throw new Error(`${file} is missing or unreadable, so there is no key to endorse a new one.`);
  const given = newKeyFile === undefined ? undefined : keyIn(newKeyFile);
  if (newKeyFile !== undefined && !given)
    throw new Error(`${newKeyFile} is not an unencrypted Ed25519 private key.`);
  const replaces = publicKeyOf(old);
  const retiredAs = retiredFile(directory, replaces);
  install(retiredAs, old);
  if (given) install(file, given);
  return { publicKey: publicKeyOf(given ?? makeKey(file, log)), replaces, retiredAs };
}
