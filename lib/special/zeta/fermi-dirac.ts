// The Fermi–Dirac, Bose–Einstein and Debye integrals, and the polylogarithm of real order. The Fermi function is
// expanded geometrically on each side of its step, and the resulting alternating series are summed with the fixed
// weights of Cohen, Rodriguez Villegas and Zagier (2000).
import { logistic } from '../elementary/exponential.js';
import { extendedLogGamma, factorial } from '../gamma/gamma.js';
import { gammaTail } from '../incomplete/gamma.js';
import { toNumber } from '../kernel/argument.js';
import { NEGLIGIBLE } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { ALTERNATING_WEIGHTS, BERNOULLI_TAYLOR } from './coefficients.js';
import { hurwitzZeta } from './hurwitz.js';
import { zeta } from './riemann.js';

const MAX_TERMS = 500;
const MAX_DOUBLINGS = 1100;
const HIGHEST_DEBYE_ORDER = 100;

const exponent = new DoubleDouble();
const logFactorial = new DoubleDouble();

/** wₖ k⁻ˢ for the order last used: most callers keep one order and vary the argument. */
const coefficients = new Float64Array(ALTERNATING_WEIGHTS.length);
let knownOrder = NaN;

/** −Liₛ(−z) for s ≥ 0 and 0 ≤ z ≤ 1. */
function alternatingSeries(s: number, z: number): number {
  if (s !== knownOrder) {
    coefficients[0] = ALTERNATING_WEIGHTS[0];
    for (let k = 1; k < coefficients.length; k++) coefficients[k] = ALTERNATING_WEIGHTS[k] * Math.pow(k + 1, -s);
    knownOrder = s;
  }
  let sum = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) sum = (sum + coefficients[k]) * z;
  return sum;
}

/** ∫₀¹ tˢ⁻¹ exp(−y (1 − t)) dt = 1/(s + y − y/(s + y + 1 − 2y/(s + y + 2 − …))), as a sum of positive differences. */
function belowStep(s: number, y: number): number {
  // Each denominator is y + excess, and the excess has a recurrence free of cancellation.
  let excess = s;
  let ratio = 1 / (y + excess);
  let term = ratio;
  let sum = term;
  for (let n = 1; n < MAX_TERMS && term > NEGLIGIBLE * sum; n++) {
    term *= n * y * ratio;
    excess = s + n * excess * ratio;
    ratio = 1 / (y + excess);
    term *= ratio;
    sum += term;
  }
  return sum;
}

/** −Liₛ(−eˣ) for s > 0 and finite x > 0. */
function degenerate(s: number, x: number): number {
  extendedLogGamma(s + 1, logFactorial).negate();
  const filled = exponent.set(x).log().multiply(s).add(logFactorial.hi, logFactorial.lo).expTimes(1);
  if (filled === Infinity || x > 1e9 * (s + 1)) return filled;
  let sum = 0;
  for (let k = ALTERNATING_WEIGHTS.length; k >= 1; k--) {
    const tail = gammaTail(s, k * x);
    const above = tail.isUpper
      ? filled * s * (tail.factor / tail.density)
      : exponent.set(k).log().multiply(-s).addProduct(k, x).expTimes(tail.value(true));
    if (above === Infinity) return above;
    sum += ALTERNATING_WEIGHTS[k - 1] * (above - filled * (s * belowStep(s, k * x)));
  }
  return filled + sum;
}

/**
 * The complete Fermi–Dirac integral Fⱼ(x) = ∫₀^∞ tʲ/(exp(t − x) + 1) dt/Γ(j + 1), for finite j ≥ −1 and any x. Good to
 * a few units in the last place, for an order within the rounding of j + 1.
 *
 * @example
 * fermiDirac(0.5, 0); // 0.765147024625408
 */
