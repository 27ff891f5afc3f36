// The paths that only larger matrices take: the vectorised secular equation, the normal equations, threaded passes.
import { Matrix } from '../../lib/core/index.js';
import { cholesky, eigh, lstsq, matmul, norm, qr, solveWithBounds, svd } from '../../lib/linalg/index.js';
import { EPS, largest } from '../support/linear-algebra.js';
import { range } from '../support/range.js';
import { sampleMatrix, sampleVector } from '../support/sample.js';

const N = 210;
const orthonormal = (m, n, seed) => qr(sampleMatrix(m, n, { seed })).q;
const compose = (u, s, v) => matmul(matmul(u, Matrix.diagonal(s)), v, { transposeB: true });
const departure = (q) => largest(matmul(q, q, { transposeA: true }).subtract(Matrix.identity(q.cols)));

describe.each([
  ['even', (i) => (i + 1) / N],
  ['graded over 15 decades', (i) => 10 ** (-15 * (1 - i / (N - 1)))],
  ['in tight clusters', (i) => (1 + Math.floor(i / 30)) / 7 + (i % 30) * 1e-13],
  ['crowded below 1', (i) => 1 - 2 ** (-i / 4 - 1)],
  ['in close pairs', (i) => (1 + (i >> 1)) / N + (i % 2) * 1e-9],
])('values that are %s', (_, valueOf) => {
  const values = range(N, valueOf);
  const [u, v] = [orthonormal(N, N, 1), orthonormal(N, N, 2)];

  test('eigh finds them, with orthonormal vectors', () => {
    const a = compose(u, values, u);
    const result = eigh(a);
    expect(result.values).toBeNear(values, 0, 40 * EPS);
    expect(departure(result.vectors)).toBeLessThan(40 * EPS);
    expect(largest(compose(result.vectors, result.values, result.vectors).subtract(a))).toBeLessThan(40 * EPS);
  });

  test('svd finds them, with orthonormal vectors', () => {
    const a = compose(u, values, v);
    const result = svd(a);
    expect(result.s).toBeNear(values.toReversed(), 0, 100 * EPS);
    expect(Math.max(departure(result.u), departure(result.vt))).toBeLessThan(40 * EPS);
    expect(largest(compose(result.u, result.s, result.vt.transpose()).subtract(a))).toBeLessThan(40 * EPS);
  });
});

test("eigh separates the vectors of Wilkinson's matrices glued together", () => {
  const a = Matrix.fromFunction(N, N, (i, j) =>
    i === j ? Math.abs((i % 21) - 10) : Math.abs(i - j) !== 1 ? 0 : Math.max(i, j) % 21 === 0 ? 1e-8 : 1,
  );
  const { values, vectors } = eigh(a);
  expect(departure(vectors)).toBeLessThan(40 * EPS);
  expect(largest(compose(vectors, values, vectors).subtract(a))).toBeLessThan(400 * EPS);
});

describe('lstsq of a tall matrix', () => {
  const [m, n] = [120, 32];
  const withCondition = (condition) =>
    compose(
      orthonormal(m, n, 3),
      range(n, (i) => condition ** (-i / (n - 1))),
      orthonormal(n, n, 4),
    );

  /** From the augmented system, refined with residuals in extra precision. */
  function accurateSolution(a, b) {
    const top = Matrix.hstack([Matrix.identity(m).scale(2 ** -10), a]);
    const augmented = Matrix.vstack([top, Matrix.hstack([a.transpose(), Matrix.zeros(n)])]);
    return solveWithBounds(augmented, [...b, ...new Float64Array(n)]).x.slice(m);
  }

  test.each([1, 1e2, 2e3, 1e4, 1e6])(
    'meets the error bound of a backward stable method at condition %g',
    (condition) => {
      const a = withCondition(condition);
      for (const noise of [0, 1e-3]) {
        const b = matmul(a, sampleVector(n)).map((entry, i) => entry + noise * Math.sin(i * i));
        const { x, rank, residualNorm } = lstsq(a, b);
        const exact = accurateSolution(a, b);
        expect(rank).toBe(n);
        expect(x).toBeNear(exact, 0, 4 * EPS * condition * (Math.hypot(...exact) + condition * residualNorm));
      }
    },
  );

  test.each([1e-160, 1e-90, 1e90, 1e160])('is the same with A or b scaled by %g', (scale) => {
    const [a, b] = [withCondition(10), sampleMatrix(m, 2)];
    const { x } = lstsq(a, b);
    expect(lstsq(a.scale(scale), b).x.scale(scale).data).toBeNear(x.data, 0, 1e-13);
    expect(lstsq(a, b.scale(scale)).x.scale(1 / scale).data).toBeNear(x.data, 0, 1e-13);
  });

  test('obeys rtol, and sees a dependent or a negligible column', () => {
    const b = sampleVector(m);
    const a = withCondition(100);
    expect(lstsq(a, b, { rtol: 0.1 }).rank).toBe(16);
    expect(
      lstsq(
        a.map((entry, i, j) => (j === 5 ? a.get(i, 4) : entry)),
        b,
      ).rank,
    ).toBe(n - 1);
    expect(
      lstsq(
        a.map((entry, i, j) => (j === 5 ? 1e-20 * entry : entry)),
        b,
      ).rank,
    ).toBe(n - 1);
    expect(lstsq(a, new Float64Array(m)).x).toBeNear(new Float64Array(n), 0);
  });
});

describe('a Hermitian matrix large enough to be checked on several threads', () => {
  const n = 430;
  const a = Matrix.fromFunction(n, n, (i, j) => (i === j ? 3 + i / n : 1 / (1 + (i - j) ** 2)));

  test('is factored whole, with the right norm in its condition', () => {
    const factors = cholesky(a);
    expect(largest(matmul(factors.lower, factors.lower, { transposeB: true }).subtract(a))).toBeLessThan(40 * EPS);
    const ratio = factors.rcond() * norm(a, 1) * norm(factors.inverse(), 1);
    expect(ratio).toBeGreaterThan(1 - 1e-9);
    expect(ratio).toBeLessThan(1.5);
  });

  test.each([1, 319, 320, 429])('is refused for one unequal pair in row %i', (row) => {
    const spoilt = a.clone();
    spoilt.set(row, 0, 0.25);
    expect(() => cholesky(spoilt)).toFailWith('ERR_ARGUMENT', new RegExp(`a\\[${row}]\\[0] = 0.25`));
  });
});

test('a large product with nothing to add up is zero, whatever its memory held', () => {
  const ones = (rows, cols) => Matrix.fromFunction(rows, cols, () => 1);
  for (let k = 0; k < 20; k++) {
    expect(largest(matmul(ones(200, 2), ones(2, 200)))).toBe(2);
    expect(largest(matmul(ones(200, 0), ones(0, 200)))).toBe(0);
    expect(largest(matmul(ones(200, 2), ones(2, 200), { alpha: 0 }))).toBe(0);
  }
});
