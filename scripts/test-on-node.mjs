// Runs the tests on other versions of Node, from the binaries behind the npm package `node`: `npm run test:nodes [22 24]`.
import { mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, run } from './build/shell.mjs';

for (const version of process.argv.length > 2 ? process.argv.slice(2) : ['22', '24']) {
  const folder = join(root, '.cache', `node-${version}`);
  const binaries = `node-${process.platform}-${process.arch}`;
  mkdirSync(folder, { recursive: true });
  run('npm', ['install', '--prefix', folder, '--no-save', '--ignore-scripts', `${binaries}@${version}`]);
  const bin = join(folder, 'node_modules', binaries, 'bin');
  console.error(`Node ${run(join(bin, 'node'), ['--version'])}`);
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
  run(join(bin, 'node'), ['node_modules/jest/bin/jest.js'], { env, stdio: 'inherit' });
}
