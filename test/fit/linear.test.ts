import fc from 'fast-check';
import { inspect } from 'node:util';
import {
  OrthogonalSeries,
  leastAbsoluteFit,
  lineFit,
  linearFit,
  minimaxFit,
  orthogonalFit,
  orthogonalGridFit,
  polynomialFit,
} from '../../lib/fit/index.js';
import { classicalRecurrence, gaussRule } from '../../lib/integrate/index.js';
import { A, B, X, Y, list, noise, reference, sum } from './data.js';

const LINE = [
  [1, 0],
  [1, 1],
  [1, 2],
];

describe('linearFit', () => {
  test('a line has its closed form', () => {
    const fit = linearFit(LINE, [1, 2, 6], { sigma: 2 });
    expect(fit.parameters).toBeNear([0.5, 2.5], 1e-15);
    expect(fit.covariance.data).toBeNear([10 / 3, -2, -2, 2], 1e-14);
    expect([fit.chiSquare, fit.degreesOfFreedom, fit.rank]).toBeNear([0.375, 1, 2], 1e-14);
    expect(fit.fitted).toBeNear([0.5, 3, 5.5], 1e-15);
    expect(linearFit(LINE, [1, 2, 6]).standardErrors[1]).toBeNear(Math.sqrt(0.75), 1e-14);
    expect(linearFit([[1], [1], [1]], [1, 2, 3], { sigma: 1 }).pValue).toBeNear(Math.exp(-1), 1e-14);
  });

  test('refinement recovers an ill-conditioned solution under a large residual', () => {
    // The 9th difference is orthogonal to every polynomial of degree 8.
    const difference = [1, -9, 36, -84, 126, -126, 84, -36, 9, -1];
    const design = list(10, (i) => list(9, (k) => (i + 5) ** k));
    expect(
      linearFit(
        design,
        design.map((row, i) => sum(row) + 1e6 * difference[i]),
      ).parameters,
    ).toBeNear(
      list(9, () => 1),
      1e-14,
    );
  });

  test('the units of a column do not matter', () => {
    const plain = linearFit(A, B);
    fc.assert(
      fc.property(fc.array(fc.integer({ min: -140, max: 140 }), { minLength: 6, maxLength: 6 }), (powers) => {
        const fit = linearFit(
          A.map((row) => row.map((v, j) => v * 10 ** powers[j])),
          B,
        );
        expect(fit.parameters.map((v, j) => v * 10 ** powers[j])).toBeNear(plain.parameters, 1e-12);
        expect(fit.standardErrors.map((v, j) => v * 10 ** powers[j])).toBeNear(plain.standardErrors, 1e-12);
      }),
      { seed: 1, numRuns: 20 },
    );
  });

  test('correlated errors, zero weights, basis functions and several data sets', () => {
    const mean = linearFit([[1], [1]], [0, 7], {
      covariance: [
        [2, 1],
        [1, 3],
      ],
    });
    expect([mean.parameters[0], mean.covariance.get(0, 0)]).toBeNear([7 / 3, 5 / 3], 1e-14);
    const masked = linearFit(LINE, [1, 99, 5], { weights: [1, 0, 1] });
    expect([...masked.parameters, masked.degreesOfFreedom]).toBeNear([1, 2, 0], 1e-14);
    const fits = linearFit(
      { x: X, basis: [Math.sin, Math.cos] },
      X.map((x) => [Math.sin(x + 1), Math.cos(x)]),
    );
    expect(fits.flatMap((fit) => [...fit.parameters])).toBeNear([Math.cos(1), Math.sin(1), 0, 1], 1e-14, 1e-15);
    expect(
      linearFit(
        { x: A, basis: [(p) => p[0] * p[1]] },
        A.map((p) => 3 * p[0] * p[1]),
      ).parameters,
    ).toBeNear([3], 1e-15);
  });

  test('dependent columns are reported, and the others keep their errors', () => {
    const fit = linearFit(
      LINE.map(([a, b]) => [a, b, 2 * b]),
      [1, 2, 6],
      { sigma: 2, names: ['offset', 'u', 'v'] },
    );
    expect(fit.undetermined).toEqual([1, 2]);
    expect(fit.standardErrors[0]).toBeNear(Math.sqrt(10 / 3), 1e-13);
    expect(fit.standardErrors[1]).toBe(Infinity);
    expect(inspect(fit)).toMatch(/offset +0.5 +1.83\nu .* undetermined\n.*\nchi-square 0.375 on 1 degrees/);
    expect(structuredClone(fit).rank).toBe(2);
    expect(
      linearFit(
        [
          [1, 1],
          [1, 1.0001],
        ],
        [1, 2],
        { rtol: 1e-3 },
      ).rank,
    ).toBe(1);
    expect(linearFit([[0], [0]], [1, 2]).undetermined).toEqual([0]);
  });

  test('bounds agree with SciPy', () => {
    const fit = linearFit(A, B, { lower: 0 });
    expect(fit.parameters).toBeNear(reference.nonNegative, 1e-12);
    expect(fit.atLimit).toEqual(reference.nonNegative.flatMap((v, j) => (v === 0 ? [j] : [])));
    expect(linearFit(A, B, { lower: -0.05, upper: 0.1 }).parameters).toBeNear(reference.bounded, 1e-12);
  });

  test('non-negative fits of any shape meet the optimality conditions', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 20 }), fc.nat(999), (m, n, seed) => {
        const a = list(m, (i) => list(n, (j) => Math.round(3 * noise(seed + n * i + j))));
        const { parameters, residuals } = linearFit(a, B.slice(0, m), { lower: 0 });
        parameters.forEach((p, j) => {
          const pull = sum(a.map((row, i) => row[j] * residuals[i]));
          expect(p).toBeGreaterThanOrEqual(0);
          expect(p > 0 ? Math.abs(pull) : pull).toBeLessThan(1e-9);
        });
      }),
      { seed: 2, numRuns: 200 },
    );
  });

  test('the angles of a triangle, which must sum to 180', () => {
    const eye = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
    const fit = linearFit(eye, [50, 60, 73], {
      sigma: 1,
      linear: {
        matrix: [
          [1, 1, 1],
          [2, 2, 2],
        ],
        lower: [180, 360],
        upper: [180, 360],
      },
    });
    expect(fit.parameters).toBeNear([49, 59, 72], 1e-14);
    expect(fit.covariance.data).toBeNear(
      eye.flat().map((v) => v - 1 / 3),
      1e-13,
    );
    expect(fit.degreesOfFreedom).toBe(1);
    expect(linearFit(eye, [50, 60, 73], { linear: { matrix: [[1, 1, 1]], upper: 180 } }).parameters).toBeNear(
      [49, 59, 72],
      1e-14,
    );
    expect(linearFit(LINE, [1, 2, 6], { lower: [0, 2], upper: [9, 2] }).standardErrors[1]).toBe(0);
  });

  test('bad input', () => {
    expect(() => linearFit(LINE, [1, NaN, 2])).toFailWith('ERR_ARGUMENT', /y\[1\]/);
    expect(() => linearFit(LINE, [1, 1, 2], { sigma: [1, 1, 0] })).toFailWith('ERR_ARGUMENT', /sigma\[2\]/);
    expect(() => linearFit(LINE, [1, 1, 2], { sigma: 1, weights: [1, 1, 1] })).toFailWith('ERR_ARGUMENT', /only one/);
    expect(() => linearFit({ x: [1, 0], basis: [Math.log] }, [1, 2])).toFailWith('ERR_ARGUMENT', /row 1/);
    expect(() => linearFit(LINE, [1, 1, 2], { lower: 0, linear: { matrix: [[1, 1]], upper: -1 } })).toFailWith(
      'ERR_ARGUMENT',
      /contradict/,
    );
  });
});

