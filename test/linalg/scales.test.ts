// Scaling by a power of two is exact, so it must change each result only by the known factor.
import { Matrix } from '../../lib/core/index.js';
import {
  cholesky,
  expm,
  hessenberg,
  logm,
  reorderGeneralizedSchur,
  reorderSchur,
  sqrtm,
  tridiagonalize,
  generalizedSvd,
  matmul,
  qr,
  solveLyapunov,
  solveSylvester,
  solveWithBounds,
} from '../../lib/linalg/index.js';

const A = Matrix.from([
  [4, 1, -2],
  [0.5, 3, 1],
  [1, -1, 5],
]);
const B = Matrix.from([
  [4, 1, 0.5],
  [1, 3, -1],
  [0.5, -1, 5],
]);
const over = ({ data }, scale) => data.map((entry) => entry / scale);

describe.each([1021, 600, -600, -1000, -1060])('at a scale of 2^%i', (exponent) => {
  const scale = 2 ** exponent;
  const [a, b] = [A.scale(scale), B.scale(scale)];

  test('qr', () => {
    const { q, r } = qr(a);
    expect(q.data).toBeNear(qr(A).q.data, 0, 1e-15);
    expect(over(r, scale)).toBeNear(qr(A).r.data, 1e-14, Number.MIN_VALUE / scale);
  });

  test('Sylvester and Lyapunov equations', () => {
    expect(solveSylvester(a, b, a.scale(0.5).add(b.scale(0.5))).data).toBeNear(
      Matrix.identity(3).scale(0.5).data,
      0,
      1e-14,
    );
    expect(solveLyapunov(a, b).data).toBeNear(solveLyapunov(A, B).data, 0, 1e-14);
  });

  test('cholesky, sqrtm and logm', () => {
    const root = Math.sqrt(scale);
    expect(over(cholesky(b).lower, root)).toBeNear(cholesky(B).lower.data, 0, 1e-14);
    expect(over(sqrtm(b), root)).toBeNear(sqrtm(B).data, 0, 1e-14);
    const expected = logm(B).add(Matrix.identity(3).scale(exponent * Math.LN2));
    expect(logm(b).data).toBeNear(expected.data, 0, 1e-11);
  });

  test('hessenberg and tridiagonalize', () => {
    expect(hessenberg(a).q.data).toBeNear(hessenberg(A).q.data, 0, 1e-14);
    expect(tridiagonalize(b).q.data).toBeNear(tridiagonalize(B).q.data, 0, 1e-14);
  });

  test('reordering past a block of order 2', () => {
    const t = Matrix.from([
      [1, 2, 1],
      [-1, 1, 0.5],
      [0, 0, 3],
    ]);
    const [q, last] = [Matrix.identity(3), [false, false, true]];
    const moved = reorderSchur({ q, t: t.scale(scale) }, last);
    const pencil = reorderGeneralizedSchur({ q, z: q, s: t.scale(scale), t: q.scale(scale) }, last);
    // The eigenvector of 3 is (1/2, 0, 1).
    for (const basis of [moved.q, pencil.z]) {
      expect(basis.column(0).map(Math.abs)).toBeNear([1 / Math.sqrt(5), 0, 2 / Math.sqrt(5)], 0, 1e-14);
    }
    expect(moved.separation / scale).toBeNear(reorderSchur({ q, t }, last).separation, 1e-3);
    expect(pencil.values.get(0).re).toBeNear(3, 1e-3);
  });

  test('generalizedSvd', () => {
    expect(generalizedSvd(a, b).values).toBeNear(generalizedSvd(A, B).values, 1e-14);
  });
});

test('generalizedSvd of two matrices in very different units', () => {
  const { u, v, c, s, xt, values } = generalizedSvd(A.scale(1e200), B.scale(1e-30));
  expect(over({ data: values }, 1e230)).toBeNear(generalizedSvd(A, B).values, 1e-14);
  expect(over(matmul(matmul(u, c), xt), 1e200)).toBeNear(A.data, 0, 1e-13);
  expect(over(matmul(matmul(v, s), xt), 1e-30)).toBeNear(B.data, 0, 1e-13);
});

test.each([
  [-1040, -1040],
  [-1040, 0],
  [0, -1040],
])('solveWithBounds with rows scaled by 2^%i and 2^%i', (...exponents) => {
  // The determinant is 9, so the solution is [1, −1] / 3.
  const rows = [
    [3003, 3000],
    [3006, 3003],
  ].map((row, i) => row.map((entry) => entry * 2 ** exponents[i]));
  const { x, forwardError } = solveWithBounds(
    rows,
    exponents.map((exponent) => 2 ** exponent),
  );
  expect([...x]).toEqual([1 / 3, -1 / 3]);
  expect(forwardError).toBeLessThan(2e-16);
});

test('the bound of solveWithBounds allows for the rounding of a subnormal solution', () => {
  const { x, forwardError } = solveWithBounds([[3]], [2 ** -1060]);
  expect(forwardError).toBeGreaterThan(Math.abs((3 * x[0]) / 2 ** -1060 - 1));
  expect(forwardError).toBeLessThan(1e-3);
});

test('qr reports a factor that overflows', () => {
  expect(() => qr([[1.7e308], [1.7e308]])).toFailWith('ERR_LIMIT', /overflows/);
});

test('expm of a huge matrix is right, or refused', () => {
  const [cosh, sinh] = [Math.cosh(1), Math.sinh(1)];
  expect(
    expm([
      [0, 1e200],
      [1e-200, 0],
    ]).data,
  ).toBeNear([cosh, 1e200 * sinh, 1e-200 * sinh, cosh], 1e-14);
  expect(
    expm([
      [-1e20, 1],
      [1, -1e20],
    ]).data,
  ).toBeNear([0, 0, 0, 0]);
  expect(
    expm([
      [-1e20, 1e20],
      [0, -1],
    ]).data,
  ).toBeNear([0, 1 / Math.E, 0, 1 / Math.E], 1e-14);
  expect(() =>
    expm([
      [0, 1e18],
      [-1e18, 0],
    ]),
  ).toFailWith('ERR_LIMIT', /no digit/);
  expect(() =>
    expm([
      [-1e20, 1],
      [1, -1],
    ]),
  ).toFailWith('ERR_LIMIT', /no digit/);
});

test('reordering a pencil of two matrices in very different units', () => {
  const scale = 2 ** 150;
  const q = Matrix.identity(3);
  const s = Matrix.from([
    [1, 2, 1],
    [-1, 1, 0.5],
    [0, 0, 3],
  ]).scale(scale);
  const { values } = reorderGeneralizedSchur({ q, z: q, s, t: q }, [false, false, true]);
  expect(values.get(0).re / scale).toBeNear(3, 1e-14);
});
