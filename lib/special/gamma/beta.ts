// The beta function, binomial coefficients and Pochhammer's symbol: short products exactly, and the rest as
// exponentials of double-double logarithms.
import { cotPi, sinPi } from '../elementary/trigonometric.js';
import { checkInteger } from '../../core/check.js';
import { LimitError } from '../../core/errors.js';
import { toNumber } from '../kernel/argument.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { digamma } from './digamma.js';
import { gammaSign, isGammaPole } from './gamma.js';
import { addLogGamma, addLogGammaRatio, logGammaIncrement, sinPiExtended } from './ratio.js';

/** Products of up to this many factors are multiplied out. Every binomial coefficient below 2⁵³ is one of them. */
const LONGEST_PRODUCT = 32;
const MAX_EXACT_BITS = 2 ** 20;

const result = new DoubleDouble();
const top = new DoubleDouble();
const bottom = new DoubleDouble();

const alternation = (n: number): number => (n % 2 === 0 ? 1 : -1);
const isPole = (x: DoubleDouble): boolean => isGammaPole(x.hi) && Number.isInteger(x.lo);

/** Sets `out` to ln |B(a, b)| and returns the sign of B. */
function extendedLogBeta(a: number, b: number, out: DoubleDouble): number {
  const isOrdered = Math.abs(a) <= Math.abs(b);
  const small = isOrdered ? a : b;
  const large = isOrdered ? b : a;
  out.set(0);
  bottom.set(a).add(b);
  if (Number.isNaN(bottom.hi) || small === -Infinity || large === -Infinity) return out.set(NaN).hi;
  if (isGammaPole(a) || isGammaPole(b)) {
    // The pole of Γ(a + b) may cancel that of the numerator.
    const positive = Math.max(a, b);
    if (positive > 0 && isPole(bottom)) return alternation(positive) * extendedLogBeta(positive, 1 - a - b, out);
    out.set(Infinity);
    return 1;
  }
  if (bottom.hi === Infinity || isPole(bottom)) {
    if (bottom.hi > 0 && large < Infinity)
      out.set(-small * Math.log1p(large / small) - large * Math.log1p(small / large));
    else out.set(small < 0 && large === Infinity ? Infinity : -Infinity);
    return gammaSign(small);
  }
  return addLogGammaRatio(out, top.set(large), bottom) * addLogGamma(out, 1, top.set(small));
}

/**
 * The beta function Γ(a) Γ(b)/Γ(a + b), for any real a and b, to a few units in the last place.
 *
 * @example
 * beta(0.5, 0.5); // π
 */
export function beta(a: number, b: number): number {
  a = toNumber(a);
  b = toNumber(b);
  const sign = extendedLogBeta(a, b, result);
  return result.expTimes(sign);
}

/**
 * ln |B(a, b)|, also for huge or very unequal arguments. The error is a few times 2⁻⁵³ max(1, |result|).
 *
 * @example
 * logBeta(1e15, 2); // -69.07755278982137
 */
export function logBeta(a: number, b: number): number {
  a = toNumber(a);
  b = toNumber(b);
  extendedLogBeta(a, b, result);
  return result.hi;
}

/** The binomial coefficient for a small integer k ≥ 0. */
function binomialProduct(n: number, k: number): number {
  result.set(1);
  for (let j = 0; j < k; j++)
    result.multiply(
      top
        .set(n)
        .add(-j)
        .divide(j + 1).hi,
      top.lo,
    );
  return result.hi + 0;
}

/**
 * The binomial coefficient Γ(n + 1)/(Γ(k + 1) Γ(n − k + 1)) for real n and k. For integer k it is the polynomial
 * n (n − 1) … (n − k + 1)/k!, and 0 if k < 0. Integer results below 2⁵³ are exact, and others good to a few units in
 * the last place. A negative integer n with a fractional k gives NaN.
 *
 * @example
 * binomial(52, 5); // 2598960
 */
export function binomial(n: number, k: number): number {
  n = toNumber(n);
  k = toNumber(k);
  if (!Number.isFinite(k) || Number.isNaN(n)) return NaN;
  if (Number.isInteger(k)) {
    if (k < 0) return 0;
    if (k <= LONGEST_PRODUCT) return binomialProduct(n, k);
    if (n === -Infinity) return alternation(k) * Infinity;
    if (n < 0 && Number.isInteger(n)) return alternation(k) * binomial(k - n - 1, Math.min(-n - 1, k));
    if (Number.isInteger(n) && n - k <= LONGEST_PRODUCT) return k > n ? 0 : binomialProduct(n, n - k);
  }
  if (!Number.isFinite(n)) return n < 0 ? NaN : k < 0 ? 0 : n;
  if (isGammaPole(n + 1)) return NaN;
  if (isPole(bottom.set(n).add(-k).add(1))) return 0;
  result.set(0);
  // The two gamma functions of largest argument are paired, so that their growth cancels analytically.
  const sign =
    Math.abs(n) >= Math.min(Math.abs(k), Math.abs(n - k)) || Math.abs(k) < LONGEST_PRODUCT
      ? binomialByUpperPair(n, k)
      : binomialByReflection(n, k);
  return result.expTimes(sign);
}