describe('polynomialFit', () => {
  test('weights that favour one end cost no accuracy', () => {
    const x = list(40, (i) => 10 ** (i / 4 - 8));
    const y = x.map((v) => v + v * v + v * v * v);
    expect(polynomialFit(x, y, 3, { sigma: y }).parameters).toBeNear([0, 1, 1, 1], 1e-13, 1e-22);
  });

  test('a far point without weight changes nothing', () => {
    const masked = polynomialFit([...X, -1e7], [...Y, 0], 4, { weights: [...X.map(() => 1), 0] });
    const plain = polynomialFit(X, Y, 4);
    expect(masked.parameters).toBeNear(plain.parameters, 1e-12);
    expect(masked.standardErrors).toBeNear(plain.standardErrors, 1e-12);
  });

  test('agrees with the design of powers', () => {
    const [fit, plain] = [
      polynomialFit(X, Y, 4),
      linearFit(
        X.map((x) => list(5, (k) => x ** k)),
        Y,
      ),
    ];
    expect(fit.parameters).toBeNear(plain.parameters, 1e-11);
    expect(fit.covariance.data).toBeNear(plain.covariance.data, 1e-10);
    expect(fit.evaluate(X)).toBeNear(plain.fitted, 1e-11);
  });

  test('is accurate far from the origin', () => {
    const fit = polynomialFit(
      list(9, (i) => 1e9 + i),
      list(9, (i) => i * i),
      2,
    );
    expect(fit.parameters).toBeNear([1e18, -2e9, 1], 1e-15);
    expect(fit.at(1e9 + 2.5)).toBeNear(6.25, 1e-14);
  });

  test('reports too few distinct points', () => {
    expect(polynomialFit([1, 1, 2, 2], [1, 2, 3, 4], 2).undetermined).toEqual([0, 1, 2]);
  });
});

