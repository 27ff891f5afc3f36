import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { packagePath } from '../../lib/core/package-path.js';
import { createRng } from '../../lib/random/index.js';
import * as stats from '../../lib/stats/index.js';
import { expectToFollow } from '../random/support.js';

/** From scripts/stats/reference.py. */
const REFERENCE = JSON.parse(readFileSync(packagePath('test/stats/reference.json'), 'utf8'));

test.each(REFERENCE)('%s(%j) at %d agrees with mpmath', (name, parameters, x, logDensity, lower, upper) => {
  const d = stats[name](parameters);
  // Vavilov's variable is reduced by the mean, whose rounding counts when the spread is small.
  const rtol = name === 'vavilov' ? Math.max(1e-12, 1e-13 * Math.sqrt(parameters.kappa)) : 3e-13;
  expect((d.logPdf ?? d.logPmf)(x)).toBeNear(logDensity, 1e-14, rtol);
  expect([(d.pdf ?? d.pmf)(x), d.cdf(x), d.sf(x)]).toBeNear([Math.exp(logDensity), lower, upper], rtol, 1e-320);
  const [inverse, p] = lower < upper ? [d.quantile, lower] : [d.isf, upper];
  if (p === 0) return;
  if (d.pmf) expect(inverse(p * (lower < upper ? 1 - 1e-9 : 1 + 1e-9))).toBe(x);
  else expect(inverse(p)).toBeNear(x, rtol, x === 0 ? 1e-14 : 0);
});

const FAMILIES = [
  ['normal', { mean: -3, sd: 2 }],
  ['logNormal', { meanLog: 1, sdLog: 0.3 }],
  ['uniform', { lower: -2, upper: 5 }],
  ['exponential', { scale: 3 }],
  ['weibull', { shape: 2.5, scale: 4 }],
  ['weibull', { shape: 30 }],
  ['cauchy', { location: 2, scale: 0.1 }],
  ['gamma', { shape: 3, scale: 2 }],
  ['chiSquared', { df: 4 }],
  ['beta', { a: 0.2, b: 3 }],
  ['beta', { a: 6, b: 2 }],
  ['fisherF', { df1: 6, df2: 30 }],
  ['studentT', { df: 0.7 }],
  ['studentT', { df: 12 }],
  ['noncentralChiSquared', { df: 0.8, noncentrality: 5 }],
  ['noncentralChiSquared', { df: 4, noncentrality: 0 }],
  ['noncentralChiSquared', { df: 4, noncentrality: 900 }],
  ['noncentralT', { df: 12, noncentrality: -3 }],
  ['noncentralT', { df: 40, noncentrality: 2 }],
  ['kolmogorov', undefined],
  ['landau', undefined],
  ['vavilov', { kappa: 0.3, beta2: 0.6 }],
  ['binomial', { n: 70, p: 0.8 }],
  ['poisson', { mean: 6.5 }],
  ['hypergeometric', { population: 12, successes: 9, draws: 5 }],
  ['hypergeometric', { population: 1e6, successes: 40, draws: 9000 }],
  ['hypergeometric', { population: 900, successes: 500, draws: 300 }],
];

describe.each(FAMILIES)('%s(%j)', (name, parameters) => {
  const d = stats[name](parameters);

  test('samples follow it', () => expectToFollow(d.sample(createRng({ seed: 8 }), 5000), d));

  test('its moments are those of its density', () => {
    if (!Number.isFinite(d.variance)) return expect(d.variance).toBe(name === 'landau' ? Infinity : NaN);
    // The trapezoidal rule in u, where x = quantile(Φ(u)), or a plain sum.
    const { pdf, cdf } = stats.normal();
    const atoms = d.pmf
      ? Array.from({ length: 400 }, (_, k) => [k, d.pmf(k)])
      : Array.from({ length: 61 }, (_, i) => (i - 30) / 3).map((u) => [
          u < 0 ? d.quantile(cdf(u)) : d.isf(cdf(-u)),
          pdf(u) / 3,
        ]);
    const average = (f) => atoms.reduce((sum, [x, weight]) => sum + weight * f(x), 0);
    expect([d.mean, d.variance]).toBeNear([average((x) => x), average((x) => (x - d.mean) ** 2)], 1e-7, 1e-14);
  });

  test('its edges', () => {
    expect([-Infinity, Infinity, NaN].flatMap((x) => [d.cdf(x), d.sf(x), (d.pdf ?? d.pmf)(x)])).toBeNear([
      0,
      1,
      0,
      1,
      0,
      0,
      NaN,
      NaN,
      NaN,
    ]);
    expect([-0.1, 1.1, NaN].flatMap((p) => [d.quantile(p), d.isf(p)])).toBeNear(Array(6).fill(NaN));
    expect([d.quantile(0), d.quantile(1)]).toEqual([d.isf(1), d.isf(0)]);
    expect(() => d.cdf([1, 2])).toFailWith('ERR_ARGUMENT', /an array/);
    expect(() => d.sample(5)).toFailWith('ERR_ARGUMENT', /createRng/);
    expect(() => stats[name]({ ...parameters, rate: 1 })).toFailWith('ERR_ARGUMENT', /rate/);
  });
});

