const MAX_SHARED_NAMES = 200_000;
const sharedNames = new Map<string, string>();

/** One string for all that is kept under a name, such as an asset's. Millions of copies would fill memory, and slow every look-up. */
export function sharedName(name: string): string {
  const shared = sharedNames.get(name);
  if (shared !== undefined) return shared;
  if (sharedNames.size >= MAX_SHARED_NAMES) sharedNames.clear();
  sharedNames.set(name, name);
  return name;
}