describe('lineFit', () => {
  test.each([
    [2, 1e6],
    [1e6, 0],
  ])('a far point (%d, %d) with a huge error changes nothing', (x, y) => {
    const { parameters } = lineFit([...X, x], [...Y, y], { sigma: [...X.map(() => 0.1), 1e14], sigmaX: 0.05 });
    expect(parameters).toBeNear(lineFit(X, Y, { sigma: 0.1, sigmaX: 0.05 }).parameters, 1e-12);
  });

  test("Pearson's points with York's weights", () => {
    const x = [0, 0.9, 1.8, 2.6, 3.3, 4.4, 5.2, 6.1, 6.5, 7.4];
    const y = [5.9, 5.4, 4.4, 4.6, 3.5, 3.7, 2.8, 2.8, 2.4, 1.5];
    const sigmaX = [1000, 1000, 500, 800, 200, 80, 60, 20, 1.8, 1].map((w) => w ** -0.5);
    const sigma = [1, 1.8, 4, 8, 20, 20, 70, 70, 100, 500].map((w) => w ** -0.5);
    const fit = lineFit(x, y, { sigma, sigmaX });
    expect([fit.intercept, fit.slope, fit.chiSquare]).toBeNear([5.47991, -0.480533, 11.8664], 1e-5);
    expect(fit.standardErrors).toBeNear([0.29497, 0.057985], 1e-4);
  });

  test('with correlation, it is symmetric in x and y and its adjustments make up chi-square', () => {
    const y = X.map((x, i) => 2 * x + B[i]);
    const fit = lineFit(X, y, { sigma: 0.5, sigmaX: 0.2, correlation: 0.6 });
    const mirror = lineFit(y, X, { sigma: 0.2, sigmaX: 0.5, correlation: 0.6 });
    expect(fit.slope * mirror.slope).toBeNear(1, 1e-12);
    const terms = X.map((x, i) => [(x - fit.adjustedX[i]) / 0.2, (y[i] - fit.adjustedY[i]) / 0.5]);
    expect(sum(terms.map(([u, v]) => (u * u - 1.2 * u * v + v * v) / 0.64))).toBeNear(fit.chiSquare, 1e-11);
  });

  test('missing points', () => {
    const fit = lineFit([0, 1, NaN, 3], [1, 3, 4, 7], { skipMissing: true });
    expect([fit.intercept, fit.slope, fit.degreesOfFreedom]).toBeNear([1, 2, 1], 1e-14);
    expect(fit.residuals[2]).toBeNaN();
    expect(() => lineFit([0, 1, NaN], [1, 3, 4])).toFailWith('ERR_ARGUMENT', /x\[2\]/);
    expect(() => lineFit([0, 1], [1, 3], { sigmaX: 1 })).toFailWith('ERR_ARGUMENT', /needs sigma/);
  });
});

