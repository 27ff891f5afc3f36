// The incomplete gamma functions (DLMF 8.2). The smaller tail is computed directly: by a series below the mean, a
// continued fraction above it, and a uniform expansion near it when a is large. The work is bounded for every a.
import { erfcInverse } from '../error/erf.js';
import { extendedLogGamma, logGamma, logGamma1p, factorial } from '../gamma/gamma.js';
import { addLogGamma } from '../gamma/ratio.js';
import { toNumber } from '../kernel/argument.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { lowerSeries, splitGammaPrefactor, upperBeyondMean, upperNearOrigin, upperScaled } from './gamma-kernels.js';
import { Tail, invertTail } from './tail.js';
import { isNearMean, uniformTail } from './uniform.js';

const tail = new Tail();
const exponent = new DoubleDouble();
const argument = new DoubleDouble();

/** The tail at x of the gamma distribution of shape a. The result is overwritten by the next call. */
export function gammaTail(a: number, x: number): Tail {
  if (!(a >= 0 && x >= 0) || (a === x && (a === 0 || a === Infinity))) return tail.setValue(false, NaN);
  if (x === 0 || a === Infinity) return tail.setValue(false, 0);
  if (a === 0 || x === Infinity) return tail.setValue(true, 0);
  const prefactor = splitGammaPrefactor(a, x, tail.exponent);
  tail.density = a * prefactor;
  tail.densitySlope = a - x;
  tail.densityBend = -x;
  const logSize = tail.exponent.hi;
  if (isNearMean(a, logSize)) return tail.setFactor(x > a, tail.density * uniformTail(0, a, logSize, x > a));
  if (x > 1 && x > a) return tail.setFactor(true, tail.density * upperBeyondMean(a, x));
  if (a <= 0.5 && logSize + x > -Math.LN2) return tail.setValue(true, tail.density * upperNearOrigin(a, x));
  return tail.setFactor(false, prefactor * lowerSeries(a, x));
}

/** xᵃ e⁻ˣ/Γ(a + 1) for a, x ≥ 0, to a few units in the last place: the Poisson probability of a events. */
export function gammaPrefactor(a: number, x: number): number {
  if (x === 0 || x === Infinity || a === Infinity) return a === 0 && x === 0 ? 1 : 0;
  return exponent.expTimes(splitGammaPrefactor(a, x, exponent));
}

/** The logarithm of {@link gammaPrefactor}. */
export function logGammaPrefactor(a: number, x: number): number {
  if (x === 0 || x === Infinity || a === Infinity) return Math.log(gammaPrefactor(a, x));
  return Math.log(splitGammaPrefactor(a, x, exponent)) + exponent.hi;
}

/**
 * The regularised lower incomplete gamma function P(a, x) = γ(a, x)/Γ(a), for a, x ≥ 0. Its relative error is a few
 * units in the last place, for any a and down to underflow.
 *
 * @example
 * gammaP(1, 2); // 1 − e⁻² = 0.8646647167633873
 */
export function gammaP(a: number, x: number): number {
  a = toNumber(a);
  x = toNumber(x);
  return gammaTail(a, x).value(false);
}

/**
 * The regularised upper incomplete gamma function Q(a, x) = 1 − P(a, x), for a, x ≥ 0; as accurate as {@link gammaP}.
 *
 * @example
 * gammaQ(1, 600); // e⁻⁶⁰⁰ = 2.6503965530043108e-261
 */
export function gammaQ(a: number, x: number): number {
  a = toNumber(a);
  x = toNumber(x);
  return gammaTail(a, x).value(true);
}

const tailAt = (a: number, _unused: number, x: number): Tail => gammaTail(a, x);

/** A start for the inversion of a tail of probability p ≤ ½. */
function firstGuess(a: number, p: number, isUpper: boolean): number {
  // Near the origin P ≈ xᵃ/Γ(a + 1), which bounds x from below.
  const small = Math.exp(((isUpper ? Math.log1p(-p) : Math.log(p)) + logGamma1p(a)) / a);
  if (!isUpper && small < 0.1 * (1 + a)) return small;
  // Far out Q ≈ xᵃ⁻¹ e⁻ˣ/Γ(a).
  const depth = isUpper ? -Math.log(p) - logGamma(a) : 0;
  if (depth > 2 * a + 1) return depth + (a - 1) * Math.log(depth + a);
  // Wilson and Hilferty: the cube root of x is nearly normal.
  const root = 1 - 1 / (9 * a) + ((isUpper ? 1 : -1) * Math.SQRT2 * erfcInverse(2 * p)) / (3 * Math.sqrt(a));
  const normal = a * root * root * root;
  return a > 0.3 && !(normal < small && small < a) ? normal : small;
}

function invert(a: number, p: number, isUpper: boolean): number {
  if (!(a > 0 && p >= 0 && p <= 1)) return NaN;
  if (p > 0.5) return invert(a, 1 - p, !isUpper);
  if (p === 0) return isUpper ? Infinity : 0;
  return a === Infinity ? a : invertTail(tailAt, a, 0, isUpper, p, firstGuess(a, p, isUpper));
}

