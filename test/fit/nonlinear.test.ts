import { curveFit, leastSquares, leastSquaresSteps, linearFit } from '../../lib/fit/index.js';
import { A, B, X, Y, list, noise, reference } from './data.js';

const decay = (x, p) => p[0] * Math.exp(-p[1] * x);
const gradient = (x, [a, b]) => [Math.exp(-b * x), -a * x * Math.exp(-b * x)];
const DATA = X.map((x, i) => decay(x, [5, 0.7]) + 0.01 * B[i]);
const exact = curveFit(decay, X, DATA, [5, 0.7], { gradient });
const rosenbrock = ([a, b]) => [10 * (b - a * a), 1 - a];
const plane = (x, p) => x.reduce((total, v, j) => total + v * p[j], 0);
const ZEROS = list(6, () => 0);

describe('accuracy', () => {
  test('a linear model in six coordinates agrees with linearFit, with any errors and constraints', () => {
    const covariance = list(40, (i) => list(40, (j) => 0.5 ** Math.abs(i - j)));
    const linear = {
      matrix: [
        [1, 1, 1, 0, 0, 0],
        [0, 0, 1, 1, 1, 1],
      ],
      lower: [1, -Infinity],
      upper: [1, -1],
    };
    for (const options of [{}, { sigma: X.map((x) => 1 + x) }, { covariance }, { lower: 0 }, { linear }]) {
      const [fit, expected] = [curveFit(plane, A, B, ZEROS, options), linearFit(A, B, options)];
      expect(fit.parameters).toBeNear(expected.parameters, 0, 1e-8 * expected.scatter);
      expect(fit.covariance.data).toBeNear(expected.covariance.data, 1e-7, 1e-11);
      expect([fit.atLimit, fit.degreesOfFreedom]).toEqual([expected.atLimit, expected.degreesOfFreedom]);
    }
  });

  test('the gradient vanishes at the solution', () => {
    expect(curveFit(decay, X, DATA, [5, 0.7], { gradient, rtol: 0 }).gradient).toBeNear([0, 0], 0, 1e-11);
    expect(exact.fitted).toBeNear(
      X.map((x) => decay(x, exact.parameters)),
      1e-15,
    );
    expect(exact.jacobian.row(3)).toBeNear(
      gradient(X[3], exact.parameters).map((v) => -v),
      1e-15,
    );
  });

  test.each([
    [0, 0],
    [1e-10, 1e-10],
    [1e6, 10],
    [1, -5],
    [1, 100],
    [-1, 1],
  ])('from the start %d, %d', (...start) => {
    const fit = curveFit(decay, X, DATA, start);
    expect(fit.parameters).toBeNear(exact.parameters, 1e-8);
    expect(fit.standardErrors).toBeNear(exact.standardErrors, 1e-6);
  });

  test.each([
    [1e9, 1, 0],
    [0, 1e170, 0],
    [0, 1e-170, 0],
    [0, 1, 1e7],
  ])('a peak at %d of height %d on %d', (center, height, base) => {
    const peak = (x, [a, m, s, b]) => a * Math.exp(-0.5 * ((x - m) / s) ** 2) + b;
    const x = list(60, (i) => i / 8 - 4);
    const y = x.map((v, i) => peak(v, [3, 0, 1, 0]) + 0.01 * noise(i));
    const plain = curveFit(peak, x, y, [1, 0.5, 2, 0]);
    const fit = curveFit(
      peak,
      x.map((v) => v + center),
      y.map((v) => base + height * v),
      [height, center + 0.5, 2, base],
    );
    expect([fit.parameters[0] / height, fit.parameters[1] - center]).toBeNear(plain.parameters.slice(0, 2), 0, 1e-6);
    expect(fit.standardErrors.map((e, j) => (j % 3 === 0 ? e / height : e))).toBeNear(plain.standardErrors, 1e-4);
  });

  test('a model in single precision', () => {
    for (const options of [{}, { noise: 1e-7 }]) {
      const fit = curveFit((x, p) => Math.fround(decay(x, p)), X, DATA, [1, 2], options);
      expect(fit.parameters).toBeNear(exact.parameters, 1e-5);
      expect(fit.standardErrors).toBeNear(exact.standardErrors, 1e-2);
    }
  });

  test('problems of Moré, Garbow and Hillstrom', () => {
    const solve = (f, start) => leastSquares(f, start, { size: f(start).length });
    expect(solve(rosenbrock, [-1.2, 1]).parameters).toBeNear([1, 1], 1e-10);
    expect(solve(([a, b]) => [a - 1e6, b - 2e-6, a * b - 2], [1, 1]).parameters).toBeNear([1e6, 2e-6], 1e-9);
    expect(
      solve(([a, b]) => [-13 + a + ((5 - b) * b - 2) * b, -29 + a + ((b + 1) * b - 14) * b], [0.5, -2]).chiSquare,
    ).toBeNear(48.9842, 1e-5);
    expect(
      solve(([a, b]) => list(10, (i) => 4 + 2 * i - Math.exp((i + 1) * a) - Math.exp((i + 1) * b)), [0.3, 0.4])
        .chiSquare,
    ).toBeNear(124.362, 1e-5);
    expect(solve(([a, b]) => [a, b, a + b], [2, 1]).parameters).toBeNear([0, 0], 0, 1e-15);
  });

  test('robust losses agree with SciPy, and the biweight ignores an outlier', () => {
    const wave = (x, [a, b]) => a * Math.sin(b * x);
    for (const [loss, expected] of Object.entries(reference.robust)) {
      expect(curveFit(wave, X, Y.with(7, 9), [1, 1], { loss, lossScale: 0.1 }).parameters).toBeNear(expected, 1e-7);
    }
    const [fit, clean] = [
      curveFit(wave, X, Y.with(7, 1e4), [1, 1], { loss: 'tukey', lossScale: 20 }),
      curveFit(wave, X.toSpliced(7, 1), Y.toSpliced(7, 1), [1, 1]),
    ];
    expect(fit.parameters).toBeNear(clean.parameters, 1e-5);
    expect(fit.standardErrors).toBeNear(clean.standardErrors, 0.05);
    expect(() => curveFit(decay, X, DATA, [100, 0.01], { loss: 'tukey' })).toFailWith(
      'ERR_CONVERGENCE',
      /rejects every/,
    );
  });

  test.each(['huber', 'soft-l1', 'cauchy'])('%s refuses an outlier whose rounding hides the rest', (loss) => {
    const run = (wild, options?) =>
      curveFit(decay, X, DATA.with(7, wild), [4, 1], { loss, lossScale: 0.1, ...options });
    expect(() => run(1e20)).toFailWith('ERR_CONVERGENCE', /row 7 is so large/);
    expect(run(1e9).parameters).toBeNear(run(1e5, { gradient }).parameters, 1e-5);
  });

  test('parameters that cannot be told apart are reported', () => {
    const fit = curveFit((x, [a, b, c]) => a * Math.exp(b - c * x), X, DATA, [1, 2, 1]);
    expect(fit.undetermined).toEqual([0, 1]);
    expect(fit.standardErrors[2]).toBeNear(exact.standardErrors[1], 1e-6);
  });
});

