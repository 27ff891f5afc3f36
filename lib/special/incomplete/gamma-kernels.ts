// The series, the continued fraction and the prefactor from which the incomplete gamma functions are built (DLMF 8.7,
// 8.9.2).
import { productError } from '../../core/error-free.js';
import { exprel } from '../elementary/exponential.js';
import { erfcx } from '../error/erf.js';
import { STIRLING_FROM, factorial, reciprocalGammaSlope, stirlingCorrection } from '../gamma/gamma.js';
import { NEGLIGIBLE, SQRT_PI, SQRT_TWO_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';

/** No series or fraction here needs half as many terms in the range where it is used. */
const MAX_TERMS = 500;
/** Below this a, the continued fraction converges quickly for any x. */
const FRACTION_FOR_ALL_X = -20;
/** A denominator below this can take two more steps without overflow. */
const RESCALE_FROM = 1e50;
/** Beyond this x − a, the first term of the fraction is all of it, wherever the fraction is used. */
const HUGE_BASE = 1e100;

/** Within this factor of 1, |ln x| is below 4. */
const MODERATE = 50;

/** Within this of 1, the logarithm of a ratio cancels too much of the ratio's excess. */
const CLOSE = 1 / 128;
/** No product of two numbers within this factor of 1 overflows or underflows. */
const SAFE = 1e140;

/** Up to this integer or half-integer a, the recurrence in a is shorter than the continued fraction. */
const LONGEST_CLIMB = 24;

/** The last normalisation: a distribution is evaluated at many points with the same parameter. */
const known = { a: NaN, normalization: NaN };
const point = new DoubleDouble();
const gap = new DoubleDouble();

/** Sets `out` to a ln(x/a) + a − x, given x and x − a. It is −∞ only if that is its rounded value. */
export function logRelativePower(a: number, x: DoubleDouble, excess: DoubleDouble, out: DoubleDouble): DoubleDouble {
  const ratio = x.hi / a;
  if (!(Math.abs(ratio - 1) > CLOSE && ratio > 1 / SAFE && ratio < SAFE && a < SAFE)) {
    return logRelativePowerElsewhere(a, x, excess, out);
  }
  // The double-double steps are written out, without their guards against overflow.
  const product = ratio * a;
  out.set(ratio, (x.hi - product - productError(ratio, a, product) + x.lo) / a).log();
  const scaled = a * out.hi;
  const small = productError(a, out.hi, scaled) + (a * out.lo - excess.lo);
  return out.setSum(scaled, -excess.hi).add(small);
}

/** The same for x close to a, and near the ends of the range of doubles. */
function logRelativePowerElsewhere(a: number, x: DoubleDouble, excess: DoubleDouble, out: DoubleDouble): DoubleDouble {
  if (Math.abs(excess.hi) < a / 2) return out.set(excess.hi, excess.lo).divide(a).log1pMinusX().multiply(a);
  out.set(x.hi, x.lo).divide(a);
  if (out.hi > 1e-290) out.log();
  else out.set(Math.log(x.hi) - Math.log(a));
  return out.multiply(a).add(-excess.hi, -excess.lo);
}

function normalize(a: number): void {
  known.a = a;
  known.normalization =
    a < STIRLING_FROM ? 1 / factorial(a) : Math.exp(-stirlingCorrection(a)) / (SQRT_TWO_PI * Math.sqrt(a));
}

function setExtendedExponent(a: number, x: number, exponent: DoubleDouble): void {
  if (a < STIRLING_FROM) exponent.set(x).log().multiply(a).add(-x);
  else logRelativePower(a, point.set(x), gap.setSum(x, -a), exponent);
}

/** Writes xᵃ e⁻ˣ/Γ(a + 1) as the result times e^`exponent`, for a ≥ 0 and finite x > 0. */
export function splitGammaPrefactor(a: number, x: number, exponent: DoubleDouble): number {
  if (a !== known.a) normalize(a);
  let factor = known.normalization;
  if (!(a < STIRLING_FROM && x > 1 / MODERATE && x < MODERATE)) {
    setExtendedExponent(a, x, exponent);
    return factor;
  }
  // With the whole powers multiplied out, what is left of a ln x is small enough for plain doubles.
  let rest = a;
  for (; rest > 0.5; rest--) factor *= x;
  if (a > 0.5 && (rest === 0 || rest === 0.5)) {
    exponent.set(-x);
    return rest === 0 ? factor : factor * Math.sqrt(x);
  }
  exponent.setSum(rest * Math.log(x), -x);
  return factor;
}

/** Σ xⁿ/((a + 1) … (a + n)), which is a eˣ x⁻ᵃ γ(a, x). Two terms a turn halve the cost of the test. */
export function lowerSeries(a: number, x: number): number {
  let term = 1;
  let sum = 0;
  for (let n = 1; n < MAX_TERMS; n += 2) {
    const odd = term * (x / (a + n));
    term = odd * (x / (a + (n + 1)));
    sum += odd + term;
    if (term < NEGLIGIBLE * (1 + sum)) break;
  }
  return 1 + sum;
}

/** eˣ x⁻ᵃ Γ(a, x) for x > a > 0 and x > 1. */
export function upperBeyondMean(a: number, x: number): number {
  if (!(a <= LONGEST_CLIMB && 2 * a === ((2 * a) | 0))) return upperFraction(a, x);
  // The chi-squared and Poisson laws: climb from a = 1 or ½ by DLMF 8.8.2, whose terms are all positive.
  const isWhole = a === (a | 0);
  const root = Math.sqrt(x);
  let value = isWhole ? 1 : SQRT_PI * root * erfcx(root);
  for (let order = isWhole ? 1 : 0.5; order < a; order++) value = 1 + (order / x) * value;
  return value / x;
}

/** eˣ x⁻ᵃ Γ(a, x) by Legendre's continued fraction, summed as the series of differences of its convergents. */
function upperFraction(a: number, x: number): number {
  const base = x - a + 1;
  if (base > HUGE_BASE) return 1 / base;
  // The last two denominators, up to a common factor. Unlike their ratio, they need not wait for a division.
  let previous = 1 / base;
  let current = 1;
  let term = 1;
  let sum = 0;
  for (let n = 1; n < MAX_TERMS; n += 2) {
    const oddCoupling = n * ((n - a) * previous);
    previous = (base + 2 * n) * current - oddCoupling;
    const evenCoupling = (n + 1) * ((n + 1 - a) * current);
    current = (base + (2 * n + 2)) * previous - evenCoupling;
    const odd = term * (oddCoupling / previous);
    term = odd * (evenCoupling / current);
    sum += odd + term;
    if (Math.abs(term) < NEGLIGIBLE / 2) break;
    if (current > RESCALE_FROM) {
      previous /= current;
      current = 1;
    }
  }
  return (1 + sum) / base;
}

/** Γ(a, x) for |a| ≤ ½ and 0 < x ≤ 1, with the poles of Γ(a) and of xᵃ/a cancelled analytically. */
export function upperNearOrigin(a: number, x: number): number {
  let term = -1;
  let sum = 0;
  for (let n = 1; n < MAX_TERMS && Math.abs(term) > NEGLIGIBLE * sum; n++) {
    term *= -x / n;
    sum += term / (a + n);
  }
  const log = Math.log(x);
  const isClose = Math.abs(a * log) < 1;
  const power = isClose ? Math.exp(a * log) : Math.pow(x, a);
  const slope = reciprocalGammaSlope(a);
  return power * sum - slope / (1 + a * slope) - (isClose ? log * exprel(a * log) : (power - 1) / a);
}

/** eˣ x⁻ᵃ Γ(a, x) for a ≤ ½ and x > 0. */
export function upperScaled(a: number, x: number): number {
  if (x > 1 || a < FRACTION_FOR_ALL_X) return upperFraction(a, x);
  const steps = Math.round(-a);
  const start = a + steps;
  let value = Math.exp(x) * upperNearOrigin(start, x) * Math.pow(x, -start);
  for (let k = 1; k <= steps; k++) value = (1 - x * value) / (k - start);
  return value;
}
