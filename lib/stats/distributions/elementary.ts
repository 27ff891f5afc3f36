// Distributions whose tails and inverses are elementary functions.
import { checkFinite, checkPositive, invalid } from '../../core/check.js';
import { checkNamed, checkOptions } from '../../core/options.js';
import { gamma, logGamma1p } from '../../special/gamma/gamma.js';
import { zeta } from '../../special/zeta/riemann.js';
import { type ContinuousDistribution, type Law, continuous, inRange, logPdfAtOrigin, logRatio } from './continuous.js';

/** Parameters of {@link uniform}. */
export interface UniformParameters {
  /** The lower end; 0 by default. */
  lower?: number;
  /** The upper end; 1 by default. */
  upper?: number;
}

/**
 * The uniform distribution on an interval.
 *
 * @throws `ArgumentError` unless the interval has a finite length above 0.
 * @example
 * uniform({ lower: 2, upper: 6 }).quantile(0.25); // 3
 */
export function uniform(parameters?: UniformParameters): ContinuousDistribution {
  const { lower = 0, upper = 1 } = checkOptions('uniform', parameters, { lower: checkFinite, upper: checkFinite });
  const width = upper - lower;
  if (!(width > 0 && width < Infinity)) throw invalid('uniform', 'upper − lower', 'finite and above 0', width);
  return continuous('uniform', {
    lower,
    upper,
    mean: lower / 2 + upper / 2,
    variance: width * (width / 12),
    pdf: () => 1 / width,
    logPdf: () => 0 - Math.log(width),
    tail: (x, isUpper) => (isUpper ? upper - x : x - lower) / width,
    inverse: (p, isUpper) => (isUpper ? upper - p * width : lower + p * width),
  });
}

/** ln(Γ(1 + 2t)/Γ(1 + t)²). For small t the terms in t cancel, so the rest of the series is summed (DLMF 5.7.3). */
function logMomentRatio(t: number): number {
  if (t > 0.05) return logGamma1p(2 * t) - 2 * logGamma1p(t);
  let sum = 0;
  for (let k = 18; k >= 2; k--) sum = (zeta(k) * (2 ** k - 2)) / k - t * sum;
  return t * t * sum;
}

function weibullLaw(shape: number, scale: number): Law {
  const hazard = (x: number): number => Math.pow(inRange(x / scale), shape) || Math.exp(shape * logRatio(x, scale));
  const fromHazard = (h: number): number =>
    scale * inRange(Math.pow(h, 1 / shape)) || Math.exp(Math.log(scale) + Math.log(h) / shape);
  const logFactor = logRatio(shape, scale);
  const moment = gamma(1 + 1 / shape);
  const mean = moment < Infinity ? scale * moment : Math.exp(Math.log(scale) + logGamma1p(1 / shape));
  return {
    lower: 0,
    mean,
    variance: shape === 1 ? scale * scale : mean * (mean * Math.expm1(logMomentRatio(1 / shape))),
    pdf: (x) =>
      (inRange(inRange(Math.pow(inRange(x / scale), shape - 1)) * inRange(Math.exp(-hazard(x)))) * shape) / scale,
    logPdf: (x) =>
      x === 0 ? logPdfAtOrigin(shape, logFactor) : logFactor + (shape - 1) * logRatio(x, scale) - hazard(x),
    tail: (x, isUpper) => (isUpper ? Math.exp(-hazard(x)) : -Math.expm1(-hazard(x))),
    inverse: (p, isUpper) => fromHazard(isUpper ? -Math.log(p) : -Math.log1p(-p)),
    draw: (rng) => (shape === 1 ? scale * rng.exponential() : fromHazard(rng.exponential())),
  };
}

/** Parameters of {@link exponential}. */
export interface ExponentialParameters {
  /** The mean, which is 1/rate; 1 by default. */
  scale?: number;
}

/**
 * The exponential distribution, with the upper tail exp(−x/scale).
 *
 * @throws `ArgumentError` unless `scale` is finite and above 0.
 * @example
 * exponential({ scale: 2 }).quantile(0.5); // 2 ln 2
 */
export function exponential(parameters?: ExponentialParameters): ContinuousDistribution {
  const { scale = 1 } = checkOptions('exponential', parameters, { scale: checkPositive });
  return continuous('exponential', weibullLaw(1, scale));
}

/** Parameters of {@link weibull}. */
export interface WeibullParameters {
  /** The power of x in the exponent. */
  shape: number;
  /** 1 by default. */
  scale?: number;
}

/**
 * The Weibull distribution, with the upper tail exp(−(x/scale)^shape).
 *
 * @throws `ArgumentError` unless the parameters are finite and above 0.
 * @example
 * weibull({ shape: 2, scale: 3 }).sf(3); // 1/e
 */
export function weibull(parameters: WeibullParameters): ContinuousDistribution {
  const table = { shape: checkPositive, scale: checkPositive };
  const { shape, scale = 1 } = checkNamed('weibull', parameters, table, ['shape']);
  return continuous('weibull', weibullLaw(shape, scale));
}

/** Parameters of {@link cauchy}. */
export interface CauchyParameters {
  /** The median; 0 by default. */
  location?: number;
  /** The half-width at half maximum; 1 by default. */
  scale?: number;
}

/**
 * The Cauchy, Lorentz or Breit–Wigner distribution. It has no mean or variance.
 *
 * @throws `ArgumentError` unless the parameters are finite and `scale` is above 0.
 * @example
 * cauchy({ location: 91.19, scale: 1.25 }).cdf(92.44); // 0.75
 */
export function cauchy(parameters?: CauchyParameters): ContinuousDistribution {
  const table = { location: checkFinite, scale: checkPositive };
  const { location = 0, scale = 1 } = checkOptions('cauchy', parameters, table);
  const reduce = (x: number): number => (x - location) / scale;
  const logNorm = Math.log(Math.PI) + Math.log(scale);
  return continuous('cauchy', {
    mean: NaN,
    variance: NaN,
    pdf: (x) => 1 / (Math.PI * inRange(1 + reduce(x) * reduce(x))) / scale,
    logPdf(x) {
      const square = reduce(x) * reduce(x);
      return -logNorm - (square < Infinity ? Math.log1p(square) : 2 * logRatio(Math.abs(x - location), scale));
    },
    tail: (x, isUpper) => Math.atan2(scale, isUpper ? x - location : location - x) / Math.PI,
    inverse(p, isUpper) {
      const distance = p < 0.25 ? scale / Math.tan(Math.PI * p) : scale * Math.tan(Math.PI * (0.5 - p));
      return isUpper ? location + distance : location - distance;
    },
  });
}
