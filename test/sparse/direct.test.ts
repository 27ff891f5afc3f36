import { nativeRoutines } from '../../lib/core/addon.js';
import { ComplexVector } from '../../lib/core/index.js';
import { NativeFactors, findOrder } from '../../lib/sparse/direct/native-factors.js';
import { ComplexSparseMatrix, SparseMatrix, cholesky, lu, solve } from '../../lib/sparse/index.js';
import { runNode } from '../support/run-node.js';
import { sampleMatrix, sampleVector, sampler } from '../support/sample.js';
import { build, grid, vectorFor } from './problems.js';

describe.each([
  ['positive definite', grid(9), [lu, cholesky]],
  ['Hermitian', grid(9, { phase: 0.4 }), [lu, cholesky]],
  ['unsymmetric', grid(9, { wind: 3 }), [lu]],
  ['indefinite', grid(9, { shift: [-3.3, 0] }), [lu]],
  ['complex', grid(9, { wind: 0.5, shift: [-1, 0.3] }), [lu]],
])('a %s matrix', (_, a, methods) => {
  const x = vectorFor(a);

  test('is solved for vectors and matrices, real and complex', () => {
    for (const given of [x, new ComplexVector(81, sampleVector(162)), sampleMatrix(81, 3, { complex: true })]) {
      expect(solve(a, a.multiply(given))).toBeNear(given, 0, 1e-12);
    }
  });

  test.each(['amd', 'colamd', 'natural', Array.from({ length: 81 }, (_, k) => (7 * k) % 81)])(
    'is factored in every order (%#)',
    (...args) => {
      for (const method of methods) {
        const factors = method(a, { ordering: args.length > 1 ? args : args[0] });
        const adjoint = ComplexSparseMatrix.from(a).adjoint();
        expect(factors.solve(a.multiply(x))).toBeNear(x, 0, 1e-12);
        expect(factors.solve(a.transpose().multiply(x), { transpose: true })).toBeNear(x, 0, 1e-12);
        expect(factors.solve(adjoint.multiply(x), { transpose: 'conjugate' })).toBeNear(
          ComplexVector.from(x),
          0,
          1e-12,
        );
        const other = a.add(SparseMatrix.identity(81).scale(7));
        expect(factors.refactor(other).solve(other.multiply(x))).toBeNear(x, 0, 1e-13);
      }
    },
  );
});

test('an ordering reduces fill, and can be reused', () => {
  const a = grid(40);
  const best = cholesky(a);
  // The natural order fills the band: 41 entries a column, less the two corners.
  expect(cholesky(a, { ordering: 'natural' }).nonZeros).toBe(41 * 1560 + 79);
  expect(best.nonZeros).toBeLessThan(25_000);
  expect(cholesky(a, { ordering: best.order }).nonZeros).toBe(best.nonZeros);
  expect([
    best.size,
    lu([
      [1, 1],
      [1, 1 + 1e-6],
    ]).rcond(),
  ]).toBeNear([1600, 0.25e-6], 1e-5);
});

test('rows and columns that are both scaled wildly are not singular', () => {
  const random = sampler();
  const [rows, columns] = [0, 1].map(() => Array.from({ length: 100 }, () => 10 ** (60 * random())));
  const a = SparseMatrix.diagonal(rows)
    .multiply(grid(10, { wind: 0.5 }))
    .multiply(SparseMatrix.diagonal(columns));
  const x = columns.map((scale) => 1 / scale);
  expect(solve(a, a.multiply(x))).toBeNear(x, 1e-12);
});

test('growth from small diagonal pivots is noticed and repaired', () => {
  const n = 40;
  const a = build(n, (put) =>
    Array.from({ length: n }, (_, i) => (put(i, n - 1, 1), i < n - 1 && (put(i, i, 0.03), put(i + 1, i, -1)))),
  );
  const x = sampleVector(n);
  expect(solve(a, a.multiply(x), { ordering: 'natural' })).toBeNear(x, 0, 1e-13);
});

test.each([
  [
    [
      [1, 2],
      [0, 0],
    ],
    /row 1 is zero/,
  ],
  [
    [
      [0, 2],
      [0, 1],
    ],
    /column 0 is zero/,
  ],
  [
    [
      [1, 1, 1],
      [1, 0, 0],
      [1, 0, 0],
    ],
    /pivot is zero/,
  ],
  [
    [
      [0.1, 0.2, 0.3],
      [0.4, 0.5, 0.6],
      [0.7, 0.8, 0.9],
    ],
    /singular/,
  ],
])('%j is singular', (a, message) => {
  expect(() => solve(a, a[0])).toFailWith('ERR_SINGULAR', message);
});

