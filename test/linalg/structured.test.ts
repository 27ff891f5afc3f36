import { ComplexMatrix, Matrix } from '../../lib/core/index.js';
import * as linalg from '../../lib/linalg/index.js';
import * as promises from '../../lib/linalg/promises/index.js';
import { expectFactorsOf, inBadUnits, sampleEntries, unitOf } from '../support/factors.js';
import {
  adjoint,
  bothFields,
  expectClose,
  expectOrthonormal,
  expectSolution,
  product,
  sampleDefinite,
  sampleHermitian,
} from '../support/linear-algebra.js';
import { sampleMatrix, sampleVector } from '../support/sample.js';

const { triangle, toeplitz, solveToeplitz, factorToeplitz, cholesky, choleskySemidefinite, ldl, qr } = linalg;
const permuted = (a, order) => a.map((_, i, j) => a.get(order[i], order[j]));

describe('triangles', () => {
  test.each(bothFields(['lower', 'upper']))('%s (complex: %s)', (part, complex) => {
    const full = sampleMatrix(7, 7, { complex });
    const a = full.map((x, i, j) => ((part === 'lower' ? i >= j : i <= j) ? x : 0));
    expect(triangle(full, part)).toEqual(a);
    expectFactorsOf(a, linalg.factorTriangular(a));
    const b = sampleVector(7);
    const x = linalg.solveTriangular(full, b, { triangle: part, unitDiagonal: true, transpose: true });
    expectSolution(a.map((entry, i, j) => (i === j ? 1 : entry)).transpose(), x, b);
    expect(linalg.unpackTriangle(linalg.packTriangle(full, part), part)).toEqual(a);
    const hermitian = sampleHermitian(5, { complex });
    expectClose(linalg.mirrorTriangle(triangle(hermitian, part), part), hermitian, 0);
    const symmetric = full.add(full.transpose());
    expect(linalg.mirrorTriangle(triangle(symmetric, part), part, { conjugate: false })).toEqual(symmetric);
  });

  test('packing goes by rows, and mistakes are named', () => {
    expect([
      ...linalg.packTriangle(
        [
          [1, 2, 3],
          [4, 5, 6],
          [7, 8, 9],
        ],
        'upper',
      ),
    ]).toEqual([1, 2, 3, 5, 6, 9]);
    expect(() => linalg.unpackTriangle([1, 2], 'lower')).toFailWith('ERR_ARGUMENT', /length/);
    expect(() =>
      linalg.solveTriangular(
        [
          [1, 2],
          [3, 4],
        ],
        [1, 1],
      ),
    ).toFailWith('ERR_ARGUMENT', /triangular/);
    expect(() =>
      linalg.solveTriangular(
        [
          [1, 2],
          [0, 0],
        ],
        [1, 1],
      ),
    ).toFailWith('ERR_SINGULAR', /pivot 1/);
  });

  test('bad units are not singularity', () => {
    const a = inBadUnits(triangle(sampleDefinite(12), 'lower'));
    const x = Float64Array.from({ length: 12 }, (_, j) => 1 / unitOf(3 * j + 1));
    expect(linalg.solveTriangular(a, linalg.matmul(a, x))).toBeNear(x, 1e-13);
  });
});

describe('ldl', () => {
  test.each(bothFields([1, 2, 11, 70]))('order %i (complex: %s)', (n, complex) => {
    const a = sampleHermitian(n, { complex })
      .map((x, i, j) => (i === j && n > 1 ? 0 : x))
      .scale(1000);
    const factors = ldl(a);
    expectFactorsOf(a, factors);
    expectClose(product(factors.lower, factors.blockDiagonal, adjoint(factors.lower)), permuted(a, factors.order));
    const negative = linalg.eigvalsh(a).filter((value) => value < 0).length;
    expect(factors.inertia).toEqual({ positive: n - negative, negative, zero: 0 });
  });

  test('bad units are not singularity, but dependence is', () => {
    const a = inBadUnits(
      sampleHermitian(12).map((x, i, j) => (i > 7 && j > 7 ? 0 : x)),
      unitOf,
    );
    const x = Float64Array.from({ length: 12 }, (_, j) => 1 / unitOf(j));
    expect(ldl(a).solve(linalg.matmul(a, x))).toBeNear(x, 1e-11);
    expect(
      ldl([
        [1, 1],
        [1, 1],
      ]).inertia,
    ).toEqual({ positive: 1, negative: 0, zero: 1 });
    expect(() =>
      ldl([
        [1, 1],
        [1, 1],
      ]).solve([1, 1]),
    ).toFailWith('ERR_SINGULAR');
  });
});

