import { binnedFit, chiSquareFit, minimizeCost, polynomialFit, unbinnedFit } from '../../lib/fit/index.js';
import { Histogram1d } from '../../lib/stats/index.js';
import { X, Y, list, noise, reference, sum } from './data.js';

const CHI = { errorLevel: 1 };

function expectMinuit(fit, expected) {
  expect(fit.parameters).toBeNear(expected.values, 1e-5);
  expect(fit.cost).toBeNear(expected.cost, 1e-8);
  expect(fit.standardErrors).toBeNear(expected.errors, 1e-3);
  const profile = fit.names.map((name) => fit.profileErrors(name)).flatMap(({ lower, upper }) => [lower, upper]);
  expect(profile).toBeNear(expected.profile.flat(), 1e-3);
}

describe('against iminuit', () => {
  test('chiSquareFit', () => {
    const t = list(8, (i) => i);
    const fit = chiSquareFit(
      (x, p) => p.amount * Math.exp(-x / p.life),
      t,
      t.map((x) => 10 * Math.exp(-x / 2) + noise(x)),
      { amount: 1, life: 1 },
      { sigma: 1 },
    );
    expectMinuit(fit, reference.chiSquare);
    expect(String(fit)).toMatch(/amount .*\nlife .*\nchi-square .* on 6 degrees/);
  });

  test('binnedFit, from a density or a cumulative model', () => {
    const histogram = { edges: list(7, (i) => i), contents: [21, 9, 7, 1, 0, 1] };
    const start = { n: 10, life: { value: 3, lower: 0 } };
    expectMinuit(
      binnedFit((t, { n, life }) => (n / life) * Math.exp(-t / life), histogram, start),
      reference.binned,
    );
    expectMinuit(
      binnedFit((t, { n, life }) => -n * Math.exp(-t / life), histogram, start, { model: 'cumulative' }),
      reference.binned,
    );
  });
});

describe('against closed forms', () => {
  test('a weighted histogram', () => {
    const histogram = new Histogram1d({ bins: 5, lower: -1, upper: 1 }).fillAll(
      list(100, noise),
      list(100, () => 3),
    );
    const fit = binnedFit((x, { n }) => n / 2, histogram, { n: 1 });
    expect([fit.values.n, fit.errors.n]).toBeNear([300, 30], 1e-5);
  });

  test.each([
    [0, 1],
    [1e6, 1e-3],
    [0, 1e12],
  ])('an extended normal sample at %d of width %d', (center, width) => {
    const events = list(400, (i) => center + width * noise(i));
    const mean = center + sum(events.map((x) => x - center)) / 400;
    const sd = Math.sqrt(sum(events.map((x) => (x - mean) ** 2)) / 400);
    const logDensity = (x, p) => Math.log(p.n / p.sd / Math.sqrt(2 * Math.PI)) - 0.5 * ((x - p.mean) / p.sd) ** 2;
    const start = { n: 100, mean: center + width, sd: { value: 3 * width, lower: 0 } };
    const fit = unbinnedFit(logDensity, events, start, { log: true, total: (p) => p.n });
    expect(fit.standardErrors).toBeNear([20, sd / 20, sd / Math.sqrt(800)], 1e-3);
    expect(fit.parameters.map((v, j) => (v - [400, mean, sd][j]) / fit.standardErrors[j])).toBeNear([0, 0, 0], 0, 1e-4);
    expect(fit.profileErrors('mean').upper).toBeNear(sd * Math.sqrt(Math.expm1(1 / 400)), 1e-4);
  });

  test('events in two coordinates', () => {
    const fit = unbinnedFit(
      ([x, y], { k }) => k * k * Math.exp(-k * (x + y)),
      [
        [1, 2],
        [3, 2],
      ],
      { k: { value: 3, lower: 0 } },
    );
    expect([fit.values.k, fit.errors.k]).toBeNear([0.5, 0.25], 1e-5);
  });

  test('strong correlations cost no accuracy', () => {
    const x = X.map((v) => v + 300);
    const fit = chiSquareFit((v, { a, b, c }) => a + v * (b + v * c), x, Y, { a: 0, b: 0, c: 0 }, { sigma: 0.1 });
    const expected = polynomialFit(x, Y, 2, { sigma: 0.1 });
    expect(fit.covariance.data).toBeNear(expected.covariance.data, 1e-3);
    expect(fit.profileErrors('b').upper).toBeNear(expected.standardErrors[1], 1e-3);
  });

  const banana = ({ a, b, c }) => a * a + 4 * (b - a * a) ** 2 + (c - a - b) ** 2;

  test('profiles, scans and contours of a curved valley', () => {
    const fit = minimizeCost(banana, { a: 2, b: -1, c: 5 }, CHI);
    expect(fit.profileErrors('b').lower).toBeNear(-0.5, 1e-5);
    expect(fit.profileErrors('b').upper).toBeNear(17 / 16, 1e-5);
    expect(fit.profileErrors('a', { probability: 0.95 }).upper).toBeNear(1.959964, 1e-5);
    expect(fit.scan('a', { points: 5 }).cost).toBeNear([4, 1, 0, 1, 4], 1e-4, 1e-9);
    expect(fit.scan('a', { points: [1], profile: false }).cost).toBeNear([6], 1e-5);
    const contour = fit.contour('a', 'b', { points: 12, probability: 0.9 }).toArray();
    expect(contour.map(([a, b]) => banana({ a, b, c: a + b }))).toBeNear(
      list(12, () => -2 * Math.log(0.1)),
      1e-4,
    );
  });

  test('fixed and limited parameters', () => {
    const cost = ({ a, b, c }) => (a < 0 ? NaN : (a + 1) ** 2 + (b - c) ** 2);
    const fit = minimizeCost(cost, { a: { value: 3, lower: 0 }, b: 0, c: { value: 2, fixed: true } }, CHI);
    expect([...fit.parameters, ...fit.standardErrors]).toBeNear([0, 2, 2, 1, 1, 0], 1e-5);
    expect([fit.atLimit, fit.fixed]).toEqual([[0], [2]]);
    expect(fit.profileErrors('a')).toMatchObject({
      lower: 0,
      lowerAtLimit: true,
      upper: expect.closeTo(Math.SQRT2 - 1, 5),
    });
    expect(() => fit.profileErrors('c')).toFailWith('ERR_ARGUMENT', /free parameter/);
    const none = minimizeCost(({ rate }) => rate, { rate: { value: 1, lower: 0 } }, { errorLevel: 0.5 });
    expect(none.errors.rate).toBeNaN();
    expect(none.profileErrors('rate').upper).toBeNear(0.5, 1e-5);
  });
});

