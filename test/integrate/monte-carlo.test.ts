import { monteCarlo, sampleDensity } from '../../lib/integrate/index.js';
import { createRng } from '../../lib/random/index.js';

const { abs, exp, sqrt, E, PI } = Math;
const cube = (n) => [Array(n).fill(0), Array(n).fill(1)];
const smooth = (x) => exp(x[0] + x[1] + x[2]);
const peak = (x) => exp(-200 * ((x[0] - 0.4) ** 2 + (x[1] - 0.5) ** 2 + (x[2] - 0.6) ** 2));

describe.each(['plain', 'quasi', 'vegas', 'partition'])('%s', (method) => {
  test('has a standard error that matches its scatter', () => {
    const scores = Array.from({ length: 40 }, (_, seed) => {
      const { value, standardError, evaluations } = monteCarlo(smooth, ...cube(3), { method, seed, samples: 3000 });
      expect(evaluations).toBeLessThanOrEqual(3000);
      return (value - (E - 1) ** 3) / standardError;
    });
    expect(Math.hypot(...scores) / sqrt(40)).toBeNear(1, 0.35);
  });

  test('meets a tolerance at any scale, and repeats from a seed', () => {
    const run = (options) =>
      monteCarlo(([x, y]) => 1e-200 * exp(-x * x) * y, [-Infinity, 2], [Infinity, 0], {
        method,
        rtol: 0.02,
        ...options,
      });
    const result = run({ seed: 1 });
    expect(result.value).toBeNear(-2e-200 * sqrt(PI), 0, result.error);
    expect(result.error).toBeLessThan(0.02 * abs(result.value));
    expect(run({ rng: createRng({ seed: 1 }) })).toEqual(result);
  });

  test('reports NaN, an empty sample and a spent budget', () => {
    const run = (f) => () => monteCarlo(f, ...cube(3), { method, seed: 1, rtol: 1e-9, maxEvaluations: 1000 });
    expect(run(() => NaN)).toFailWith('ERR_CONVERGENCE', /NaN/);
    expect(run(() => 0)).toFailWith('ERR_CONVERGENCE', /zero at all/);
    expect(run(smooth)).toFailWith('ERR_CONVERGENCE', /limit/);
  });
});

test.each([
  ['quasi', smooth, (E - 1) ** 3, 30],
  ['vegas', peak, (PI / 200) ** 1.5, 20],
  ['partition', peak, (PI / 200) ** 1.5, 8],
])('%s beats plain sampling', (method, f, exact, gain) => {
  const [plain, better] = ['plain', method].map((name) =>
    monteCarlo(f, ...cube(3), { method: name, seed: 2, samples: 100_000 }),
  );
  expect(better.value).toBeNear(exact, 0, 5 * better.standardError);
  expect(gain * better.error).toBeLessThan(plain.error);
});

test('samples exclude a tolerance', () => {
  expect(() => monteCarlo(smooth, ...cube(3), { samples: 1000, rtol: 0.1 })).toFailWith('ERR_ARGUMENT', /not both/);
});

test.each([[undefined], [8]])('sampleDensity follows its density, with the bound %p', (bound) => {
  const points = sampleDensity(([x, y]) => (y < x ? x * x * y : 0), [0, 0], [2, 2], 4000, { seed: 3, bound });
  // x has the distribution function (x/2)⁵, and y/x has (y/x)². Kolmogorov's statistic is below 1.63 99 times in 100.
  for (const uniform of [([x]) => (x / 2) ** 5, ([x, y]) => (y / x) ** 2]) {
    const sorted = Float64Array.from(points.toArray(), uniform).sort();
    expect(sqrt(4000) * Math.max(...sorted.map((u, i) => abs(u - (i + 0.5) / 4000)))).toBeLessThan(1.63);
  }
});

test('sampleDensity finds both of two peaks', () => {
  const bump = (x, y, c) => exp(-2000 * ((x - c) ** 2 + (y - c) ** 2));
  const points = sampleDensity(([x, y]) => bump(x, y, 0.2) + 3 * bump(x, y, 0.7), ...cube(2), 4000, { seed: 4 });
  expect(points.column(0).filter((x) => x < 0.5).length).toBeNear(1000, 0, 90);
});

test.each([
  [([x]) => x - 0.5, {}, 'ERR_ARGUMENT', /0 or more/],
  [() => 2, { bound: 1 }, 'ERR_ARGUMENT', /at most bound/],
  [() => NaN, {}, 'ERR_ARGUMENT', /finite/],
  [() => 0, { maxEvaluations: 1000 }, 'ERR_CONVERGENCE', /0 of 100/],
])('sampleDensity refuses a bad density %#', (f, options, code, message) => {
  expect(() => sampleDensity(f, [0], [1], 100, { seed: 1, ...options })).toFailWith(code, message);
});
