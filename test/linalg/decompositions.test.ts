import fc from 'fast-check';
import { ComplexMatrix, Matrix } from '../../lib/core/index.js';
import * as linalg from '../../lib/linalg/index.js';
import {
  EPS,
  adjoint,
  bothFields,
  diagonal,
  expectClose,
  expectOrthonormal,
  largest,
  product,
  sampleDefinite,
  sampleHermitian,
} from '../support/linear-algebra.js';
import { sampleMatrix } from '../support/sample.js';

const SHAPES = [
  [0, 0],
  [3, 0],
  [0, 3],
  [1, 1],
  [5, 5],
  [9, 4],
  [4, 9],
  [80, 70],
];

describe.each(bothFields(SHAPES))('%i×%i, complex: %s', (m, n, complex) => {
  const a = sampleMatrix(m, n, { complex });
  const k = Math.min(m, n);

  test.each([{}, { full: true }, { pivot: true }, { full: true, pivot: true }])('qr with %j', (options) => {
    const { q, r, columnOrder } = linalg.qr(a, options);
    expect(q.cols).toBe(options.full ? m : k);
    expectOrthonormal(q);
    expect(largest(r.map((entry, i, j) => (i > j ? entry : 0)))).toBe(0);
    expectClose(
      product(q, r),
      a.map((_, i, j) => a.get(i, columnOrder[j])),
    );
    const sizes = Array.from(ComplexMatrix.from(r).diagonal().abs());
    if (options.pivot) expect(sizes).toEqual(sizes.toSorted((x, y) => y - x));
  });

  test.each([false, true])('svd with full: %s', (full) => {
    const { u, s, vt } = linalg.svd(a, { full });
    expect([u.cols, vt.rows]).toEqual(full ? [m, n] : [k, k]);
    expectOrthonormal(u);
    expectOrthonormal(adjoint(vt));
    expectClose(product(u.block(0, 0, m, k), diagonal(s), vt.block(0, 0, k, n)), a);
    expect(linalg.singularValues(a)).toBeNear(s, 0, 100 * EPS * s[0]);
  });

  test.each([k, k >> 1])('lstsq, rank, nullSpace and pseudoInverse at rank %i', (rank) => {
    const matrix = product(sampleMatrix(m, rank, { complex }), sampleMatrix(rank, n, { complex, seed: 7 }));
    const b = sampleMatrix(m, 2, { complex });
    const { x, residualNorm, ...rest } = linalg.lstsq(matrix, b);
    const residual = product(matrix, x).subtract(b);
    const kernel = linalg.nullSpace(matrix);
    expect([rest.rank, linalg.rank(matrix), n - kernel.cols]).toEqual([rank, rank, rank]);
    expect(largest(product(adjoint(matrix), residual))).toBeLessThan(1e-10);
    expect(largest(product(matrix, kernel)) + largest(product(adjoint(kernel), x))).toBeLessThan(1e-12);
    expect(product(linalg.pseudoInverse(matrix), b)).toBeNear(x, 0, 1e-10);
    expect(residualNorm[1]).toBeNear(linalg.norm(residual.column(1)), 1e-12, 1e-12);
    expect(linalg.lstsq(matrix, b.column(1)).residualNorm).toBeNear(residualNorm[1], 1e-12, 1e-12);
  });
});

describe.each(bothFields([0, 1, 2, 3, 4, 5, 40]))('order %i, complex: %s', (n, complex) => {
  const a = sampleMatrix(n, n, { complex });
  const hermitian = sampleHermitian(n, { complex });
  const b = sampleDefinite(n, { complex, seed: 99 });

  test.each([undefined, b])('eigh, plain and generalised (%#)', (mass) => {
    const { values, vectors } = linalg.eigh(hermitian, { b: mass });
    const weighted = product(mass ?? Matrix.identity(n), vectors);
    expectClose(product(adjoint(vectors), weighted), Matrix.identity(n));
    expectClose(product(hermitian, vectors), product(weighted, diagonal(values)), largest(hermitian));
    expect(linalg.eigvalsh(hermitian, { b: mass })).toBeNear(values.toSorted(), 0, 1e-13);
  });

  test.each([undefined, b])('eig with left vectors, plain and generalised (%#)', (mass) => {
    const { values, vectors, leftVectors } = linalg.eig(a, { b: mass, left: true });
    const right = mass ?? Matrix.identity(n);
    expectClose(product(a, vectors), product(right, vectors, diagonal(values)), largest(a));
    expectClose(product(adjoint(leftVectors), a), product(diagonal(values), adjoint(leftVectors), right), largest(a));
    for (let j = 0; j < n; j++) expect(linalg.norm(vectors.column(j))).toBeNear(1, 8 * EPS);
    expect(linalg.eigvals(a, { b: mass }).abs().sort()).toBeNear(values.abs().sort(), 1e-10);
  });

  test('schur', () => {
    const { q, t, values } = linalg.schur(a);
    expectOrthonormal(q);
    expectClose(product(q, t, adjoint(q)), a);
    expect(largest(t.map((entry, i, j) => (i > j + (complex ? 0 : 1) ? entry : 0)))).toBe(0);
    expect(diagonal(values).trace()).toBeNear(ComplexMatrix.from(a).trace(), 0, 1e-12);
  });
});