describe('honesty', () => {
  test.each([
    ['a sum', ({ a, b }) => a + b, [0, 1]],
    ['a product', ({ a, b }) => a * b, [0, 1]],
    ['an unused parameter', ({ a }) => a, [1]],
  ])('%s is undetermined', (_, f, undetermined) => {
    const fit = minimizeCost((p) => 10 + 100 * (f(p) - 3) ** 2 + (p.c - f(p)) ** 2, { a: 1, b: 2, c: 0 }, CHI);
    expect(fit.undetermined).toEqual(undetermined);
    expect(fit.errors.c).toBeNear(Math.sqrt(1.01), 1e-3);
  });

  test('a profile that never rises, and one that finds a lower minimum', () => {
    expect(minimizeCost(({ a }) => -0.5 * Math.exp(-a * a), { a: 0.3 }, CHI).profileErrors('a').upper).toBe(Infinity);
    const local = minimizeCost(({ a }) => a * a - 9 * Math.exp(-100 * (a + 1.7) ** 2), { a: 0.1 }, CHI);
    expect(() => local.scan('a', { points: [-1.7] })).toFailWith('ERR_CONVERGENCE', /lower minimum/);
  });

  test('a kink does not give a small error', () => {
    const fit = unbinnedFit(
      (x, { m }) => -Math.abs(x - m) - Math.LN2,
      list(101, (i) => (i - 50) / 50),
      { m: 0.3 },
      { log: true },
    );
    expect(fit.errors.m).toBeNear(fit.profileErrors('m').upper, 0.05);
  });

  test('failures', () => {
    expect(() => minimizeCost(({ a }) => a, { a: 1 }, CHI)).toFailWith('ERR_CONVERGENCE', /without end/);
    expect(() => minimizeCost(({ a }) => Math.cosh(a), { a: 9 }, { ...CHI, maxEvaluations: 5 })).toFailWith(
      'ERR_CONVERGENCE',
      /limit/,
    );
    expect(() => minimizeCost(() => NaN, { a: 1 }, CHI)).toFailWith('ERR_ARGUMENT', /a = 1/);
    expect(() => minimizeCost(() => 1, { a: 1 }, {})).toFailWith('ERR_ARGUMENT', /errorLevel/);
    expect(() => unbinnedFit((x, { k }) => k * x, [1, -1], { k: 1 })).toFailWith('ERR_ARGUMENT', /row 1/);
    expect(() => chiSquareFit((x, { k }) => k, X, Y, { k: 1 }, {})).toFailWith('ERR_ARGUMENT', /sigma/);
  });
});