test('densities at the ends of the support', () => {
  const atZero = [
    stats.gamma({ shape: 1, scale: 4 }),
    stats.weibull({ shape: 0.5 }),
    stats.logNormal(),
    stats.beta({ a: 1, b: 3 }),
    stats.fisherF({ df1: 2, df2: 5 }),
    stats.noncentralChiSquared({ df: 2, noncentrality: 2 }),
    stats.kolmogorov(),
    stats.uniform(),
  ];
  expect(atZero.map((d) => d.pdf(0))).toBeNear([0.25, Infinity, 0, 3, 1, 0.5 / Math.E, 0, 1], 1e-15);
  expect(stats.beta({ a: 2, b: 0.5 }).pdf(1)).toBe(Infinity);
  expect(stats.uniform({ upper: 2 }).logPdf(1)).toBe(-Math.LN2);
});

test('logarithms survive underflow', () => {
  expect(stats.landau().logPdf(-30)).toBeNear(-Math.exp(29) + 14.5 - Math.log(2 * Math.PI) / 2, 1e-15);
  expect(stats.noncentralChiSquared({ df: 1, noncentrality: 4 }).logPdf(1e16)).toBeNear(
    -((1e8 - 2) ** 2) / 2 - Math.log(2e8 * Math.sqrt(2 * Math.PI)),
    1e-15,
  );
  // Far to the left, Vavilov's density is Landau's times exp(κ) (exp(γ) U/κ)^(κβ²).
  for (const x of [-9, -20]) {
    expect(stats.vavilov({ kappa: 0.5, beta2: 0 }).logPdf(x)).toBeNear(stats.landau().logPdf(x) + 0.5, 1e-12);
  }
  expect(stats.poisson({ mean: 1e-30 }).logPmf(0)).toBeNear(-1e-30, 1e-15);
});

test('limits of the parameters', () => {
  expect(stats.studentT({ df: Infinity }).sf(3)).toBe(stats.normal().sf(3));
  expect(stats.noncentralT({ df: 1e30, noncentrality: 30 }).cdf(1)).toBeNear(stats.normal().cdf(-29), 1e-12);
  expect(stats.weibull({ shape: 1e9 }).variance).toBeNear(Math.PI ** 2 / 6e18, 1e-8);
  expect(stats.noncentralChiSquared({ df: 1, noncentrality: 3 }).quantile(1e-300)).toBe(0);
  const certain = stats.binomial({ n: 7, p: 1 });
  expect([certain.pmf(7), certain.cdf(6.9), certain.quantile(0.3), ...certain.sample(createRng(), 1)]).toEqual([
    1, 0, 7, 7,
  ]);
  const widest = stats.hypergeometric({ population: 8e15, successes: 4e15, draws: 2e15 + 1 });
  expect(widest.cdf(1e15)).toBeNear(0.5, 1e-13);
});

test('a discrete quantile is the least k whose cdf reaches p, ties included', () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 300 }),
    fc.double({ min: 0.01, max: 0.99, noNaN: true }),
    fc.nat(),
    (n, p, index) => {
      const d = stats.binomial({ n, p });
      const k = index % n;
      fc.pre(d.cdf(k) > 1e-300 && d.sf(k) > 1e-300);
      expect(d.cdf(k) < 0.9 ? d.quantile(d.cdf(k)) : d.isf(d.sf(k))).toBe(k);
    },
  );
  fc.assert(property, { seed: 1 });
  expect([1, 5, 11, 15].map((count) => stats.binomial({ n: 4, p: 0.5 }).quantile(count / 16))).toEqual([0, 1, 2, 3]);
});

