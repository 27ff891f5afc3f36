import fc from 'fast-check';
import { derivative } from '../../lib/differentiate/index.js';

const { PI, abs, cos, exp, log, sin, sqrt } = Math;
const ACCURACY = [1e-11, 1e-9, 1e-7, 1e-5];
const sines = (k, x) => [1, 2, 3, 4].map((n) => k ** n * [sin, cos][n % 2](k * x) * (n === 2 || n === 3 ? -1 : 1));
const powers = (p, x) =>
  [p, p * (p - 1), p * (p - 1) * (p - 2), p * (p - 1) * (p - 2) * (p - 3)].map(
    (factor, k) => factor * x ** (p - k - 1),
  );

test.each([
  ['exp at 1e-20', exp, 1e-20, [1, 1, 1, 1]],
  ['a slow exponential', (x) => exp(x / 1e6), 0, [1e-6, 1e-12, 1e-18, 1e-24]],
  ['a fast sine', (x) => sin(65536 * x), 2 ** -14, sines(65536, 2 ** -14)],
  ['a sine whose period divides the first step', (x) => sin(32 * PI * x), 0.01, sines(32 * PI, 0.01)],
  ['sin far out', sin, 1e4, sines(1, 1e4)],
  ['a pole nearby', (x) => 1 / x, 1e-8, powers(-1, 1e-8)],
  ['a pole very near', (x) => 1 / x, 1e-50, powers(-1, 1e-50)],
  ['the edge of a domain nearby', sqrt, 1e-30, powers(0.5, 1e-30)],
  ['an edge away from zero', (x) => sqrt(x - 1), 1 + 2 ** -10, powers(0.5, 2 ** -10)],
  ['a huge argument', sqrt, 1e40, powers(0.5, 1e40)],
  ['a narrow peak', (x) => exp(-((1e4 * x) ** 2)), 1e-4, [-2e4, 2e8, 4e12, -20e16].map((value) => value / Math.E)],
  ['a kink nearby', (x) => abs(x) * exp(x), 0.05, [1, 2, 3, 4].map((n) => (0.05 + n) * exp(0.05))],
])('%s: orders 1 to 4 are accurate, and within their estimates', (_, f, x, expected) => {
  expected.forEach((exact, k) => {
    const { value, error } = derivative(f, x, { order: k + 1 });
    expect(value).toBeNear(exact, ACCURACY[k]);
    expect(value).toBeNear(exact, 0, error);
  });
});

test('the estimate holds for sines of any frequency and phase', () => {
  const property = fc.property(
    fc.integer({ min: -30, max: 50 }),
    fc.integer({ min: -999, max: 999 }),
    fc.integer({ min: 1, max: 4 }),
    (power, place, order) => {
      const [k, x] = [1.26 ** power, place / 100];
      const { value, error } = derivative((t) => sin(k * t), x, { order });
      expect(value).toBeNear(sines(k, x)[order - 1], 0, error);
      expect(error).toBeLessThan(1e-3 * k ** order);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a derivative may be zero', () => {
  for (const [f, x, order] of [
    [cos, 0, 1],
    [() => 3, 1, 2],
    [() => 0, 0, 1],
    [(t) => t * t, 2, 3],
    [(t) => t ** 20, 0, 1],
    [(t) => Math.max(t, 0), -1e-3, 1],
  ]) {
    expect(derivative(f, x, { order }).value).toBeNear(0, 0, 1e-10);
  }
});

test('a small fast ripple is not taken for noise, nor noise for structure', () => {
  expect(derivative((x) => x + 1e-5 * sin(1000 * x), 0).value).toBeNear(1.01, 1e-10);
  for (const [f, exact] of [
    [(x) => Math.fround(exp(x)), exp(0.3)],
    [(x) => 1e8 + sin(x) - 1e8, cos(0.3)],
  ]) {
    const { value, error } = derivative(f, 0.3);
    expect(value).toBeNear(exact, 0, Math.min(3 * error, 1e-5));
  }
});

test('at a bound it is one-sided', () => {
  const inside = (x) => (expect(x >= 0 && x <= 1).toBe(true), exp(x));
  for (const x of [0, 1e-12, 1])
    expect(derivative(inside, x, { lower: 0, upper: 1, order: 2 }).value).toBeNear(exp(x), 1e-7);
  expect(derivative(abs, 0, { upper: 0 }).value).toBeNear(-1, 1e-14);
});

test('a tolerance saves evaluations, or is reported as missed', () => {
  const [loose, full] = [derivative(log, 2, { rtol: 1e-4 }), derivative(log, 2)];
  expect(loose.value).toBeNear(0.5, 1e-4);
  expect(loose.evaluations).toBeLessThan(full.evaluations);
  expect(() => derivative(log, 2, { rtol: 1e-17 })).toFailWith('ERR_CONVERGENCE', /rounding/);
  expect(derivative((x) => sin(1e6 * x), 1, { maxEvaluations: 12, onFailure: 'return' }).message).toMatch(
    /maxEvaluations/,
  );
});

test.each([
  [abs, 0, /not differentiable/],
  [(x) => 1 + abs(x - 1), 1, /not differentiable/],
  [Math.sign, 0, /not differentiable/],
  [Math.cbrt, 0, /not differentiable/],
  [sqrt, 0, /give lower or upper/],
  [log, 0, /-Infinity/],
])('where there is no derivative, it says so (%#)', (f, x, message) => {
  expect(() => derivative(f, x)).toFailWith('ERR_CONVERGENCE', message);
});

test.each([{ order: 5 }, { lower: 2 }, { lower: 1, upper: 1 }, { noise: 1 }])('refuses %j', (options) => {
  expect(() => derivative(sin, 1, options)).toFailWith('ERR_ARGUMENT');
});
