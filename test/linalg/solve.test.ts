import fc from 'fast-check';
import { ComplexMatrix, ComplexVector, Matrix } from '../../lib/core/index.js';
import { cholesky, determinant, inverse, logDeterminant, lu, norm, solve, solveBatch } from '../../lib/linalg/index.js';
import {
  EPS,
  adjoint,
  bothFields,
  expectClose,
  expectSolution,
  product,
  sampleDefinite,
} from '../support/linear-algebra.js';
import { sampleMatrix, sampleVector, sampler } from '../support/sample.js';

const NINE = [
  [1, 2, 3],
  [4, 5, 6],
  [7, 8, 9],
];
const wilkinson = (n) => Matrix.fromFunction(n, n, (i, j) => (i === j || j === n - 1 ? 1 : -(i > j)));

describe.each(bothFields([0, 1, 2, 3, 4, 9, 33, 70]))('order %i, complex: %s', (n, complex) => {
  const a = sampleMatrix(n, n, { complex });
  const b = sampleMatrix(n, 3, { complex });

  test('solve takes a vector or a matrix, real or complex', () => {
    for (const rhs of [b, b.column(0), sampleMatrix(n, 2, { complex: !complex })])
      expectSolution(a, solve(a, rhs), rhs);
    expectSolution(a, inverse(a), Matrix.identity(n));
  });

  test.each([
    ['lu', lu, a],
    ['cholesky', cholesky, sampleDefinite(n, { complex })],
  ])('%s solves transposed, and estimates its condition', (_, factor, matrix) => {
    const factors = factor(matrix);
    expectSolution(matrix, factors.solve(b), b);
    expectSolution(matrix.transpose(), factors.solve(b, { transpose: true }), b);
    expectSolution(adjoint(matrix), factors.solve(b, { transpose: 'conjugate' }), b);
    const ratio = n === 0 ? 1 : factors.rcond() * norm(matrix, 1) * norm(factors.inverse(), 1);
    expect(ratio).toBeGreaterThan(1 - 1e-9);
    expect(ratio).toBeLessThan(3);
    expect(factors.logDeterminant().logAbs).toBeNear(logDeterminant(matrix).logAbs, 1e-13, 1e-15);
  });

  test('the Cholesky factor reproduces the matrix', () => {
    const definite = sampleDefinite(n, { complex });
    const { lower } = cholesky(definite);
    expectClose(product(lower, adjoint(lower)), definite);
  });
});