/**
 * The x with P(a, x) = p, for a > 0 and 0 ≤ p ≤ 1: exact for a p within a few units in the last place of the one given.
 *
 * @example
 * gammaPInverse(1, 0.5); // ln 2
 */
export function gammaPInverse(a: number, p: number): number {
  a = toNumber(a);
  p = toNumber(p);
  return invert(a, p, false);
}

/**
 * The x with Q(a, x) = q, for a > 0 and 0 ≤ q ≤ 1; as accurate as {@link gammaPInverse}, however small q is.
 *
 * @example
 * gammaQInverse(1, 1e-300); // 690.7755278982137
 */
export function gammaQInverse(a: number, q: number): number {
  a = toNumber(a);
  q = toNumber(q);
  return invert(a, q, true);
}

/** Sets `exponent` to a ln x − x. */
const logPower = (a: number, x: number): DoubleDouble => exponent.set(x).log().multiply(a).add(-x);

/** γ(a, x) or Γ(a, x) for a > 0. */
function unregularized(a: number, x: number, isUpper: boolean): number {
  gammaTail(a, x);
  if (tail.isUpper === isUpper && tail.exponent.hi !== 0) return logPower(a, x).expTimes(tail.factor / tail.density);
  const fraction = tail.value(isUpper);
  return fraction === 0 ? 0 : extendedLogGamma(a, exponent).expTimes(fraction);
}

/**
 * The lower incomplete gamma function γ(a, x) = ∫₀ˣ tᵃ⁻¹ e⁻ᵗ dt, for a > 0 and x ≥ 0, to a few units in the last place.
 *
 * @example
 * gammaLower(2, 1); // 1 − 2/e = 0.26424111765711533
 */
export function gammaLower(a: number, x: number): number {
  a = toNumber(a);
  x = toNumber(x);
  return a > 0 && a < Infinity ? unregularized(a, x, false) : NaN;
}

/**
 * The upper incomplete gamma function Γ(a, x) = ∫ₓ^∞ tᵃ⁻¹ e⁻ᵗ dt, for any finite a and x ≥ 0, to a few units in the
 * last place.
 *
 * @example
 * gammaUpper(0, 1); // E₁(1) = 0.21938393439552
 */
export function gammaUpper(a: number, x: number): number {
  a = toNumber(a);
  x = toNumber(x);
  if (!(Number.isFinite(a) && x >= 0)) return NaN;
  if (a > 0) return unregularized(a, x, true);
  if (x === 0 || x === Infinity) return 1 / Math.abs(x);
  return logPower(a, x).expTimes(upperScaled(a, x));
}

/**
 * eˣ x⁻ᵃ Γ(a, x), which tends to 1/x for large x; for any finite a and x ≥ 0, to a few units in the last place.
 *
 * @example
 * gammaUpperScaled(-2.5, 1e6); // 9.99996500015750e-7
 */
export function gammaUpperScaled(a: number, x: number): number {
  if (!(Number.isFinite(a) && x >= 0)) return NaN;
  if (x === Infinity) return 0;
  if (x === 0) return a < 0 ? -1 / a : Infinity;
  if (a <= 0.5) return upperScaled(a, x);
  gammaTail(a, x);
  if (tail.isUpper) return tail.factor / tail.density;
  const factor = tail.value(true) / tail.density;
  return tail.exponent.negate().expTimes(factor);
}

/**
 * Tricomi's incomplete gamma function γ*(a, x) = x⁻ᵃ P(a, x), which is entire in a; for any finite a and x ≥ 0. Good to
 * a few units in the last place, except near the zeros that it has for a < 0.
 *
 * @example
 * gammaTricomi(-2, 3); // 9
 */
export function gammaTricomi(a: number, x: number): number {
  a = toNumber(a);
  x = toNumber(x);
  if (!(Number.isFinite(a) && x >= 0)) return NaN;
  if (x === Infinity || (a <= 0 && Number.isInteger(a))) return Math.pow(x, -a);
  if (x === 0) return 1 / factorial(a);
  if (a > 0) {
    gammaTail(a, x);
    if (tail.isUpper) return tail.value(false) * Math.pow(x, -a);
    return exponent.set(x).log().multiply(-a).add(tail.exponent.hi, tail.exponent.lo).expTimes(tail.factor);
  }
  // γ* = x⁻ᵃ (1 − Γ(a, x)/Γ(a)); the larger of the two exponents is kept outside, against overflow.
  const sign = addLogGamma(exponent.set(-x), -1, argument.set(a));
  const scaled = sign * upperScaled(a, x);
  argument.set(x).log().multiply(-a);
  if (argument.hi > exponent.hi)
    return argument.expTimes(1 - exponent.add(-argument.hi, -argument.lo).expTimes(scaled));
  return exponent.expTimes(argument.add(-exponent.hi, -exponent.lo).expTimes(1) - scaled);
}
