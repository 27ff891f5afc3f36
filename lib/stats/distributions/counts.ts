// The binomial and Poisson distributions, whose tails are incomplete beta and gamma functions.
import { checkNonNegative, checkSize } from '../../core/check.js';
import { checkNamed } from '../../core/options.js';
import { logBinomialMass } from '../../random/counts.js';
import { checkProbability } from '../../random/weights.js';
import { betaPrefactor, betaTail } from '../../special/incomplete/beta.js';
import { gammaPrefactor, gammaTail, logGammaPrefactor } from '../../special/incomplete/gamma.js';
import { type DiscreteDistribution, discrete } from './discrete.js';

/** Parameters of {@link binomial}. */
export interface BinomialParameters {
  /** The number of trials. */
  n: number;
  /** The probability of success in each. */
  p: number;
}

/**
 * The binomial distribution: the number of successes in independent trials.
 *
 * @throws `ArgumentError` unless `n` is a safe integer, 0 or more, and `p` is from 0 to 1.
 * @example
 * binomial({ n: 10, p: 0.5 }).sf(8); // P(X > 8) = 11/1024
 */
export function binomial(parameters: BinomialParameters): DiscreteDistribution {
  const { n, p } = checkNamed('binomial', parameters, { n: checkSize, p: checkProbability }, ['n', 'p']);
  const q = 1 - p;
  return discrete('binomial', {
    lower: p === 1 ? n : 0,
    upper: p === 0 ? 0 : n,
    mean: n * p,
    variance: n * p * q,
    pmf(k) {
      if (k === n) return Math.pow(p, n);
      if (k === 0) return 1 - q === p ? Math.pow(q, n) : Math.exp(n * Math.log1p(-p));
      return betaPrefactor(k, n - k, p, q) * (n / k / (n - k));
    },
    logPmf: (k) => logBinomialMass(k, n, p, q),
    tail: (k, isUpper) => betaTail(k + 1, n - k, p, q).value(!isUpper),
    draw: (rng) => rng.binomial(n, p),
  });
}

/** Parameters of {@link poisson}. */
export interface PoissonParameters {
  /** The expected count. Sampling needs it to be at most 9e15. */
  mean: number;
}

/**
 * The Poisson distribution.
 *
 * @throws `ArgumentError` unless `mean` is finite, and 0 or more.
 * @example
 * poisson({ mean: 3.2 }).sf(9); // the probability of 10 or more events, 0.00176
 */
export function poisson(parameters: PoissonParameters): DiscreteDistribution {
  const { mean } = checkNamed('poisson', parameters, { mean: checkNonNegative }, ['mean']);
  return discrete('poisson', {
    lower: 0,
    upper: mean === 0 ? 0 : Infinity,
    mean,
    variance: mean,
    pmf: (k) => gammaPrefactor(k, mean),
    logPmf: (k) => logGammaPrefactor(k, mean),
    tail: (k, isUpper) => gammaTail(k + 1, mean).value(!isUpper),
    draw: (rng) => rng.poisson(mean),
  });
}