test.each([
  ['normal', { sd: 0 }],
  ['uniform', { lower: 1 }],
  ['weibull', {}],
  ['noncentralChiSquared', { df: 1, noncentrality: 1e30 }],
  ['vavilov', { kappa: 1e-4, beta2: 0.5 }],
  ['vavilov', { kappa: 1, beta2: 1.1 }],
  ['hypergeometric', { population: 5, successes: 2, draws: 6 }],
  ['bivariateNormal', { correlation: 1.5 }],
  ['bivariateNormal', { correlation: 0, sd: [1, 0] }],
])('%s(%j) is refused', (name, parameters) => expect(() => stats[name](parameters)).toFailWith('ERR_ARGUMENT'));

describe('landau', () => {
  const { pdfDerivative, truncatedMean, truncatedSecondMoment } = stats.landau();

  // From the inverse Laplace transforms of sˢ⁺¹, sˢ⁻² and sˢ⁻³, by mpmath.
  test.each([
    [-4, 6.64007794077407e-8, -4.046506193755514, 16.37620085729826],
    [0, -0.015471352326106197, -0.8933383905889463, 1.1579399133811774],
    [10, -0.0022732078678100137, 1.6080960349420375, 9.648613036059684],
  ])('derivative and truncated moments at %d', (x, ...expected) => {
    expect([pdfDerivative(x), truncatedMean(x), truncatedSecondMoment(x)]).toBeNear(expected, 1e-13);
  });

  test('truncated moments far out', () => {
    expect(truncatedMean(1e200)).toBeNear(Math.log(1e200) + 0.5772156649015329 - 1, 1e-14);
    expect(truncatedSecondMoment(1e200)).toBeNear(1e200, 1e-12);
    for (const f of [truncatedMean, truncatedSecondMoment]) expect(f(-12 - 1e-14)).toBeNear(f(-12), 1e-13);
    expect([Infinity, -Infinity, NaN].map(truncatedMean)).toBeNear([Infinity, -Infinity, NaN]);
  });
});

describe('bivariateNormal', () => {
  const { cdf } = stats.normal();

  // From the integral of the conditional distribution, by mpmath.
  test.each([
    [0.5, 1.2, 0.3, 0.6342030452814839],
    [-2, 1, -0.7, 0.004314732210761868],
    [-20, -15, 0.6, 2.8549452133314053e-93],
    [-3, -3, -0.98, 1.3086583129853768e-200],
    [-1, -1.001, 0.9999, 0.1571664282301535],
    [-8, 8.1, -0.99, 4.0901831137008647e-16],
  ])('P(X ≤ %d, Y ≤ %d) at a correlation of %d', (x, y, correlation, expected) => {
    const d = stats.bivariateNormal({ correlation });
    expect([d.cdf(x, y), d.sf(-y, -x)]).toBeNear([expected, expected], 3e-13);
  });

  test.each([-1, -1 + 1e-15, -0.3, 0, 0.9, 1 - 1e-12, 1])(
    "Sheppard's formula and the margins, at %d",
    (correlation) => {
      const d = stats.bivariateNormal({ correlation, mean: [1, 2], sd: [3, 4] });
      expect([d.cdf(1, 2), d.cdf(4, Infinity), d.cdf(-Infinity, 0)]).toBeNear(
        [Math.acos(-correlation) / (2 * Math.PI), cdf(1), 0],
        1e-13,
      );
    },
  );

  test('density and samples', () => {
    const d = stats.bivariateNormal({ correlation: 0.6, mean: [1, 2], sd: [3, 4] });
    expect([d.pdf(4, 2), d.pdf(Infinity, Infinity)]).toBeNear([Math.exp(-0.5 / 0.64) / (2 * Math.PI * 9.6), 0], 1e-15);
    expect(stats.covarianceMatrix(d.sample(createRng({ seed: 1 }), 40_000))).toBeNear([9, 7.2, 7.2, 16], 0.05);
  });
});
