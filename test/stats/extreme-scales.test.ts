// Results that are representable although a step on the way to them is not.
import { Histogram1d, normal, summarize, weibull } from '../../lib/stats/index.js';

test('the normal distribution, where x − mean overflows', () => {
  expect(normal({ mean: -1e308, sd: 1e308 }).sf(1e308)).toBeNear(0.02275013194817921, 1e-14);
});

test("Weibull's mean, where its gamma function overflows", () => {
  // 200! = 7.886578673647905e374
  expect(weibull({ shape: 1 / 200, scale: 1e-300 }).mean).toBeNear(7.886578673647905e74, 1e-12);
});

test.each([1e-200, 1e200])('the spread of a histogram in units of %p', (unit) => {
  const histogram = new Histogram1d([0, unit, 2 * unit]).fillAll([0, unit]);
  expect(histogram.standardDeviation / unit).toBeNear(0.5, 1e-15);
});

test('skewness and kurtosis, where one weight dominates', () => {
  const { skewness, excessKurtosis } = summarize([0, 1], { weights: [1, 1e-250] });
  expect([skewness / 1e125, excessKurtosis / 1e250]).toBeNear([1, 1], 1e-14);
});
