// Unpacks Debian or Ubuntu packages into .cache/libraries. Apt gets lists and a cache of its own, so no root is needed.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root, run, tryRun } from './shell.mjs';

/** Stands for / in the unpacked packages. */
export const unpacked = join(root, '.cache/libraries');

export const hasApt = () => tryRun('apt-get', ['--version']) !== undefined;

/** With `dependencies`, those that the system lacks come too. */
export function unpackPackages(packages, { dependencies = false } = {}) {
  console.error(`Fetching ${packages.join(', ')}…`);
  const scratch = mkdtempSync(join(tmpdir(), 'householder-apt-'));
  const archives = join(scratch, 'archives');
  const settings = { 'Dir::State::Lists': join(scratch, 'lists'), 'Dir::Cache': scratch, 'Debug::NoLocking': 1 };
  const apt = (...args) =>
    run('apt-get', [...Object.entries(settings).flatMap((pair) => ['-o', pair.join('=')]), '-qq', ...args], {
      cwd: archives,
    });
  try {
    for (const folder of ['lists', 'archives']) mkdirSync(join(scratch, folder, 'partial'), { recursive: true });
    try {
      apt('update');
    } catch (error) {
      // One unreachable source does not matter, as long as another has the packages.
      console.error(error.message);
    }
    if (dependencies) apt('install', '--download-only', '--no-install-recommends', '--yes', ...packages);
    apt('download', ...packages);
    // Unpacked aside first, so that an interrupted download leaves nothing that looks complete.
    for (const file of readdirSync(archives).filter((name) => name.endsWith('.deb'))) {
      run('dpkg', ['-x', join(archives, file), join(scratch, 'tree')]);
    }
    mkdirSync(unpacked, { recursive: true });
    cpSync(join(scratch, 'tree'), realpathSync(unpacked), { recursive: true, verbatimSymlinks: true });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
