import { Complex, ComplexMatrix, Matrix } from '../../lib/core/index.js';
import {
  eigvals,
  expm,
  inverse,
  logm,
  matrixPolynomial,
  matrixPower,
  solve,
  solveLyapunov,
  solveRiccati,
  solveSylvester,
  sqrtm,
} from '../../lib/linalg/index.js';
import { EPS, adjoint, bothFields, expectClose, largest, product, sampleDefinite } from '../support/linear-algebra.js';
import { sampleMatrix, sampleVector } from '../support/sample.js';

const rotation = (t) => [
  [Math.cos(t), -Math.sin(t)],
  [Math.sin(t), Math.cos(t)],
];

describe.each(bothFields([0, 1, 2, 9]))('order %i, complex: %s', (n, complex) => {
  const one = Matrix.identity(n);
  const small = sampleMatrix(n, n, { complex }).scale(1 / Math.sqrt(2 * n + 2));
  const a = small.add(one.scale(2));

  test('roots, logarithms and powers invert each other', () => {
    expectClose(sqrtm(product(a, a)), a);
    expectClose(logm(expm(small)), small, 1);
    expectClose(matrixPower(matrixPower(a, 1 / 3), 3), a);
    expectClose(product(matrixPower(a, -2.5), a, a, sqrtm(a)), one);
    expectClose(matrixPower(a, 0), one);
  });

  test.each([0, 1, 2, 5, 11])('a polynomial of %i terms agrees with plain Horner', (terms) => {
    const coefficients = sampleVector(terms);
    const horner = coefficients.reduceRight((sum, c) => product(sum, small).add(one.scale(c)), small.scale(0));
    expectClose(matrixPolynomial(coefficients, small), horner, 1);
  });

  test('Sylvester and Lyapunov equations', () => {
    const [b, c] = [sampleDefinite(3), sampleMatrix(n, 3, { complex })];
    const x = solveSylvester(a, b, c);
    expectClose(product(a, x).add(product(x, b)), c, 3);
    for (const q of [sampleDefinite(n, { complex }), sampleMatrix(n, n)]) {
      const [y, z] = [solveLyapunov(a, q), solveLyapunov(small, q, { discrete: true })];
      expectClose(
        product(a, y)
          .add(product(y, adjoint(a)))
          .scale(-1),
        q,
      );
      expectClose(z.subtract(product(small, z, adjoint(small))), q);
    }
  });

  test.each([1, 1e-8, 1e8])('Riccati equations with an input cost of %d', (cost) => {
    const [b, q, r] = [
      sampleMatrix(n, 3, { complex }),
      sampleDefinite(n, { complex }),
      sampleDefinite(3, { complex }).scale(cost),
    ];
    const x = solveRiccati(small, b, q, r);
    const gain = solve(r, product(adjoint(b), x));
    expectClose(
      product(adjoint(small), x).add(product(x, small)).add(q),
      product(x, b, gain),
      largest(x) * (1 + largest(gain)),
    );
    expect(
      eigvals(small.subtract(product(b, gain)))
        .real()
        .every((re) => re < 0),
    ).toBe(true);
    const y = solveRiccati(small, b, q, r.scale(Math.max(1 / cost, 1)), { discrete: true });
    const feedback = solve(
      r.scale(Math.max(1 / cost, 1)).add(product(adjoint(b), y, b)),
      product(adjoint(b), y, small),
    );
    expectClose(product(adjoint(small), y, small.subtract(product(b, feedback))).add(q), y);
  });
});

test('expm matches closed forms at every degree of the approximant', () => {
  for (const t of [1e-9, 0.01, 0.2, 0.9, 2, 4, 100])
    expect(
      expm([
        [0, -t],
        [t, 0],
      ]),
    ).toBeNear(rotation(t), 0, 8 * EPS * Math.max(t, 1));
  const [p, q] = [Math.exp(-1), Math.exp(-17)];
  expect(
    expm([
      [-49, 24],
      [-64, 31],
    ]),
  ).toBeNear([3 * q - 2 * p, 1.5 * (p - q), 4 * (q - p), 3 * p - 2 * q], 1e-12);
  expect(
    expm([
      [1, 1e17],
      [0, -1],
    ]),
  ).toBeNear([Math.E, 1e17 * Math.sinh(1), 0, p], 4 * EPS);
  expect(
    expm([
      [-1e300, 0],
      [1e300, -1],
    ]),
  ).toBeNear([0, 0, p, p], 4 * EPS);
  expect(() =>
    expm([
      [800, 1],
      [1, 800],
    ]),
  ).toFailWith('ERR_LIMIT', /overflows/);
});

test('principal branches, defective and singular matrices', () => {
  expect(logm(rotation(3))).toBeNear([0, -3, 3, 0], 0, 1e-13);
  expect(
    logm([
      [2, 1],
      [0, 2 + 1e-12],
    ]).get(0, 1),
  ).toBeNear(0.5 - 1.25e-13, 1e-15);
  expect(
    sqrtm([
      [1, 1],
      [1, 1],
    ]),
  ).toBeNear(Array(4).fill(Math.SQRT1_2), 1e-15);
  expect(sqrtm(ComplexMatrix.diagonal([new Complex(-4, -0), 9]))).toBeNear([0, 2, 0, 0, 0, 0, 3, 0]);
  expect(matrixPolynomial([new Complex(0, 1), 1], [[2]])).toBeNear([2, 1]);
  expect(
    matrixPower(
      [
        [1, 1],
        [1, 0],
      ],
      -10,
    ),
  ).toBeNear(
    inverse([
      [89, 55],
      [55, 34],
    ]),
    1e-11,
  );
  expect(() => logm([[-1]])).toFailWith('ERR_ARGUMENT', /pass ComplexMatrix/);
  expect(() =>
    logm([
      [1, 2],
      [2, 4],
    ]),
  ).toFailWith('ERR_SINGULAR');
  expect(() =>
    sqrtm([
      [0, 1],
      [0, 0],
    ]),
  ).toFailWith('ERR_SINGULAR');
});

test('equations with no solution say so', () => {
  expect(
    solveRiccati(
      [
        [0, 1],
        [0, 0],
      ],
      [[0], [1]],
      Matrix.identity(2),
      [[1]],
    ),
  ).toBeNear([Math.sqrt(3), 1, 1, Math.sqrt(3)], 4 * EPS);
  expect(() => solveSylvester([[1]], [[-1]], [[1]])).toFailWith('ERR_SINGULAR');
  expect(() => solveLyapunov(rotation(1), Matrix.identity(2), { discrete: true })).toFailWith('ERR_SINGULAR');
  expect(() =>
    solveRiccati(
      [
        [1, 0],
        [0, 1],
      ],
      [[1], [0]],
      Matrix.identity(2),
      [[1]],
    ),
  ).toFailWith('ERR_SINGULAR', /stabilis/);
  expect(() =>
    solveRiccati(
      [
        [0, 1],
        [-1, 0],
      ],
      [[0], [1]],
      Matrix.zeros(2),
      [[1]],
    ),
  ).toFailWith('ERR_SINGULAR', /stabilis/);
});
