// Kolmogorov's limiting distribution, from the two theta series, each where it converges in a few terms.
import { checkOptions } from '../../core/options.js';
import { LOG_SQRT_TWO_PI, SQRT_TWO_PI } from '../../special/kernel/constants.js';
import { type ContinuousDistribution, continuous } from './continuous.js';

/** Near the median, where both series need only `TERMS` terms. */
const SPLIT = 0.85;
const TERMS = 6;

/** Σ weight(j) exp(−(j² − 1) w) over odd j, or with alternating signs over all j. */
function thetaSum(w: number, isOdd: boolean, weight: (j: number) => number): number {
  let sum = 0;
  for (let k = TERMS; k > 1; k--) {
    const j = isOdd ? 2 * k - 1 : k;
    sum += (isOdd || k % 2 === 1 ? 1 : -1) * weight(j) * Math.exp((1 - j * j) * w);
  }
  return weight(1) + sum;
}

const exponentAt = (x: number): number => (x < SPLIT ? (Math.PI * Math.PI) / 8 / x / x : 2 * x * x);

export function kolmogorovTail(x: number, isUpper: boolean): number {
  const w = exponentAt(x);
  const sum = Math.exp(-w) * thetaSum(w, x < SPLIT, () => 1);
  const outer = x < SPLIT ? (SQRT_TWO_PI * sum) / x : 2 * sum;
  return isUpper === x < SPLIT ? 1 - outer : outer;
}

function logPdf(x: number): number {
  const w = exponentAt(x);
  if (w > 1e300) return -w;
  if (x >= SPLIT) return Math.log(8 * x * thetaSum(w, false, (j) => j * j)) - w;
  return Math.log(thetaSum(w, true, (j) => 2 * j * j * w - 1)) - 2 * Math.log(x) + LOG_SQRT_TWO_PI - w;
}

/**
 * Kolmogorov's distribution: the limit of √n times the two-sided Kolmogorov–Smirnov statistic.
 * {@link kolmogorovSmirnov} is exact for finite samples.
 *
 * @example
 * kolmogorov().isf(0.05); // 1.3580986393225507
 */
export function kolmogorov(parameters?: Record<string, never>): ContinuousDistribution {
  checkOptions('kolmogorov', parameters, {});
  const mean = Math.sqrt(Math.PI / 2) * Math.LN2;
  return continuous('kolmogorov', {
    lower: 0,
    mean,
    variance: (Math.PI * Math.PI) / 12 - mean * mean,
    logPdf,
    tail: kolmogorovTail,
    inverse: { start: SPLIT, step: 0.3 },
  });
}
