// Laplace inversion by the trapezoidal rule on a vertical line, which gives the Fourier series of the damped function,
// summed by Euler's binomial means (Abate and Whitt, ORSA J. Comput. 7, 1995).
import { EPSILON } from '../core/float.js';
import type { LaplaceProblem } from './laplace-transform.js';

/** The half period in units of t. This many samples make one term of an alternating series. */
const SAMPLES_PER_TERM = 4;

/** The line lies DAMPING / t right of the abscissa. Rounding grows as e^DAMPING, and aliasing falls as e^(−8 · DAMPING). */
const DAMPING = 5.5;

const FEWEST_TERMS = 48;

/** The standard deviations at which a Gaussian falls to rounding level. */
const GAUSSIAN_REACH = 8.5;

/** The series at −t holds f(7t) · e^(−6 · DAMPING), so this share of f's later size is no sign of trouble. */
const ALIASING = 1e-13;

/** exp(iπk/4), interleaved. */
const PHASES = [1, 0, Math.SQRT1_2, Math.SQRT1_2, 0, 1, -Math.SQRT1_2, Math.SQRT1_2];

/** The scan for resonances takes four samples an octave, and the sixth differences of log |F|. */
const SCAN_RATIO = Math.pow(2, 1 / 4);
const SCAN_STENCIL = [1, -6, 15, -20, 15, -6, 1];

/** Singularities on the negative axis give sixth differences of about 2e-4 each. */
const ROUGHNESS = 0.01;

export interface TimeEstimate {
  value: number;
  error: number;
  /** Why the tolerance was missed, if it was. */
  failure?: string;
}

/**
 * How many terms reach past the last peak of |F| along the line, up to `most`. The series settles on a wrong sum
 * before it gets to the poles of a fast oscillation, so agreement of its means cannot be trusted short of them.
 */
function termsToLastPeak(problem: LaplaceProblem, line: number, t: number, most: number): number {
  const sizes: number[] = [];
  let reach = 0;
  for (let terms = FEWEST_TERMS / 8; terms < most; terms *= SCAN_RATIO) {
    const size = problem.at(line, (Math.PI * terms) / t).abs();
    if (size < 1e-290) break;
    sizes.push(Math.log(size));
    const start = sizes.length - SCAN_STENCIL.length;
    if (start < 0) continue;
    const roughness = SCAN_STENCIL.reduce((sum, weight, i) => sum + weight * sizes[start + i], 0);
    if (Math.abs(roughness) > ROUGHNESS) reach = terms / 2;
  }
  return reach;
}

/**
 * A weighted mean of the partial sums from count / 2 to count terms, where `count` is a multiple of 4. The weights are
 * binomial, until a Gaussian that fits the range is wider: that resolves a jump in f as 1/count, not 1/√count.
 */
function eulerSum(terms: readonly number[], count: number): number {
  const order = count / 2;
  const deviation = order / (2 * GAUSSIAN_REACH);
  const isBinomial = 4 * deviation * deviation < order;
  const weights = new Float64Array(order + 1);
  let total = (weights[order / 2] = 1);
  for (let j = order / 2; j > 0; j--) {
    const z = (order / 2 - j + 1) / deviation;
    const weight = isBinomial ? (weights[j] * j) / (order - j + 1) : Math.exp((-z * z) / 2);
    weights[j - 1] = weights[order - j + 1] = weight;
    total += 2 * weight;
  }
  let sum = 0;
  for (let k = count - 1, share = 0; k >= 0; k--) {
    share = k < order ? 1 : share + weights[k - order + 1] / total;
    sum += share * terms[k];
  }
  return sum;
}

export function invertByFourierSeries(problem: LaplaceProblem, t: number): TimeEstimate {
  const { abscissa, rtol, atol, maxEvaluations } = problem;
  const spent = problem.evaluations;
  const line = abscissa + DAMPING / t;
  const factor = Math.exp(abscissa * t + DAMPING) / (SAMPLES_PER_TERM * t);
  const reach = termsToLastPeak(problem, line, t, maxEvaluations / SAMPLES_PER_TERM / 4);
  // The same samples give the series at −t, where f is 0. What is found there is aliasing, or a wrong abscissa.
  const [terms, mirrored]: number[][] = [[], []];
  const slow = 1 / (2 * SAMPLES_PER_TERM * t);
  const aliasing = (ALIASING * slow * problem.at(abscissa + slow, 0).abs() * SAMPLES_PER_TERM * t) / Math.exp(DAMPING);
  let size = 0;
  let estimate: TimeEstimate = { value: NaN, error: Infinity };
  for (let count = FEWEST_TERMS; ; count *= 2) {
    if (problem.evaluations - spent + (count - terms.length) * SAMPLES_PER_TERM > maxEvaluations) {
      const advice = 'f may jump near there, or abscissa may be too small; or raise rtol, atol or maxEvaluations';
      return { ...estimate, failure: `the series did not settle at t = ${t}: ${advice}` };
    }
    for (let k = terms.length; k < count; k++) {
      let even = 0;
      let odd = 0;
      for (let j = 0; j < SAMPLES_PER_TERM; j++) {
        const { re, im } = problem.at(line, (Math.PI * (k + j / SAMPLES_PER_TERM)) / t);
        even += (k + j === 0 ? 0.5 : 1) * re * PHASES[2 * j];
        odd += im * PHASES[2 * j + 1];
        size += Math.abs(re) + Math.abs(im);
      }
      terms.push(k % 2 === 0 ? even - odd : odd - even);
      mirrored.push(k % 2 === 0 ? even + odd : -even - odd);
    }
    const sum = eulerSum(terms, count);
    const stray = Math.abs(eulerSum(mirrored, count));
    const doubt = Math.abs(sum - eulerSum(terms, count / 2)) + stray;
    // Rounding of s shifts the phase of a sample in proportion to its frequency.
    const rounding = EPSILON * size * (4 + Math.sqrt(count) + Math.abs(abscissa * t));
    estimate = { value: factor * sum, error: factor * (doubt + rounding) };
    if (!Number.isFinite(estimate.error)) return { ...estimate, failure: `the result overflows at t = ${t}` };
    const isSettled =
      doubt <= rounding + Math.min(aliasing, 2 * stray) || estimate.error <= atol + rtol * Math.abs(estimate.value);
    if (isSettled && count >= 2 * reach) return estimate;
  }
}
