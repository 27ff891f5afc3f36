// The noncentral chi-squared distribution, as a Poisson mixture of gamma distributions, summed outwards from its
// largest term. The terms are positive and smooth in their index, so where they spread over many indices only every
// hth is needed: that is the trapezoidal rule, with an error of exp(−2π²σ²/h²). No sum has more than about 200 terms.
import { checkNonNegative, checkPositive, invalid } from '../../core/check.js';
import { hypot } from '../../core/complex.js';
import { exponentOf, powerOfTwo } from '../../core/float.js';
import { checkNamed } from '../../core/options.js';
import { MAX_POISSON_MEAN } from '../../random/counts.js';
import { gammaPrefactor, gammaTail, logGammaPrefactor } from '../../special/incomplete/gamma.js';
import { NEGLIGIBLE, TWO_PI } from '../../special/kernel/constants.js';
import { type ContinuousDistribution, continuous } from './continuous.js';
import { gammaLaw } from './gamma.js';

/** Parameters of {@link noncentralChiSquared} and {@link noncentralT}. */
export interface NoncentralParameters {
  /** The degrees of freedom, which need not be an integer. */
  df: number;
  /** For chi-squared, the sum of the squared means λ. For t, the mean δ of the numerator, of either sign. */
  noncentrality: number;
}

/** Beyond this, the doubles near the largest term are too sparse for the stride. */
const MAX_NONCENTRALITY = 1e24;
/** The terms near index 0, where the sum ends abruptly, are negligible once the peak is this far out. */
const STRIDE_FROM = 100;
const MAX_TERMS = 1000;
/** Below this, rounding in the logarithms of the terms exceeds the error of Laplace's approximation to their sum. */
const LAPLACE_BELOW = -1e12;

/** The index near `peak` at which to start, on the grid of the stride, which is at most ⅔ of the terms' spread. */
function gridAt(peak: number): { start: number; stride: number } {
  const stride = peak < STRIDE_FROM ? 1 : powerOfTwo(exponentOf(Math.sqrt(peak / 2) / 1.5));
  return { start: stride * Math.round(peak / stride), stride };
}

function sumAround(peak: number, term: (j: number) => number): number {
  const { start, stride } = gridAt(peak);
  let sum = term(start);
  for (const step of [stride, -stride]) {
    for (let count = 1; count < MAX_TERMS && start + count * step >= 0; count++) {
      const next = term(start + count * step);
      sum += next;
      if (next <= NEGLIGIBLE * sum) break;
    }
  }
  return stride * sum;
}

/**
 * The noncentral chi-squared distribution: that of a sum of `df` squared normal variates of unit variance whose
 * squared means add up to `noncentrality`. The time of a call does not grow with the parameters.
 *
 * @throws `ArgumentError` unless `df` is finite and above 0, and `noncentrality` is from 0 to 1e24.
 * @example
 * noncentralChiSquared({ df: 1, noncentrality: 7.85 }).sf(3.841); // a test's power, 0.80
 */
export function noncentralChiSquared(parameters: NoncentralParameters): ContinuousDistribution {
  const where = 'noncentralChiSquared';
  const checks = { df: checkPositive, noncentrality: checkNonNegative };
  const { df, noncentrality } = checkNamed(where, parameters, checks, ['df', 'noncentrality']);
  if (noncentrality > MAX_NONCENTRALITY) throw invalid(where, 'noncentrality', 'at most 1e24', noncentrality);
  const [a, mu] = [df / 2, noncentrality / 2];
  if (mu === 0) return continuous(where, gammaLaw(a, 2));

  /** The index of the density's largest term, from j (j + a) = μ x/2. */
  function peakAt(x: number): number {
    const root = Math.sqrt(mu) * Math.sqrt(x / 2);
    return root * (root / (a / 2 + hypot(a / 2, root)));
  }
  const [mean, variance] = [df + noncentrality, 2 * df + 4 * noncentrality];
  return continuous(where, {
    lower: 0,
    mean,
    variance,
    logPdf(x) {
      if (x === 0) return gammaLaw(a, 2).logPdf(0) - mu;
      const logTerm = (j: number): number => logGammaPrefactor(j, mu) + gammaLaw(a + j, 2).logPdf(x);
      const peak = peakAt(x);
      const { start } = gridAt(peak);
      const level = Math.max(logTerm(start), logTerm(start + 1));
      if (level < LAPLACE_BELOW) return level + Math.log1p(TWO_PI / (1 / peak + 1 / (peak + a))) / 2;
      return level + Math.log(sumAround(peak, (j) => Math.exp(logTerm(j) - level)));
    },
    tail(x, isUpper) {
      const peak = isUpper ? Math.max(peakAt(x), mu) : Math.min(peakAt(x), mu);
      return sumAround(peak, (j) => gammaPrefactor(j, mu) * gammaTail(a + j, x / 2).value(isUpper));
    },
    inverse: { start: mean, step: Math.sqrt(variance) },
    draw(rng) {
      if (df <= 1 && mu <= MAX_POISSON_MEAN) return 2 * rng.gamma(a + rng.poisson(mu));
      const shifted = rng.normal() + Math.sqrt(noncentrality);
      // With df ≤ 1, this is reached only where one degree of freedom is less than the rounding of the square.
      return shifted * shifted + (df > 1 ? 2 * rng.gamma(a - 0.5) : 0);
    },
  });
}
