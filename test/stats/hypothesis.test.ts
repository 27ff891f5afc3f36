import {
  chiSquaredTest,
  contingencyTest,
  kolmogorovSmirnov,
  kolmogorovSmirnovTest,
  poisson,
  uniform,
} from '../../lib/stats/index.js';

const grid = (n, shift = 0.5) => Array.from({ length: n }, (_, i) => (i + shift) / n);

describe('one sample', () => {
  // From the power of Durbin's matrix, by mpmath.
  test.each([
    [4, 0.5, 0.8125, 0.1875],
    [5, 0.15, 0.0012, 0.9988],
    [10, 0.274, 0.6284796154565043, 0.3715203845434956],
    [50, 0.012, 3.8554443502549516e-56, 1],
    [100, 0.03, 3.075209665270206e-5, 0.9999692479033473],
    [60, 0.3, 0.9999723824566118, 2.7617543388165352e-5],
    [60, 0.33, 0.9999974680898511, 2.5319101488799358e-6],
    [2000, 0.004, 1.0929556004957771e-15, 0.9999999999999989],
    [1, 0.7, 0.4, 0.6],
  ])('two-sided, n = %i and d = %d', (n, d, lower, upper) => {
    const { cdf, sf, quantile, isf } = kolmogorovSmirnov({ n });
    expect([cdf(d), sf(d)]).toBeNear([lower, upper], 1e-12);
    // Each step of the search repeats the whole recursion, so only the small samples are inverted.
    if (n <= 100) expect(lower < upper ? quantile(lower) : isf(upper)).toBeNear(d, 1e-12);
  });

  // From Birnbaum and Tingey's sum at 40 digits.
  test.each([
    [80, 1e-9, 1.0000000790000032e-9, 0.9999999989999999],
    [80, 0.05, 0.3510584034344352, 0.6489415965655648],
    [80, 0.9, 1, 1.0189258634388904e-80],
    [3000, 0.0019, 0.022664239845914175, 0.9773357601540859],
    [3000, 0.0021, 0.02747355031483323, 0.9725264496851668],
    [3000, 0.3, 1, 3.0139683805753146e-240],
  ])('one-sided, n = %i and d = %d', (n, d, lower, upper) => {
    const { cdf, sf } = kolmogorovSmirnov({ n, alternative: 'greater' });
    expect([cdf(d), sf(d)]).toBeNear([lower, upper], 1e-12);
  });

  test('the test finds each distance', () => {
    const sample = [0.5, 0.1, 0.2, 0.3];
    expect(kolmogorovSmirnovTest(sample, uniform())).toEqual({
      statistic: 0.5,
      pValue: expect.closeTo(0.1875, 14),
      exact: true,
    });
    const { statistic, pValue } = kolmogorovSmirnovTest(sample, (x) => x, { alternative: 'less' });
    expect([statistic, pValue]).toBeNear([0.1, 1 - 0.1 * 1.1 ** 3], 1e-14);
    expect(kolmogorovSmirnovTest([7], uniform()).pValue).toBe(0);
  });

  test('the limiting form joins the exact one', () => {
    const [exact, limit] = [10_000, 10_001].map((n) =>
      kolmogorovSmirnovTest(grid(n), (x) => Math.max(0, x + 0.5 / n - 0.7 / Math.sqrt(n))),
    );
    expect([exact.exact, limit.exact]).toEqual([true, false]);
    expect(limit.pValue).toBeNear(exact.pValue, 2e-5);
  });

  test('what cannot be right is refused', () => {
    expect(() => kolmogorovSmirnov({ n: 1e5 })).toFailWith('ERR_LIMIT', /kolmogorov\(\)/);
    expect(() => kolmogorovSmirnovTest([1, 2], poisson({ mean: 1 }))).toFailWith('ERR_ARGUMENT', /continuous/);
    expect(() => kolmogorovSmirnovTest([1, 2], (x) => x)).toFailWith('ERR_ARGUMENT', /cdf\(2\)/);
    expect(() => kolmogorovSmirnovTest([1, NaN], uniform())).toFailWith('ERR_ARGUMENT', /sample\[1\]/);
  });
});