export function fermiDirac(j: number, x: number): number {
  j = toNumber(j);
  x = toNumber(x);
  if (!(j >= -1 && j < Infinity)) return NaN;
  if (j === -1) return logistic(x);
  if (j === 0) return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
  if (!(x > 1e-17)) return alternatingSeries(j + 1, Math.exp(x));
  return x === Infinity ? x : degenerate(j + 1, x);
}

/** Liₛ(z) for z = eˣ ≤ 1, by repeating Liₛ(z) = −Liₛ(−z) + 2¹⁻ˢ Liₛ(z²), all of whose terms are positive. */
function byDuplication(s: number, x: number, z: number): number {
  if (x === 0) return s > 1 ? zeta(s) : Infinity;
  let sum = alternatingSeries(s, z);
  let doubled = x;
  for (let k = 1; k < MAX_DOUBLINGS; k++) {
    doubled *= 2;
    const term = Math.pow(2, k * (1 - s)) * alternatingSeries(s, Math.exp(doubled));
    sum += term;
    if (!(term > NEGLIGIBLE * sum)) break;
  }
  return sum;
}

/**
 * The complete Bose–Einstein integral Gⱼ(x) = ∫₀^∞ tʲ/(exp(t − x) − 1) dt/Γ(j + 1), for finite j ≥ −1 and x ≤ 0; as
 * accurate as {@link fermiDirac}.
 *
 * @example
 * boseEinstein(0.5, 0); // ζ(3/2) = 2.612375348685488
 */
export function boseEinstein(j: number, x: number): number {
  j = toNumber(j);
  x = toNumber(x);
  return j >= -1 && j < Infinity && x <= 0 ? byDuplication(j + 1, x, Math.exp(x)) : NaN;
}

/**
 * The polylogarithm Liₛ(x) = Σ xᵏ/kˢ, for finite real s ≥ 0 and x ≤ 1, to a few units in the last place. Above 1 it is
 * complex: see `polylog` in `special/complex`.
 *
 * @example
 * polylog(3, 0.5); // 0.5372131936080402
 */
export function polylog(s: number, x: number): number {
  if (!(s >= 0 && s < Infinity && x <= 1)) return NaN;
  if (x === 0) return x;
  if (x > 0) return byDuplication(s, Math.log(x), x);
  if (x >= -1) return -alternatingSeries(s, -x);
  if (s < 1e-20) return 1 / (1 / x - 1);
  return x === -Infinity ? x : -degenerate(s, Math.log(-x));
}

/**
 * The Debye function Dₙ(x) = n x⁻ⁿ ∫₀ˣ tⁿ/(eᵗ − 1) dt, for real 0 < n ≤ 100 and any x, to a few units in the last
 * place.
 *
 * @example
 * debye(3, 1); // 0.6744155640778147
 */
export function debye(n: number, x: number): number {
  n = toNumber(n);
  x = toNumber(x);
  if (!(n > 0 && n <= HIGHEST_DEBYE_ORDER) || Number.isNaN(x)) return NaN;
  if (x < 0) return debye(n, -x) - (n * x) / (n + 1);
  if (x === Infinity) return 0;
  let sum = 0;
  if (x <= 2) {
    for (let k = BERNOULLI_TAYLOR.length; k >= 1; k--) sum = (sum + BERNOULLI_TAYLOR[k - 1] / (n + 2 * k)) * x * x;
    return 1 + n * (sum - x / (2 * n + 2));
  }
  // The integral is n! Σ P(n + 1, kx)/kⁿ⁺¹, and once P rounds to 1 the rest is a zeta function.
  let k = 1;
  for (; k < MAX_TERMS; k++) {
    const fraction = gammaTail(n + 1, k * x).value(false);
    if (fraction === 1) break;
    sum += fraction * Math.pow(k, -n - 1);
  }
  return factorial(n) * n * (sum + hurwitzZeta(n + 1, k)) * Math.pow(x, -n / 2) * Math.pow(x, -n / 2);
}
