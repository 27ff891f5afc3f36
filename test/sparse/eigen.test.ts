import { ComplexMatrix, Matrix } from '../../lib/core/index.js';
import { eigvals, matmul } from '../../lib/linalg/index.js';
import { SparseMatrix, eigs, eigsh } from '../../lib/sparse/index.js';
import { build, grid, gridSpectrum } from './problems.js';

const range = (n) => Array.from({ length: n }, (_, k) => k);
const nearest = (values, shift, count) =>
  values
    .toSorted((x, y) => Math.abs(x - shift) - Math.abs(y - shift))
    .slice(0, count)
    .sort((x, y) => x - y);
const tridiagonal = (n, below, on, above) =>
  build(n, (put) => range(n).forEach((i) => (put(i, i, on), i > 0 && (put(i, i - 1, below), put(i - 1, i, above)))));

/** a·vectors = b·vectors·diag(values) */
function expectPairs(a, { values, vectors }, b) {
  const x = ComplexMatrix.from(vectors);
  expect(a.multiply(x)).toBeNear(matmul(b ? b.multiply(x) : x, ComplexMatrix.diagonal(values)), 0, 1e-10);
}

describe.each([
  ['real', 0],
  ['complex', 0.3],
])('eigsh of a %s grid, whose eigenvalues are double', (_, phase) => {
  const [a, spectrum] = [grid(12, { phase }), gridSpectrum(12)];
  test.each([
    [{}, spectrum.slice(-6)],
    [{ which: 'smallest', count: 3 }, spectrum.slice(0, 3)],
    [{ shift: 0 }, spectrum.slice(0, 6)],
    [{ shift: 2.5, count: 4 }, nearest(spectrum, 2.5, 4)],
    [{ shift: spectrum[1], count: 4 }, spectrum.slice(0, 4)],
    [{ shift: 4, count: 12 }, Array(12).fill(4)],
  ])('with %j', (options, expected) => {
    const result = eigsh(a, options);
    const x = ComplexMatrix.from(result.vectors);
    expect(result.values).toBeNear(expected, 1e-11);
    expect(matmul(x.adjoint(), x)).toBeNear(ComplexMatrix.identity(expected.length), 0, 1e-12);
    expectPairs(a, result);
  });
});

test('finds every copy of an eigenvalue, even from a start that lacks them', () => {
  const a = SparseMatrix.diagonal([...range(96), 200, 200, 200, 200]);
  const guess = range(100).map((k) => +(k < 50));
  expect(eigsh(a, { count: 5, which: 'largest', guess }).values).toBeNear([95, 200, 200, 200, 200], 1e-12);
  expect(eigs(a, { count: 5, guess }).values.real()).toBeNear([200, 200, 200, 200, 95], 1e-12);
});

test.each([0, 1e-200, 1e200])('takes %s times the identity', (factor) => {
  expect(eigsh(SparseMatrix.identity(60).scale(factor), { count: 2 }).values).toBeNear([factor, factor], 1e-13);
});

test('a shift may be an eigenvalue: the Laplacian of a ring', () => {
  const ring = build(200, (put) =>
    range(200).forEach((i) => (put(i, i, 2), put(i, (i + 1) % 200, -1), put((i + 1) % 200, i, -1))),
  );
  const second = 4 * Math.sin(Math.PI / 200) ** 2;
  expect(eigsh(ring, { count: 3, shift: 0 }).values).toBeNear([0, second, second], 1e-9, 1e-13);
});

test('the stiffness and mass matrices of a string', () => {
  const [a, b] = [tridiagonal(80, -1, 2, -1), tridiagonal(80, 1, 4, 1)];
  const spectrum = range(80)
    .map((k) => Math.cos(((k + 1) * Math.PI) / 81))
    .map((c) => (1 - c) / (2 + c));
  const low = eigsh(a, { b, shift: 0, count: 3 });
  expect(low.values).toBeNear(spectrum.slice(0, 3), 1e-11);
  expect(matmul(low.vectors.transpose(), b.multiply(low.vectors))).toBeNear(Matrix.identity(3), 0, 1e-12);
  expect(eigsh(a, { b, count: 2 }).values).toBeNear(spectrum.slice(-2), 1e-11);
  expectPairs(a, eigs(a, { b, count: 2 }), b);
  expect(() => eigsh(a, { b: b.scale(-1) })).toFailWith('ERR_NOT_POSITIVE_DEFINITE', /b is not/);
});

test.each([
  [1, 1e160],
  [1, 1e-290],
  [1e160, 1],
  [1e-140, 1e140],
])('eigsh takes a scaled by %d and b by %d', (ofA, ofB) => {
  const [a, b] = [tridiagonal(40, -1, 2, -1).scale(ofA), tridiagonal(40, 1, 4, 1).scale(ofB)];
  const exact = (k) => (1 - Math.cos((k * Math.PI) / 41)) / (2 + Math.cos((k * Math.PI) / 41));
  for (const [options, k] of [
    [{}, 40],
    [{ shift: 0 }, 1],
  ]) {
    const { values, vectors } = eigsh(a, { b, count: 1, ...options });
    expect(values[0] / (ofA / ofB)).toBeNear(exact(k), 1e-12);
    expect(b.multiply(vectors.data).reduce((sum, entry, i) => sum + entry * vectors.data[i], 0)).toBeNear(1, 1e-12);
  }
});

