import {
  despike,
  freeKnotSpline,
  gridSplineFit,
  integrateKernels,
  linearFit,
  polynomialFit,
  prepareSplineFit,
  regularizedInverse,
  smoothingSpline,
  splineFit,
  surfaceFit,
} from '../../lib/fit/index.js';
import { matmul } from '../../lib/linalg/index.js';
import { X, Y, list, noise, reference, sum } from './data.js';

const KNOTS = [-1, 1, 2, 3.5, 6];
const AT = [0.5, 2.2, 4.1];
const FINE = list(400, (i) => 0.1 + i / 90);

describe('splineFit', () => {
  test('agrees with SciPy in any order, and has the errors of the dense fit', () => {
    const [x, y] = [X.toReversed(), Y.toReversed()];
    const sigma = x.map((v) => 1 + v);
    const fit = splineFit(x, y, KNOTS, { sigma });
    const dense = linearFit(fit.spline.basis.designMatrix(x), y, { sigma });
    expect(fit.spline.coefficients).toBeNear(reference.spline, 1e-11);
    expect(fit.standardErrors).toBeNear(dense.standardErrors, 1e-11);
    expect(fit.covariance.data).toBeNear(dense.covariance.data, 1e-10);
    expect(String(fit)).toMatch(/7 coefficients.*\n.*33 degrees/);
  });

  test.each([0, 1, 2, 3, 5])('degree %d converges at its order', (degree) => {
    const x = list(2000, (i) => i / 1999);
    const [coarse, fine] = [16, 32].map(
      (pieces) =>
        splineFit(
          x,
          x.map((v) => Math.exp(3 * v)),
          pieces,
          { degree },
        ).chiSquare,
    );
    expect(Math.log2(coarse / fine) / 2).toBeNear(degree + 1, 0, 0.15);
  });

  test('a gap in the data is reported, and smoothing bridges it', () => {
    const x = X.filter((v) => v < 1 || v > 4);
    const knots = list(15, (i) => i / 2 - 1);
    expect(splineFit(x, x, knots).undetermined).toContain(7);
    expect(splineFit(x, x, knots, { smoothing: 1e-3 }).spline.at(2.5)).toBeNear(2.5, 1e-10);
  });

  test('the roughness is the integral of the squared derivative', () => {
    const y = X.map((x) => x ** 3);
    expect(splineFit(X, y, KNOTS, { smoothing: 1e-14 }).roughness).toBeNear(12 * 217, 1e-8);
    expect(splineFit(X, Y, KNOTS, { smoothing: 1e14, penaltyOrder: 1 }).spline.at(2)).toBeNear(sum(Y) / 40, 1e-9);
  });

  test('constraints on values, derivatives and integrals', () => {
    const constraints = [
      { at: 0, lower: 0.3, upper: 0.3 },
      { at: 2, derivative: 1, lower: 0 },
      { integral: [1, 3], upper: 1 },
    ];
    const { spline, covariance } = splineFit(X, Y, KNOTS, { constraints });
    expect([spline.at(0), spline.derivative().at(2), spline.integrate(1, 3)]).toBeNear([0.3, 0, 1], 0, 1e-12);
    expect(covariance.rows).toBe(7);
    const ring = splineFit(X, Y, KNOTS, { periodic: true }).spline;
    expect([ring.at(7), ring.derivative(2).at(-1)]).toBeNear([ring.at(0), ring.derivative(2).at(6)], 1e-11);
  });

  test.each([
    ['nonnegative', 0, 1],
    ['increasing', 1, 1],
    ['decreasing', 1, -1],
    ['convex', 2, 1],
    ['concave', 2, -1],
  ])('%s everywhere', (shape, order, sign) => {
    const values = splineFit(X, Y, 12, { shape }).spline.derivative(order).evaluate(FINE);
    expect(Math.min(...values.map((v) => sign * v))).toBeNear(0, 0, 1e-10);
  });

  test('a monotone broken line is isotonic regression', () => {
    const x = [0, 1, 2, 3, 4];
    expect(splineFit(x, [1, 4, 2, 0, 5], x, { degree: 1, shape: 'increasing' }).fitted).toBeNear(
      [1, 2, 2, 2, 5],
      1e-13,
    );
  });

  test('bad input', () => {
    expect(() => splineFit(X, Y, [0, 1, 2])).toFailWith('ERR_ARGUMENT', /row 1[67]/);
    expect(() => splineFit(X, Y, [6, -1])).toFailWith('ERR_ARGUMENT', /ascending/);
    expect(() => splineFit(X, Y, 3, { degree: 1, shape: 'convex' })).toFailWith('ERR_ARGUMENT', /degree/);
    expect(() => splineFit(X, Y, 3, { constraints: [{ lower: 1 }] })).toFailWith('ERR_ARGUMENT', /needs either/);
    expect(() => splineFit(X, Y, 3, { smoothing: 'auto' })).toFailWith('ERR_ARGUMENT', /gcv/);
  });
});

