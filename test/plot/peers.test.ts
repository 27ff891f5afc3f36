import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../lib/core/package-path.js';
import { runModule, runNode } from '../support/run-node.js';

test('the built package draws quietly, and the same picture each time', () => {
  const printed = runModule(`
    import { plotFunction } from 'householder/plot';
    const [first, second] = [0, 1].map(() => plotFunction(Math.sin, [1990, 2020]));
    console.log(first === second, first.slice(0, 39));`);
  expect(printed).toBe('true <svg xmlns="http://www.w3.org/2000/svg"');
});

test('without the optional packages the module loads, and a plot says what to install', () => {
  const folder = mkdtempSync(join(tmpdir(), 'householder-'));
  try {
    for (const part of ['dist', 'package.json']) cpSync(packagePath(part), join(folder, part), { recursive: true });
    const input = `
      import { plotData } from 'householder/plot';
      try { plotData({ y: [1, 2] }); } catch ({ code, message }) { console.log(code, message); }`;
    const { stdout } = runNode(['--input-type=module', '-'], { input, cwd: folder, env: {} });
    expect(stdout).toMatch(/^ERR_ENVIRONMENT plotData: .*npm install @observablehq\/plot linkedom/);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
