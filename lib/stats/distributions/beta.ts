// The beta, F and Student distributions, from the incomplete beta function. The last two are laws of the odds
// x/(1 − x) of a beta variate, from which both x and 1 − x follow without cancellation.
import { checkLimit, checkPositive } from '../../core/check.js';
import { MIN_NORMAL } from '../../core/float.js';
import { checkNamed } from '../../core/options.js';
import type { Rng } from '../../random/rng.js';
import { beta as betaFunction, logBeta } from '../../special/gamma/beta.js';
import { logGamma1p } from '../../special/gamma/gamma.js';
import { logGammaIncrement } from '../../special/gamma/ratio.js';
import { betaInverseOdds, betaPrefactor, betaTail, fromOdds, logBetaPrefactor } from '../../special/incomplete/beta.js';
import { type ContinuousDistribution, continuous, inRange, logPdfAtOrigin, logRatio } from './continuous.js';
import type { DegreesOfFreedom } from './gamma.js';
import { normal } from './normal.js';

/** −ln(a B(a, b)), so that the lower tail at tiny odds r is exp(a ln r + this). */
const logLeadingFactor = (a: number, b: number): number =>
  a < 1 ? logGammaIncrement(b, a, 1) - logGamma1p(a) : -Math.log(a) - logBeta(a, b);

/** A tail at the given odds. Their logarithm stands in where they leave the range of doubles. */
function oddsTail(a: number, b: number, odds: number, logOdds: number, isUpper: boolean): number {
  if (odds >= MIN_NORMAL && odds <= 1 / MIN_NORMAL)
    return betaTail(a, b, odds / (1 + odds), 1 / (1 + odds)).value(isUpper);
  const logOuter = logOdds < 0 ? a * logOdds + logLeadingFactor(a, b) : -b * logOdds + logLeadingFactor(b, a);
  return isUpper === logOdds > 0 ? Math.exp(logOuter) : -Math.expm1(logOuter);
}

/** The logarithm of the odds at which a tail has the probability p, when they are tiny or huge. */
function extremeLogOdds(a: number, b: number, p: number, isUpper: boolean, areHuge: boolean): number {
  const logOuter = isUpper === areHuge ? Math.log(p) : Math.log1p(-p);
  return areHuge ? (logLeadingFactor(b, a) - logOuter) / b : (logOuter - logLeadingFactor(a, b)) / a;
}

/** The logarithm of a gamma variate, which at a small shape would itself underflow. */
const drawLogGamma = (rng: Rng, shape: number): number =>
  shape < 1 ? Math.log(rng.gamma(shape + 1)) - rng.exponential() / shape : Math.log(rng.gamma(shape));

const drawOdds = (rng: Rng, a: number, b: number): number =>
  a < 1 || b < 1 ? Math.exp(drawLogGamma(rng, a) - drawLogGamma(rng, b)) : rng.gamma(a) / rng.gamma(b);

/** 1/√(χ²/df), by which a normal variate becomes Student's. */
export const drawStudentFactor = (rng: Rng, df: number): number =>
  df < 2 ? Math.exp((Math.log(df / 2) - drawLogGamma(rng, df / 2)) / 2) : Math.sqrt(df / 2 / rng.gamma(df / 2));

/** Parameters of {@link beta}. */
export interface BetaParameters {
  /** The density is proportional to x^(a − 1) (1 − x)^(b − 1). */
  a: number;
  /** See `a`. */
  b: number;
}

/**
 * The beta distribution on [0, 1].
 *
 * @throws `ArgumentError` unless the parameters are finite and above 0.
 * @example
 * beta({ a: 2, b: 3 }).cdf(0.5); // 0.6875
 */
export function beta(parameters: BetaParameters): ContinuousDistribution {
  const { a, b } = checkNamed('beta', parameters, { a: checkPositive, b: checkPositive }, ['a', 'b']);
  const mean = 1 / (1 + b / a);
  return continuous('beta', {
    lower: 0,
    upper: 1,
    mean,
    variance: mean / (1 + a / b) / (a + b + 1),
    pdf(x) {
      if (x === 0 || x === 1) return (x === 0 ? a : b) === 1 ? a * b : NaN;
      return inRange(betaPrefactor(a, b, x, 1 - x)) / (x * (1 - x));
    },
    logPdf(x) {
      if (x === 0 || x === 1) return logPdfAtOrigin(x === 0 ? a : b, Math.log(a * b));
      // With one small parameter the terms are no larger than their sum, and a power of 0 drops out exactly.
      if (Math.min(a, b) < 2) return (a - 1) * Math.log(x) + (b - 1) * Math.log1p(-x) - logBeta(a, b);
      return logBetaPrefactor(a, b, x, 1 - x) - Math.log(x * (1 - x));
    },
    tail: (x, isUpper) => betaTail(a, b, x, 1 - x).value(isUpper),
    inverse: (p, isUpper) => fromOdds(betaInverseOdds(a, b, p, isUpper)),
    draw: (rng) => fromOdds(drawOdds(rng, a, b)),
  });
}