describe('two samples', () => {
  /** Every way to deal the pooled values into n and the rest. */
  const deals = (pooled, n) =>
    Array.from({ length: 2 ** pooled.length }, (_, mask) =>
      [0, 1].map((side) => pooled.filter((_, i) => ((mask >> i) & 1) === side)),
    ).filter(([x]) => x.length === n);
  const share = (values, t) => values.filter((v) => v <= t).length / values.length;
  const SIGNS = { 'two-sided': Math.abs, greater: (d) => d, less: (d) => -d };

  describe.each(Object.keys(SIGNS))('%s', (alternative) => {
    const distance = ([x, y]) => Math.max(...[...x, ...y].map((t) => SIGNS[alternative](share(x, t) - share(y, t))));

    test.each([
      [[1, 2, 3, 4, 5, 6, 7, 8, 9, 10], 4],
      [[1, 1, 2, 3, 3, 3, 4, 5, 5, 6], 7],
    ])('p-values match the enumeration of %j', (pooled, n) => {
      const all = deals(pooled, n);
      const distances = all.map(distance);
      all.forEach(([x, y], k) => {
        const { statistic, pValue } = kolmogorovSmirnovTest(x, y, { alternative });
        expect([statistic, pValue]).toBeNear(
          [distances[k], distances.filter((d) => d > distances[k] - 1e-9).length / all.length],
          1e-14,
          1e-15,
        );
      });
    });

    test('so does the distribution', () => {
      const distances = deals(grid(10), 3).map(distance);
      const { cdf, sf, quantile, isf } = kolmogorovSmirnov({ n: 3, m: 7, alternative });
      for (const d of new Set(distances.map((value) => Math.round(21 * value) / 21))) {
        const p = share(distances, d + 1e-9);
        expect([cdf(d), sf(d), quantile(p - 1e-6), isf(1 - p + 1e-6)]).toBeNear([p, 1 - p, d, d], 1e-14, 1e-15);
      }
    });
  });

  test('tiny p-values are exact: disjoint samples give 2/C(2n, n)', () => {
    const expected = grid(400).reduce((p, _, i) => (p * (i + 1)) / (401 + i), 2);
    expect(kolmogorovSmirnovTest(grid(400), grid(400, 1000)).pValue).toBeNear(expected, 1e-13);
  });

  test('huge samples use the limit, and say so', () => {
    const { pValue, exact } = kolmogorovSmirnovTest(grid(320_000), grid(320_000, 1200));
    expect(exact).toBe(false);
    expect(pValue).toBeNear(2 * Math.exp(-4.5), 1e-5);
    expect(() => kolmogorovSmirnov({ n: 1e7, m: 1e7 }).sf(0.001)).toFailWith('ERR_LIMIT');
  });
});

describe('chi-squared tests', () => {
  test('goodness of fit', () => {
    expect(Object.values(chiSquaredTest([10, 20, 30]))).toBeNear([10, 2, Math.exp(-5), 20], 1e-15);
    expect(chiSquaredTest([315, 108, 101, 32], { expected: [9, 3, 3, 1], fitted: 1 }).pValue).toBeNear(
      Math.exp(-196 / 417 / 2),
      1e-14,
    );
    expect(() => chiSquaredTest([1, 2], { fitted: 1 })).toFailWith('ERR_ARGUMENT', /degrees/);
    expect(() => chiSquaredTest([1, 2], { expected: [0, 1] })).toFailWith('ERR_ARGUMENT', /expected\[0\]/);
  });

  test('independence, without the empty column', () => {
    const { statistic, degreesOfFreedom } = contingencyTest([
      [30, 0, 10],
      [20, 0, 40],
    ]);
    expect([statistic, degreesOfFreedom]).toBeNear([50 / 3, 1], 1e-15);
    expect(() => contingencyTest([[1, 2]])).toFailWith('ERR_ARGUMENT', /degrees/);
  });
});