describe('orthogonal polynomials', () => {
  test('the error of tiny data does not underflow', () => {
    expect(orthogonalFit([0, 1, 2], [1e-200, 2e-200, 3e-200], 0).standardError).toBeNear(1e-200, 1e-14);
  });

  test('every lower degree agrees with polynomialFit', () => {
    const sigma = X.map((x) => 1 + x);
    const fit = orthogonalFit(X, Y, 5, { sigma });
    expect(fit.chiSquares).toBeNear(
      list(6, (k) => polynomialFit(X, Y, k, { sigma }).chiSquare),
      1e-12,
    );
    expect(fit.fitted).toBeNear(polynomialFit(X, Y, 5, { sigma }).fitted, 1e-11);
    expect(String(fit)).toMatch(/degree 5/);
  });

  test('degree 100, with derivatives', () => {
    const x = list(1000, (i) => i / 999);
    const [{ series }] = orthogonalFit(
      x,
      x.map((v) => [Math.sin(90 * v)]),
      100,
    );
    expect([series.at(0.3), series.gradient(0.3)[0], series.hessian(0.3).get(0, 0)]).toBeNear(
      [Math.sin(27), 90 * Math.cos(27), -8100 * Math.sin(27)],
      1e-11,
    );
    expect(() => orthogonalFit(x, x, 900)).toFailWith('ERR_LIMIT', /support degree/);
    expect(() => orthogonalFit([1, 1, 2], [1, 2, 3], 2)).toFailWith('ERR_ARGUMENT', /distinct/);
  });

  test('far from the origin', () => {
    const x = list(20, (i) => 1e9 + 0.375 * i * i);
    expect(
      orthogonalFit(
        x,
        x.map((v) => (v - 1e9) ** 3),
        4,
      ).series.at(1e9 + 50),
    ).toBeNear(125000, 1e-12);
  });

  test('a grid in three dimensions', () => {
    const axes = [
      [0, 1, 2, 4],
      [3, 1, 2],
      [-1, 1],
    ];
    const values = axes[0].flatMap((x) => axes[1].flatMap((y) => axes[2].map((z) => x * x * y + z)));
    const { series, chiSquare, degreesOfFreedom } = orthogonalGridFit(axes, values, [2, 1, 1]);
    expect([series.at([3, 5, 7]), ...series.gradient([3, 5, 7]), chiSquare, degreesOfFreedom]).toBeNear(
      [52, 30, 9, 1, 0, 12],
      1e-12,
      1e-20,
    );
    expect(series.hessian([3, 5, 7]).data).toBeNear([10, 6, 0, 6, 0, 0, 0, 0, 0], 1e-12, 1e-12);
  });

  test('share their recurrences with the Gauss rules', () => {
    const { series } = orthogonalFit([0, 1, 4], [1, 2, 0], 2, { weights: [1, 2, 3] });
    const { nodes, weights } = gaussRule(series.recurrences[0]);
    expect([...nodes, ...weights]).toBeNear([0, 1, 4, 1, 2, 3], 1e-13, 1e-14);
    const legendre = new OrthogonalSeries([classicalRecurrence(3, { kind: 'legendre' })], [0, 0, 1]);
    expect(legendre.at(0.5)).toBeNear(-0.125 * Math.sqrt(2.5), 1e-14);
    expect(() => orthogonalFit([0, 1e200, 2e200], [1, 2, 0], 1)).toFailWith('ERR_LIMIT', /rescale/);
  });

  test('a stored series opens', () => {
    const stored =
      '{"format":"householder.OrthogonalSeries","version":1,"recurrences":[{"a":[0,1,0],"b":[1,4,1]}],"coefficients":[1,4,1]}';
    const series = OrthogonalSeries.from(JSON.parse(stored));
    expect([0, 1, 2, 3].flatMap((order) => [...series.basisAt(3, order)])).toEqual([
      1, 1.5, 1, 0, 0.5, 2.5, 0, 0, 1, 0, 0, 0,
    ]);
    expect(series.at(3)).toBe(8);
    expect(JSON.stringify(series)).toBe(stored);
  });
});

