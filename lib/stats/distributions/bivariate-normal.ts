// The bivariate normal distribution. By R. L. Plackett, Biometrika 41 (1954) 351, the derivative of its distribution
// function with respect to the correlation is the density. Integrating up from a correlation of −1 adds only positive
// terms, so small probabilities keep their relative accuracy.
import { type Check, checkFinite, checkPositive, invalid } from '../../core/check.js';
import type { Matrix } from '../../core/matrix.js';
import { checkNamed } from '../../core/options.js';
import { type VectorLike, toFinitePair } from '../../core/vector-input.js';
import { quad } from '../../integrate/quad.js';
import { multivariateNormal } from '../../random/multivariate-normal.js';
import type { Rng } from '../../random/rng.js';
import { bracketedRoot } from '../../roots/scalar/brent.js';
import { SQRT_TWO_PI, TWO_PI } from '../../special/kernel/constants.js';
import { isUndefinedAt } from './continuous.js';
import { normalCdf } from './normal.js';
import { logPeakedIntegral } from './peaked-integral.js';

/** Parameters of {@link bivariateNormal}. */
export interface BivariateNormalParameters {
  /** From −1 to 1. */
  correlation: number;
  /** The means of X and Y; zeros by default. */
  mean?: VectorLike;
  /** Their standard deviations; ones by default. */
  sd?: VectorLike;
}

/** The distribution of a pair (X, Y). */
export interface BivariateDistribution {
  /** The density. At a correlation of ±1 there is none, and this is NaN. */
  readonly pdf: (x: number, y: number) => number;
  /** The logarithm of the density. */
  readonly logPdf: (x: number, y: number) => number;
  /** P(X ≤ x and Y ≤ y). */
  readonly cdf: (x: number, y: number) => number;
  /** P(X > x and Y > y). */
  readonly sf: (x: number, y: number) => number;
  /** `n` pairs, one in each row. */
  readonly sample: (rng: Rng, n: number) => Matrix;
}

/** Φ underflows beyond this many standard deviations. */
const FAR = 39;
/** atanh of a correlation that is not ±1 is well inside this. */
const LOWEST = -60;

export const checkCorrelation: Check<number> = (where, name, value) => {
  if (Math.abs(checkFinite(where, name, value)) > 1) throw invalid(where, name, 'from -1 to 1', value);
  return value as number;
};

/** P(a < Z ≤ b), for a + b ≤ 0. */
function normalInterval(a: number, b: number): number {
  if (a >= b) return 0;
  if ((b - a) * (1 - a) > 1) return normalCdf(b) - normalCdf(a);
  return quad((z) => Math.exp(-0.5 * z * z), a, b, { onFailure: 'return' }).value / SQRT_TWO_PI;
}

function lowerOrthant(x: number, y: number, correlation: number): number {
  const [least, most] = [Math.min(x, y), Math.max(x, y)];
  if (least < -FAR) return 0;
  if (correlation === 1 || most > FAR) return normalCdf(least);
  if (correlation === 0) return normalCdf(x) * normalCdf(y);
  const opposed = normalInterval(-most, least);
  if (correlation === -1) return opposed;

  // With the correlation written as tanh v, the integrand is log-concave.
  const [a, b] = [((x + y) * (x + y)) / 8, ((x - y) * (x - y)) / 8];
  const logF = (v: number): number => -a * Math.exp(-2 * v) - b * Math.exp(2 * v) - Math.log(Math.cosh(v));
  const slope = (v: number): number => 2 * a * Math.exp(-2 * v) - 2 * b * Math.exp(2 * v) - Math.tanh(v);
  const end = Math.atanh(correlation);
  const at = slope(end) >= 0 ? end : bracketedRoot(slope, LOWEST, end, slope(LOWEST), slope(end), 0, 1e-4);
  const width = 1 / (Math.abs(slope(at)) + Math.sqrt(1 + 4 * a * Math.exp(-2 * at) + 4 * b * Math.exp(2 * at)));
  const logIntegral = logF(at) < -FAR * FAR ? -Infinity : logPeakedIntegral(logF, [{ at, width }], end);
  return Math.min(normalCdf(least), opposed + Math.exp(logIntegral - (a + b)) / TWO_PI);
}

/**
 * The bivariate normal distribution. Probabilities have a relative error of about 1e-13, however small they are.
 *
 * @throws `ArgumentError` for a correlation outside [−1, 1], or a standard deviation that is not above 0.
 * @example
 * bivariateNormal({ correlation: 0.5 }).cdf(0, 0); // 1/3
 */
export function bivariateNormal(parameters: BivariateNormalParameters): BivariateDistribution {
  const where = 'bivariateNormal';
  const checks = { correlation: checkCorrelation, mean: toFinitePair, sd: toFinitePair };
  const { correlation, mean = [0, 0], sd = [1, 1] } = checkNamed(where, parameters, checks, ['correlation']);
  sd.forEach((value, i) => checkPositive(where, `sd[${i}]`, value));
  const rest = (1 - correlation) * (1 + correlation);
  const logNorm = Math.log(TWO_PI) + Math.log(sd[0]) + Math.log(sd[1]) + Math.log(rest) / 2;
  const standardized =
    (f: (u: number, v: number) => number) =>
    (x: number, y: number): number =>
      isUndefinedAt(where, x) || isUndefinedAt(where, y) ? NaN : f((x - mean[0]) / sd[0], (y - mean[1]) / sd[1]);
  const logPdf = standardized((u, v) => {
    if (Math.abs(u) + Math.abs(v) === Infinity) return -Infinity;
    const residual = v - correlation * u;
    return -0.5 * (u * u + (residual * residual) / rest) - logNorm;
  });
  return {
    pdf: (x, y) => Math.exp(logPdf(x, y)),
    logPdf,
    cdf: standardized((u, v) => lowerOrthant(u, v, correlation)),
    sf: standardized((u, v) => lowerOrthant(-u, -v, correlation)),
    sample: (rng, n) =>
      multivariateNormal({
        covariance: [
          [1, correlation],
          [correlation, 1],
        ],
      })
        .sample(rng, n)
        .map((z, _, j) => mean[j] + sd[j] * z),
  };
}
