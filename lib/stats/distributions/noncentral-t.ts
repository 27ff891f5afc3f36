// The noncentral t distribution. With S = √(χ²/df), the lower tail is the mean of Φ(tS − δ), and the density the mean
// of S φ(tS − δ). These integrands are positive, so unlike the usual series they do not cancel in the tail opposite δ.
import { checkFinite, checkPositive } from '../../core/check.js';
import { hypot } from '../../core/complex.js';
import { checkNamed } from '../../core/options.js';
import { log1pMinusX } from '../../special/elementary/exponential.js';
import { STIRLING_FROM, gamma, stirlingCorrection } from '../../special/gamma/gamma.js';
import { logGammaPrefactor } from '../../special/incomplete/gamma.js';
import { LOG_SQRT_TWO_PI } from '../../special/kernel/constants.js';
import { drawStudentFactor, studentT } from './beta.js';
import { type ContinuousDistribution, continuous } from './continuous.js';
import type { NoncentralParameters } from './noncentral-chi-squared.js';
import { logNormalCdf } from './normal.js';
import { logPeakedIntegral } from './peaked-integral.js';

/** eᵘ − 1 − u */
function expm1MinusX(u: number): number {
  if (Math.abs(u) > 0.5) return Math.expm1(u) - u;
  let sum = 1;
  for (let k = 16; k > 2; k--) sum = 1 + (sum * u) / k;
  return (sum * u * u) / 2;
}

/** ln of the mean of exp(logKernel(tS − δ, ln S)), integrated in v = ln S. */
function logMean(df: number, delta: number, t: number, logKernel: (z: number, v: number) => number): number {
  const a = df / 2;
  // The density's integrand peaks where R = hS solves R² − (tδ/h) R = df + 1. A tail's peaks there or at S = 1.
  const h = hypot(Math.sqrt(df), t);
  const half = ((t / h) * delta) / 2;
  const root = hypot(half, Math.sqrt(df + 1));
  const r = half > 0 ? half + root : (df + 1) / (root - half);
  const features = [
    { at: r / h > 1e-300 ? Math.log(r / h) : Math.log(r) - Math.log(h), width: 1 / hypot(r, Math.sqrt(df + 1)) },
    { at: 0, width: 1 / Math.sqrt(2 * df + 1) },
  ];
  // Distances are taken from the higher of the two, so that a narrow peak is not blurred by the rounding of v.
  const around = (origin: number): ((w: number) => number) => {
    const product = t * Math.exp(origin);
    return (w) => {
      const z = Math.abs(w) < 0.5 ? product - delta + product * Math.expm1(w) : t * Math.exp(origin + w) - delta;
      return logKernel(t === 0 ? -delta : z, origin + w) - a * expm1MinusX(2 * (origin + w));
    };
  };
  const origin = around(0)(0) > around(features[0].at)(0) ? 0 : features[0].at;
  const shifted = features.map(({ at, width }) => ({ at: at - origin, width }));
  return logPeakedIntegral(around(origin), shifted) + Math.log(df) + logGammaPrefactor(a, a);
}

/** ln of the mean of 1/S, which is √a Γ(a − ½)/Γ(a), with relative accuracy as it tends to 0. */
function logMeanReciprocal(a: number): number {
  if (a - 0.5 < STIRLING_FROM) return Math.log((Math.sqrt(a) * gamma(a - 0.5)) / gamma(a));
  const u = -0.5 / a;
  return a * log1pMinusX(u) - Math.log1p(u) + (stirlingCorrection(a - 0.5) - stirlingCorrection(a));
}

/**
 * The noncentral t distribution: that of (Z + noncentrality)/√(χ²/df). Both tails keep their relative accuracy,
 * whatever the sign of the noncentrality.
 *
 * @throws `ArgumentError` unless the parameters are finite and `df` is above 0.
 * @example
 * noncentralT({ df: 18, noncentrality: 3 }).sf(2.101); // a t test's power, 0.81
 */
export function noncentralT(parameters: NoncentralParameters): ContinuousDistribution {
  const where = 'noncentralT';
  const checks = { df: checkPositive, noncentrality: checkFinite };
  const { df, noncentrality: delta } = checkNamed(where, parameters, checks, ['df', 'noncentrality']);
  if (delta === 0) return studentT({ df });
  const logFactor = df > 1 ? logMeanReciprocal(df / 2) : NaN;
  const spread = 2 / (df - 2) - Math.expm1(2 * logFactor);
  const direct = (t: number, isUpper: boolean): number =>
    Math.exp(logMean(df, delta, t, (z) => logNormalCdf(isUpper ? -z : z)));
  return continuous(where, {
    mean: delta * Math.exp(logFactor),
    variance: df > 2 ? df / (df - 2) + delta * delta * spread : df > 1 ? Infinity : NaN,
    logPdf: (t) => logMean(df, delta, t, (z, v) => v - 0.5 * z * z) - LOG_SQRT_TWO_PI,
    tail(t, isUpper) {
      if (t > delta === isUpper) return direct(t, isUpper);
      const other = direct(t, !isUpper);
      return other < 0.75 ? 1 - other : direct(t, isUpper);
    },
    inverse: { start: delta, step: 1 + Math.abs(delta) / Math.sqrt(1 + df) },
    draw: (rng) => (rng.normal() + delta) * drawStudentFactor(rng, df),
  });
}