describe('control', () => {
  test('nothing is evaluated beyond a bound', () => {
    let highest = -Infinity;
    const fit = leastSquares((p) => ((highest = Math.max(highest, p[0])), rosenbrock(p)), [3, 1], {
      size: 2,
      upper: [0.5, 2],
      scale: 1,
      step: 0.1,
    });
    expect([highest, ...fit.parameters]).toBeNear([0.5, 0.5, 0.25], 1e-9);
    expect(String(fit)).toMatch(/p0 .* at limit/);
  });

  test('a callback that changes its arguments corrupts nothing', () => {
    const fit = curveFit((x, p) => [decay(x, p), p.fill(9)][0], X, DATA, [1, 1]);
    expect(fit.parameters).toBeNear(exact.parameters, 1e-8);
    // Over an even number of points, these changes cancel.
    const swapping = curveFit((x, p) => [decay(x, p), p.reverse()][0], X, DATA, [1, 1]);
    expect(swapping.parameters).toBeNear(exact.parameters, 1e-8);
  });

  test('the caller may drive the fit', () => {
    const jacobian = ([a]) => [
      [-20 * a, 10],
      [-1, 0],
    ];
    const steps = leastSquaresSteps([-1.2, 1], { size: 2 });
    let next = steps.next();
    while (!next.done) next = steps.next({ residuals: rosenbrock(next.value), jacobian: jacobian(next.value) });
    expect(next.value.parameters).toBeNear([1, 1], 1e-10);
    expect(next.value.evaluations).toBe(leastSquares(rosenbrock, [-1.2, 1], { size: 2, jacobian }).evaluations);
  });

  test('failures say why', () => {
    const run = (options) => curveFit(decay, X, DATA, [1, 2], options);
    expect(() => run({ maxIterations: 1 })).toFailWith('ERR_CONVERGENCE', /maxIterations/);
    expect(() => run({ timeLimit: 1e-9 })).toFailWith('ERR_CONVERGENCE', /timeLimit/);
    expect(String(run({ maxEvaluations: 3, onFailure: 'return' }))).toMatch(/NOT CONVERGED.*maxEvaluations/);
    expect(run({ onProgress: () => false })).toMatchObject({ converged: false, iterations: 1 });
    expect(() => run({ gradient: (x, p) => gradient(x, p).map(Math.abs) })).toFailWith('ERR_CONVERGENCE', /no minimum/);
    expect(() => run({ gradient: () => [NaN, 1] })).toFailWith('ERR_CONVERGENCE', /not finite/);
    expect(() => curveFit(decay, X, DATA.with(17, NaN), [1, 1])).toFailWith('ERR_ARGUMENT', /ys\[17\]/);
    expect(() => leastSquares((p, out) => (out[0] = p[0]), [1], { size: 2 })).toFailWith('ERR_ARGUMENT', /row 1/);
  });
});
