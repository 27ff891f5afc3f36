import {
  ChebyshevRational,
  ChebyshevSeries,
  chebyshev,
  chebyshevPade,
  chebyshevPoints,
} from '../../lib/approx/index.js';
import { distance, evenly, range } from '../support/range.js';

const errorOf = (approximant, f) => distance((x) => approximant.at(x), f, evenly(...approximant.domain, 1001));

test('the coefficients of exp are Bessel functions', () => {
  const doubledBessel = [1.2660658777520083, 1.13031820798497, 0.27149533953407656, 0.04433684984866381];
  const { approximant, error } = chebyshev(Math.exp, [-1, 1], { degree: 3 });
  expect(approximant.coefficients).toBeNear(doubledBessel, 0, 1e-15);
  expect(error / errorOf(approximant, Math.exp)).toBeNear(2, 0.01);
});

test.each([
  ['exp', Math.exp, [-1, 1], {}, 15, 5e-15],
  ['a cubic', (x) => x ** 3, [1, 2], {}, 3, 3e-14],
  ["Runge's function", (x) => 1 / (1 + 25 * x * x), [-1, 1], {}, 190, 5e-15],
  ['a fast wave', (x) => Math.sin(300 * x), [0, 1], {}, 220, 1e-12],
  ['a wave that the first grid aliases', (x) => Math.cos(128 * Math.acos(x)), [-1, 1], {}, 128, 1e-11],
  ['a noisy function', (x) => Math.exp(x) + 1000 - 1000, [0, 1], {}, 12, 1e-12],
  ['a tiny function', (x) => 1e-200 * Math.exp(x), [-1, 1], { rtol: 1e-6 }, 7, 3e-206],
  ['a kink', Math.abs, [-1, 1], { atol: 1e-2 }, 130, 1e-2],
])('%s gets a short series and an honest error', (_, f, interval, options, degree, bound) => {
  const { approximant, error } = chebyshev(f, interval, options);
  expect(approximant.degree).toBeLessThanOrEqual(degree);
  expect(errorOf(approximant, f)).toBeLessThanOrEqual(error);
  expect(error).toBeLessThanOrEqual(bound);
});

test('failures are reported', () => {
  expect(() => chebyshev(Math.sign, [-1, 2], { maxDegree: 500 })).toFailWith('ERR_CONVERGENCE', /degree 500/);
  expect(() => chebyshev(Math.log, [0, 1])).toFailWith('ERR_ARGUMENT', /f\(0\)/);
  expect(() => chebyshev(Math.exp, [1, 1])).toFailWith('ERR_ARGUMENT', /ascend/);
  expect(() => chebyshev(Math.exp, [0, 1], { degree: 3, rtol: 0.1 })).toFailWith('ERR_ARGUMENT', /excludes/);
  expect(() => chebyshev(Math.exp, [0, 1]).approximant.at(2)).toFailWith('ERR_ARGUMENT', /above/);
});

test('calculus', () => {
  const s = chebyshev(Math.sin, [1, 7]).approximant;
  expect([s.derivative().at(2), s.derivative(2).at(2), s.derivative(99).at(2)]).toBeNear(
    [Math.cos(2), -Math.sin(2), 0],
    1e-12,
  );
  expect([s.integrate(5, 2), s.antiderivative().at(3)]).toBeNear(
    [Math.cos(5) - Math.cos(2), Math.cos(1) - Math.cos(3)],
    1e-14,
  );
  expect(s.integrate(2, 2 + 2 ** -40)).toBeNear(2 ** -40 * Math.sin(2 + 2 ** -41), 1e-14);
});

test('roots: many, multiple, close and at the ends', () => {
  const rootsOf = (f, interval, level) => chebyshev(f, interval).approximant.roots(level);
  expect(rootsOf((x) => Math.sin(Math.PI * x), [0, 100])).toBeNear(range(101), 0, 1e-12);
  expect(rootsOf(Math.cos, [1, 14], 1)).toBeNear([2 * Math.PI, 4 * Math.PI], 1e-7);
  expect(rootsOf((x) => (x - 0.3) * (x - 0.30001) * Math.exp(x), [-1, 1])).toBeNear([0.3, 0.30001], 1e-9);
  expect(rootsOf((x) => x * x + 1e-10, [-1, 1])).toHaveLength(0);
  expect(rootsOf((x) => 3 * x - 1, [0, 1])).toBeNear([1 / 3], 1e-15);
});

test('conversions', () => {
  expect(new ChebyshevSeries([0, 0, 0, 0, 0, 1]).toPowers()).toBeNear([0, 5, 0, -20, 0, 16]);
  expect(ChebyshevSeries.fromPowers([0, 0, 0, 0, 1]).coefficients).toBeNear([3 / 8, 0, 1 / 2, 0, 1 / 8]);
  expect(new ChebyshevSeries([0, 0, 1], [0, 1]).toPowers()).toBeNear([1, -8, 8]);
  expect(ChebyshevSeries.fromPowers([1, -8, 8], [0, 1]).coefficients).toBeNear([0, 0, 1]);
  const values = chebyshevPoints(3, [0, 1]).map((x) => 1 - 8 * x + 8 * x * x);
  expect(ChebyshevSeries.fromValues(values, [0, 1]).coefficients).toBeNear([0, 0, 1], 0, 1e-15);
  const series = new ChebyshevSeries([1, 0.1, 0.01, 0.001]);
  expect([{ atol: 0.0105 }, { atol: 0.02 }, { degree: 0 }].map((cut) => series.truncate(cut).degree)).toEqual([
    2, 1, 0,
  ]);
});

test('Chebyshev–Padé recovers a rational, and is nearly minimax for exp', () => {
  const ratio = chebyshevPade(chebyshev((x) => (1 + x) / (2 + x * x), [0, 3]).approximant, 1, 2).toRational();
  expect([ratio.numerator, ratio.denominator]).toBeNear([0.5, 0.5, 1, 0, 0.5], 0, 1e-12);
  const error = errorOf(chebyshevPade(chebyshev(Math.exp, [-1, 1]).approximant.coefficients, 2, 2), Math.exp);
  expect(error / 8.69e-5).toBeNear(1.75, 0, 0.75);
  expect(() => chebyshevPade([0.1, 1], 0, 1)).toFailWith('ERR_CONVERGENCE', /pole/);
  expect(() => chebyshevPade([0, 1], 0, 1)).toFailWith('ERR_CONVERGENCE', /not exist/);
});

test('stored copies open', () => {
  const series = (coefficients) => ({
    format: 'householder.ChebyshevSeries',
    version: 1,
    coefficients,
    interval: [0, 2],
    outside: 'clamp',
  });
  const stored = {
    format: 'householder.ChebyshevRational',
    version: 1,
    numerator: series([6]),
    denominator: series([2, 1]),
  };
  expect(ChebyshevRational.from(stored).evaluate([1, 5])).toBeNear([3, 2]);
  expect(ChebyshevRational.from(stored).toJSON()).toEqual(stored);
  expect(() => new ChebyshevRational(new ChebyshevSeries([1]), new ChebyshevSeries([1], [0, 1]))).toFailWith(
    'ERR_ARGUMENT',
    /differ/,
  );
});

test.each([0, 0.17, 0.266])('the error holds at a kink at %d, between the samples', (kink) => {
  const { approximant, error } = chebyshev((x) => Math.abs(x - kink), [-1, 1.3], { rtol: 0.02 });
  expect(Math.abs(approximant.at(kink))).toBeLessThan(error);
  expect(error).toBeLessThan(0.026);
});
