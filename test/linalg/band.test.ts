import fc from 'fast-check';
import { ComplexMatrix, Matrix } from '../../lib/core/index.js';
import * as linalg from '../../lib/linalg/index.js';
import { expectFactorsOf, inBadUnits, sampleEntries, unitOf } from '../support/factors.js';
import {
  EPS,
  adjoint,
  bothFields,
  diagonal,
  expectClose,
  expectOrthonormal,
  expectSolution,
  product,
  sampleDefinite,
  sampleHermitian,
} from '../support/linear-algebra.js';
import { sampleMatrix, sampleVector } from '../support/sample.js';

const { BandMatrix, ComplexBandMatrix, luBanded, choleskyBanded, solveBanded, solveTridiagonal, eighBanded } = linalg;
const bandOf = (a, lower, upper = lower) =>
  (a.complex ? ComplexBandMatrix : BandMatrix).from(a, { bandwidth: { lower, upper } });
const constant = (n, value) => new Float64Array(n).fill(value);
/** The symmetric band with constant diagonals, from the main one outwards. */
const stencil = (n, ...values) =>
  BandMatrix.fromDiagonals(
    values.map((value, k) => constant(n - k, value)),
    values.map((_, k) => k),
    { mirror: true },
  );
const laplaceValue = (n, k) => 4 * Math.sin(((k + 1) * Math.PI) / (2 * n + 2)) ** 2;

describe('band matrices', () => {
  test.each(
    bothFields([
      [5, 5, 1, 2],
      [3, 6, 0, 2],
      [6, 3, 2, 0],
      [2, 2, 4, 3],
    ]),
  )('%i×%i with bandwidths %i and %i agrees with its dense form (complex: %s)', (rows, cols, lower, upper, complex) => {
    const full = sampleMatrix(rows, cols, { complex });
    const a = bandOf(full, lower, upper);
    const dense = full.map((x, i, j) => (i - j <= lower && j - i <= upper ? x : 0));
    expect(a.toDense()).toEqual(dense);
    expect(a.constructor.from(dense).toDense()).toEqual(dense);
    expect(dense.map((_, i, j) => a.get(i, j))).toEqual(dense);
    for (let k = -rows; k <= cols; k++) expect(a.diagonal(k)).toEqual(dense.diagonal(k));
    for (const x of [sampleVector(cols), sampleMatrix(cols, 2, { complex: true })])
      expectClose(a.multiply(x), product(dense, x));
    const y = sampleEntries(rows, true);
    expectClose(a.multiply(y, { transpose: 'conjugate' }), product(adjoint(dense), y));
    expectClose(a.transpose().toDense(), dense.transpose());
    expectClose(a.adjoint().toDense(), adjoint(dense));
    const factor = complex ? { re: 2, im: -3 } : 2;
    expectClose(a.scale(factor).toDense(), dense.scale(factor));
    const other = bandOf(sampleMatrix(rows, cols, { complex: true, seed: 3 }), 2, 1);
    expectClose(a.add(other).toDense(), other.toDense().add(dense));
    for (const kind of [1, 2, Infinity, 'frobenius', 'max'])
      expect(linalg.norm(a, kind)).toBeNear(linalg.norm(dense, kind), 1e-14);
    expect(a.constructor.from(JSON.parse(JSON.stringify(a)))).toEqual(a);
  });

  test('stored copies open', () => {
    const shape = '"version":1,"rows":2,"cols":2,"bandwidth":{"lower":0,"upper":1}';
    const real = `{"format":"householder.BandMatrix",${shape},"band":[1,"NaN",3,0]}`;
    expect(BandMatrix.from(JSON.parse(real)).toDense().toArray()).toEqual([
      [1, NaN],
      [0, 3],
    ]);
    const complex = `{"format":"householder.ComplexBandMatrix",${shape},"band":[1,2,3,4,5,6,0,0]}`;
    expect(ComplexBandMatrix.from(JSON.parse(complex)).get(0, 1)).toMatchObject({ re: 3, im: 4 });
    expect(() => BandMatrix.from(JSON.parse(complex))).toFailWith('ERR_ARGUMENT', /must be real/);
    expect(() => BandMatrix.from({ ...JSON.parse(real), version: 2 })).toFailWith('ERR_ARGUMENT', /version/);
  });

  test('entries are set, mirrored and shown, and the corners are ignored', () => {
    const a = new BandMatrix(2, 2, { lower: 0, upper: 1 }, Float64Array.of(2, 0, 4, NaN));
    a.set(0, 1, 1);
    expect(solveBanded(a, [3, 4])).toBeNear([1, 1], EPS);
    expect(linalg.mirrorTriangle(a, 'upper').toDense().toArray()).toEqual([
      [2, 1],
      [1, 4],
    ]);
    expect(linalg.eigvalshBanded(new BandMatrix(1, 1, { lower: 1, upper: 1 }, Float64Array.of(NaN, 3, NaN)))).toBeNear(
      [3],
      0,
    );
    expect(String(a)).toBe('BandMatrix(2×2) [\n  2  1\n  ·  4\n]');
    const z = ComplexBandMatrix.fromDiagonals([[2, 2], [{ re: 0, im: 1 }]], [0, 1], { mirror: true });
    expect(z.get(1, 0).im).toBe(-1);
  });

  test('mistakes are named', () => {
    expect(() => stencil(3, 2, 1).set(0, 2, 1)).toFailWith('ERR_ARGUMENT', /outside the band/);
    expect(() => stencil(3, 2, 1).get(3, 0)).toFailWith('ERR_ARGUMENT', /row/);
    expect(() => stencil(3, 2).scale({ re: 0, im: 1 })).toFailWith('ERR_ARGUMENT', /factor/);
    expect(() =>
      BandMatrix.fromDiagonals(
        [
          [1, 2],
          [1, 2],
        ],
        [0, 1],
      ),
    ).toFailWith('ERR_ARGUMENT', /diagonals\[1\] must have length 1/);
    expect(() => BandMatrix.fromDiagonals([[1], [1]], [1, -1], { mirror: true })).toFailWith('ERR_ARGUMENT', /twice/);
    expect(() => luBanded(stencil(3, 2, NaN))).toFailWith('ERR_ARGUMENT', /a\[0\]\[1\] must be finite/);
    expect(() => luBanded([[1, 2]])).toFailWith('ERR_ARGUMENT', /square/);
    expect(() => linalg.svd(structuredClone(stencil(3, 2, 1)))).toFailWith('ERR_ARGUMENT');
  });
});