describe('smoothingSpline', () => {
  test('agrees with SciPy', () => {
    expect(smoothingSpline(X, Y, { smoothing: 0.3 }).spline.evaluate(AT)).toBeNear(reference.smoothed, 1e-10);
    expect(smoothingSpline(X, Y).spline.evaluate(AT)).toBeNear(reference.crossValidated, 1e-4);
  });

  test('the effective parameters are the trace of the influence matrix', () => {
    const leverage = (i) =>
      smoothingSpline(
        X,
        X.map((_, j) => (i === j ? 1 : 0)),
        { smoothing: 0.3 },
      ).fitted[i];
    expect(smoothingSpline(X, Y, { smoothing: 0.3 }).effectiveParameters).toBeNear(sum(list(40, leverage)), 1e-11);
  });

  test('a residual budget, and its extremes', () => {
    expect(smoothingSpline(X, Y, { sigma: 0.07, smoothing: { chiSquare: 40 } }).chiSquare).toBeNear(40, 1e-8);
    expect(smoothingSpline(X, Y, { smoothing: { chiSquare: 1e9 } }).fitted).toBeNear(
      polynomialFit(X, Y, 1).fitted,
      0,
      1e-7,
    );
    expect(smoothingSpline(X, Y, { smoothing: 0 }).fitted).toBeNear(Y, 0, 1e-7);
  });

  test('thousands of unordered points, some nearly equal, in any units', () => {
    const x = list(3000, (i) => Math.abs(noise(i >> 1)) + (i % 2) * 1e-14);
    const y = x.map((v, i) => Math.sin(6 * v) + 0.2 * Math.cos(i * i));
    const fit = smoothingSpline(x, y);
    expect(fit.spline.at(0.4)).toBeNear(Math.sin(2.4), 0, 0.03);
    expect(
      smoothingSpline(
        x.map((v) => 1e9 * v),
        y,
      ).effectiveParameters,
    ).toBeNear(fit.effectiveParameters, 1e-2);
  });
});

test('freeKnotSpline finds the knots of a spline', () => {
  const y = FINE.map((x) => Math.max(x - 1.2, 0) ** 3 - 3 * Math.max(x - 2.7, 0) ** 3);
  const fit = freeKnotSpline(FINE, y, 3);
  expect([...fit.spline.knots.slice(4, 6), fit.degreesOfFreedom]).toBeNear([1.2, 2.7, 392], 1e-6);
  for (const degree of [1, 2, 3]) {
    expect(freeKnotSpline(X, Y, 5, { degree }).chiSquare).toBeLessThan(splineFit(X, Y, 5, { degree }).chiSquare);
  }
  expect(() => freeKnotSpline(X, Y, 1)).toFailWith('ERR_ARGUMENT', /inner knot/);
});

describe('surfaces', () => {
  const axes = [list(12, (i) => i / 11), list(9, (i) => (i / 8) ** 2), [0, 1, 3]];
  const values = list(12 * 9 * 3, noise);

  test('scattered points reproduce a polynomial, whose roughness is the thin-plate energy', () => {
    const points = list(300, (i) => [noise(i), Math.cos(i * i)]);
    const fit = surfaceFit(
      points,
      points.map(([x, y]) => x * y + x * x),
      [
        [-1, 0, 1],
        [-1, 0.3, 1],
      ],
      { smoothing: 1e-13 },
    );
    expect([fit.spline.at([0.5, 0.2]), fit.roughness]).toBeNear([0.35, 24], 1e-9);
  });

  test('the axis-by-axis fit equals the general one', () => {
    const weights = axes.map((axis) => axis.map((v) => 1 + v));
    const each = weights[0].flatMap((a) => weights[1].flatMap((b) => weights[2].map((c) => a * b * c)));
    const fast = gridSplineFit(axes, values, [3, 2, 1], { degree: [3, 2, 1], weights });
    const general = surfaceFit({ axes }, values, [3, 2, 1], { degree: [3, 2, 1], weights: each });
    expect(fast.spline.coefficients).toBeNear(general.spline.coefficients, 1e-10, 1e-13);
    expect([fast.chiSquare, fast.degreesOfFreedom]).toBeNear([general.chiSquare, general.degreesOfFreedom], 1e-12);
    expect(String(fast)).toMatch(/48 coefficients/);
    expect(gridSplineFit([X], Y, [KNOTS], { smoothing: 2 }).fitted).toBeNear(
      splineFit(X, Y, KNOTS, { smoothing: 2 }).fitted,
      1e-11,
    );
    expect(() => gridSplineFit(axes, values, 2)).toFailWith('ERR_SINGULAR', /fewer knots/);
  });

  test('constraints on a surface', () => {
    const grid = { axes: axes.slice(0, 2) };
    const constraints = [{ at: [0.5, 0.5], derivative: [0, 1], lower: 2, upper: 2 }];
    const { spline } = surfaceFit(grid, values.slice(0, 108), 2, { constraints, shape: 'increasing' });
    expect(spline.gradient([0.5, 0.5])[1]).toBeNear(2, 1e-10);
    for (const orders of [
      [1, 0],
      [0, 1],
    ])
      expect(Math.min(...spline.derivative(orders).evaluateGrid(grid.axes))).toBeGreaterThan(-1e-9);
  });
});