/** Parameters of {@link fisherF}. */
export interface FisherFParameters {
  /** The degrees of freedom of the numerator. */
  df1: number;
  /** The degrees of freedom of the denominator. */
  df2: number;
}

/**
 * The F distribution of Fisher and Snedecor: the ratio of two chi-squared variates, each over its degrees of freedom.
 *
 * @throws `ArgumentError` unless the parameters are finite and above 0.
 * @example
 * fisherF({ df1: 3, df2: 20 }).isf(0.05); // 3.09839121214078
 */
export function fisherF(parameters: FisherFParameters): ContinuousDistribution {
  const { df1, df2 } = checkNamed('fisherF', parameters, { df1: checkPositive, df2: checkPositive }, ['df1', 'df2']);
  const [a, b, scale] = [df1 / 2, df2 / 2, df2 / df1];
  const mean = df2 > 2 ? df2 / (df2 - 2) : Infinity;
  return continuous('fisherF', {
    lower: 0,
    mean,
    variance: df2 > 4 ? (2 * mean * mean * (1 + (df2 - 2) / df1)) / (df2 - 4) : df2 > 2 ? Infinity : NaN,
    pdf(x) {
      const odds = inRange(x / scale);
      return odds ? inRange(betaPrefactor(a, b, odds / (1 + odds), 1 / (1 + odds))) / x : NaN;
    },
    logPdf(x) {
      if (x === 0) return logPdfAtOrigin(a, 0);
      const odds = x / scale;
      if (inRange(odds)) return logBetaPrefactor(a, b, odds / (1 + odds), 1 / (1 + odds)) - Math.log(x);
      const logKernel = odds < 1 ? a * logRatio(x, scale) - b * odds : -b * logRatio(x, scale) - a / odds;
      return logKernel - logBeta(a, b) - Math.log(x);
    },
    tail: (x, isUpper) => oddsTail(a, b, x / scale, logRatio(x, scale), isUpper),
    inverse(p, isUpper) {
      const odds = betaInverseOdds(a, b, p, isUpper);
      if (odds >= MIN_NORMAL && odds < Infinity) return scale * odds;
      return Math.exp(extremeLogOdds(a, b, p, isUpper, odds > 1) + Math.log(scale));
    },
    draw: (rng) => scale * drawOdds(rng, a, b),
  });
}

/** From here on, Student's law differs from the normal by less than rounding, down to underflow. */
const NORMAL_FROM = 1e24;

/**
 * Student's t distribution. `df` may be `Infinity`, which gives the normal distribution.
 *
 * @throws `ArgumentError` unless `df` is above 0.
 * @example
 * studentT({ df: 5 }).quantile(0.975); // 2.570581835636315
 */
export function studentT(parameters: DegreesOfFreedom): ContinuousDistribution {
  const { df } = checkNamed('studentT', parameters, { df: checkLimit }, ['df']);
  if (df > NORMAL_FROM) return normal();
  const b = df / 2;
  const root = Math.sqrt(df);
  const peak = 1 / (root * betaFunction(0.5, b));
  const oddsAt = (t: number): number => t * (t / df);
  const logOddsAt = (t: number): number => 2 * logRatio(Math.abs(t), root);
  const logDecay = (t: number): number => -(b + 0.5) * (oddsAt(t) < Infinity ? Math.log1p(oddsAt(t)) : logOddsAt(t));
  return continuous('studentT', {
    mean: df > 1 ? 0 : NaN,
    variance: df > 2 ? df / (df - 2) : df > 1 ? Infinity : NaN,
    pdf: (t) => peak * Math.exp(logDecay(t)),
    logPdf: (t) => Math.log(peak) + logDecay(t),
    tail(t, isUpper) {
      const outer = oddsTail(0.5, b, oddsAt(t), logOddsAt(t), true) / 2;
      return isUpper === t > 0 ? outer : 1 - outer;
    },
    inverse(p, isUpper) {
      const odds = betaInverseOdds(0.5, b, 2 * p, true);
      const size =
        odds < Infinity
          ? root * Math.sqrt(odds)
          : Math.exp(extremeLogOdds(0.5, b, 2 * p, true, true) / 2 + Math.log(root));
      return isUpper ? size : 0 - size;
    },
    draw: (rng) => rng.normal() * drawStudentFactor(rng, df),
  });
}
