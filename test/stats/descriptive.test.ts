import fc from 'fast-check';
import {
  correlation,
  correlationMatrix,
  correlationPValue,
  covariance,
  covarianceMatrix,
  mean,
  median,
  normal,
  quantile,
  standardDeviation,
  summarize,
  variance,
} from '../../lib/stats/index.js';

describe('moments', () => {
  test('agree with exact integer arithmetic at any offset', () => {
    const integers = fc.array(fc.integer({ min: -1000, max: 1000 }), { minLength: 2 });
    const property = fc.property(integers, fc.constantFrom(0, 1e9, 2 ** 52), (steps, offset) => {
      const n = steps.length;
      const [sum, squares] = [1, 2].map((k) => steps.reduce((total, x) => total + x ** k, 0));
      const x = steps.map((step) => offset + step);
      expect([mean(x), variance(x)]).toBeNear([offset + sum / n, (n * squares - sum * sum) / (n * (n - 1))], 1e-15);
    });
    fc.assert(property, { seed: 1 });
  });

  test('survive cancellation and the ends of the range', () => {
    expect(mean([1e16, 1, -1e16, 2])).toBe(0.75);
    expect(mean([1.7e308, 1.7e308])).toBe(1.7e308);
    expect([mean(Array(7).fill(0.1)), variance(Array(7).fill(0.1))]).toEqual([0.1, 0]);
    for (const scale of [1e300, 1e-300])
      expect(standardDeviation([scale, 2 * scale, 3 * scale])).toBeNear(scale, 1e-15);
  });

  test('weights are relative', () => {
    expect(mean([1, 2, 1e308], { weights: [3e-200, 1e-200, 0] })).toBeNear(1.25, 1e-15);
    expect(variance([1, 2, 6], { weights: [5, 5, 5] })).toBeNear(7, 1e-15);
    expect(variance([0, 1], { weights: [3, 1], correction: 0 })).toBeNear(3 / 16, 1e-15);
    expect(variance([0, 1], { weights: [1, 1e-20] })).toBeNear(0.5, 1e-15);
  });

  test('summarize', () => {
    const expected = [4, 1, 4, 2, 1, 2 / Math.sqrt(3), -2 / 3, 0, 4];
    expect(Object.values(summarize([0, 0, 4, 0]))).toBeNear(expected, 1e-15);
    expect(Object.values(summarize([0, 0, 4, 0], { weights: [2, 2, 2, 2] }))).toBeNear(expected, 1e-15);
  });

  test('bad data are refused', () => {
    expect(() => mean([])).toFailWith('ERR_ARGUMENT', /length 1/);
    expect(() => mean([1, NaN])).toFailWith('ERR_ARGUMENT', /x\[1\]/);
    expect(() => variance([1])).toFailWith('ERR_ARGUMENT', /correction/);
    expect(() => mean([1, 2], { weights: [1] })).toFailWith('ERR_ARGUMENT', /weights/);
  });
});

describe('quantiles', () => {
  test.each([
    ['linear', 19],
    ['hazen', 17],
    ['weibull', 15],
    ['median-unbiased', 49 / 3],
    ['inverse-cdf', 20],
  ])('%s', (method, expected) => {
    expect(quantile([40, 10, 30, 20], [0, 0.3, 1], { method })).toBeNear([10, expected, 40], 1e-15);
  });

  test('rounding and overflow do no harm, and the input is left alone', () => {
    const x = Float64Array.from({ length: 100 }, (_, i) => 100 - i);
    expect([quantile(x, 0.07, { method: 'inverse-cdf' }), median(x), x[0]]).toEqual([7, 50.5, 100]);
    expect(median([-1.7e308, 1.7e308])).toBe(0);
    expect(() => quantile(x, [0.5, 50])).toFailWith('ERR_ARGUMENT', /p\[1\]/);
  });
});

describe('covariance and correlation', () => {
  test('of pairs and of columns', () => {
    expect(covariance([1e15 + 1, 1e15 + 2, 1e15 + 3], [2, 4, 9])).toBe(3.5);
    expect(
      covarianceMatrix([
        [1, 2],
        [2, 4],
        [3, 9],
      ]),
    ).toBeNear([1, 3.5, 3.5, 13], 1e-15);
    const r = 3.5 / Math.sqrt(13);
    expect(
      correlationMatrix([
        [1e200, 2e-200],
        [2e200, 4e-200],
        [3e200, 9e-200],
      ]),
    ).toBeNear([1, r, r, 1], 1e-15);
  });

  test('with 2 degrees of freedom, r is uniform', () => {
    expect(Object.values(correlation([1, 2, 3, 4], [1, 3, 2, 4]))).toBeNear([0.8, 0.2, 2], 1e-14);
  });

  test('ties share their rank', () => {
    expect(correlation([1, 5, 5, 900], [1, 2, 3, 4], { method: 'spearman' }).value).toBeNear(Math.sqrt(0.9), 1e-15);
  });

  test('significance in a huge sample, and of a perfect correlation', () => {
    expect(correlationPValue(-2e-9, 1e20)).toBeNear(2 * normal().sf(20), 1e-12);
    expect([correlationPValue(1, 5), correlationPValue(0, 5)]).toEqual([0, 1]);
  });

  test('bad data are refused', () => {
    expect(() => correlation([1, 2, 3], [4, 4, 4])).toFailWith('ERR_ARGUMENT', /y is constant/);
    expect(() => covariance([1, 2], [1, 2, 3])).toFailWith('ERR_ARGUMENT', /length 2/);
    expect(() =>
      covarianceMatrix([
        [1, 2],
        [NaN, 3],
      ]),
    ).toFailWith('ERR_ARGUMENT', /data\[1\]\[0\]/);
  });
});