test('eigh of tiny matrices is accurate at every scale and grading', () => {
  const entry = fc
    .tuple(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -60, max: 60 }))
    .map(([x, e]) => x * 10 ** e);
  const property = fc.property(
    fc.integer({ min: 1, max: 4 }),
    fc.array(entry, { minLength: 16, maxLength: 16 }),
    (n, entries) => {
      const a = Matrix.fromFunction(n, n, (i, j) => entries[4 * Math.min(i, j) + Math.max(i, j)]);
      const { values, vectors } = linalg.eigh(a);
      expectOrthonormal(vectors);
      expectClose(product(vectors, diagonal(values), adjoint(vectors)), a);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 200 });
});

test('eigh finds a part of the spectrum by index or by value', () => {
  const n = 30;
  const a = Matrix.fromFunction(n, n, (i, j) => (i === j ? 2 : -(Math.abs(i - j) === 1)));
  const exact = Array.from({ length: n }, (_, k) => 4 * Math.sin(((k + 1) * Math.PI) / (2 * n + 2)) ** 2);
  const { values, vectors } = linalg.eigh(a, { indices: [2, 5] });
  expect(values).toBeNear(exact.slice(2, 6), 0, 1e-14);
  expectClose(product(a, vectors), product(vectors, diagonal(values)), 4);
  expect(linalg.eigvalsh(ComplexMatrix.from(a), { interval: [3, Infinity] })).toBeNear(
    exact.filter((x) => x > 3),
    1e-14,
  );
  expect(linalg.eigh(a, { interval: [5, 6] }).vectors).toEqual(new Matrix(n, 0));
  expect(() => linalg.eigh(a, { indices: [2, 30] })).toFailWith(
    'ERR_ARGUMENT',
    /indices\[1\] must be an integer from 2 to 29/,
  );
  expect(() => linalg.eigh(a, { interval: [2, 1] })).toFailWith('ERR_ARGUMENT', /interval/);
  expect(() => linalg.eigh(a, { indices: [0, 1], interval: [0, 1] })).toFailWith('ERR_ARGUMENT', /not both/);
  expect(() =>
    linalg.eigh([
      [1, 2],
      [3, 4],
    ]),
  ).toFailWith('ERR_ARGUMENT', /symmetric/);
});

test('a singular b gives an infinite eigenvalue, with beta = 0', () => {
  const { values, beta } = linalg.eig(
    [
      [1, 2],
      [3, 4],
    ],
    {
      b: [
        [1, 0],
        [0, 0],
      ],
    },
  );
  expect(values.real().sort()).toBeNear([-0.5, Infinity], 1e-14);
  expect(beta.abs().sort()[0]).toBe(0);
});

test('norms and condition numbers', () => {
  const a = [
    [1, -2],
    [3, 4],
  ];
  expect([1, Infinity, 'frobenius', 'max', 2].map((kind) => linalg.norm(a, kind))).toBeNear(
    [6, 7, Math.sqrt(30), 4, Math.sqrt(15 + 5 * Math.sqrt(5))],
    4 * EPS,
  );
  expect([1, 2, Infinity, 'max'].map((kind) => linalg.norm([{ re: 3e200, im: 4e200 }, 12e200], kind))).toBeNear(
    [17e200, 13e200, 12e200, 12e200],
    4 * EPS,
  );
  expect(
    [
      [
        [1, 0],
        [0, 1e-3],
      ],
      [[0]],
      [],
    ].map((matrix) => linalg.conditionNumber(matrix)),
  ).toBeNear([1000, Infinity, 1], EPS);
  expect(
    linalg.rank(
      [
        [1, 0],
        [0, 1e-3],
      ],
      { rtol: 0.01 },
    ),
  ).toBe(1);
});
