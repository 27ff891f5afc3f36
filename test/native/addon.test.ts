// The addon as a guest in a process: its loader, its threads, and its own checks of what it is given.
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../lib/core/package-path.js';
import { blasInfo, setBlasThreads } from '../../lib/linalg/index.js';
import { dense } from '../../lib/linalg/kernels/native.js';
import { runModule, runNode } from '../support/run-node.js';

test('the kernel suits the processor, and the thread count can be set', () => {
  const { library, kernel, threads } = blasInfo();
  const isFree = /\bavx2\b/.test(readFileSync('/proc/cpuinfo', 'utf8')) && !process.env.OPENBLAS_CORETYPE;
  expect(library).toBe('OpenBLAS');
  expect(kernel).toMatch(isFree ? /Haswell|Zen|Excavator|SkylakeX|Cooperlake|Sapphire/i : /\w/);
  expect([setBlasThreads(1), blasInfo().threads, setBlasThreads(threads)]).toEqual([1, 1, threads]);
  expect(() => setBlasThreads(0)).toFailWith('ERR_ARGUMENT');
});

test('native checks surface as typed errors', () => {
  const one = Float64Array.of(1);
  expect(() => dense(false).getrf(2, 2, one, new Int32Array(2))).toFailWith(
    'ERR_ARGUMENT',
    /getrf: argument 3 is too short/,
  );
  expect(() => dense(false).getrs('N', 1, 1, one, Int32Array.of(2), one)).toFailWith('ERR_ARGUMENT', /out of range/);
  expect(() => dense(false).heevd(true, 1, Float64Array.of(NaN), one)).toFailWith('ERR_ARGUMENT', /finite/);
});

test('no arguments crash a routine, or make it print', () => {
  const { status, stdout, stderr } = runNode([packagePath('test/native/wrong-arguments.mjs')]);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^\d+ routines, \d+ calls accepted\n$/);
});

test('threaded factorisations run in a Worker with a small stack, while the main thread starts processes', () => {
  const source = `
    import { Worker } from 'node:worker_threads';
    import { spawnSync } from 'node:child_process';
    const code = \`import('householder/linalg').then(({ lu, cholesky, matmul }) => {
      const n = 700, a = { rows: n, cols: n, data: new Float64Array(n * n).map(Math.random) };
      const sign = Math.abs(lu(a).logDeterminant().sign) + cholesky(matmul(a, a, { transposeA: true })).logDeterminant().sign;
      require('node:worker_threads').parentPort.postMessage(sign);
    })\`;
    const timer = setInterval(() => spawnSync('true'), 5);
    const worker = new Worker(code, { eval: true, execArgv: [], resourceLimits: { stackSizeMb: 1 } });
    worker.on('message', console.log).on('exit', () => clearInterval(timer));`;
  expect(runModule(source)).toBe('2');
});

test('a missing addon says where it was sought and how to mend it', () => {
  const copy = mkdtempSync(join(tmpdir(), 'householder-'));
  try {
    for (const name of ['dist', 'package.json']) cpSync(packagePath(name), join(copy, name), { recursive: true });
    symlinkSync(packagePath('node_modules'), join(copy, 'node_modules'));
    const { stderr } = runNode(['-e', "require('householder/linalg').blasInfo()"], { cwd: copy });
    expect(stderr).toMatch(/cannot load the native addon[^]*prebuilds\/linux[^]*npm run build[^]*ERR_ENVIRONMENT/);
  } finally {
    rmSync(copy, { recursive: true });
  }
});
