import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fingerprintOf, type Shapes } from '@seisan/read-models';
import { PACKAGE_ROOT } from '../version';

let built: Shapes | undefined;

/** As `scripts/build-shapes.js` worked them out. What was derived in another shape is rebuilt, never trusted. */
export function shapes(): Shapes {
  return (built ??= JSON.parse(readFileSync(join(PACKAGE_ROOT, 'dist/shapes.json'), 'utf8')) as Shapes);
}

/** Marks read models that are wholly this release's. */
export function codeFingerprint(): string {
  return fingerprintOf(shapes());
}
