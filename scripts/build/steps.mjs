// The steps of a build. Each is skipped when its output is fresh.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { ADDON_INPUTS, buildAddon } from './addon.mjs';
import { findLibraries } from './libraries.mjs';
import { run, unlessFresh } from './shell.mjs';

export const installPackages = () =>
  unlessFresh('Installing packages', { inputs: ['package-lock.json'], output: 'node_modules/.bin/jest' }, () =>
    run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund']),
  );

export const compileAddon = () =>
  unlessFresh('Building the addon', { inputs: ADDON_INPUTS, output: 'build/Release/householder.node' }, buildAddon);

export const compileLibrary = () =>
  unlessFresh(
    'Compiling the library',
    { inputs: ['lib', 'package.json', 'tsconfig.json', 'scripts/build'], output: 'dist/index.d.ts' },
    async () => {
      // Imported late, because the bundler may only just have been installed.
      const { bundle } = await import('./bundle.mjs');
      await bundle();
      run('node_modules/.bin/tsc', ['--noCheck']);
    },
  );

export const prebuildAddon = () =>
  unlessFresh(
    'Building the packaged addon',
    { inputs: ADDON_INPUTS, output: `prebuilds/${process.platform}-${process.arch}/householder.node` },
    () => {
      findLibraries();
      const env = { ...process.env, JOBS: String(availableParallelism()) };
      // Node's own headers, where it has them, spare node-gyp a download.
      const prefix = join(process.execPath, '../..');
      if (existsSync(join(prefix, 'include/node/common.gypi'))) env.npm_config_nodedir ??= prefix;
      run('node_modules/.bin/prebuildify', ['--napi', '--strip', '--target', process.versions.node], { env });
    },
  );
