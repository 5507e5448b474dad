import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The text of each source file under these folders, apart from specs and what is generated. */
export function sourcesUnder(...folders: string[]) {
  return folders.flatMap((folder) => {
    const root = join(__dirname, '../..', folder);
    return readdirSync(root, { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.tsx?$/.test(file) && !/\.(spec|d|generated)\.ts$/.test(file))
      .map((file) => readFileSync(join(root, file), 'utf8'));
  });
}
