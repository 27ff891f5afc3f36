// Hurwitz's zeta function and the polygamma functions: the Euler–Maclaurin formula, and for s < 1, where that cancels,
// the Taylor series in a (DLMF 25.11.10, 25.11.43).
import { digamma } from '../gamma/digamma.js';
import { extendedLogGamma, isGammaPole } from '../gamma/gamma.js';
import { toNumber } from '../kernel/argument.js';
import { NEGLIGIBLE } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { BERNOULLI_TAYLOR } from './coefficients.js';
import { zeta, zetaWithoutPole } from './riemann.js';

/** Below this the terms of the Taylor series overflow. */
const LOWEST_ORDER = -250;
const MAX_TERMS = 100;

const exponent = new DoubleDouble();
const logFactorial = new DoubleDouble();

/** The least |a| at which the Euler–Maclaurin series reaches full accuracy. */
export const asymptoticFrom = (s: number): number => 9 + Math.abs(s) / 2;

/** aˢ ζ(s, a) − a/(s − 1), for large a. */
function eulerMaclaurin(s: number, a: number): number {
  let factor = s / a;
  let sum = 0;
  for (let k = 0; k < BERNOULLI_TAYLOR.length; k++) {
    const term = BERNOULLI_TAYLOR[k] * factor;
    sum += term;
    if (Math.abs(term) < NEGLIGIBLE) break;
    factor *= ((s + 2 * k + 1) / a) * ((s + 2 * k + 2) / a);
  }
  return 0.5 + sum;
}

/** aˢ ζ(s, a) for s > 1 and a > 0. The direct terms either reach the asymptotic range or die out within about 40. */
function scaledHurwitz(s: number, a: number): number {
  let sum = 0;
  for (let k = 0; k < MAX_TERMS; k++) {
    const term = k === 0 ? 1 : Math.exp(-s * Math.log1p(k / a));
    const x = a + k;
    if (x >= asymptoticFrom(s)) return Math.min(k, 1) + (sum + term * (x / (s - 1) + eulerMaclaurin(s, x)));
    if (k > 0) sum += term;
    if (term * (1 + x / (s - 1)) < NEGLIGIBLE) break;
  }
  return 1 + sum;
}

/** ζ(s, center)/ζ(s). */
const centerFactor = (center: number, s: number): number => (center === 1 ? 1 : Math.expm1(s * Math.LN2));

/** ζ(s, a) for s < 1 and moderate a, from the series about 1 or about ½, where it is (2ˢ − 1) ζ(s), and the recurrence. */
function byTaylorSeries(s: number, a: number): number {
  const nearest = Math.round(2 * a) / 2;
  const h = a - nearest;
  const center = Number.isInteger(nearest) ? 1 : 0.5;
  let factor = 1;
  let previous = Infinity;
  let sum = zeta(s) * centerFactor(center, s);
  for (let k = 1; k < MAX_TERMS && factor !== 0; k++) {
    factor *= -h / k;
    const term = factor * zetaWithoutPole(s + (k - 1)) * centerFactor(center, s + k);
    sum += term;
    // Two terms are tested because every other one vanishes at an integer s.
    if (Math.abs(term) + previous < NEGLIGIBLE * Math.abs(sum)) break;
    previous = Math.abs(term);
    factor *= s + (k - 1);
  }
  for (let k = center; k < nearest; k++) sum -= Math.pow(h + k, -s);
  return nearest === 0 ? sum + Math.pow(a, -s) : sum;
}

/**
 * Hurwitz's zeta function Σ (a + k)⁻ˢ, continued to s < 1, for a ≥ 0. Good to a few units in the last place for s > 1;
 * below, the error is at worst that of a change of a by about ten units in its last place. It is NaN where s < −250
 * and a < 9 − s/2.
 *
 * @example
 * hurwitzZeta(2, 0.5); // π²/2
 */
export function hurwitzZeta(s: number, a: number): number {
  s = toNumber(s);
  a = toNumber(a);
  if (!(a >= 0 && s > -Infinity)) return NaN;
  if (s === 1) return Infinity;
  if (s === 0) return 0.5 - a;
  if (a === Infinity) return s > 1 ? 0 : -Infinity;
  if (s === Infinity || (a === 0 && s > 0)) return a === 1 ? 1 : a < 1 ? Infinity : 0;
  if (s < 1 && a < asymptoticFrom(s)) return s < LOWEST_ORDER ? NaN : byTaylorSeries(s, a);
  exponent.set(a).log();
  if (a < asymptoticFrom(s)) return exponent.multiply(-s).expTimes(scaledHurwitz(s, a));
  const { hi, lo } = exponent;
  return exponent
    .multiply(-s)
    .add(hi, lo)
    .expTimes(1 / (s - 1) + eulerMaclaurin(s, a) / a);
}

/** n! · factor/xⁿ⁺¹. */
export function factorialOverPower(n: number, x: number, factor: number): number {
  extendedLogGamma(n + 1, logFactorial);
  return exponent
    .set(x)
    .log()
    .multiply(-n - 1)
    .add(logFactorial.hi, logFactorial.lo)
    .expTimes(factor);
}

/** unitˢ ζ(s, a). */
const inUnitsOf = (unit: number, s: number, a: number): number => Math.pow(unit / a, s) * scaledHurwitz(s, a);

/** For x < 0, the terms on either side of 0 form two zeta functions, less the tail that starts at 1 − x. */
function polygammaNegative(n: number, x: number): number {
  const s = n + 1;
  const sign = n % 2 === 0 ? -1 : 1;
  const right = x - Math.floor(x);
  const left = Math.ceil(x) - x;
  if (sign < 0 && left === right) return polygamma(n, 1 - x);
  const nearest = Math.min(left, right);
  const sum = sign * inUnitsOf(nearest, s, right) + inUnitsOf(nearest, s, left) - inUnitsOf(nearest, s, 1 - x);
  return factorialOverPower(n, nearest, sum);
}

/**
 * The polygamma function ψ⁽ⁿ⁾(x), the nth derivative of the digamma function, for an integer n ≥ 0 and any x. Good to
 * a few units in the last place for x > 0.
 *
 * @example
 * polygamma(1, 1); // π²/6
 */
export function polygamma(n: number, x: number): number {
  n = toNumber(n);
  x = toNumber(x);
  if (!(Number.isSafeInteger(n) && n >= 0 && x > -Infinity)) return NaN;
  if (n === 0) return digamma(x);
  const sign = n % 2 === 0 ? -1 : 1;
  if (isGammaPole(x)) return sign * (sign < 0 && Object.is(x, -0) ? -Infinity : Infinity);
  if (x === Infinity) return sign * 0;
  return x > 0 ? factorialOverPower(n, x, sign * scaledHurwitz(n + 1, x)) : polygammaNegative(n, x);
}
