import { createRng, densitySampler, histogramSampler, multivariateNormal } from '../../lib/random/index.js';
import * as stats from '../../lib/stats/index.js';
import { draw, expectToFollow } from './support.js';

let rng;
beforeEach(() => (rng = createRng({ seed: 77 })));

describe('scalar variates', () => {
  test.each([0.02, 1, 3.5, 1e18])('gamma(%d)', (shape) => {
    expectToFollow(
      draw(20_000, () => rng.gamma(shape)),
      stats.gamma({ shape }),
    );
  });

  test.each([0.1, 9.99, 10, 33.3, 8e15])('poisson(%d)', (mean) => {
    expectToFollow(
      draw(20_000, () => rng.poisson(mean)),
      stats.poisson({ mean }),
    );
  });

  test.each([
    [1, 0.5],
    [19, 0.5],
    [20, 0.5],
    [500, 0.97],
    [1e15, 3e-15],
    [1e12, 1.1e-11],
    [9e15, 0.4],
  ])('binomial(%d, %d)', (n, p) => {
    expectToFollow(
      draw(20_000, () => rng.binomial(n, p)),
      stats.binomial({ n, p }),
    );
  });

  test('certain outcomes', () => {
    expect([rng.poisson(0), rng.binomial(0, 0.5), rng.binomial(9, 0), rng.binomial(9, 1), rng.integer(4, 5)]).toEqual([
      0, 0, 0, 9, 4,
    ]);
  });

  test('exponential', () =>
    expectToFollow(
      draw(20_000, () => rng.exponential()),
      stats.exponential(),
    ));

  test('integers have no bias, even where a remainder would give one', () => {
    for (const size of [3 * 2 ** 30, 3 * 2 ** 51]) {
      expectToFollow(
        draw(20_000, () => rng.integer(-5, size - 5)),
        stats.uniform({ upper: size }),
      );
    }
    expect([...new Set(draw(200, () => rng.integer(-1, 2)))].sort()).toEqual([-1, 0, 1]);
  });

  test.each([
    ['gamma', [0]],
    ['poisson', [1e16]],
    ['binomial', [2.5, 0.5]],
    ['binomial', [2, NaN]],
    ['integer', [3, 3]],
    ['integer', [-(2 ** 52), 2 ** 52]],
    ['multinomial', [5, [0.5, 0.6]]],
    ['multinomial', [5, [1.5, -0.5]]],
    ['direction', [0]],
    ['shuffle', ['abc']],
    ['shuffle', [Object.freeze([1, 2])]],
  ])('%s%j is refused', (method, args) => expect(() => rng[method](...args)).toFailWith('ERR_ARGUMENT'));
});

describe('vectors', () => {
  test('multinomial counts add up, and each is binomial, however rare', () => {
    const n = 1e15;
    const probabilities = [0.75, 0, 0.25 - 4e-15, 4e-15, 0];
    const counts = Array.from({ length: 5000 }, () => rng.multinomial(n, probabilities));
    expect(counts.every((c) => c[0] + c[2] + c[3] === n && c[1] + c[4] === 0)).toBe(true);
    for (const j of [0, 3])
      expectToFollow(
        counts.map((c) => c[j]),
        stats.binomial({ n, p: probabilities[j] }),
      );
  });

  test('on a sphere, each coordinate is uniform (Archimedes)', () => {
    const out = new Float64Array(3);
    expectToFollow(
      draw(20_000, () => rng.direction(3, { radius: 2, out })[1]),
      stats.uniform({ lower: -2, upper: 2 }),
    );
    expect(Math.hypot(...out)).toBeNear(2, 1e-15);
    expect(Math.abs(rng.direction(1)[0])).toBe(1);
  });

  test('every permutation is equally likely', () => {
    expect(createRng({ seed: 3 }).permutation(5)).toEqual(createRng({ seed: 3 }).shuffle(Int32Array.of(0, 1, 2, 3, 4)));
    const counts = {};
    for (let i = 0; i < 5000; i++) {
      const key = (i % 2 ? rng.permutation(4) : rng.shuffle([0, 1, 2, 3])).join('');
      counts[key] = (counts[key] ?? 0) + 1;
    }
    expect(Object.keys(counts)).toHaveLength(24);
    expect(stats.chiSquaredTest(Object.values(counts)).pValue).toBeGreaterThan(1e-6);
  });

  test('multivariateNormal has its mean and covariance, in any units', () => {
    const covariance = [
      [4e20, -1.2e10, 0],
      [-1.2e10, 1, 5e-11],
      [0, 5e-11, 1e-20],
    ];
    const vectors = multivariateNormal({ mean: [0, 5, 0], covariance }).sample(rng, 40_000);
    expect(stats.covarianceMatrix(vectors).diagonal()).toBeNear([4e20, 1, 1e-20], 0.04);
    expect(stats.correlationMatrix(vectors)).toBeNear([1, -0.6, 0, -0.6, 1, 0.5, 0, 0.5, 1], 0, 0.025);
    expectToFollow(vectors.column(1), stats.normal({ mean: 5 }));
  });

  test('a singular covariance confines the vectors; an indefinite one is refused', () => {
    const [x, y, z] = multivariateNormal({
      covariance: [
        [1, 3, 0],
        [3, 9, 0],
        [0, 0, 0],
      ],
    }).next(rng);
    expect([y, z]).toBeNear([3 * x, 0], 1e-15);
    for (const covariance of [
      [
        [1, 2],
        [2, 1],
      ],
      [[-1]],
      [
        [0, 1],
        [1, 0],
      ],
    ]) {
      expect(() => multivariateNormal({ covariance })).toFailWith('ERR_NOT_POSITIVE_DEFINITE');
    }
    expect(() =>
      multivariateNormal({
        covariance: [
          [1, 0.5],
          [0, 1],
        ],
      }),
    ).toFailWith('ERR_ARGUMENT', /\[0\]\[1\]/);
  });
});

