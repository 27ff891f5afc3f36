// The internal tools of core that every module leans on.
import { takeMatrix, takeVector } from '../../lib/core/callback.js';
import { checkCount, checkPositive } from '../../lib/core/check.js';
import { giveUp } from '../../lib/core/convergence.js';
import { productError, sumError } from '../../lib/core/error-free.js';
import { exponentOf, scaleByPowerOfTwo } from '../../lib/core/float.js';
import { Gate } from '../../lib/core/gate.js';
import { MaxHeap } from '../../lib/core/heap.js';
import { Complex, ConvergenceError, Matrix } from '../../lib/core/index.js';
import { checkOptions, objectOf } from '../../lib/core/options.js';
import { pack, unpack } from '../../lib/core/transfer.js';
import { sampleVector } from '../support/sample.js';

test('options are checked, and a wrong name gets the nearest right one', () => {
  const table = { rtol: checkPositive, maxIterations: checkCount, band: objectOf({ lower: checkCount }, ['lower']) };
  const check = (options) => () => checkOptions('f', options, table);
  expect(check({ rtol: 1e-3, maxIterations: undefined })()).toEqual({ rtol: 1e-3 });
  expect(check({ maxIter: 5 })).toFailWith(
    'ERR_ARGUMENT',
    /^f: unknown option 'maxIter'; did you mean 'maxIterations'/,
  );
  expect(check({ rtol: -1 })).toFailWith('ERR_ARGUMENT', /^f: rtol must be a finite number above 0, got -1$/);
  expect(check({ band: {} })).toFailWith('ERR_ARGUMENT', /band.lower must be an integer/);
  expect(check(1e-3)).toFailWith('ERR_ARGUMENT', /options must be an object/);
});

test('a callback may fill its output or return it', () => {
  const out = new Float64Array(2);
  takeVector('f', 'g', [1, 2], out);
  takeVector('f', 'g', 7, out);
  expect(out).toBeNear([1, 2]);
  expect(() => takeVector('f', 'g', [1], out)).toFailWith('ERR_ARGUMENT', /result of g must be an array of length 2/);
  takeMatrix('f', 'g', [[3, 4]], new Matrix(1, 2, out));
  expect(out).toBeNear([3, 4]);
});

test('giving up throws the best result, or returns it', () => {
  expect(giveUp('f', 'why', { x: 1 }, 'return')).toEqual({ x: 1, converged: false, message: 'f: why' });
  expect(() => giveUp('f', 'why', { x: 1 })).toThrow(
    expect.objectContaining({ result: expect.objectContaining({ x: 1 }) }),
  );
});

test('rounding errors and exponents are exact', () => {
  expect(sumError(1, 2 ** -60, 1)).toBe(2 ** -60);
  expect(productError(1 + 2 ** -30, 1 - 2 ** -30, 1)).toBe(-(2 ** -60));
  expect([5e-324, 0.75, -1, Number.MAX_VALUE].map(exponentOf)).toEqual([-1074, -1, 0, 1023]);
  expect([scaleByPowerOfTwo(5e-324, 2074), scaleByPowerOfTwo(1, 1e9), scaleByPowerOfTwo(1, -1e9)]).toEqual([
    2 ** 1000,
    Infinity,
    0,
  ]);
});

test('the heap sorts', () => {
  const values = sampleVector(200);
  const heap = new MaxHeap();
  for (const value of values) heap.push(value, value);
  expect(Array.from(values, () => heap.pop())).toBeNear(values.toSorted().reverse());
});

test('packing keeps classes, errors and odd values, and refuses what cannot travel', () => {
  const value = { m: Matrix.identity(2), list: [new Complex(1, 2), NaN, 1n], long: Array(70).fill(-0), kind: 'array' };
  expect(unpack(pack('f', value).packed)).toStrictEqual(value);
  const error = unpack(pack('f', new ConvergenceError('why', value)).packed);
  expect(error).toBeInstanceOf(ConvergenceError);
  expect(error).toMatchObject({ message: 'why', code: 'ERR_CONVERGENCE', result: value });
  expect(pack('f', new Float64Array(1000).subarray(0, 2)).buffers[0].byteLength).toBe(16);
  value.list.push(value);
  expect(() => pack('f', value)).toFailWith('ERR_ARGUMENT', /circular/);
});

test('a gate admits only so many jobs at once', async () => {
  const gate = new Gate(() => 2);
  let [running, most] = [0, 0];
  const job = async () => {
    most = Math.max(most, ++running);
    await new Promise(setImmediate);
    running--;
  };
  await Promise.all(Array.from({ length: 7 }, () => gate.run(job)));
  expect(most).toBe(2);
});
