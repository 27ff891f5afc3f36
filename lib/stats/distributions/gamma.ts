// The gamma and chi-squared distributions, from the incomplete gamma function.
import { checkPositive } from '../../core/check.js';
import { checkNamed } from '../../core/options.js';
import { logGamma1p } from '../../special/gamma/gamma.js';
import {
  gammaPInverse,
  gammaPrefactor,
  gammaQInverse,
  gammaTail,
  logGammaPrefactor,
} from '../../special/incomplete/gamma.js';
import {
  type ContinuousDistribution,
  type Law,
  NEARLY_UNDERFLOWING,
  continuous,
  inRange,
  logPdfAtOrigin,
  logRatio,
} from './continuous.js';

export function gammaLaw(shape: number, scale: number): Law {
  const logScale = Math.log(scale);
  // With a small shape, much of the mass lies where x/scale underflows. There the lower tail is its leading term.
  const isTiny = (x: number): boolean => x / scale < NEARLY_UNDERFLOWING;
  const logLeading = (x: number): number => shape * logRatio(x, scale) - logGamma1p(shape);
  return {
    lower: 0,
    mean: shape * scale,
    variance: shape * scale * scale,
    pdf: (x) => (isTiny(x) ? NaN : inRange(shape * inRange(gammaPrefactor(shape, x / scale))) / x),
    logPdf(x) {
      if (x === 0) return logPdfAtOrigin(shape, -logScale);
      if (x / scale === Infinity) return -Infinity;
      if (isTiny(x)) return (shape - 1) * logRatio(x, scale) - logGamma1p(shape) + Math.log(shape) - logScale;
      if (shape >= 1 && shape < 2 ** 53) return logGammaPrefactor(shape - 1, x / scale) - logScale;
      return logGammaPrefactor(shape, x / scale) + logRatio(shape, x);
    },
    tail(x, isUpper) {
      if (!isTiny(x) || shape > 2) return gammaTail(shape, x / scale).value(isUpper);
      return isUpper ? -Math.expm1(logLeading(x)) : Math.exp(logLeading(x));
    },
    inverse(p, isUpper) {
      const reduced = (isUpper ? gammaQInverse : gammaPInverse)(shape, p);
      if (reduced > NEARLY_UNDERFLOWING || scale <= 1) return scale * reduced;
      return Math.exp(((isUpper ? Math.log1p(-p) : Math.log(p)) + logGamma1p(shape)) / shape + logScale);
    },
    draw: (rng) => scale * rng.gamma(shape),
  };
}

/** Parameters of {@link gamma}. */
export interface GammaParameters {
  /** The density is proportional to x^(shape − 1) exp(−x/scale). */
  shape: number;
  /** 1/rate; 1 by default. */
  scale?: number;
}

/**
 * The gamma distribution.
 *
 * @throws `ArgumentError` unless the parameters are finite and above 0.
 * @example
 * gamma({ shape: 2, scale: 3 }).sf(3); // 2/e
 */
export function gamma(parameters: GammaParameters): ContinuousDistribution {
  const table = { shape: checkPositive, scale: checkPositive };
  const { shape, scale = 1 } = checkNamed('gamma', parameters, table, ['shape']);
  return continuous('gamma', gammaLaw(shape, scale));
}

/** Parameters of {@link chiSquared} and {@link studentT}. */
export interface DegreesOfFreedom {
  /** The degrees of freedom, which need not be an integer. */
  df: number;
}

/**
 * The chi-squared distribution.
 *
 * @throws `ArgumentError` unless `df` is finite and above 0.
 * @example
 * chiSquared({ df: 10 }).sf(25); // 0.005345505487134069, the p-value of a fit
 */
export function chiSquared(parameters: DegreesOfFreedom): ContinuousDistribution {
  const { df } = checkNamed('chiSquared', parameters, { df: checkPositive }, ['df']);
  return continuous('chiSquared', gammaLaw(df / 2, 2));
}
