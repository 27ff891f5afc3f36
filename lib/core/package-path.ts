// Finds files that ship with the package.
import { fileURLToPath } from 'node:url';

/** The absolute path of a file given relative to the package's root. */
export function packagePath(relative: string): string {
  // Both this file and the chunk that it is bundled into lie two folders below the root.
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url).href);
}