test('eigs finds the ends and the middle of a real spectrum', () => {
  const [a, spectrum] = [grid(12, { wind: 0.2 }), gridSpectrum(12, 0.2)];
  expect(eigs(a, { count: 4 }).values.real()).toBeNear(spectrum.slice(-4).reverse(), 1e-10);
  expect(eigs(a, { count: 4, which: 'smallest' }).values.real()).toBeNear(spectrum.slice(0, 4), 1e-10);
  expect(eigs(a, { count: 3, shift: 3.1 }).values.real().sort()).toBeNear(nearest(spectrum, 3.1, 3), 1e-10);
});

test('eigs finds conjugate pairs, also where the count splits one, and takes a complex shift', () => {
  const a = tridiagonal(60, -1, 0.5, 1);
  const value = (k) => ({ re: 0.5, im: 2 * Math.cos((k * Math.PI) / 61) });
  const result = eigs(a, { count: 3 });
  expect(result.values).toBeNear([value(1), value(60), value(2)], 1e-10);
  expectPairs(a, result);
  expect(eigs(a, { count: 1, shift: { re: 0.4, im: value(20).im } }).values).toBeNear([value(20)], 1e-12);
});

test('a function may stand for the matrix, real or complex', () => {
  const [real, complex] = [grid(8), grid(8, { shift: [0, 1] })];
  const top = gridSpectrum(8).at(-1);
  expect(eigsh((x) => real.multiply(x), { size: 64, count: 1 }).values).toBeNear([top], 1e-12);
  expect(eigs((x, out) => complex.multiply(x, { out }), { size: 64, count: 1, complex: true }).values).toBeNear(
    [top, 1],
    1e-11,
  );
});

test('a small matrix gives all its eigenvalues', () => {
  expect(
    eigsh([
      [2, 1],
      [1, 2],
    ]).values,
  ).toBeNear([1, 3], 1e-14);
  expect(
    eigs([
      [0, -2, 0],
      [2, 0, 0],
      [0, 0, 1],
    ]).values,
  ).toBeNear([0, 2, 0, -2, 1, 0], 0, 1e-14);
});

test('budgets and onProgress end a search', () => {
  expect(() => eigsh(grid(20), { maxIterations: 1 })).toFailWith('ERR_CONVERGENCE', /maxIterations = 1/);
  expect(eigs(grid(20), { onProgress: () => false })).toMatchObject({
    converged: false,
    message: expect.stringMatching(/onProgress/),
  });
});

test.each([
  [grid(3, { wind: 0.5 }), {}, /symmetric/],
  [grid(3), { count: 10 }, /count/],
  [grid(3), { which: 'largest', shift: 1 }, /not both/],
  [grid(3), { guess: Array(9).fill(0) }, /guess/],
  [(x) => x, {}, /size/],
  [(x) => x, { size: 9, shift: 0 }, /needs a matrix/],
  [(x) => x.fill(NaN), { size: 9 }, /entry 0 of a product/],
])('a bad argument is named (%#)', (a, options, message) => {
  expect(() => eigsh(a, options)).toFailWith('ERR_ARGUMENT', message);
});

test('copies of an eigenvalue are found when a less wanted one converges faster', () => {
  const n = 47;
  let seed = 1385870273;
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const block = range(n).map((i) => {
    const row = range(n).fill(0);
    for (const k of range(4)) row[k ? Math.floor(uniform() * n) : i] = uniform() - 0.5;
    return row;
  });
  const a = build(4 * n, (put) =>
    range(4 * n).forEach((i) => block[i % n].forEach((v, j) => v && put(i, i - (i % n) + j, v))),
  );
  const rightmost = Math.max(...Array.from(eigvals(block), ({ re }) => re));
  const { values } = eigs(a, { count: 4, which: 'largest' });
  expect(Array.from(values, ({ re }) => re)).toBeNear(range(4).fill(rightmost), 1e-9);
});

describe('beside a penalty', () => {
  // A free chain of 80 masses, whose least eigenvalue is 0, and one more unknown that a huge entry holds.
  const held = (penalty) =>
    build(81, (put) => {
      for (let k = 1; k < 80; k++) {
        put(k, k, 1);
        put(k - 1, k - 1, 1);
        put(k, k - 1, -1);
        put(k - 1, k, -1);
      }
      put(80, 80, penalty);
    });
  const least = [0, 1, 2].map((k) => 4 * Math.sin((k * Math.PI) / 160) ** 2);

  test.each([1e16, 1e30, 1e300])('of %d, a shift that is an eigenvalue finds the small ones', (penalty) => {
    expect(eigsh(held(penalty), { count: 3, shift: 0 }).values).toBeNear(least, 0, 1e-14);
  });

  test('a search without a shift does not pass rounding off as small eigenvalues', () => {
    expect(() => eigsh(held(1e16), { count: 3, which: 'smallest' })).toFailWith('ERR_CONVERGENCE', /give a shift/);
  });
});

test('eigs refuses a basis that is too small to be trusted', () => {
  expect(() => eigs(grid(10), { count: 3, basisSize: 14 })).toFailWith('ERR_ARGUMENT', /basisSize.*15/);
});
