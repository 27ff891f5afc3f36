// Statistical assertions. Seeds are fixed, and a sound sampler fails each with a probability of about 1e-6.
import { chiSquared } from '../../lib/stats/index.js';

export const draw = (n, next) => new Float64Array(n).map(() => next());

/** Pearson's test on cells cut at the distribution's quantiles, with two cells for the far tails. */
export function expectToFollow(sample, { cdf, quantile }) {
  const n = sample.length;
  const levels = [20 / n, ...Array.from({ length: 24 }, (_, i) => (i + 1) / 25), 1 - 20 / n];
  const cuts = [...new Set(levels.map((p) => quantile(p)))].filter((x) => cdf(x) < 1 - 5 / n);
  const counts = Array(cuts.length + 1).fill(0);
  for (const x of sample) counts[cuts.findLastIndex((cut) => x > cut) + 1]++;
  const below = [0, ...cuts.map((x) => cdf(x)), 1];
  const expected = counts.map((_, i) => n * (below[i + 1] - below[i]));
  const statistic = counts.reduce((sum, count, i) => sum + (count - expected[i]) ** 2 / expected[i], 0);
  expect(chiSquared({ df: cuts.length }).sf(statistic)).toBeGreaterThan(1e-6);
}