describe('other norms', () => {
  test.each([1e9, 1e15, 9.97e36, -1e300])('least absolute deviations ignore the size of the outlier %d', (wild) => {
    const design = X.map((x) => [1, x]);
    const line = X.map((x) => 1 + 2 * x);
    expect(leastAbsoluteFit(design, line.with(7, wild)).parameters).toBeNear([1, 2], 1e-13);
    const mild = leastAbsoluteFit(design, Y.with(7, 10 * Math.sign(wild)));
    expect(leastAbsoluteFit(design, Y.with(7, wild)).parameters).toBeNear(mild.parameters, 1e-13);
  });

  test('agree with linear programming', () => {
    expect(leastAbsoluteFit(A, B).parameters).toBeNear(reference.absolute, 1e-9);
    const fit = minimaxFit(A, B);
    expect([...fit.parameters, fit.residualNorm]).toBeNear(reference.minimax, 1e-9);
    expect(fit.unique).toBe(true);
    expect(minimaxFit(A, B, { rtol: 0.2 }).residualNorm).toBeLessThan(1.2 * fit.residualNorm);
    expect(String(fit)).toMatch(/residual norm/);
  });

  test("the best approximation of x⁶ leaves Chebyshev's polynomial", () => {
    const x = list(601, (i) => Math.cos((Math.PI * i) / 600));
    expect(
      minimaxFit(
        x.map((v) => list(6, (k) => v ** k)),
        x.map((v) => v ** 6),
      ).residualNorm,
    ).toBeNear(1 / 32, 1e-12);
  });

  test('heavily tied data do not cycle, and reach the best of all vertices', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(3), fc.nat(2)), { minLength: 2, maxLength: 25 }), (extra) => {
        const points = [[0, 1], [1, 1], ...extra];
        const [design, y] = [points.map(([x]) => [1, x]), points.map((point) => point[1])];
        const lines = points.flatMap(([a, b]) =>
          points.filter(([c]) => c > a).map(([c, d]) => points.map(([x, v]) => v - b - ((d - b) / (c - a)) * (x - a))),
        );
        expect(leastAbsoluteFit(design, y).residualNorm).toBeNear(
          Math.min(...lines.map((r) => sum(r.map(Math.abs)))),
          1e-12,
          1e-13,
        );
        expect(minimaxFit(design, y).residualNorm).toBeNear(
          Math.min(...lines.map((r) => (Math.max(...r) - Math.min(...r)) / 2)),
          1e-12,
          1e-13,
        );
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  test('thousands of points on the fit, a deficient rank, and the limit', () => {
    const design = list(3000, (i) => [1, i % 7, i % 11, (i % 7) + 1]);
    const fit = leastAbsoluteFit(
      design,
      design.map(([, u, v], i) => u + v + (i % 10 === 0 ? 50 : 0)),
    );
    expect([fit.residualNorm, fit.rank]).toBeNear([15000, 3], 1e-12);
    expect(fit.unique).toBe(false);
    expect(leastAbsoluteFit([[1], [1]], [0, 1]).unique).toBe(false);
    expect(() => leastAbsoluteFit(A, B, { maxIterations: 1 })).toFailWith('ERR_CONVERGENCE', /maxIterations/);
  });
});

test('a fit is written to JSON with plain arrays, and keeps its infinities', () => {
  const design = [
    [2, 0],
    [0, 0],
  ];
  const json = JSON.parse(JSON.stringify(linearFit(design, [6, 1], { sigma: 1 })));
  expect(json).toMatchObject({ format: 'householder.Fit', version: 1, chiSquare: 1, undetermined: [1] });
  expect([json.parameters[0], json.standardErrors, json.residuals]).toEqual([3, [0.5, 'Infinity'], [0, 1]]);
  expect(json.covariance.format).toBe('householder.Matrix');
  const { series } = JSON.parse(JSON.stringify(orthogonalFit([0, 1, 2], [1, 3, 5], 1)));
  expect(OrthogonalSeries.from(series).at(3)).toBeNear(7, 1e-14);
});

test('an exact cubic far from the origin keeps every digit', () => {
  const x = Array.from({ length: 200 }, (_, i) => 1e4 + i);
  const y = x.map((v) => 1 + v * (2 + v * (3 + v)));
  expect(polynomialFit(x, y, 3).parameters).toBeNear([1, 2, 3, 1], 1e-15);
});