test('the LU factors of any shape and row scaling reproduce the matrix', () => {
  const size = fc.integer({ min: 0, max: 12 });
  const property = fc.property(size, size, fc.boolean(), fc.integer({ min: 0, max: 40 }), (m, n, complex, spread) => {
    const scales = Matrix.diagonal(sampleVector(m).map((x) => 2 ** Math.round(spread * x)));
    const a = product(scales, sampleMatrix(m, n, { complex }));
    const { lower, upper, rowOrder, columnOrder } = lu(a);
    expectClose(
      product(lower, upper),
      a.map((_, i, j) => a.get(rowOrder[i], columnOrder[j])),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(() => lu([[1, 2]]).solve([1])).toFailWith('ERR_ARGUMENT', /square/);
});

test.each([20, 60, 250])("growth in Wilkinson's matrix of order %i costs no digits", (n) => {
  const x = sampleVector(n);
  for (const a of [wilkinson(n), wilkinson(n).transpose()]) {
    expect(solve(a, product(a, x).data)).toBeNear(x, 0, 1e-12);
    expect(solve(a, product(a.transpose(), x).data, { transpose: true })).toBeNear(x, 0, 1e-12);
    expect(determinant(a)).toBeNear(2 ** (n - 1), 1e-13);
  }
});

test.each([3, 40, 250])('bad scaling of a tridiagonal matrix of order %i is not singularity', (n) => {
  const draw = sampler(n);
  const [r, c] = [0, 1].map(() => Array.from({ length: n }, () => 2 ** Math.round(150 * draw())));
  const plain = Matrix.fromFunction(n, n, (i, j) => (i === j ? 4 : Math.abs(i - j) === 1 ? 1 : 0));
  const y = sampleVector(n);
  const a = plain.map((entry, i, j) => r[i] * entry * c[j]);
  const b = product(plain, y).data.map((entry, i) => r[i] * entry);
  for (const x of [solve(a, b), lu(a).solve(b)]) expect(x.map((entry, j) => entry * c[j])).toBeNear(y, 0, 1e-13);
});

describe.each(
  bothFields([
    [0, 0],
    [2, 5],
    [59, 0],
    [0, 59],
    [30, 0],
    [1, 59],
  ]),
)('order 60 with bandwidths %i and %i, complex: %s', (lower, upper, complex) => {
  const inBand = sampleMatrix(60, 60, { complex }).map((entry, i, j) => (i - j <= lower && j - i <= upper ? entry : 0));
  const a = inBand.add(Matrix.identity(60).scale(4));
  const b = sampleMatrix(60, 2);

  test('solve is backward stable, transposed or not', () => {
    expectSolution(a, solve(a, b.column(0)), b.column(0));
    expectSolution(adjoint(a), solve(a, b, { transpose: 'conjugate' }), b);
  });

  test('a zero row is singular, and NaN is named wherever it lies', () => {
    expect(() =>
      solve(
        a.map((entry, i) => (i === 7 ? 0 : entry)),
        b.column(0),
      ),
    ).toFailWith('ERR_SINGULAR', /^solve:/);
    for (const [row, col] of [
      [9, 9],
      [59, 0],
      [0, 59],
    ]) {
      const spoilt = a.clone();
      spoilt.set(row, col, NaN);
      expect(() => solve(spoilt, b.column(0))).toFailWith('ERR_ARGUMENT', new RegExp(`a\\[${row}]\\[${col}]`));
    }
  });
});

test.each([1e-10, 1e-30, 1e-60])(
  'unknowns %g times smaller than others, in equations of their own, keep their digits',
  (ratio) => {
    const n = 80;
    const a = sampleMatrix(n, n).map((entry, i, j) => ((i + j) % 2 === 0 ? entry + 4 * (i === j) : 0));
    const x = sampleVector(n).map((entry, i) => (2 + entry) * (i % 2 === 0 ? 1 : ratio));
    expect(solve(a, product(a, x).data)).toBeNear(x, 1e-12);
  },
);

test('a large system is solved to full backward stability at any condition, and found singular even if consistent', () => {
  const n = 260;
  for (const gap of [1, 1e-4, 1e-9, 0]) {
    const a = sampleMatrix(n, n);
    for (let j = 0; j < n; j++) a.set(n - 1, j, a.get(0, j) + gap * a.get(n - 1, j));
    const b = product(a, sampleVector(n)).data;
    if (gap === 0) expect(() => solve(a, b)).toFailWith('ERR_SINGULAR');
    else expect(product(a, solve(a, b))).toBeNear(b, 0, 4 * EPS * norm(a, Infinity));
  }
});

test('failures are typed and carry their cause', () => {
  expect(() => solve(NINE, [1, 0, 0])).toFailWith('ERR_SINGULAR', /^solve: the matrix is singular/);
  expect(() =>
    inverse([
      [1, 0],
      [0, 0],
    ]),
  ).toThrow(expect.objectContaining({ pivot: 1, rcond: 0 }));
  expect(() =>
    cholesky([
      [1, 2],
      [2, 1],
    ]),
  ).toThrow(expect.objectContaining({ code: 'ERR_NOT_POSITIVE_DEFINITE', pivot: 1 }));
  expect(() =>
    cholesky([
      [1e30, 0, 0],
      [0, 4, 1],
      [0, 2, 4],
    ]),
  ).toFailWith('ERR_ARGUMENT', /a\[2\]\[1\] = 2 and a\[1\]\[2\] = 1/);
  expect(() =>
    cholesky([
      [1, 1],
      [1, 1 + EPS],
    ]).solve([1, 2]),
  ).toFailWith('ERR_SINGULAR');
  expect(() =>
    solve(
      [
        [1, 0],
        [NaN, 1],
      ],
      [1, 1],
    ),
  ).toFailWith('ERR_ARGUMENT', /a\[1\]\[0\] must be finite, got NaN/);
  expect(() => solve([[1]], [Infinity])).toFailWith('ERR_ARGUMENT', /b\[0\] must be finite/);
  expect(() => solve([[1]], [1, 2])).toFailWith('ERR_ARGUMENT', /b must have length 1, got 2/);
  expect(() => solve([[1e-200]], [1e200])).toFailWith('ERR_LIMIT', /overflows/);
});

test('a diagonal of any range is regular', () => {
  expect(cholesky(Matrix.diagonal([1e-200, 1e200])).solve([1, 1])).toBeNear([1e200, 1e-200], 4 * EPS);
});

test('determinants do not overflow on the way', () => {
  expect(determinant(Matrix.diagonal([1e200, 1e200, 1e-200, -1e-200]))).toBeNear(-1, 8 * EPS);
  expect(
    logDeterminant([
      [0, 1e200],
      [1e200, 0],
    ]),
  ).toEqual({ sign: -1, logAbs: expect.closeTo(400 * Math.LN10, 10) });
  expect(
    logDeterminant([
      [1, 1],
      [1, 1],
    ]),
  ).toEqual({ sign: 0, logAbs: -Infinity });
  expect(determinant(ComplexMatrix.diagonal(new ComplexVector(2, Float64Array.of(0, 2, 3, 4))))).toBeNear([-8, 6], EPS);
  expect(determinant([])).toBe(1);
});

test.each([1, 2, 3, 4, 7, 33])('solveBatch solves systems of order %i, hard ones among them', (n) => {
  const count = 9;
  const a = sampleMatrix(count * n, n);
  for (let i = 4 * n; i < 5 * n; i++) a.set(i, 0, a.get(i, 0) * 1e-100);
  const b = sampleMatrix(count * n, 1);
  const x = new Matrix(count * n, 1, solveBatch(n, a.data, b.data));
  for (let k = 0; k < count; k++)
    expect(product(a.block(k * n, 0, n, n), x.block(k * n, 0, n, 1))).toBeNear(b.block(k * n, 0, n, 1), 0, 1e-10);
});

test('solveBatch names the system at fault', () => {
  expect(() => solveBatch(1, [1, 2, 0], [1, 1, 1])).toFailWith('ERR_SINGULAR', /system 2/);
  expect(() => solveBatch(2, [1, 2, 3], [1, 1])).toFailWith('ERR_ARGUMENT', /multiple of 4/);
});