describe('histogramSampler', () => {
  test('inverts the cumulative sum, and never lands in an empty bin', () => {
    const edges = [-1, 0, 1, 2, 4, 5];
    for (const sampler of [
      histogramSampler(edges, [0, 10, 0, 30, 0]),
      histogramSampler(edges, [0, 10, 10, 40, 40], { cumulative: true }),
    ]) {
      expect([0, 0.125, 0.25, 0.625, 1, 2].map(sampler.quantile)).toBeNear([0, 0.5, 2, 3, 4, NaN]);
      expect(sampler.integral).toBe(40);
      expect(sampler.next(createRng({ seed: 1 }))).toBe(sampler.sample(createRng({ seed: 1 }), 1)[0]);
    }
  });

  test('refuses contents that are no distribution', () => {
    expect(() => histogramSampler([0, 1, 2], [1, -1])).toFailWith('ERR_ARGUMENT', /contents\[1\]/);
    expect(() => histogramSampler([0, 1, 2], [0, 0])).toFailWith('ERR_ARGUMENT', /sum/);
    expect(() => histogramSampler([0, 1, 2], [2, 1], { cumulative: true })).toFailWith('ERR_ARGUMENT', /total before/);
  });
});

describe('densitySampler', () => {
  const lorentz = (x) => Math.atan((x - 0.37) / 1e-7);
  test.each([
    ['a heavy tail', (x) => 1 / (1 + x * x), [-Infinity, Infinity], Math.atan, 1e-12],
    ['a very slow tail', (x) => x ** -1.2, [1, Infinity], (x) => -5 * x ** -0.2, 1e-12],
    ['a far too wide interval', (x) => Math.exp(-x), [0, 1e12], (x) => -Math.exp(-x), 1e-12],
    ['a tiny scale', (x) => Math.exp(x * 1e18), [-Infinity, 0], (x) => Math.exp(x * 1e18) / 1e18, 1e-12],
    ['a singularity at 0', (x) => x ** -0.8, [0, 1], (x) => 5 * x ** 0.2, 1e-11],
    ['singularities elsewhere', (x) => 1 / Math.sqrt((1 - x) * (1 + x)), [-1, 1], Math.asin, 1e-7],
    [
      'a formula that overflows',
      (x) => Math.exp(x) / (1 + Math.exp(x)) ** 2,
      [-Infinity, Infinity],
      (x) => Math.tanh(x / 2) / 2,
      1e-12,
    ],
    ['a jump', (x) => (x < 0.3001 ? 0 : 2), [0, 1], (x) => 2 * Math.max(0.3001, x), 1e-12],
    ['a spike', (x) => 1e-7 / (1e-14 + (x - 0.37) ** 2), [0, 1], lorentz, 1e-9],
  ])('%s', (_, density, [a, b], primitive, tolerance) => {
    const sampler = densitySampler(density, [a, b]);
    const total = primitive(b) - primitive(a);
    expect(sampler.integral).toBeNear(total, tolerance);
    const levels = [1e-6, 0.01, 0.3, 0.77, 0.999];
    expect(levels.map((p) => (primitive(sampler.quantile(p)) - primitive(a)) / total)).toBeNear(levels, 0, tolerance);
  });

  test('points reveal a peak that would be missed', () => {
    const peak = (x) => Math.exp(-0.5 * ((x - 1234.5) / 1e-3) ** 2);
    expect(() => densitySampler(peak, [0, Infinity])).toFailWith('ERR_ARGUMENT', /points/);
    const sampler = densitySampler(peak, [0, Infinity], { points: [1234.5] });
    expectToFollow(sampler.sample(rng, 10_000), stats.normal({ mean: 1234.5, sd: 1e-3 }));
  });

  test('refuses what is no density', () => {
    expect(() => densitySampler(Math.sin, [0, 4])).toFailWith('ERR_ARGUMENT', /not negative/);
    expect(() => densitySampler((x) => 1 / x, [1, Infinity])).toFailWith('ERR_ARGUMENT', /integrable/);
    expect(() => densitySampler((x) => 1 / (1 - x), [0, 1])).toFailWith('ERR_CONVERGENCE', /near 0.99/);
    expect(() => densitySampler((x) => 1 + Math.sin(1e12 * x), [0, 1])).toFailWith('ERR_CONVERGENCE', /noisy/);
    expect(() => densitySampler(Math.exp, [1, 0])).toFailWith('ERR_ARGUMENT', /interval/);
    expect(() => densitySampler(Math.exp, [0, 1], { points: [2] })).toFailWith('ERR_ARGUMENT', /points/);
  });
});