describe("Cholesky's variants", () => {
  test.each([false, true])('updates and downdates (complex: %s)', (complex) => {
    const a = sampleDefinite(9, { complex });
    const x = sampleMatrix(9, 2, { complex }).scale(3);
    const sum = a.add(product(x, adjoint(x)));
    const updated = cholesky(a).update(x);
    expectClose(updated.lower, cholesky(sum).lower);
    expectFactorsOf(sum, updated);
    expectClose(updated.downdate(x.column(0)).downdate(x.column(1)).lower, cholesky(a).lower);
    expect(() => updated.downdate(x.scale(2))).toFailWith('ERR_NOT_POSITIVE_DEFINITE');
    expectClose(updated.lower, cholesky(sum).lower);
  });

  test.each(bothFields([0, 4, 12]))('a semidefinite matrix of rank %i (complex: %s)', (expected, complex) => {
    const a = linalg.gram(sampleMatrix(expected, 12, { complex }));
    const { lower, order, rank } = choleskySemidefinite(a);
    expect(rank).toBe(expected);
    expectClose(product(lower, adjoint(lower)), permuted(a, order));
  });

  test('zero rows need no pivoting, and an indefinite rest is noticed', () => {
    const { lower, rank } = choleskySemidefinite(
      [
        [4, 0, 2],
        [0, 0, 0],
        [2, 0, 10],
      ],
      { pivot: false },
    );
    expect([lower.toArray(), rank]).toEqual([
      [
        [2, 0, 0],
        [0, 0, 0],
        [1, 0, 3],
      ],
      2,
    ]);
    expect(
      choleskySemidefinite(
        [
          [1, 0],
          [0, 1e-6],
        ],
        { rtol: 1e-3 },
      ).rank,
    ).toBe(1);
    for (const pivot of [false, true]) {
      for (const a of [
        [
          [0, 1],
          [1, 0],
        ],
        [
          [1, 2],
          [2, 1],
        ],
        [
          [0, 1],
          [1, 1],
        ],
        [[-1]],
      ]) {
        expect(() => choleskySemidefinite(a, { pivot })).toFailWith('ERR_NOT_POSITIVE_DEFINITE');
      }
    }
  });
});

describe('Toeplitz and circulant systems', () => {
  const sampleToeplitz = (n, complex, corner) => {
    const [column, row] = [1, 2].map((seed) => Array.from(sampleEntries(n, complex, seed)).with(0, corner));
    return { column, row };
  };

  test.each(
    bothFields([
      [1, 2],
      [12, 9],
      [12, 0.5],
      [12, 0],
      [12, 1e-13],
      [90, 1e-7],
    ]),
  )('order %i with %d on the diagonal (complex: %s)', (n, corner, complex) => {
    const t = sampleToeplitz(n, complex, corner);
    const a = (complex && n > 1 ? ComplexMatrix : Matrix).fromFunction(n, n, (i, j) =>
      i >= j ? t.column[i - j] : t.row[j - i],
    );
    expect(toeplitz(t)).toEqual(a);
    expectFactorsOf(a, factorToeplitz(t));
  });

  test('many singular leading blocks', () => {
    const shift = { column: [0, 0, 0, 0, 1], row: [0, 1, 0, 0, 0] };
    for (const t of [shift, { column: [1, 1, 1, 0, 2, 5] }, { column: [0, 1, 0, 0, 0, 0] }])
      expectFactorsOf(toeplitz(t), factorToeplitz(t));
  });

  test('a large system stays out of dense storage, even with a zero diagonal', () => {
    // The inverse of the matrix ρ^|i − j| is tridiagonal.
    const column = Float64Array.from({ length: 3000 }, (_, k) => 0.9 ** k);
    const x = solveToeplitz(
      { column },
      column.map((_, k) => (k === 7 ? 0.19 : 0)),
    );
    expect(x).toBeNear(
      column.map((_, k) => ({ 6: -0.9, 7: 1.81, 8: -0.9 })[k] ?? 0),
      0,
      1e-12,
    );
    const factors = factorToeplitz(sampleToeplitz(1000, false, 0));
    factors.solve(sampleVector(1000));
    expect(factors.denseFactors).toBeUndefined();
  });

  test('extreme sizes, the Hermitian default and singular matrices', () => {
    expect(solveToeplitz({ column: [2e300, 1e300] }, [1.5e308, 1.5e308])).toBeNear([5e7, 5e7], 1e-15);
    expect(linalg.solveCirculant([2e-300, 1e-300], [3e-300, 3e-300])).toBeNear([1, 1], 1e-15);
    expect(toeplitz({ column: [1, { re: 0, im: 1 }] }).get(0, 1).im).toBe(-1);
    expect(solveToeplitz({ column: [] }, [])).toHaveLength(0);
    for (const column of [[1, 1, 1], [0, 1, 0], [0], Array.from({ length: 20 }, (_, k) => Math.cos(k))]) {
      expect(() => solveToeplitz({ column }, column)).toFailWith('ERR_SINGULAR');
    }
    expect(() => toeplitz({ column: [1], row: [2] })).toFailWith('ERR_ARGUMENT', /same entry/);
    for (const n of [4, 101, 1009]) {
      const ring = new Float64Array(n).fill(0.2, 0, 1).fill(-0.1, 1, 2).fill(-0.1, -1);
      expect(() => linalg.solveCirculant(ring, ring)).toFailWith('ERR_SINGULAR');
    }
  });

  test.each(bothFields([1, 8, 17]))('a circulant of order %i (complex: %s)', (n, complex) => {
    const column = Array.from(sampleEntries(n, complex));
    expectFactorsOf(
      toeplitz({ column, row: column.map((_, k) => column[(n - k) % n]) }),
      linalg.factorCirculant(column),
    );
  });
});