test('despike corrects the wrong points alone', () => {
  const clean = FINE.map(Math.sin);
  const { y, corrected } = despike(
    FINE,
    clean
      .with(0, 3)
      .with(50, 0)
      .with(200, clean[200] + 1e-4),
  );
  expect(corrected).toEqual([0, 50, 200]);
  expect(y).toBeNear(clean, 0, 1e-6);
  expect(despike(X, Y.with(20, 3)).corrected).toEqual([20]);
  for (const f of [(x) => Math.exp(5 * x), (x) => 1 / (1 + 100 * (x - 2) ** 2), (x) => 2 * x, () => 0]) {
    expect(despike(FINE, FINE.map(f)).corrected).toEqual([]);
  }
});

describe('regularizedInverse', () => {
  const x = list(201, (i) => (i / 200) ** 1.5);
  const kernels = list(30, (k) => x.map((v) => Math.exp(-50 * (v - k / 29) ** 2)));
  const truth = (v) => Math.sin(3 * v);
  const data = integrateKernels(x, kernels, truth).map((v, i) => v + 1e-4 * noise(i));

  test('integrateKernels is the trapezoidal rule', () => {
    expect(
      integrateKernels(
        [0, 1, 3],
        [
          [1, 1, 1],
          [0, 1, 2],
        ],
        [0, 1, 3],
      ),
    ).toBeNear([4.5, 7.5], 1e-15);
  });

  test('recovers a function, and its gain carries data and errors', () => {
    const fit = regularizedInverse(x, kernels, data, 40, { sigma: 1e-4 });
    expect(fit.values).toBeNear(x.map(truth), 0, 0.01);
    expect(matmul(fit.gain, data)).toBeNear(fit.values, 0, 1e-8);
    expect(fit.errors[90]).toBeNear(1e-4 * Math.hypot(...fit.gain.row(90)), 1e-12);
    const covariance = list(30, (i) => list(30, (j) => 1e-8 * 0.5 ** Math.abs(i - j)));
    const other = regularizedInverse(x, kernels, data, 10, { covariance, smoothing: 1 });
    expect(matmul(other.gain, data)).toBeNear(other.values, 0, 1e-8);
  });

  test('keeps a shape', () => {
    const { values } = regularizedInverse(
      x,
      kernels,
      data.map((v) => v - 0.1),
      20,
      { smoothing: 1e-8, shape: 'nonnegative' },
    );
    expect(Math.min(...values)).toBeNear(0, 0, 1e-12);
  });
});

describe('a prepared fit', () => {
  const x = Array.from({ length: 60 }, (_, i) => ((i * 37) % 60) / 10);

  test.each([
    [7, {}],
    [7, { sigma: x.map((t) => 0.1 + t), smoothing: 0.3, degree: 4 }],
    [7, { smoothing: 1e14 }],
    [[0, 2.01, 2.02, 2.03, 2.04, 2.05, 2.06, 6], {}],
  ])('agrees with a fresh one (%#)', (knots, options) => {
    const fit = prepareSplineFit(x, knots, options);
    for (const y of [x.map(Math.sin), x.map((t) => Math.cos(40 * t * t)), x.map(() => 0)]) {
      const [again, fresh] = [fit(y), splineFit(x, y, knots, options)];
      expect(again.fitted).toBeNear(fresh.fitted, 1e-7, 1e-7);
      expect(again.standardErrors).toBeNear(fresh.standardErrors, 1e-7);
      expect([again.chiSquare, again.degreesOfFreedom]).toBeNear([fresh.chiSquare, fresh.degreesOfFreedom], 1e-7);
    }
  });

  test('reproduces a cubic, and refuses a rule for λ', () => {
    expect(prepareSplineFit(x, 5)(x.map((t) => t ** 3)).spline.at(2.55)).toBeNear(2.55 ** 3, 1e-14);
    expect(() => prepareSplineFit(x, 5, { smoothing: 'gcv' })).toFailWith('ERR_ARGUMENT', /smoothing/);
  });
});

test('a constraint beyond the knots binds only a spline that extrapolates', () => {
  const x = Array.from({ length: 50 }, (_, i) => i / 49);
  const fit = (options) => splineFit(x, x.map(Math.cos), 4, options).spline;
  const constraints = [{ at: 1.3, lower: 2, upper: 2 }];
  expect(fit({ constraints, outside: 'extrapolate' }).at(1.3)).toBeNear(2, 1e-12);
  expect(() => fit({ constraints, periodic: true })).toFailWith('ERR_ARGUMENT', /extrapolate/);
  expect(() => fit({ constraints: [{ integral: [0, 2], lower: 1 }], outside: 'clamp' })).toFailWith('ERR_ARGUMENT');
  expect(() => fit({ constraints: [{ at: 0.5 }] })).toFailWith('ERR_ARGUMENT', /needs lower or upper/);
  expect(fit({ periodic: [true] }).at(1.3)).toBeNear(fit({ periodic: true }).at(0.3), 1e-12);
});
