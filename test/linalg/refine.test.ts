import { Complex, ComplexMatrix, ComplexVector, Matrix } from '../../lib/core/index.js';
import {
  cholesky,
  eig,
  eigh,
  lu,
  refineEigenpair,
  refineInvariantSubspace,
  solveWithBounds,
} from '../../lib/linalg/index.js';
import {
  EPS,
  adjoint,
  diagonal,
  expectClose,
  expectOrthonormal,
  largest,
  product,
  sampleHermitian,
} from '../support/linear-algebra.js';
import { sampleMatrix } from '../support/sample.js';
import REFERENCE from './reference/eigenvalues.json';

/** The distance to the nearest true eigenvalue, each part of which is a pair of doubles. */
function errorOf(name, value) {
  const { re, im } = Complex.from(value);
  return Math.min(...REFERENCE[name].values.map(([a, b, c, d]) => Math.hypot(re - a - b, im - c - d)));
}

function expectLastDigit(name, value, bound) {
  expect(errorOf(name, value)).toBeLessThanOrEqual(bound);
  expect(errorOf(name, value)).toBeLessThanOrEqual(EPS * Complex.from(value).abs());
  expect(bound).toBeLessThan(1e4 * EPS * Complex.from(value).abs());
}

test.each(['Frank 12', 'Frank 12 with complex pairs', 'Hilbert 10', 'badly scaled'])(
  'eig refines %s to the last digit',
  (name) => {
    const { a } = REFERENCE[name];
    for (const matrix of [a, ComplexMatrix.from(a)]) {
      const { values, vectors, valueErrors, clusters } = eig(matrix, { refine: true });
      values.toArray().forEach((value, j) => expectLastDigit(name, value, valueErrors[j]));
      expect(new Set(clusters).size).toBe(a.length);
      expectClose(product(a, vectors), product(vectors, diagonal(values)), largest(a));
    }
  },
);

test('where digits cannot be gained, the bounds still hold', () => {
  const { values, valueErrors } = eig(REFERENCE['Frank 16'].a, { refine: true });
  values.toArray().forEach((value, j) => expect(errorOf('Frank 16', value)).toBeLessThanOrEqual(valueErrors[j]));
  expect(Math.max(...valueErrors)).toBeLessThan(1);
});

test.each(['Wilkinson 21', 'Hilbert 10'])('eigh refines %s to the last digit', (name) => {
  const { a } = REFERENCE[name];
  const { values, vectors, valueErrors, vectorErrors } = eigh(a, { refine: true });
  values.forEach((value, j) => expectLastDigit(name, value, valueErrors[j]));
  expect(Math.max(...vectorErrors)).toBeLessThan(1e-13);
  expectOrthonormal(vectors);
  expectClose(product(a, vectors), product(vectors, diagonal(values)), largest(a));
  expect(eigh(a, { refine: true, indices: [2, 3] }).values).toEqual(values.slice(2, 4));
  expect(eigh(a, { refine: true, interval: [1, 5.5] }).values).toBeNear(values.filter((x) => x > 1 && x <= 5.5));
});

test('multiple eigenvalues are refined as clusters', () => {
  const { values, vectors, clusters, valueErrors } = eigh(
    Matrix.fromFunction(9, 9, (i, j) => (i === j ? 4 : 1)),
    { refine: true },
  );
  expect(values).toBeNear([...Array(8).fill(3), 12]);
  expect([new Set(clusters).size, Math.max(...valueErrors) < 4 * EPS]).toEqual([2, true]);
  expectOrthonormal(vectors);
  expect(eigh(Matrix.zeros(5), { refine: true }).values).toBeNear([0, 0, 0, 0, 0]);
  expect(eig([], { refine: true }).values).toHaveLength(0);
});

// Exactly similar to a Jordan block of order 3 at 2, beside the eigenvalues 5 and 7.
const SHEAR = Matrix.fromFunction(5, 5, (i, j) => (i >= j ? 1 : 0));
const UNSHEAR = Matrix.fromFunction(5, 5, (i, j) => (i === j ? 1 : -(i === j + 1)));
const DEFECTIVE = product(
  SHEAR,
  [
    [2, 1, 0, 1, 2],
    [0, 2, 1, 3, 1],
    [0, 0, 2, 1, 1],
    [0, 0, 0, 5, 1],
    [0, 0, 0, 0, 7],
  ],
  UNSHEAR,
);

