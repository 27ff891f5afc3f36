// Builds the addon for development, with cmake-js, which recompiles only what has changed.
import { copyFileSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, join } from 'node:path';
import { hasApt, unpackPackages, unpacked } from './debian.mjs';
import { findLibraries } from './libraries.mjs';
import { root, run, tryRun } from './shell.mjs';

/** What the addon is made from. */
export const ADDON_INPUTS = ['native', 'CMakeLists.txt', 'binding.gyp', 'scripts/build/native-config.mjs'];

/** An environment in which `cmake` runs: the installed one, or else one that is fetched. */
function withCmake() {
  if (tryRun('cmake', ['--version'])) return process.env;
  if (!hasApt()) throw new Error('CMake was not found. Install it, then run this again.');
  if (!existsSync(join(unpacked, 'usr/bin/cmake'))) unpackPackages(['cmake', 'cmake-data'], { dependencies: true });
  const machine = run('c++', ['-dumpmachine']);
  const prepend = (name, ...folders) =>
    [...folders.map((folder) => join(unpacked, folder)), process.env[name] ?? []].flat().join(delimiter);
  return {
    ...process.env,
    PATH: prepend('PATH', 'usr/bin'),
    LD_LIBRARY_PATH: prepend('LD_LIBRARY_PATH', `usr/lib/${machine}`, `lib/${machine}`),
  };
}

/** Builds in `folder` with any extra compiler `flags`, and puts the result where the loader looks first. */
export function buildAddon({ folder = '.cache/cmake', flags = [] } = {}) {
  findLibraries();
  const env = withCmake();
  const cmakeJs = (...args) =>
    run('node_modules/.bin/cmake-js', [...args, '--out', folder, '--log-level', 'error'], { env });
  cmakeJs('configure', `--CDEXTRA_FLAGS=${flags.join(';')}`);
  cmakeJs('build', '--parallel', String(availableParallelism()));
  const target = join(root, 'build/Release/householder.node');
  mkdirSync(join(target, '..'), { recursive: true });
  // A process that has the old file loaded would crash if it were overwritten in place.
  rmSync(target, { force: true });
  copyFileSync(join(root, folder, 'Release/householder.node'), target);
}