describe('banded systems', () => {
  test.each(
    bothFields([
      [1, 0, 0],
      [9, 1, 1],
      [8, 0, 2],
      [8, 3, 0],
      [20, 2, 3],
      [40, 9, 7],
    ]),
  )('luBanded of order %i with bandwidths %i and %i (complex: %s)', (n, lower, upper, complex) => {
    const a = bandOf(sampleMatrix(n, n, { complex }), lower, upper);
    expectFactorsOf(a.toDense(), luBanded(a));
  });

  test.each(
    bothFields([
      [1, 0],
      [12, 1],
      [20, 4],
      [40, 35],
    ]),
  )('choleskyBanded of order %i and width %i (complex: %s)', (n, width, complex) => {
    const a = bandOf(sampleDefinite(n, { complex }), width);
    const factors = choleskyBanded(a);
    expectFactorsOf(a.toDense(), factors);
    expectClose(product(factors.lower.toDense(), adjoint(factors.lower.toDense())), a.toDense());
  });

  test.each([false, true])("growth in Wilkinson's matrix is mended (complex: %s)", (complex) => {
    const real = Matrix.fromFunction(60, 60, (i, j) => (i === j || j === 59 ? 1 : i > j ? -1 : 0));
    const a = complex ? ComplexMatrix.from(real).scale({ re: 0.6, im: 0.8 }) : real;
    expectFactorsOf(a, luBanded(a));
  });

  test('bad units are not singularity', () => {
    const a = stencil(30, 4, 1, -1).toDense();
    const y = a.map(() => 1).column(0);
    const b = linalg.matmul(a, y).map((x, i) => x * unitOf(i));
    expect(solveBanded(inBadUnits(a), b).map((x, j) => x * unitOf(3 * j + 1))).toBeNear(y, 1e-13);
    const factors = choleskyBanded(inBadUnits(a, unitOf));
    expect(factors.solve(b).map((x, j) => x * unitOf(j))).toBeNear(y, 1e-13);
    expect(factors.lower.get(1, 0)).toBeNear(unitOf(1) / 2, 1e-15);
    const t = inBadUnits(stencil(30, 4, 1).toDense());
    const x = y.map((_, j) => 1 / unitOf(3 * j + 1));
    expect(solveTridiagonal(t.diagonal(-1), t.diagonal(), t.diagonal(1), linalg.matmul(t, x))).toBeNear(x, 1e-13);
  });

  test('nor are they along a long chain', () => {
    const n = 2000;
    const [rows, columns] = [1, 2].map((seed) => sampleVector(n, seed).map((x) => 10 ** (100 * x)));
    const diagonals = [-1, 0, 1].map((k) =>
      constant(n - Math.abs(k), k === 0 ? 4 : 1).map(
        (x, i) => x * rows[i + Math.max(-k, 0)] * columns[i + Math.max(k, 0)],
      ),
    );
    const x = columns.map((unit) => 1 / unit);
    expect(solveTridiagonal(...diagonals, BandMatrix.fromDiagonals(diagonals, [-1, 0, 1]).multiply(x))).toBeNear(
      x,
      1e-13,
    );
  });

  test('singular and indefinite matrices are refused', () => {
    const neumann = stencil(50, 0.2, -0.1);
    [0, 49].forEach((i) => neumann.set(i, i, 0.1));
    const resonant = stencil(50, 2 * Math.cos(Math.PI / 3), -1);
    for (const a of [neumann, resonant, stencil(5, 0, 1), stencil(3, 0, 0)]) {
      const b = sampleVector(a.rows);
      expect(() => solveBanded(a, b)).toFailWith('ERR_SINGULAR');
      expect(() => solveTridiagonal(a.diagonal(-1), a.diagonal(), a.diagonal(1), b)).toFailWith('ERR_SINGULAR');
    }
    expect(luBanded(stencil(5, 0, 1)).determinant()).toBe(0);
    expect(() => choleskyBanded(stencil(2, 1, 1 - EPS)).solve([1, 1])).toFailWith('ERR_SINGULAR');
    expect(() => choleskyBanded(stencil(4, 1, 1))).toFailWith('ERR_NOT_POSITIVE_DEFINITE', /pivot 1/);
    expect(() =>
      choleskyBanded([
        [2, 1],
        [0, 2],
      ]),
    ).toFailWith('ERR_ARGUMENT', /symmetric/);
  });

  test('determinants do not overflow', () => {
    // det of the stencil (2 cosh t, 1) is sinh((n + 1) t) / sinh t.
    const a = stencil(5000, 2 * Math.cosh(1), 1);
    for (const factor of [luBanded, choleskyBanded]) {
      expect(factor(a).logDeterminant().logAbs).toBeNear(5001 - Math.log(2 * Math.sinh(1)), 1e-13);
    }
  });

  test('solveTridiagonal is backward stable, or the matrix is singular', () => {
    const entries = fc.array(fc.constantFrom(0, 1, -1, 2, 5, 1e-9, 0.3), { minLength: 24, maxLength: 24 });
    const property = fc.property(fc.integer({ min: 1, max: 8 }), entries, (n, values) => {
      const diagonals = [values.slice(0, n - 1), values.slice(8, 8 + n), values.slice(16, 15 + n)];
      const [a, b] = [BandMatrix.fromDiagonals(diagonals, [-1, 0, 1]).toDense(), sampleVector(n)];
      let x;
      try {
        x = solveTridiagonal(...diagonals, b);
      } catch {
        return expect(linalg.lu(a).rcond()).toBeLessThan(1e-14);
      }
      expectSolution(a, x, b);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('solveTridiagonal takes complex entries, several columns and a million rows', () => {
    const diagonals = [sampleEntries(29, true, 1), sampleVector(30), sampleEntries(29, true, 2)];
    const a = ComplexBandMatrix.fromDiagonals(diagonals, [-1, 0, 1]).toDense();
    for (const b of [sampleVector(30), sampleMatrix(30, 3)]) expectSolution(a, solveTridiagonal(...diagonals, b), b);
    const n = 1e6;
    const x = solveTridiagonal(constant(n - 1, -1), constant(n, 2), constant(n - 1, -1), constant(n, 2));
    expect(x[n / 2]).toBeNear((n / 2 + 1) * (n / 2), 1e-5);
    expect(solveTridiagonal([], [], [], [])).toHaveLength(0);
    for (let k = 0; k < 4; k++) {
      const args = [[1], [4, 4], [1], [1, 1]].map((part, j) => (j === k ? part.with(-1, Infinity) : part));
      expect(() => solveTridiagonal(...args)).toFailWith('ERR_ARGUMENT', /finite/);
    }
  });

  test('solveWithBounds gives the last digit of an ill-conditioned band', () => {
    const a = stencil(2000, 6, -4, 1);
    const x = sampleVector(2000).map((value) => Math.round(1000 * value) || 1);
    for (const factors of [undefined, choleskyBanded(a)]) {
      const result = linalg.solveWithBounds(a, a.multiply(x), { factors });
      expect(result.x).toBeNear(x, EPS);
      expect(result.forwardError).toBeLessThan(2 * EPS);
    }
    const z = ComplexBandMatrix.from(a).scale({ re: 1, im: 2 });
    expect(linalg.solveWithBounds(z, z.multiply(x)).x.real()).toBeNear(x, EPS);
  });
});

describe('banded eigenproblems', () => {
  const expectPairs = (a, { values, vectors }) => {
    expectClose(a.multiply(vectors), product(vectors, diagonal(values)), linalg.norm(a, 1));
    expectOrthonormal(vectors);
  };

  test.each(bothFields([0, 1, 3]))('width %i: all, by index and by interval (complex: %s)', (width, complex) => {
    const a = bandOf(sampleHermitian(48, { complex }), width);
    const all = linalg.eigvalsh(a.toDense());
    const interval = [(all[9] + all[10]) / 2, (all[13] + all[14]) / 2];
    const cases = [
      [{}, 0, 48],
      [{ indices: [45, 47] }, 45, 48],
      [{ indices: [2, 30] }, 2, 31],
      [{ interval }, 10, 14],
    ];
    for (const [options, first, end] of [...cases, [{ interval: [100, Infinity] }, 0, 0]]) {
      const pairs = eighBanded(a, options);
      expect(pairs.values).toBeNear(all.slice(first, end), 0, 1e-13);
      expect(linalg.eigvalshBanded(a, options)).toBeNear(all.slice(first, end), 0, 1e-13);
      expectPairs(a, pairs);
    }
  });

  test('multiple eigenvalues get orthogonal vectors', () => {
    const a = stencil(400, 2, 0, 0, 0, -1);
    const pairs = eighBanded(a, { indices: [0, 11] });
    expect(pairs.values).toBeNear(
      Array.from({ length: 12 }, (_, k) => laplaceValue(100, k >> 2)),
      0,
      1e-14,
    );
    expectPairs(a, pairs);
    expectPairs(stencil(64, 3, 0, 0), eighBanded(stencil(64, 3, 0, 0), { indices: [0, 7] }));
  });

  test.each([1, 1e-200, 1e200])('the Laplacian times %d', (scale) => {
    const n = 200;
    const [d, e] = [constant(n, 2 * scale), constant(n - 1, -scale)];
    const exact = d.map((_, k) => scale * laplaceValue(n, k));
    expect(linalg.eigvalshTridiagonal(d, e)).toBeNear(exact, 0, 1e-14 * scale);
    const pairs = linalg.eighTridiagonal(d, e, { interval: [-Infinity, 0.01 * scale] });
    expect(pairs.values).toBeNear(
      exact.filter((value) => value <= 0.01 * scale),
      0,
      1e-14 * scale,
    );
    expectPairs(stencil(n, 2 * scale, -scale), pairs);
    for (const atol of [0, 1e-3 * scale]) {
      const { lower, upper } = linalg.bracketEigenvalues(d, e, { indices: [20, 40], atol });
      expect(lower).toHaveLength(21);
      lower.forEach((end, k) => {
        expect(end <= exact[20 + k] && exact[20 + k] <= upper[k]).toBe(true);
        expect(upper[k] - end).toBeLessThan(atol + 100 * EPS * scale);
      });
    }
  });

  test('an interval holds its upper end only, and an empty matrix has no values', () => {
    expect(linalg.eigvalshTridiagonal([1, 2, 3], [0, 0], { interval: [1, 3] })).toBeNear([2, 3], 2 * EPS);
    expect(eighBanded([]).values).toHaveLength(0);
    expect(() =>
      eighBanded([
        [1, 2],
        [3, 4],
      ]),
    ).toFailWith('ERR_ARGUMENT', /symmetric/);
  });

  test('eigenResidual tells good pairs from bad', () => {
    const { eigenResidual, eig, eigh } = linalg;
    const [a, b, band] = [sampleMatrix(12, 12), sampleDefinite(12), stencil(12, 6, -4, 1)];
    expect(eigenResidual(a, eig(a))).toBeLessThan(2);
    expect(eigenResidual(band, eighBanded(band, { indices: [0, 2] }))).toBeLessThan(2);
    expect(eigenResidual(band, eigh(band.toDense(), { b }), { b })).toBeLessThan(2);
    const singular = b.map((x, i) => (i === 0 ? 0 : x));
    expect(eigenResidual(a, eig(a, { b: singular }), { b: singular })).toBeLessThan(2);
    const pair = { values: [1.5], vectors: [[3], [0]] };
    expect(
      eigenResidual(
        [
          [1, 0],
          [0, 2],
        ],
        pair,
      ),
    ).toBeNear(0.5 / (2 * EPS * 3.5), 1e-14);
    expect(eigenResidual([[1]], { values: [1], vectors: [[0]] })).toBe(Infinity);
    expect(eigenResidual([[1]], { values: [NaN], vectors: [[1]] })).toBe(Infinity);
  });
});
