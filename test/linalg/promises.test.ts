import { Matrix, SingularMatrixError } from '../../lib/core/index.js';
import * as linalg from '../../lib/linalg/index.js';
import * as promises from '../../lib/linalg/promises/index.js';
import { expectSolution, sampleDefinite } from '../support/linear-algebra.js';
import { runModule, runNode } from '../support/run-node.js';
import { sampleMatrix, sampleVector } from '../support/sample.js';

const a = sampleDefinite(12);
const b = sampleVector(12);

test('every function has a promise form', () => {
  const functions = (scope) => Object.keys(scope).filter((name) => /^[a-z]/.test(name));
  expect(functions(promises).sort()).toEqual(functions(linalg).sort());
});

test.each(['svd', 'eig', 'qr', 'inverse', 'logDeterminant'])(
  '%s gives the same result, in the same classes',
  async (name) => {
    expect(await promises[name](a)).toEqual(linalg[name](a));
    expect(await promises.inverse(a.toArray())).toBeInstanceOf(Matrix);
  },
);

test.each(['lu', 'cholesky'])('%s gives a working factor object', async (name) => {
  expectSolution(a, (await promises[name](a)).solve(b), b);
});

test('inputs are copied at once, even from shared memory and while the call waits its turn', async () => {
  const shared = new Matrix(12, 12, new Float64Array(new SharedArrayBuffer(8 * 144)));
  shared.data.set(a.data);
  const pending = Array.from({ length: 6 }, () => promises.solve(shared, b));
  shared.data.fill(0);
  for (const x of await Promise.all(pending)) expectSolution(a, x, b);
});

test('out is filled and returned', async () => {
  const out = new Float64Array(12);
  expect(await promises.matmul(a, b, { out, signal: new AbortController().signal })).toBe(out);
  expect(out).toEqual(linalg.matmul(a, b));
});

test('errors keep their class, code and data', async () => {
  const error = await promises.solve([[0]], [1]).catch((reason) => reason);
  expect(error).toBeInstanceOf(SingularMatrixError);
  expect(error).toMatchObject({ code: 'ERR_SINGULAR', pivot: 0, message: expect.stringMatching(/^solve: /) });
  await expect(promises.solve(() => 1, [1])).toRejectWith('ERR_ARGUMENT');
  await expect(promises.svd(a, { signal: 'stop' })).toRejectWith('ERR_ARGUMENT', /AbortSignal/);
});

test('a signal aborts running and waiting calls, and later calls work', async () => {
  const controller = new AbortController();
  const large = sampleMatrix(300, 300);
  const pending = Array.from({ length: 12 }, () => promises.eig(large, { signal: controller.signal }));
  setTimeout(() => controller.abort('enough'), 20);
  const outcomes = await Promise.allSettled(pending);
  expect(outcomes.at(-1).reason).toMatchObject({ name: 'AbortError', cause: 'enough' });
  await expect(promises.norm(a, 1, { signal: controller.signal })).toRejectWith('ABORT_ERR');
  expectSolution(a, await promises.solve(a, b), b);
});

test('it works under node -e, and idle workers let the process end', () => {
  const script = "import('householder/linalg/promises').then((m) => m.determinant([[3]])).then(console.log)";
  expect(runNode(['-e', script]).stdout).toBe('3\n');
  const waiting = `await (await import('householder/linalg/promises')).rank([[1]]);
    await new Promise(setImmediate);
    console.log(process.getActiveResourcesInfo().filter((name) => /Port|Timeout|Worker/.test(name)).length);`;
  expect(runModule(waiting)).toBe('0');
});
