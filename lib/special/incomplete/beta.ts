// The incomplete beta function (DLMF 8.17). The smaller tail is computed directly: by the even part of the continued
// fraction 8.17.22, written in λ = ay − bx as DiDonato and Morris (1992) do so that nothing cancels; by a series when a
// parameter is small; and by a uniform expansion near the mean when both are large. The work is always bounded.
import { productError, sumError } from '../../core/error-free.js';
import { erfInverse, erfcInverse } from '../error/erf.js';
import { logBeta } from '../gamma/beta.js';
import { digamma } from '../gamma/digamma.js';
import { STIRLING_FROM, factorial, logGamma1p, stirlingCorrection } from '../gamma/gamma.js';
import { addLogGammaRatio, logGammaIncrement } from '../gamma/ratio.js';
import { toNumber } from '../kernel/argument.js';
import { NEGLIGIBLE, SQRT_TWO_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { logRelativePower } from './gamma-kernels.js';
import { Tail, invertTail } from './tail.js';
import { isNearMean, uniformTail } from './uniform.js';

const MAX_TERMS = 500;
/** With a parameter below this, the median is far from the mean, and the continued fraction is slow near its end. */
const SMALL_PARAMETER = 0.75;

const tail = new Tail();
const left = new DoubleDouble();
const right = new DoubleDouble();
const lambda = new DoubleDouble();
const term = new DoubleDouble();
const first = new DoubleDouble();
const second = new DoubleDouble();

/** ab/(a + b), without overflow. */
const reducedSize = (a: number, b: number): number => (a < b ? a / (1 + a / b) : b / (1 + b / a));

/** Sets `left` and `right` to x and y, trusting the smaller, and `lambda` to ay − bx. */
function locate(a: number, b: number, x: number, y: number): void {
  if (x <= y) right.setSum(1, -left.set(x).hi);
  else left.setSum(1, -right.set(y).hi);
  const ay = a * right.hi;
  const bx = b * left.hi;
  const lost = productError(a, right.hi, ay) - productError(b, left.hi, bx) + (a * right.lo - b * left.lo);
  lambda.setSum(ay, -bx).add(Math.abs(lost) < Infinity ? lost : 0);
}

/** The last normalisation, `factor` · e^`exponent`: a distribution is evaluated at many points with the same a and b. */
const known = { a: NaN, b: NaN, factor: NaN, exponent: new DoubleDouble() };

/** Sets `known` to (a + b)!/(a! b!), less the powers that Stirling's formula gives if both a and b are large. */
function normalize(a: number, b: number): void {
  const small = Math.min(a, b);
  const large = Math.max(a, b);
  const sum = a + b;
  known.a = a;
  known.b = b;
  known.exponent.set(0);
  if (small >= STIRLING_FROM) {
    const correction = stirlingCorrection(sum) - stirlingCorrection(a) - stirlingCorrection(b);
    known.factor = Math.exp(correction) / (SQRT_TWO_PI * Math.sqrt(reducedSize(a, b)));
  } else if (large >= STIRLING_FROM) {
    addLogGammaRatio(known.exponent, first.setSum(large, small), second.set(large));
    known.factor = (1 + small / large) / factorial(small);
  } else {
    // The rounding of the sum is made good.
    const lost = sumError(a, b, sum);
    known.factor = (factorial(sum) / (factorial(a) * factorial(b))) * (lost === 0 ? 1 : 1 + lost * digamma(sum + 1));
  }
}

/** Writes xᵃ yᵇ/B(a, b), at the point last located, as ab/(a + b) times the result times e^`exponent`. */
function splitPrefactor(a: number, b: number, exponent: DoubleDouble): number {
  if (a !== known.a || b !== known.b) normalize(a, b);
  if (a >= STIRLING_FROM && b >= STIRLING_FROM) {
    // (a + b) x = a − λ and (a + b) y = b + λ; these are used only where they do not cancel.
    first.setSum(a / 2, b / 2).multiply(2 * left.hi, 2 * left.lo);
    logRelativePower(a, first, second.set(-lambda.hi, -lambda.lo), exponent);
    first.setSum(a / 2, b / 2).multiply(2 * right.hi, 2 * right.lo);
    exponent.add(logRelativePower(b, first, lambda, term).hi, term.lo);
  } else {
    // The two logarithms come first, so that the processor can overlap them.
    term.set(right.hi, right.lo).log();
    exponent.set(left.hi, left.lo).log();
    exponent.multiply(a).add(term.multiply(b).hi, term.lo);
    if (known.exponent.hi !== 0) exponent.add(known.exponent.hi, known.exponent.lo);
  }
  return known.factor;
}

/** a Iₓ(a, b) B(a, b)/(xᵃ yᵇ), for x up to about the mean, summed as the differences of the convergents. */
function fraction(a: number, b: number, x: number, y: number, shift: number): number {
  // `shift` is λ. The factor a, common to the first two levels, is cancelled so that a tiny a does no harm.
  const leading = shift + 1;
  let inverse = 1 / (a + 1);
  // With every partial denominator scaled to 1, no division has to wait for the one before.
  let scale = (a + 1) / leading;
  let older = 1;
  let denominator = 1;
  let product = 1;
  let sum = 0;
  for (let m = 1; m < MAX_TERMS; m++) {
    const even = m * ((b - m) * x * inverse);
    const odd = (m === 1 ? 1 : a + m - 1) * inverse * ((a + m - 1) * x + b * x);
    const numerator = even * scale * odd;
    inverse = 1 / (a + 2 * m + 1);
    scale = 1 / (m + even + (a + m) * inverse * (leading + m * (1 + y)));
    const coupling = numerator * scale;
    const next = denominator + coupling * older;
    older = denominator;
    denominator = next;
    product *= -coupling;
    const difference = product / (older * denominator);
    sum += difference;
    if (Math.abs(difference) < NEGLIGIBLE / 2) break;
  }
  return ((a + 1) / leading) * (1 + sum);
}

/** 1 − Iₓ(a, b) for a < 1 and bx < 1, from the power series with its leading 1 taken out. */
function complementBySeries(a: number, b: number, x: number): number {
  let power = 1;
  let sum = 0;
  for (let n = 1; n < MAX_TERMS && Math.abs(power) > NEGLIGIBLE * Math.abs(sum); n++) {
    power *= ((n - b) * x) / n;
    sum += power / (a + n);
  }
  const excess = Math.expm1(logGammaIncrement(b, a, x) - logGamma1p(a));
  return Math.max(0, -excess - (1 + excess) * a * sum);
}

/** Fills in the tail that starts at x = 0 of the distribution (a, b), or else its complement. */
function fromEnd(a: number, b: number, x: number, y: number, shift: number, factor: number, isUpper: boolean): Tail {
  tail.setFactor(isUpper, (factor / (1 + a / b)) * fraction(a, b, x, y, shift));
  if (a >= SMALL_PARAMETER || tail.value(isUpper) <= 0.5) return tail;
  return tail.setValue(!isUpper, complementBySeries(a, b, x));
}

/**
 * The tail at x of the beta distribution, where y = 1 − x; only the smaller of x and y need be exact. The result is
 * overwritten by the next call.
 */
export function betaTail(a: number, b: number, x: number, y: number): Tail {
  if (!(a > 0 && b > 0 && x >= 0 && y >= 0) || Math.min(a, b) === Infinity) return tail.setValue(false, NaN);
  if (x === 0 || y === 0) return tail.setValue(y === 0, 0);
  if (a === Infinity || b === Infinity) return tail.setValue(b === Infinity, 0);
  if (a + b === Infinity) {
    // At such parameters the exponent is all that matters, and it is proportional to them.
    betaTail(a / 4, b / 4, x, y).exponent.multiply(4);
    return tail;
  }
  locate(a, b, x, y);
  const shift = lambda.hi;
  const size = reducedSize(a, b);
  const factor = splitPrefactor(a, b, tail.exponent);
  tail.density = size * factor;
  tail.densitySlope = shift;
  tail.densityBend = -(a + b) * x * y;
  if (a === b && x === y) return tail.setValue(false, 0.5);
  if (isNearMean(size, tail.exponent.hi)) {
    return tail.setFactor(shift < 0, tail.density * uniformTail(size / b, size, tail.exponent.hi, shift < 0));
  }
  const isLower =
    size >= SMALL_PARAMETER ? shift >= 0 : x * Math.max(b, SMALL_PARAMETER) <= y * Math.max(a, SMALL_PARAMETER);
  return isLower ? fromEnd(a, b, x, y, shift, factor, false) : fromEnd(b, a, y, x, -shift, factor, true);
}

/** xᵃ yᵇ/B(a, b) for finite a, b > 0 and y = 1 − x, to a few units in the last place. */
export function betaPrefactor(a: number, b: number, x: number, y: number): number {
  if (x === 0 || y === 0) return 0;
  locate(a, b, x, y);
  return tail.exponent.expTimes(reducedSize(a, b) * splitPrefactor(a, b, tail.exponent));
}

/** The logarithm of {@link betaPrefactor}. */
export function logBetaPrefactor(a: number, b: number, x: number, y: number): number {
  if (x === 0 || y === 0) return -Infinity;
  locate(a, b, x, y);
  return Math.log(reducedSize(a, b) * splitPrefactor(a, b, tail.exponent)) + tail.exponent.hi;
}

/**
 * The regularised incomplete beta function Iₓ(a, b), for a, b > 0 and 0 ≤ x ≤ 1. Its relative error is a few units in
 * the last place, for any parameters and down to underflow.
 *
 * @example
 * betaRegularized(2, 3, 0.5); // 0.6875
 */
export function betaRegularized(a: number, b: number, x: number): number {
  a = toNumber(a);
  b = toNumber(b);
  x = toNumber(x);
  return betaTail(a, b, x, 1 - x).value(false);
}

/**
 * 1 − Iₓ(a, b) without cancellation, for a, b > 0 and 0 ≤ x ≤ 1; as accurate as {@link betaRegularized}.
 *
 * @example
 * betaRegularizedComplement(1, 1e20, 1e-18); // e⁻¹⁰⁰ = 3.72007597602081e-44
 */
export function betaRegularizedComplement(a: number, b: number, x: number): number {
  a = toNumber(a);
  b = toNumber(b);
  x = toNumber(x);
  return betaTail(a, b, x, 1 - x).value(true);
}

const tailAtOdds = (a: number, b: number, odds: number): Tail => betaTail(a, b, odds / (1 + odds), 1 / (1 + odds));

/** A start for the odds at which the lower tail is p, given ln p, ln(1 − p) and the normal deviate. */
function firstGuess(a: number, b: number, logLower: number, logUpper: number, deviate: number): number {
  const spread = 1 / reducedSize(a, b);
  if (deviate * deviate * spread > 1 || spread > 1) {
    // Near the ends the tails are xᵃ/(aB) and yᵇ/(bB).
    const logNorm = logBeta(a, b);
    const x = Math.exp((logLower + Math.log(a) + logNorm) / a);
    const y = Math.exp((logUpper + Math.log(b) + logNorm) / b);
    if (x * (b + 1) < 0.5 * (a + 1) * (1 - x)) return x / (1 - x);
    if (y * (a + 1) < 0.5 * (b + 1) * (1 - y)) return (1 - y) / y;
    if (spread > 1) return (a + 1) / (b + 1);
  }
  // The log-odds are nearly normal; the quadratic term allows for their skewness, and is capped in the far tails.
  const skew = ((1 / b - 1 / a) * (Math.min(deviate * deviate, 2 / spread) + 2)) / 6;
  return (a / b) * Math.exp(deviate * Math.sqrt(spread) + skew);
}

/**
 * A far better start for a = ½, which is Student's law, or NaN where it does not hold. w = √((2b − ½) ln(1 + odds)) is
 * nearly the normal deviate z; this is the reversion of Hill's series for z (Comm. ACM 13, 1970).
 */
function studentGuess(b: number, z: number): number {
  const df = 2 * b - 0.5;
  const u = z * z;
  const small = 1 / (48 * df * df);
  if (!(df > 1 && (u + 3) * small < 0.05 && u * u * small < 1)) return NaN;
  const w = z * (1 - small * (u + 3 - small * (94.5 + u * (36 + u * (6.3 + 0.4 * u)))));
  return Math.expm1((w * w) / df);
}

/** The odds x/(1 − x) at which a tail has probability p. They give both x and 1 − x with full relative accuracy. */
export function betaInverseOdds(a: number, b: number, p: number, isUpper: boolean): number {
  if (!(a > 0 && b > 0 && p >= 0 && p <= 1)) return NaN;
  if (p > 0.5) return betaInverseOdds(a, b, 1 - p, !isUpper);
  if (p === 0) return isUpper ? Infinity : 0;
  if (a === Infinity || b === Infinity || (a === b && p === 0.5)) return a / b;
  const close = a === 0.5 ? studentGuess(b, Math.SQRT2 * (isUpper ? erfcInverse(p) : erfInverse(p))) : NaN;
  if (close > 0) return invertTail(tailAtOdds, a, b, isUpper, p, close);
  const deviate = Math.SQRT2 * erfcInverse(2 * p);
  const guess = isUpper
    ? firstGuess(a, b, Math.log1p(-p), Math.log(p), deviate)
    : firstGuess(a, b, Math.log(p), Math.log1p(-p), -deviate);
  return invertTail(tailAtOdds, a, b, isUpper, p, guess);
}

/** x, given x/(1 − x). */
export const fromOdds = (odds: number): number => (odds > 1 ? 1 - 1 / (1 + odds) : odds / (1 + odds));

/**
 * The x with Iₓ(a, b) = p, for a, b > 0 and 0 ≤ p ≤ 1: exact for a p within a few units in the last place of the one
 * given.
 *
 * @example
 * betaRegularizedInverse(2, 3, 0.6875); // 0.5
 */
export function betaRegularizedInverse(a: number, b: number, p: number): number {
  a = toNumber(a);
  b = toNumber(b);
  p = toNumber(p);
  return fromOdds(betaInverseOdds(a, b, p, false));
}

/**
 * The x with 1 − Iₓ(a, b) = q; as accurate as {@link betaRegularizedInverse}, however small q is.
 *
 * @example
 * betaRegularizedComplementInverse(1, 1e6, 1e-100); // 0.0002302320018
 */
export function betaRegularizedComplementInverse(a: number, b: number, q: number): number {
  a = toNumber(a);
  b = toNumber(b);
  q = toNumber(q);
  return fromOdds(betaInverseOdds(a, b, q, true));
}
