// Runs code against the built package in a process of its own, as a user would.
import { spawnSync } from 'node:child_process';
import { packagePath } from '../../lib/core/package-path.js';

/** Runs `node` with these arguments in the package's root, and returns its status and output. */
export function runNode(args, options = {}) {
  return spawnSync(process.execPath, args, { cwd: packagePath(''), encoding: 'utf8', timeout: 100_000, ...options });
}

/** Runs an ES module, which may import `householder/…`, and returns what it printed. Failure or a warning throws. */
export function runModule(source) {
  const { status, signal, stdout, stderr } = runNode(['--input-type=module', '-'], { input: source });
  if (status !== 0 || stderr) throw new Error(`the process ended with ${signal ?? status}:\n${stderr}`);
  return stdout.trim();
}