/** Adds the logarithm of the coefficient to `result` and returns its sign, given n − k + 1 in `bottom`. */
function binomialByUpperPair(n: number, k: number): number {
  const isNearTop = Math.abs(n - k) < Math.abs(k);
  if (isNearTop) bottom.set(k).add(1);
  const sign = addLogGammaRatio(result, top.set(n).add(1), bottom);
  return sign * addLogGamma(result, -1, (isNearTop ? top.set(n).add(-k) : top.set(k)).add(1));
}

/** The same for |k| above |n|, where reflection trades the gamma function of negative argument for a sine. */
function binomialByReflection(n: number, k: number): number {
  const sine = k > 0 ? sinPiExtended(bottom) : -sinPi(k);
  if (k > 0) addLogGammaRatio(result, top.set(k).add(-n), bottom.set(k).add(1));
  else addLogGammaRatio(result, top.set(-k), bottom);
  return (sine / Math.PI) * addLogGamma(result, 1, top.set(n).add(1));
}

/** lower (lower + 1) … upper, split in halves so that the factors of each product are of one size. */
function rangeProduct(lower: bigint, upper: bigint): bigint {
  if (lower >= upper) return lower === upper ? lower : 1n;
  const middle = lower + (upper - lower) / 2n;
  return rangeProduct(lower, middle) * rangeProduct(middle + 1n, upper);
}

/**
 * The binomial coefficient of two integers, exactly. It is 0 if k < 0, and n may be negative.
 *
 * @throws ArgumentError unless n and k are safe integers.
 * @throws LimitError if the work needs numbers of more than 2²⁰ bits.
 * @example
 * binomialExact(100, 50); // 100891344545564193334812497256n
 */
export function binomialExact(n: number, k: number): bigint {
  checkInteger('binomialExact', 'n', n);
  checkInteger('binomialExact', 'k', k);
  const factors = Math.min(k, n < 0 ? -n - 1 : n - k);
  if (factors < 0) return 0n;
  const upper = n < 0 ? BigInt(k) - BigInt(n) - 1n : BigInt(n);
  if (factors * Math.log2(Number(upper)) > MAX_EXACT_BITS) {
    throw new LimitError(`binomialExact: n = ${n} and k = ${k} need numbers of more than ${MAX_EXACT_BITS} bits`);
  }
  const size = rangeProduct(upper - BigInt(factors) + 1n, upper) / rangeProduct(1n, BigInt(factors));
  return n < 0 && k % 2 === 1 ? -size : size;
}

/** (a)ₙ for a small integer n. */
function risingProduct(a: number, n: number): number {
  result.set(1);
  for (let j = 0; j < n; j++) result.multiply(top.set(a).add(j).hi, top.lo);
  for (let j = -1; j >= n; j--) result.divide(top.set(a).add(j).hi, top.lo);
  return result.hi;
}

/**
 * Pochhammer's symbol (a)ₙ = Γ(a + n)/Γ(a), the rising factorial, for real a and n; where both are poles, the limit.
 * Good to a few units in the last place, also for huge a.
 *
 * @example
 * pochhammer(3, 4); // 3 · 4 · 5 · 6 = 360
 */
export function pochhammer(a: number, n: number): number {
  a = toNumber(a);
  n = toNumber(n);
  if (Number.isNaN(a + n) || n === -Infinity) return NaN;
  if (isGammaPole(a) && !(Number.isInteger(n) && a + n <= 0)) return 0;
  if (Number.isInteger(n) && Math.abs(n) <= LONGEST_PRODUCT) return risingProduct(a, n);
  if (a === -Infinity) return NaN;
  if (a + n === Infinity) return n < 0 ? 0 : gammaSign(a) * Infinity;
  result.set(0);
  if (isGammaPole(a)) {
    addLogGammaRatio(result, top.set(-a).add(1), bottom.set(-a).add(-n).add(1));
    return result.expTimes(alternation(n));
  }
  if (isPole(top.set(a).add(n))) return Infinity;
  return result.expTimes(addLogGammaRatio(result, top, bottom.set(a)));
}

/**
 * ((a)ₙ − 1)/n without cancellation for small n; at n = 0 it is ψ(a). The error is about ten times
 * 2⁻⁵² max(1, |result|).
 *
 * @example
 * pochhammerRelative(1, 1e-20); // -0.5772156649015329
 */
export function pochhammerRelative(a: number, n: number): number {
  a = toNumber(a);
  n = toNumber(n);
  const toPole = a > 0 ? a : Math.abs(a - Math.round(a));
  if (Math.abs(n) <= 1e-20 * Math.min(toPole, 1)) return digamma(a);
  if (!(Math.abs(n) < Math.min(toPole, 1) / 4) || a === Infinity) return (pochhammer(a, n) - 1) / n;
  if (a > 0) return Math.expm1(logGammaIncrement(a, n, 1)) / n;
  // By reflection, 1/(a)ₙ = (1 − a)₋ₙ sin π(a + n)/sin πa.
  const half = sinPi(n / 2);
  return Math.expm1(-logGammaIncrement(1 - a, -n, 1) - Math.log1p(cotPi(a) * sinPi(n) - 2 * half * half)) / n;
}