describe('derivatives and progress', () => {
  const events = [0.2, 1.1, 0.7, 3, 0.5];
  const start = { n: { value: 3, lower: 0.1 }, life: { value: 2, lower: 0.1 } };
  const decay = (t, { n, life }) => (n / life) * Math.exp(-t / life);
  const gradient = (t, p) => [decay(t, p) / p.n, (decay(t, p) * (t / p.life - 1)) / p.life];
  const histogram = { edges: [0, 1, 2, 3, 4, 9], contents: [40, 17, 4, 2, 0] };
  const extended = (options) => ({
    total: ({ n }) => n,
    ...(options.gradient && { totalGradient: () => [1, 0] }),
    ...options,
  });
  const fits = [
    (options) => chiSquareFit(decay, [0, 1, 2, 3], [9.9, 6.1, 3.6, 2.3], start, { sigma: 0.5, ...options }),
    (options) => binnedFit(decay, histogram, start, options),
    (options) => unbinnedFit(decay, events, start, extended(options)),
  ];

  test.each(fits)('a gradient gives the same fit for fewer evaluations (%#)', (run) => {
    const [plain, exact] = [run({}), run({ gradient })];
    expect(exact.parameters).toBeNear(plain.parameters, 1e-5);
    expect(exact.profileErrors('life').upper).toBeNear(plain.profileErrors('life').upper, 1e-3);
    expect(exact.evaluations).toBeLessThan(plain.evaluations);
  });

  test.each(fits)('onProgress can stop a fit, which gives the gradient where it stands (%#)', (run) => {
    const seen = [];
    const fit = run({ gradient, onProgress: (progress) => seen.push(progress) < 2 });
    expect([fit.converged, fit.iterations, seen.length]).toEqual([false, 2, 2]);
    expect(fit.message).toMatch(/onProgress/);
    expect([seen[1].cost, seen[1].values.life]).toBeNear([fit.cost, fit.values.life], 1e-12);
  });

  test('the gradient is reported, and a wrong one is noticed', () => {
    const bowl = ({ a, b }) => (a - 1) ** 2 + (b + 2) ** 2;
    const limited = { a: 0, b: { value: 1, lower: 0 } };
    expect(minimizeCost(bowl, limited, CHI).gradient).toBeNear([0, 4], 0, 1e-5);
    expect(minimizeCost(bowl, limited, { ...CHI, gradient: ({ a, b }) => [2 * a - 2, 2 * b + 4] }).gradient).toBeNear(
      [0, 4],
      0,
      1e-5,
    );
    expect(() =>
      minimizeCost(bowl, { a: 0, b: 0 }, { ...CHI, gradient: ({ a, b }) => [2 * a - 1, 2 * b + 4] }),
    ).toFailWith('ERR_CONVERGENCE', /gradient/);
    expect(() => unbinnedFit(decay, events, start, { total: ({ n }) => n, gradient })).toFailWith(
      'ERR_ARGUMENT',
      /totalGradient/,
    );
  });

  test('a density that is not normalised is noticed', () => {
    const sample = Array.from({ length: 100 }, (_, i) => -10 * Math.log((i + 0.5) / 100));
    const life = { life: { value: 5, lower: 0.1 } };
    const power = (k) => (t, p) => Math.exp(-t / p.life) / p.life ** k;
    expect(unbinnedFit(power(1), sample, life).values.life).toBeNear(sum(sample) / 100, 1e-5);
    for (const k of [0.5, 2])
      expect(() => unbinnedFit(power(k), sample, life)).toFailWith('ERR_CONVERGENCE', /normalise/);
    expect(unbinnedFit(power(2), sample, life, { checkNormalization: false }).converged).toBe(true);
  });
});

test('a fit gives the correlations of its free parameters', () => {
  const cost = ({ a, b }) => (a - 1) ** 2 + (b - a) ** 2;
  const { correlation } = minimizeCost(cost, { a: 0, b: 3, c: { value: 1, fixed: true } }, { errorLevel: 1 });
  expect(correlation.block(0, 0, 2, 2).data).toBeNear([1, Math.SQRT1_2, Math.SQRT1_2, 1], 1e-8);
  expect(correlation.row(2).every(Number.isNaN)).toBe(true);
});

test('a model that writes to its named parameters corrupts nothing', () => {
  const level = (_, p) => (p.height *= 2) / 2;
  expect(chiSquareFit(level, [0, 1], [9, 11], { height: 1 }, { sigma: 1 }).values.height).toBeNear(10, 1e-8);
  expect(binnedFit(level, { edges: [0, 1, 2], contents: [9, 11] }, { height: 1 }).values.height).toBeNear(10, 1e-8);
});