test('a defective eigenvalue has an exact subspace, and honest bounds', () => {
  const start = SHEAR.block(0, 0, 5, 3).add(sampleMatrix(5, 3).scale(1e-4));
  const { basis, projection, error } = refineInvariantSubspace(DEFECTIVE, start);
  const outside = largest(product(UNSHEAR.block(3, 0, 2, 5), basis));
  expect([outside / 2 <= error, error < 4 * EPS]).toEqual([true, true]);
  expectOrthonormal(basis);
  expect(projection.trace()).toBeNear(6, 4 * EPS);
  const { values, valueErrors } = eig(DEFECTIVE, { refine: true });
  values
    .toArray()
    .forEach((z, j) =>
      expect(Math.min(...[2, 5, 7].map((x) => z.subtract(x).abs()))).toBeLessThanOrEqual(valueErrors[j]),
    );
  expect(valueErrors.filter((bound) => bound < 1e-14)).toHaveLength(2);
  expect(() =>
    refineEigenpair(
      [
        [3, 1],
        [-1, 1],
      ],
      2.001,
      [1, -0.999],
    ),
  ).toFailWith('ERR_CONVERGENCE', /refineInvariantSubspace/);
});

test('complex matrices are refined too', () => {
  const a = sampleHermitian(7, { complex: true });
  const { values, vectors } = eigh(a, { refine: true });
  expect(eig(a, { refine: true }).values.real().sort()).toEqual(values);
  expectClose(product(vectors, diagonal(values), adjoint(vectors)), a);
});

test.each([1, 2 ** -400])('refineEigenpair from three digits, at scale %d', (scale) => {
  const { value, vector, valueError, vectorError } = refineEigenpair(
    Matrix.from([
      [1, 1],
      [1, 0],
    ]).scale(scale),
    1.62 * scale,
    [-100, -62],
  );
  expect([value / scale, vector]).toBeNear([1.618033988749895, -0.8506508083520399, -0.5257311121191336], EPS);
  expect(valueError / scale).toBeNear(5.432115203682506e-17, 0.1);
  expect(vectorError).toBeLessThan(2 * EPS);
});

test('refineEigenpair needs a complex start for a complex pair', () => {
  const a = [
    [1, -2],
    [1, 1],
  ];
  expect(refineEigenpair(a, new Complex(1, 1.4), [{ re: 0, im: 1.4 }, 1]).value).toBeNear([1, Math.SQRT2], 0, 1e-20);
  expect(refineEigenpair(a, 1.1, [1, 1], { onFailure: 'return' })).toMatchObject({
    converged: false,
    valueError: Infinity,
  });
  expect(() => refineEigenpair(a, 1, [0, 0])).toFailWith('ERR_ARGUMENT');
  expect(() =>
    refineInvariantSubspace(a, [
      [1, 2],
      [1, 2],
    ]),
  ).toFailWith('ERR_ARGUMENT', /independent/);
  expect(() => eig(a, { refine: true, left: true })).toFailWith('ERR_ARGUMENT');
});

describe('solveWithBounds', () => {
  // Scaled to whole numbers, so that the right-hand sides below are exact. Its condition number is 2e13.
  const hilbert = Matrix.fromFunction(10, 10, (i, j) => 232_792_560 / (i + j + 1));
  const x = Matrix.fromFunction(10, 2, (i, j) => (j === 0 ? i - 4 : 3));

  test('gains every digit, for each column, with any factors', () => {
    for (const factors of [undefined, cholesky(hilbert)]) {
      const result = solveWithBounds(hilbert, product(hilbert, x), { factors });
      expect(result.x).toBeNear(x, 0, 1e-16);
      expect(Math.max(...result.forwardError, ...result.backwardError)).toBeLessThan(EPS);
    }
    const b = product(hilbert, x);
    expect(solveWithBounds(hilbert, ComplexVector.fromParts(b.column(0), b.column(1))).x).toBeNear(x, 0, 1e-16);
  });

  test('reports factors that do not fit', () => {
    expect(() =>
      solveWithBounds(
        [
          [1, 0],
          [0, 5],
        ],
        [1, 1],
        { factors: lu(Matrix.identity(2)) },
      ),
    ).toFailWith('ERR_CONVERGENCE');
    expect(() => solveWithBounds([[1]], [1], { factors: lu(hilbert) })).toFailWith('ERR_ARGUMENT', /order 1/);
  });
});