test('factors refuse what they cannot do', () => {
  expect(() =>
    cholesky([
      [2, 1],
      [0, 2],
    ]),
  ).toFailWith('ERR_ARGUMENT', /a\[0\]\[1\] does not mirror/);
  expect(() =>
    cholesky([
      [1, 2],
      [2, 1],
    ]),
  ).toFailWith('ERR_NOT_POSITIVE_DEFINITE');
  expect(() => lu(grid(2), { ordering: [0, 1, 1, 3] })).toFailWith('ERR_ARGUMENT', /ordering\[2\]/);
  expect(() => solve([[1e-300]], [1e300])).toFailWith('ERR_LIMIT', /overflows/);
  const factors = cholesky(grid(2));
  expect(() => factors.refactor(SparseMatrix.identity(4))).toFailWith('ERR_ARGUMENT', /same entries/);
  expect(() => factors.refactor(grid(2).scale(-1))).toFailWith('ERR_NOT_POSITIVE_DEFINITE', /a\[0\]\[0\]/);
  expect(() => factors.solve([1, 1, 1, 1])).toFailWith('ERR_ARGUMENT', /refactor failed/);
  expect(factors.refactor(grid(2)).solve([2, 2, 2, 2])).toBeNear([1, 1, 1, 1], 1e-15);
  factors[Symbol.dispose]();
  expect(() => factors.solve([1, 1, 1, 1])).toFailWith('ERR_ARGUMENT', /disposed/);
});

test('the addon checks its own arguments, and limits fill', () => {
  const native = nativeRoutines('sparse')();
  const { rowStarts, columnIndices, values } = grid(60);
  const analyze = (isCholesky, indices = columnIndices) =>
    native.analyze(isCholesky, false, 3600, rowStarts, indices, 1 << 16);
  expect(() => analyze(true)).toFailWith('ERR_LIMIT', /fill/);
  expect(() => native.factor(analyze(false), values, 1)).toFailWith('ERR_LIMIT', /fill/);
  expect(() => analyze(false, columnIndices.toReversed())).toFailWith('ERR_ARGUMENT');
  expect(() => native.solve(analyze(false), false, values)).toFailWith('ERR_ARGUMENT', /no factors/);
  expect(() => native.release({})).toFailWith('ERR_ARGUMENT', /handle/);
});

test('factors that are dropped are freed, even if the event loop never turns', () => {
  const source = `
    import { SparseMatrix, lu } from 'householder/sparse';
    const a = SparseMatrix.identity(20000);
    const churn = (count) => { for (let k = 0; k < count; k++) lu(a, { ordering: 'natural' }), gc(); return process.memoryUsage.rss(); };
    const before = churn(12);
    console.log(churn(30) - before);`;
  // Each factorisation holds about 4 MB. The setting makes the C library return freed memory to the system at once.
  const env = { ...process.env, MALLOC_MMAP_THRESHOLD_: '65536' };
  expect(parseInt(runNode(['--expose-gc', '--input-type=module', '-'], { input: source, env }).stdout)).toBeLessThan(
    60e6,
  );
});

test.each([false, true])("Cholesky's method takes irregular patterns and wide panels (complex: %s)", (complex) => {
  for (const [n, perRow] of [
    [7, 1],
    [60, 1],
    [200, 2],
    [500, 6],
  ]) {
    const random = sampler(n);
    const a = build(n, (put) => {
      for (let k = 0; k < n * perRow; k++) {
        const [i, j, re, im] = [k % n, Math.floor(n * Math.abs(random())), random(), complex ? random() : 0];
        for (const entry of [
          [i, j, re, im],
          [j, i, re, -im],
          [i, i, 1.5],
          [j, j, 1.5],
        ])
          put(...entry);
      }
    });
    // Refinement would hide small errors in the factors, so they are used bare.
    const factors = new NativeFactors('test', a, findOrder('test', a, 'amd'), true);
    const b = a.multiply(vectorFor(a));
    expect(factors.factor(a.values)).toBe(true);
    factors.solve(b.data ?? b, false);
    expect(b).toBeNear(vectorFor(a), 0, 1e-13);
  }
});
