// Checks the package as users receive it, with publint and Are the Types Wrong. The addon is not needed for that.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run } from './build/shell.mjs';

const folder = mkdtempSync(join(tmpdir(), 'householder-'));
try {
  run('npm', ['pack', '--ignore-scripts', '--pack-destination', folder]);
  const tarball = join(folder, readdirSync(folder)[0]);
  console.log(run('node_modules/.bin/publint', ['run', tarball, '--strict']));
  // The package is ES modules alone, which every supported Node can also require.
  console.log(
    run('node_modules/.bin/attw', [tarball, '--profile', 'esm-only', '--format', 'ascii', '--quiet']) ||
      'The types resolve.',
  );
} finally {
  rmSync(folder, { recursive: true });
}
