// Not a program: the examples save their pictures through this.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Writes the SVG that `draw` returns, if the command line names a folder. Otherwise nothing is drawn. */
export function savePicture(name, draw) {
  const folder = process.argv[2];
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${name}.svg`), draw());
}
