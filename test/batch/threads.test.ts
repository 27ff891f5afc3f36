import { appendFileSync, cpSync, mkdirSync, readFileSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { SweepError, sweep, sweepStream } from '../../lib/batch/index.js';
import { Complex, ComplexMatrix, ComplexVector, Matrix, SingularMatrixError } from '../../lib/core/index.js';
import { packagePath } from '../../lib/core/package-path.js';
import { blasInfo } from '../../lib/linalg/index.js';
import { KINETICS, RATES, TASK, attemptsIn, expected, killDriverMidway, newPath, until } from './support.js';

const plain = (count, extra = {}) => Array.from({ length: count }, () => extra);

test.each([1, 2, 5])(
  'at concurrency %i, each input has its own stream and the results are in order',
  async (concurrency) => {
    const inputs = plain(3000).map((input, k) => (k === 3 ? { wait: 100 } : input));
    const reports = [];
    expect(await sweep(TASK, inputs, { seed: 7, concurrency, onProgress: (report) => reports.push(report) })).toEqual(
      expected(3000, 7),
    );
    expect(reports.at(-1)).toMatchObject({ done: 3000, total: 3000, failed: 0, remaining: 0 });
  },
);

test.each([false, true])('values survive the trip (stored: %s)', async (isStored) => {
  const values = [
    NaN,
    -0,
    [Infinity, undefined, null],
    2n ** 70n,
    'a\nb',
    { $type: 'Matrix', value: 1 },
    new Date(5),
    new Map([[1, new Set([NaN])]]),
    Float64Array.of(9, NaN, 5e-324).subarray(1),
    Int32Array.of(-1),
    Matrix.identity(2),
    ComplexMatrix.identity(1),
    ComplexVector.from([1]),
    new Complex(NaN, 1),
  ];
  expect(
    await sweep(
      TASK,
      values.map((echo) => ({ echo })),
      { directory: isStored ? newPath() : undefined },
    ),
  ).toEqual(values);
});

test('a failing input is retried, then reported, and the others finish', async () => {
  const log = newPath();
  const inputs = [
    {},
    { log, throws: 2 },
    { log, throws: 99 },
    { log, exits: 1 },
    { log, exits: 9 },
    { singular: true },
    { callable: true },
    {},
  ];
  const error = await sweep(TASK, inputs, { retries: 2 }).catch((reason) => reason);
  expect(error).toBeInstanceOf(SweepError);
  expect(error.message).toMatch(/^sweep: 4 of 8 inputs failed; the first is 2: attempt/);
  expect(error.results).toEqual(expected(8).map((result, k) => ([2, 4, 5, 6].includes(k) ? undefined : result)));
  expect(error.failures.map((failure) => failure.error.code)).toEqual([
    'MINE',
    'ERR_ENVIRONMENT',
    'ERR_SINGULAR',
    'ERR_ARGUMENT',
  ]);
  expect(error.failures[2].error).toBeInstanceOf(SingularMatrixError);
});

test.each([false, true])('onProgress stops a sweep, and no finished result is lost (stored: %s)', async (isStored) => {
  const inputs = [{ wait: 100_000 }, { wait: 150 }, {}, { wait: 100_000 }];
  let counted;
  const onProgress = ({ done }) => (counted = done) === 0;
  const options = { concurrency: 2, onProgress, directory: isStored ? newPath() : undefined };
  const error = await sweep(TASK, inputs, options).catch((reason) => reason);
  expect(error).toMatchObject({ name: 'AbortError', message: 'sweep: stopped by onProgress', failures: [] });
  expect(error.results).toEqual([undefined, ...expected(3).slice(1, 1 + counted)]);
  expect(await sweep(TASK, [{}], { onProgress: () => false })).toEqual(expected(1));
});

test('a stream reads an endless source lazily, and leaving it closes the source', async () => {
  let isClosed = false;
  async function* endless() {
    try {
      for (let echo = 0; ; echo++) yield { echo };
    } finally {
      isClosed = true;
    }
  }
  let sum = 0;
  for await (const { index, result } of sweepStream(TASK, endless())) {
    sum += result;
    if (index === 9999) break;
  }
  expect(sum).toBe(49_995_000);
  await until(() => isClosed);
});

test('whatever a task throws fails only its own input', async () => {
  const inputs = [{ timesOut: true }, { throwsBare: true }, { throwsLoop: true }, { echo: 4 }];
  const { results, failures } = await sweep(TASK, inputs).catch((error) => error);
  expect(results).toEqual([undefined, undefined, undefined, 4]);
  const [timeout, bare, loop] = failures.map(({ error }) => error);
  expect([timeout.name, timeout.message, loop.cause.message]).toEqual(['TimeoutError', 'too slow', 'inner']);
  expect(bare.message).toMatch(/status: 7/);
});

test('results flow while the source waits, even if it waits for them', async () => {
  const seen = [];
  async function* feedback() {
    for (let k = 0; k < 4; k++) {
      yield { echo: k };
      await until(() => seen.length > k);
    }
  }
  for await (const { result } of sweepStream(TASK, feedback(), { concurrency: 2 })) seen.push(result);
  expect(seen).toEqual([0, 1, 2, 3]);
});

test('a task that is edited before a worker loads it is refused', async () => {
  const task = `${newPath()}.mjs`;
  writeFileSync(task, 'export default () => 1;');
  function* editing() {
    writeFileSync(task, 'export default () => 2;');
    yield 0;
  }
  await expect(sweep(task, editing())).toRejectWith('ERR_ARGUMENT', /changed or removed/);
});

test('BLAS threads are shared out, and restored', async () => {
  const before = blasInfo().threads;
  expect(await sweep(TASK, [{ threads: true }])).toEqual([1]);
  expect(await sweep(TASK, [{ threads: true }], { blasThreads: 'auto', concurrency: 1 })).toEqual([
    Math.min(availableParallelism(), 64),
  ]);
  expect(blasInfo().threads).toBe(before);
});

test('bad arguments are refused with the reason', async () => {
  await expect(sweep('absent.mjs', [])).toRejectWith('ERR_ARGUMENT', /absent.mjs/);
  await expect(sweep(packagePath('scripts/build/modules.mjs'), [1])).toRejectWith('ERR_ARGUMENT', /default export/);
  await expect(sweep(TASK, 5)).toRejectWith('ERR_ARGUMENT', /inputs/);
  await expect(sweep(TASK, [{}, { f() {} }])).toRejectWith('ERR_ARGUMENT', /inputs\[1\] holds a function/);
  await expect(sweep(TASK, [], { engine: 'slurm' })).toRejectWith('ERR_ARGUMENT', /needs a directory/);
  await expect(sweep(TASK, [], { directory: join(TASK, 'below') })).toRejectWith('ERR_ENVIRONMENT', /cannot use/);
  expect(await sweep(TASK, [])).toEqual([]);
});

describe('with a directory', () => {
  test('a second run computes only what is torn or failed', async () => {
    const [directory, log] = [newPath(), newPath()];
    const inputs = plain(6, { log }).with(1, { log, throws: 1 });
    await expect(sweep(TASK, inputs, { directory, retries: 0, concurrency: 1 })).toRejectWith('ERR_TASK');
    const file = join(directory, 'results', readdirSync(join(directory, 'results'))[0]);
    writeFileSync(file, readFileSync(file, 'utf8').replace(' 3 ok [3,', ' 3 ok [9,').slice(0, -5));
    expect(await sweep(TASK, inputs, { directory })).toEqual(expected(6));
    expect(await sweep(TASK, inputs, { directory })).toEqual(expected(6));
    expect(
      attemptsIn(log)
        .slice(6)
        .map(([index]) => index)
        .sort(),
    ).toEqual([1, 3, 5]);
  });

  test('another task, seed or list of inputs is refused, and so is a folder of other files', async () => {
    const [directory, home] = [newPath(), newPath()];
    const task = join(home, 'task.mjs');
    mkdirSync(home);
    writeFileSync(task, 'export default (x) => 2 * x;');
    expect(await sweep(task, [1, 2], { directory })).toEqual([2, 4]);
    await expect(sweep(task, [1, 3], { directory })).toRejectWith('ERR_ARGUMENT', /of other inputs/);
    await expect(sweep(task, [1], { directory })).toRejectWith('ERR_ARGUMENT', /of 2 inputs, not 1/);
    await expect(sweep(task, [1, 2], { directory, seed: 1 })).toRejectWith('ERR_ARGUMENT', /seed 0, not 1/);
    await expect(sweep(task, [1, 2], { directory: home })).toRejectWith('ERR_ARGUMENT', /holds task.mjs/);
    appendFileSync(task, '\n');
    await expect(sweep(task, [1, 2], { directory })).toRejectWith('ERR_ARGUMENT', /another text/);
  });

  test('a second driver is refused until the first is aborted', async () => {
    const [directory, log, controller] = [newPath(), newPath(), new AbortController()];
    const inputs = plain(40, { log, wait: 50 });
    const first = sweep(TASK, inputs, { directory, signal: controller.signal });
    await until(() => attemptsIn(log).length > 0);
    await expect(sweep(TASK, inputs, { directory })).toRejectWith('ERR_ARGUMENT', /another driver/);
    controller.abort();
    await expect(first).toRejectWith('ABORT_ERR');
    expect(await sweep(TASK, inputs, { directory })).toEqual(expected(40));
  });

  test('a living driver keeps the folder, though a dead one has a later number', async () => {
    const directory = newPath();
    mkdirSync(join(directory, 'drivers'), { recursive: true });
    for (const name of ['1', '2']) writeFileSync(join(directory, 'drivers', name), '{"host":"elsewhere","pid":1}\n');
    utimesSync(join(directory, 'drivers', '2'), 0, 0);
    await expect(sweep(TASK, plain(1), { directory })).toRejectWith('ERR_ARGUMENT', /another driver/);
    expect(readdirSync(join(directory, 'drivers'))).toEqual(['1', '2']);
  });

  test('after kill -9 of the driver, 1000 stiff solves resume to the same bits', async () => {
    const directory = newPath();
    const stored = await killDriverMidway(KINETICS, RATES, { directory, seed: 1 });
    const reports = [];
    const resumed = await sweep(KINETICS, RATES, { directory, seed: 1, onProgress: ({ done }) => reports.push(done) });
    expect([reports[0] >= stored, stored > 0, reports[0] < 1000]).toEqual([true, true, true]);
    expect(resumed).toEqual(await sweep(KINETICS, RATES, { seed: 1, concurrency: 1 }));
  });

  test('a folder of format version 1 opens whole', async () => {
    const directory = newPath();
    cpSync(packagePath('test/batch/fixtures/version-1'), directory, { recursive: true });
    const results = await sweep(packagePath('test/batch/fixtures/version-1-task.mjs'), [1, 2], { directory, seed: 5 });
    expect(results).toEqual([1, 2].map((x) => ({ m: Matrix.from([[x, NaN]]), z: new Complex(x, -0), n: 3n })));
    expect(readdirSync(join(directory, 'results'))).toHaveLength(1);
  });
});
