// The gamma function: Taylor polynomials on a grid, the recurrence near the origin, Stirling's series with the
// rounding error of its exponent made good for large arguments, and the reflection formula (DLMF 5.5.3, 5.11.1).
import { sinPi } from '../elementary/trigonometric.js';
import { toNumber } from '../kernel/argument.js';
import { LOG_PI, LOG_SQRT_TWO_PI, LOG_SQRT_TWO_PI_LOW } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { polynomial } from '../kernel/polynomial.js';
import { piecewise } from '../kernel/table.js';
import { onGrid } from '../kernel/taylor-grid.js';
import { FACTORIALS, LOG_GAMMA, RECIPROCAL_GAMMA, STIRLING } from './coefficients.js';
import { GAMMA_GRID, GAMMA_GRID_END } from './grid.js';

/** Where Stirling's series takes over. */
export const STIRLING_FROM = 10;
/** Beyond ± this, Γ and 1/Γ are 0 or infinite. */
const OUT_OF_RANGE = 200;
const LOG_GAMMA_TABLE_END = 256;

const exponent = new DoubleDouble();

/** Whether x is 0, −1, −2, … */
export function isGammaPole(x: number): boolean {
  return x <= 0 && Number.isInteger(x);
}

/** (1/Γ(1 + t) − 1)/t for |t| ≤ ½. */
export function reciprocalGammaSlope(t: number): number {
  return polynomial(RECIPROCAL_GAMMA, t);
}

/** ln Γ(x) − (x − ½) ln x + x − ½ ln 2π, for x ≥ 10. */
export function stirlingCorrection(x: number): number {
  const inverse = 1 / x;
  const u = inverse * inverse;
  const c = STIRLING;
  return inverse * (c[0] + u * (c[1] + u * c[2] + u * u * (c[3] + u * c[4] + u * u * (c[5] + u * c[6]))));
}

/** Sets `out` to ln Γ(x) for 0 < x < 10²⁹⁰, with an absolute error of about 10⁻¹⁶ + 10⁻²³ x. */
export function extendedLogGamma(x: number, out: DoubleDouble): DoubleDouble {
  if (x < 1e-17) return out.set(x).log().negate();
  if (x < STIRLING_FROM) return out.set(gamma(x)).log();
  out
    .set(x)
    .log()
    .add(-1)
    .multiply(x - 0.5, x - (x - 0.5) - 0.5);
  return out.add(LOG_SQRT_TWO_PI - 0.5, LOG_SQRT_TWO_PI_LOW).add(stirlingCorrection(x));
}

/** Γ(x) or its reciprocal, for |x| < 10. Every factor of the recurrence is exact. */
function byRecurrence(x: number, isReciprocal: boolean): number {
  const n = Math.round(x);
  const t = x - n;
  let numerator = 1;
  let denominator = 1 + t * reciprocalGammaSlope(t);
  for (let k = 1; k < n; k++) numerator *= x - k;
  for (let k = 0; k <= -n; k++) denominator *= x + k;
  return isReciprocal ? denominator / numerator : numerator / denominator;
}

/** Γ(x) below 1, and near overflow. */
function gammaElsewhere(x: number): number {
  if (Number.isInteger(x)) return x === 0 ? 1 / x : x < 0 || x > FACTORIALS.length ? Infinity : FACTORIALS[x - 1];
  if (Math.abs(x) < STIRLING_FROM) return byRecurrence(x, false);
  if (x > 0) return x > OUT_OF_RANGE ? Infinity : extendedLogGamma(x, exponent).expTimes(1);
  if (!(x > -OUT_OF_RANGE)) return 0 * sinPi(x);
  return extendedLogGamma(-x, exponent)
    .negate()
    .expTimes(-Math.PI / (x * sinPi(x)));
}

/**
 * The gamma function Γ(x), to about one unit in the last place for x ≥ 1 and a few below; correctly rounded at integers.
 * It is ±Infinity at ±0, and Infinity at the negative integers.
 *
 * @example
 * gamma(0.5) ** 2; // π
 */
export function gamma(x: number): number {
  x = toNumber(x);
  return x >= 1 && x < GAMMA_GRID_END ? onGrid(GAMMA_GRID, x) : gammaElsewhere(x);
}

/**
 * 1/Γ(x), an entire function with zeros at 0, −1, −2, …; good to a few units in the last place.
 *
 * @example
 * reciprocalGamma(-3); // 0
 */
export function reciprocalGamma(x: number): number {
  x = toNumber(x);
  if (isGammaPole(x) || (x >= 1 && x <= FACTORIALS.length)) return 1 / gamma(x);
  if (Math.abs(x) < STIRLING_FROM) return byRecurrence(x, true);
  if (x > 0) return x > OUT_OF_RANGE ? 0 : extendedLogGamma(x, exponent).negate().expTimes(1);
  if (!(x > -OUT_OF_RANGE)) return Infinity * sinPi(x);
  return extendedLogGamma(-x, exponent).expTimes((-x * sinPi(x)) / Math.PI);
}

/** ln Γ(1 + t) for t ≥ −½, with full relative accuracy near t = 0. */
export function logGamma1p(t: number): number {
  return t < LOG_GAMMA_TABLE_END - 2 ? t * (t - 1) * piecewise(LOG_GAMMA, 1 + t) : logGamma(1 + t);
}

function logGammaElsewhere(x: number): number {
  if (x > 1) return (x - 0.5) * (Math.log(x) - 1) + (LOG_SQRT_TWO_PI - 0.5 + stirlingCorrection(x));
  if (x > -0.5) return logGamma1p(x) - Math.log(Math.abs(x));
  if (Number.isInteger(x) || x === -Infinity) return Infinity;
  if (x > -STIRLING_FROM) return Math.log(Math.abs(byRecurrence(x, false)));
  return x < 0 ? LOG_PI - Math.log(Math.abs(x * sinPi(x))) - logGamma(-x) : NaN;
}

/**
 * ln |Γ(x)|, to about one unit in the last place for x > 0. Near its zeros below −2 the error is absolute. It is
 * Infinity at the poles; {@link gammaSign} gives the sign of Γ.
 *
 * @example
 * logGamma(1000); // 5905.220423209181
 */
export function logGamma(x: number): number {
  x = toNumber(x);
  if (!(x >= 0.5 && x < LOG_GAMMA_TABLE_END)) return logGammaElsewhere(x);
  // Adding 0 turns the −0 at x = 1 into 0.
  return (x - 1) * (x - 2) * piecewise(LOG_GAMMA, x) + 0;
}

/**
 * The sign of Γ(x): 1 or −1, and NaN at the negative integers.
 *
 * @example
 * gammaSign(-0.5); // -1
 */
export function gammaSign(x: number): number {
  if (x >= 0) return 1 / x < 0 ? -1 : 1;
  return Math.sign(sinPi(x)) || NaN;
}

/**
 * n!, correctly rounded, for an integer n ≥ 0; Infinity above 170. Other n give Γ(n + 1).
 *
 * @example
 * factorial(20); // 2432902008176640000
 */
export function factorial(n: number): number {
  n = toNumber(n);
  return Number.isInteger(n) || Math.abs(n) < 1e-17 ? gamma(n + 1) : n * gamma(n);
}
