// A change of units by powers of two is exact, so it must change each result only by the known factors.
import { Matrix } from '../../lib/core/index.js';
import {
  expm,
  logm,
  lu,
  matmul,
  matrixPower,
  solve,
  solveBatch,
  solveLyapunov,
  solveRiccati,
  solveSylvester,
  solveToeplitz,
  solveWithBounds,
  sqrtm,
} from '../../lib/linalg/index.js';
import { sampleMatrix } from '../support/sample.js';

const expectEntries = (actual, expected, tolerance) => expect(actual).toBeNear(expected, 0, tolerance);

describe.each([2, 4, 9, 40])('a system of order %i with rows in different units', (n) => {
  // The entries are short, so that b is exact. Every row but the first is orthogonal to x.
  const x = Array.from({ length: n }, (_, j) => (j === 0 ? 1 : (3 + 2 * j) / 64));
  const base = sampleMatrix(n, n).map((entry, i, j) => Math.round(64 * entry) / 64 + (i === j ? n : 0));
  for (let i = 1; i < n; i++) base.set(i, 0, base.get(i, 0) - matmul(base, x)[i]);

  test.each([
    [600, -600, 0],
    [0, -600, -600],
    [0, -200, -900],
    [-90, -90, -960],
  ])('2^%i and 2^%i, and a solution near 2^%i', (top, rest, size) => {
    const a = base.map((entry, i) => entry * 2 ** (i === 0 ? top : rest));
    const b = matmul(base, x).map((entry) => entry * 2 ** (top + size));
    const repeat = (data) => [0, 1, 2, 3].flatMap(() => [...data]);
    const batch = solveBatch(n, repeat(a.data), repeat(b)).subarray(3 * n);
    for (const found of [solve(a, b), lu(a).solve(b), batch, solveWithBounds(a, b).x]) {
      expectEntries(
        found.map((entry) => entry / 2 ** size),
        x,
        1e-13,
      );
    }
  });
});

test('solveWithBounds gives no bound from factors that ignore a direction', () => {
  const factors = lu(Matrix.diagonal([1, 1e20]));
  expect(() => solveWithBounds(Matrix.identity(2), [1, 1], { factors })).toFailWith('ERR_CONVERGENCE');
  const nearby = lu([
    [1, 1],
    [1, 1.001],
  ]);
  const singular = [
    [1, 1],
    [1, 1],
  ];
  expect(() => solveWithBounds(singular, [1, 1], { factors: nearby })).toFailWith('ERR_CONVERGENCE');
});

describe('a matrix whose variables have very different units', () => {
  const d = [1, 2 ** 40, 2 ** -40];
  const root = Matrix.from([
    [2, 0.5, -0.25],
    [0.25, 1.5, 0.5],
    [0.5, -0.5, 1],
  ]);
  const x = Matrix.from([
    [4, 1, 0.5],
    [1, 3, -1],
    [0.5, -1, 5],
  ]);
  const scaled = (m, left, right) => m.map((entry, i, j) => entry * d[i] ** left * d[j] ** right);
  const a = scaled(root, 1, -1);

  test('has its root, power and logarithm', () => {
    expectEntries(scaled(sqrtm(matmul(a, a)), -1, 1).data, root.data, 1e-13);
    expectEntries(scaled(matrixPower(matmul(a, a), 0.5), -1, 1).data, root.data, 1e-13);
    expectEntries(expm(scaled(logm(a), -1, 1)).data, root.data, 1e-13);
  });

  test('has its Sylvester and Lyapunov solutions', () => {
    const c = matmul(root, x).add(matmul(x, root));
    expectEntries(scaled(solveSylvester(a, a, scaled(c, 1, -1)), -1, 1).data, x.data, 1e-13);
    const q = matmul(root, x).add(matmul(x, root.transpose())).scale(-1);
    expectEntries(scaled(solveLyapunov(a, scaled(q, 1, 1)), -1, -1).data, x.data, 1e-13);
  });

  test('has its Riccati solution', () => {
    // With −a and b = r = I, the closed loop is −a − x, which is stable.
    const q = matmul(x, x).add(matmul(x, root)).add(matmul(root.transpose(), x));
    const found = solveRiccati(a.scale(-1), Matrix.diagonal(d), scaled(q, -1, -1), Matrix.identity(3));
    expectEntries(scaled(found, 1, 1).data, x.data, 1e-13);
  });
});

test('solveRiccati finds the control of least energy, where q is negligible', () => {
  expect(solveRiccati([[1]], [[1]], [[1e-60]], [[1]]).get(0, 0)).toBeNear(2, 1e-14);
  expect(solveRiccati([[2]], [[1]], [[1e-60]], [[1]], { discrete: true }).get(0, 0)).toBeNear(3, 1e-14);
});

test('a huge singular Toeplitz matrix is refused, not factored densely', () => {
  const column = new Float64Array(8193).fill(1);
  expect(() => solveToeplitz({ column }, column)).toFailWith('ERR_LIMIT');
});