describe('changes to QR factors', () => {
  const expectQr = ({ q, r }, a, full) => {
    expect(q.cols).toBe(full ? a.rows : Math.min(a.rows, a.cols));
    expectOrthonormal(q);
    expectClose(r, triangle(r, 'upper'), 0);
    expectClose(product(q, r), a, 4);
  };

  test.each(
    bothFields([
      [7, 3, false],
      [7, 3, true],
      [4, 4, false],
      [3, 6, false],
    ]),
  )('%i×%i, full: %s (complex: %s)', (m, n, full, complex) => {
    const a = sampleMatrix(m, n, { complex });
    const factors = qr(a, { full });
    const [u, v] = [sampleMatrix(m, 1, { complex, seed: 1 }), sampleMatrix(n, 1, { complex, seed: 2 })];
    for (const left of [u, u.scale(0), a.block(0, 0, m, 1)]) {
      expectQr(linalg.qrUpdate(factors, left.column(0), v.column(0)), a.add(product(left, adjoint(v))), full);
    }
    const rows = a.toArray();
    const from = (nested) => a.constructor.from(nested);
    for (const k of [0, 2]) {
      expectQr(linalg.qrInsert(factors, 'row', k, v.column(0)), from(rows.toSpliced(k, 0, [...v.column(0)])), full);
      expectQr(
        linalg.qrInsert(factors, 'column', k, u.column(0)),
        from(rows.map((row, i) => row.toSpliced(k, 0, u.get(i, 0)))),
        full,
      );
      expectQr(linalg.qrDelete(factors, 'row', k), from(rows.toSpliced(k, 1)), full);
      expectQr(linalg.qrDelete(factors, 'column', k), from(rows.map((row) => row.toSpliced(k, 1))), full);
    }
    expect(factors).toEqual(qr(a, { full }));
  });

  test('a deleted row may take the rank with it, and bad factors are refused', () => {
    expectQr(
      linalg.qrDelete(
        qr([
          [1, 0],
          [0, 1],
          [0, 0],
        ]),
        'row',
        0,
      ),
      Matrix.from([
        [0, 1],
        [0, 0],
      ]),
    );
    expect(() =>
      linalg.qrDelete(
        qr(
          [
            [1, 9],
            [1, 0],
          ],
          { pivot: true },
        ),
        'row',
        0,
      ),
    ).toFailWith('ERR_ARGUMENT', /pivot/);
    expect(() =>
      linalg.qrDelete(
        {
          q: Matrix.identity(2),
          r: [
            [1, 2],
            [3, 4],
          ],
        },
        'row',
        0,
      ),
    ).toFailWith('ERR_ARGUMENT', /triangular/);
  });
});

test.each([false, true])('least squares from stored factors (complex: %s)', (complex) => {
  const [a, b] = [sampleMatrix(9, 4, { complex }), sampleMatrix(9, 2)];
  const expected = linalg.lstsq(a, b);
  for (const factors of [qr(a), qr(a, { full: true, pivot: true }), linalg.svd(a), linalg.svd(a, { full: true })]) {
    const { x, residual, residualNorm } = linalg.lstsqFactored(factors, b);
    expectClose(x, expected.x);
    expectClose(product(a, x).add(residual), b);
    expect(residualNorm).toBeNear(expected.residualNorm, 1e-13);
  }
  const deficient = a.map((x, i, j) => (j === 1 ? a.get(i, 0) : x));
  const shortest = linalg.lstsq(deficient, b.column(0));
  expectClose(linalg.lstsqFactored(linalg.svd(deficient), b.column(0)).x, shortest.x);
  const basic = linalg.lstsqFactored(qr(deficient, { pivot: true }), b.column(0));
  expect(basic.rank).toBe(3);
  expectClose(product(deficient, basic.x), product(deficient, shortest.x));
  expect(() => linalg.lstsqFactored(qr(deficient), b)).toFailWith('ERR_ARGUMENT', /pivot: true/);
  const basis = linalg.columnSpace(deficient);
  expect(basis.cols).toBe(3);
  expectClose(product(basis, adjoint(basis), deficient), deficient);
});

test('band matrices, views and every factor object cross threads', async () => {
  const column = [4, 1, 0, 0, 1];
  const a = toeplitz({ column });
  const band = await promises.mirrorTriangle(linalg.BandMatrix.from(a), 'lower');
  expect(band.toDense()).toEqual(a);
  const pending = [promises.luBanded(band), promises.choleskyBanded(band), promises.ldl(a)];
  for (const factors of await Promise.all([
    ...pending,
    promises.factorToeplitz({ column }),
    promises.factorCirculant(column),
  ])) {
    expectFactorsOf(a, factors);
  }
  expectFactorsOf(triangle(a, 'lower'), await promises.factorTriangular(a, { triangle: 'lower' }));
});
