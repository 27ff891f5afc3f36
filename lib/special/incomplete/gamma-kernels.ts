// The series, the continued fraction and the prefactor from which the incomplete gamma functions are built (DLMF 8.7,
// 8.9.2).
import { exprel } from '../elementary/exponential.js';
import { STIRLING_FROM, factorial, reciprocalGammaSlope, stirlingCorrection } from '../gamma/gamma.js';
import { NEGLIGIBLE, SQRT_TWO_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';

/** No series or fraction here needs half as many terms in the range where it is used. */
const MAX_TERMS = 500;
/** Below this a, the continued fraction converges quickly for any x. */
const FRACTION_FOR_ALL_X = -20;
/** A denominator below this can take another step without overflow. */
const RESCALE_FROM = 1e90;

/** Within this factor of 1, |ln x| is below 4. */
const MODERATE = 50;

/** The last 1/a!: a distribution is evaluated at many points with the same parameter. */
const known = { a: NaN, normalization: NaN };
const point = new DoubleDouble();
const gap = new DoubleDouble();

/** Sets `out` to a ln(x/a) + a − x, given x and x − a. It is −∞ only if that is its rounded value. */
export function logRelativePower(a: number, x: DoubleDouble, excess: DoubleDouble, out: DoubleDouble): DoubleDouble {
  if (Math.abs(excess.hi) < a / 2) return out.set(excess.hi, excess.lo).divide(a).log1pMinusX().multiply(a);
  out.set(x.hi, x.lo).divide(a);
  if (out.hi > 1e-290) out.log();
  else out.set(Math.log(x.hi) - Math.log(a));
  return out.multiply(a).add(-excess.hi, -excess.lo);
}

/** Writes xᵃ e⁻ˣ/Γ(a + 1) as the result times e^`exponent`, for a ≥ 0 and finite x > 0. */
export function splitGammaPrefactor(a: number, x: number, exponent: DoubleDouble): number {
  if (a < STIRLING_FROM) {
    if (a !== known.a) {
      known.a = a;
      known.normalization = 1 / factorial(a);
    }
    if (!(x > 1 / MODERATE && x < MODERATE)) {
      exponent.set(x).log().multiply(a).add(-x);
      return known.normalization;
    }
    // With the whole powers multiplied out, what is left of a ln x is small enough for plain doubles.
    let factor = known.normalization;
    let rest = a;
    for (; rest > 0.5; rest--) factor *= x;
    exponent.set(rest * Math.log(x)).add(-x);
    return factor;
  }
  logRelativePower(a, point.set(x), gap.set(x).add(-a), exponent);
  return Math.exp(-stirlingCorrection(a)) / (SQRT_TWO_PI * Math.sqrt(a));
}

/** Σ xⁿ/((a + 1) … (a + n)), which is a eˣ x⁻ᵃ γ(a, x). */
export function lowerSeries(a: number, x: number): number {
  let term = 1;
  let sum = 0;
  for (let n = 1; n < MAX_TERMS; n++) {
    term *= x / (a + n);
    sum += term;
    if (term < NEGLIGIBLE * (1 + sum)) break;
  }
  return 1 + sum;
}

/** eˣ x⁻ᵃ Γ(a, x) by Legendre's continued fraction, summed as the series of differences of its convergents. */
export function upperFraction(a: number, x: number): number {
  const base = x - a + 1;
  // The last two denominators, up to a common factor. Unlike their ratio, they need not wait for a division.
  let previous = 1 / base;
  let current = 1;
  let term = 1;
  let sum = 0;
  for (let n = 1; n < MAX_TERMS; n++) {
    const coupling = n * ((n - a) * previous);
    const next = (base + 2 * n) * current - coupling;
    term *= coupling / next;
    sum += term;
    if (Math.abs(term) < NEGLIGIBLE / 2) break;
    previous = current;
    current = next;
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
