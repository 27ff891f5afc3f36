// The normal and log-normal distributions, from the error function.
import { checkFinite, checkPositive } from '../../core/check.js';
import { productError } from '../../core/error-free.js';
import { checkOptions } from '../../core/options.js';
import { erfc, erfcInverse, erfcx } from '../../special/error/erf.js';
import { LOG_SQRT_TWO_PI, SQRT_TWO_PI } from '../../special/kernel/constants.js';
import { type ContinuousDistribution, continuous, inRange, standardize } from './continuous.js';

/** exp(−z²/2), with the rounding of z² undone: in the far tail that would cost three digits. */
function gaussian(z: number): number {
  const square = z * z;
  return square > 1500 ? 0 : Math.exp(-0.5 * square) * (1 - 0.5 * productError(z, z, square));
}

/** Φ(z) */
export const normalCdf = (z: number): number =>
  z < -1 ? 0.5 * erfcx(-z * Math.SQRT1_2) * gaussian(z) : 0.5 * erfc(-z * Math.SQRT1_2);

/** ln Φ(z), to an absolute accuracy where Φ is near 1. */
export const logNormalCdf = (z: number): number =>
  z < -1 ? Math.log(0.5 * erfcx(-z * Math.SQRT1_2)) - 0.5 * z * z : Math.log(normalCdf(z));

/** Φ⁻¹(p) */
export const normalQuantile = (p: number): number => 0 - Math.SQRT2 * erfcInverse(2 * p);

/** Parameters of {@link normal}. */
export interface NormalParameters {
  /** 0 by default. */
  mean?: number;
  /** The standard deviation; 1 by default. */
  sd?: number;
}

/**
 * The normal distribution.
 *
 * @throws `ArgumentError` unless the parameters are finite and `sd` is above 0.
 * @example
 * normal().sf(5); // 2.866515718791939e-7
 * normal({ mean: 100, sd: 15 }).quantile(0.975); // 129.3994597681008
 */
export function normal(parameters?: NormalParameters): ContinuousDistribution {
  const { mean = 0, sd = 1 } = checkOptions('normal', parameters, { mean: checkFinite, sd: checkPositive });
  const logNorm = Math.log(sd) + LOG_SQRT_TWO_PI;
  const reduce = (x: number): number => standardize(x, mean, sd);
  return continuous('normal', {
    mean,
    variance: sd * sd,
    pdf: (x) => inRange(gaussian(reduce(x))) / SQRT_TWO_PI / sd,
    logPdf: (x) => -0.5 * reduce(x) * reduce(x) - logNorm,
    tail: (x, isUpper) => normalCdf(isUpper ? -reduce(x) : reduce(x)),
    inverse: (p, isUpper) => mean + (isUpper ? -sd : sd) * normalQuantile(p),
    draw: (rng) => mean + sd * rng.normal(),
  });
}

/** Parameters of {@link logNormal}. */
export interface LogNormalParameters {
  /** The mean of ln X; 0 by default. */
  meanLog?: number;
  /** The standard deviation of ln X; 1 by default. */
  sdLog?: number;
}

/**
 * The log-normal distribution: that of X when ln X is normal.
 *
 * @throws `ArgumentError` unless the parameters are finite and `sdLog` is above 0.
 * @example
 * logNormal({ meanLog: 0, sdLog: 0.5 }).cdf(1); // 0.5
 */
export function logNormal(parameters?: LogNormalParameters): ContinuousDistribution {
  const table = { meanLog: checkFinite, sdLog: checkPositive };
  const { meanLog = 0, sdLog = 1 } = checkOptions('logNormal', parameters, table);
  const { logPdf, cdf, sf, quantile, isf, variance } = normal({ mean: meanLog, sd: sdLog });
  return continuous('logNormal', {
    lower: 0,
    mean: Math.exp(meanLog + variance / 2),
    variance: -Math.expm1(-variance) * Math.exp(2 * (meanLog + variance)),
    logPdf: (x) => (x === 0 ? -Infinity : logPdf(Math.log(x)) - Math.log(x)),
    tail: (x, isUpper) => (isUpper ? sf : cdf)(Math.log(x)),
    inverse: (p, isUpper) => Math.exp((isUpper ? isf : quantile)(p)),
    draw: (rng) => Math.exp(meanLog + sdLog * rng.normal()),
  });
}
