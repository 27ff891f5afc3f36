import { createRng } from '../../lib/random/index.js';
import { beta, cauchy, fromDensity, fromDensityTable, gamma, normal, studentT } from '../../lib/stats/index.js';
import { expectToFollow } from '../random/support.js';

const LINE = [-Infinity, Infinity];

test.each([
  ['normal', (x) => Math.exp(-0.5 * (x - 3) ** 2), LINE, normal({ mean: 3 }), 1e-290],
  ['gamma', (x) => Math.exp(-x) / Math.sqrt(x), [0, Infinity], gamma({ shape: 0.5 }), 1e-100],
  ['beta', (x) => x * x * (1 - x), [0, 1], beta({ a: 3, b: 2 }), 1e-6],
  ['Student', (x) => (1 + (x * x) / 3) ** -2, LINE, studentT({ df: 3 }), 1e-150],
  ['Student without a variance', (x) => (1 + (x * x) / 2) ** -1.5, LINE, studentT({ df: 2 }), 1e-100],
  ['Cauchy', (x) => 1 / (1 + x * x), LINE, cauchy(), 1e-100],
])('fromDensity reproduces the %s distribution', (_, density, interval, exact, smallest) => {
  const d = fromDensity(density, interval);
  for (const p of [smallest, 1e-5, 0.4]) {
    const [low, high] = [exact.quantile(p), exact.isf(p)];
    expect([d.cdf(low), d.sf(low), d.sf(high), d.pdf(high), d.logPdf(low)]).toBeNear(
      [p, 1 - p, p, exact.pdf(high), exact.logPdf(low)],
      1e-12,
    );
    expect([d.quantile(p), d.isf(p)]).toBeNear([low, high], 1e-12);
  }
  expect([d.mean, d.variance]).toBeNear([exact.mean, exact.variance], 1e-11, 1e-14);
  expectToFollow(d.sample(createRng({ seed: 4 }), 5000), exact);
});

test('a divergent mean, and a singular end', () => {
  const pareto = fromDensity((x) => x ** -2, [1, Infinity]);
  expect([pareto.integral, pareto.mean]).toBeNear([1, Infinity], 1e-13);
  const arcsine = fromDensity((x) => 1 / Math.sqrt(x * (1 - x)), [0, 1]);
  expect([arcsine.cdf(0.25), arcsine.variance, arcsine.pdf(1)]).toBeNear([1 / 3, 1 / 8, Infinity], 1e-7);
});

test('a linear table is integrated exactly', () => {
  const triangle = fromDensityTable([0, 1, 3], [0, 5, 0]);
  expect([
    triangle.integral,
    triangle.cdf(0.5),
    triangle.isf(1 / 6),
    triangle.mean,
    triangle.variance,
    triangle.pdf(4),
  ]).toBeNear([7.5, 1 / 12, 2, 4 / 3, 7 / 18, 0], 1e-14);
  const gapped = fromDensityTable([0, 1, 2, 3], [0, 0, 1, 1]);
  expect([gapped.cdf(0.5), gapped.quantile(1 / 12)]).toBeNear([0, 1.5], 1e-14);
});

test('a cubic table converges faster than a linear one', () => {
  const error = (method, n) => {
    const x = Array.from({ length: n + 1 }, (_, i) => i / n);
    return Math.abs(fromDensityTable(x, x.map(Math.exp), { method }).integral - (Math.E - 1));
  };
  expect(Math.log2(error('linear', 70) / error('linear', 140))).toBeNear(2, 0.01);
  expect(Math.log2(error('cubic', 70) / error('cubic', 140))).toBeGreaterThan(3.5);
});

test('bad tables are refused', () => {
  expect(() => fromDensityTable([0], [1])).toFailWith('ERR_ARGUMENT', /2 points/);
  expect(() => fromDensityTable([0, 1], [1, -1])).toFailWith('ERR_ARGUMENT', /densities\[1\]/);
  expect(() => fromDensityTable([1, 0], [1, 1])).toFailWith('ERR_ARGUMENT', /x\[1\]/);
});

test('a tail that is tiny but rising is followed to a distant mode', () => {
  const bell = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  const mixture = fromDensity((x) => bell(x) + bell((x - 1e9) / 5e7) / 5e7, [-Infinity, Infinity]);
  expect([mixture.integral, mixture.mean / 5e8, mixture.cdf(1e9)]).toBeNear([2, 1, 0.75], 1e-12);
});

test.each([0, -1.0005])('a faint tail like x^%p is refused, not given an infinite integral', (power) => {
  const density = (x) => Math.exp(-x) + 1e-60 * (1 + x) ** power;
  expect(() => fromDensity(density, [0, Infinity])).toFailWith('ERR_ARGUMENT', /integra/);
});

test('a density that throws or calls another such distribution corrupts nothing', () => {
  const failure = new Error('from the density');
  const inner = fromDensityTable([0, 1], [1, 1]);
  let isBroken = false;
  const outer = fromDensity(
    (x) => {
      if (isBroken) throw failure;
      return x * inner.sf(x);
    },
    [0, 1],
  );
  isBroken = true;
  expect(() => outer.cdf(0.3)).toThrow(failure);
  isBroken = false;
  expect([outer.integral, outer.cdf(0.5)]).toBeNear([1 / 6, 0.5], 1e-12);
});
