// J and Y of real order and argument. Between the ascending series and Hankel's expansion, moderate orders are reached
// by the forward recurrence; where that is unstable for J, its continued fraction and the Wronskian take over (DLMF
// 10.5.2, 10.10.1). Negative orders follow by reflection (10.4.7–8).
import { cosPi, sinPi } from '../elementary/trigonometric.js';
import { HALF_PI, ONE_OVER_SQRT_PI } from '../kernel/constants.js';
import { LARGE_ORDER, ascendingSeries, isHankelRange, leadingTerm, parts, sumHankel } from './expansions.js';
import { largeOrder } from './large-order.js';
import { j0, j1, y0, y1 } from './low-orders.js';
import { evaluateTemme, temme } from './temme.js';

const SQRT_TWO_OVER_PI = 0.7978845608028654;
/** Below this half-integer order, the recurrence from a sine and a cosine is quicker than Hankel's expansion. */
const SHORT_RECURRENCE = 8;
const MAX_DROP = 64;

/** A function at two consecutive orders. */
const pair = { value: NaN, next: NaN };

/** (−1)ⁿ for an integer n, and NaN for any other. */
export function parity(n: number): number {
  return Number.isInteger(n) ? (n % 2 === 0 ? 1 : -1) : NaN;
}

function byHankel(isY: boolean, nu: number, x: number): number {
  sumHankel(nu, x, -1);
  const cosX = Math.cos(x);
  const sinX = Math.sin(x);
  // √2 times the cosine and sine of x − π/4, or for Y of x − 3π/4.
  const c = isY ? sinX - cosX : cosX + sinX;
  const s = isY ? -(cosX + sinX) : sinX - cosX;
  const cosTurn = cosPi(nu / 2);
  const sinTurn = sinPi(nu / 2);
  const cos = c * cosTurn + s * sinTurn;
  const sin = s * cosTurn - c * sinTurn;
  return (cos + (cos * parts.even - sin * parts.odd)) * (ONE_OVER_SQRT_PI / Math.sqrt(x));
}

/** Sets `pair` at the orders μ and μ + 1, for −½ ≤ μ < ½. */
function startPair(isY: boolean, mu: number, x: number): void {
  if (mu === 0) {
    pair.value = isY ? y0(x) : j0(x);
    pair.next = isY ? y1(x) : j1(x);
  } else if (mu === -0.5) {
    const amplitude = SQRT_TWO_OVER_PI / Math.sqrt(x);
    pair.value = amplitude * (isY ? Math.sin(x) : Math.cos(x));
    pair.next = amplitude * (isY ? -Math.cos(x) : Math.sin(x));
  } else if (isHankelRange(mu + 1, x)) {
    pair.value = byHankel(isY, mu, x);
    pair.next = byHankel(isY, mu + 1, x);
  } else {
    // J + iY = (2/πi) e^(−iπμ/2) K(−ix).
    evaluateTemme(mu, 0, -x);
    const cosX = temme.isScaled ? Math.cos(x) : 1;
    const sinX = temme.isScaled ? Math.sin(x) : 0;
    const cosTurn = cosPi(mu / 2) / HALF_PI;
    const sinTurn = sinPi(mu / 2) / HALF_PI;
    const c = cosX * cosTurn + sinX * sinTurn;
    const s = sinX * cosTurn - cosX * sinTurn;
    pair.value = isY ? s * temme.im - c * temme.re : c * temme.im + s * temme.re;
    pair.next = (2 * (isY ? s * temme.nextIm - c * temme.nextRe : c * temme.nextIm + s * temme.nextRe)) / x;
  }
}

/** Sets `pair` at the orders ν and ν + 1 by the forward recurrence. */
function climb(isY: boolean, nu: number, x: number): number {
  const steps = Math.round(nu);
  const mu = nu - steps;
  startPair(isY, mu, x);
  let { value, next } = pair;
  for (let k = 1; k <= steps; k++) {
    const following = next === -Infinity ? next : ((2 * (mu + k)) / x) * next - value;
    value = next;
    next = following;
  }
  pair.next = next;
  return value;
}

/** J_ν+₁/J_ν for x < ν < 50, from an order so far up that the start is forgotten. */
function ratioOfJ(nu: number, x: number): number {
  let above = 0;
  let current = 1;
  for (let k = 12 + Math.ceil(3 * Math.sqrt(x)); k > 0; k--) {
    const below = ((2 * (nu + k)) / x) * current - above;
    above = current;
    current = below;
  }
  return above / current;
}

function prefersHankel(nu: number, x: number): boolean {
  return isHankelRange(nu, x) && !(nu < SHORT_RECURRENCE && Number.isInteger(nu + 0.5));
}

/** J for ν ≥ 0 and finite x > 0. */
function positiveJ(nu: number, x: number): number {
  if (prefersHankel(nu, x)) return byHankel(false, nu, x);
  if (nu >= LARGE_ORDER) return largeOrder(false, nu, x);
  if (x * x <= 2 * nu + 4) return leadingTerm(nu, x) * ascendingSeries(nu, x, -1);
  if (x >= nu) return climb(false, nu, x);
  const y = climb(true, nu, x);
  return 1 / (HALF_PI * x * (ratioOfJ(nu, x) * y - pair.next));
}

/** Y for ν ≥ 0 and finite x > 0. */
function positiveY(nu: number, x: number): number {
  if (prefersHankel(nu, x)) return byHankel(true, nu, x);
  return nu >= LARGE_ORDER ? largeOrder(true, nu, x) : climb(true, nu, x);
}

/**
 * weight · f(ν, x), where f is Y (`sign` −1) or K (1). Near an integer order the weight of a reflection is tiny, so f
 * may overflow when the product does not; the recurrence then starts from an order at which f is finite.
 */
export function weighDominant(
  f: (nu: number, x: number) => number,
  sign: number,
  weight: number,
  nu: number,
  x: number,
): number {
  const direct = f(nu, x);
  for (let drop = 1; Math.abs(direct) === Infinity && drop <= MAX_DROP && drop + 1 <= nu; drop *= 2) {
    let value = weight * f(nu - drop, x);
    if (!Number.isFinite(value)) continue;
    let below = weight * f(nu - drop - 1, x);
    for (let k = drop; k > 0 && Number.isFinite(value); k--) {
      const above = ((2 * (nu - k)) / x) * value + sign * below;
      below = value;
      value = above;
    }
    if (!Number.isNaN(value)) return value;
  }
  return weight * direct;
}

/** a J + b Y for ν > 0, where a zero coefficient also cancels an infinite function. */
function mix(a: number, b: number, nu: number, x: number): number {
  if (b === 0) return a * besselJ(nu, x);
  const second = weighDominant(besselY, -1, b, nu, x);
  return a === 0 ? second : a * besselJ(nu, x) + second;
}

/**
 * The Bessel function of the first kind, J_ν(x), for any real order. It is NaN for x < 0 unless ν is an integer. The
 * error is a few units in the last place (of the envelope, where it oscillates). Orders above 10¹² give NaN where the
 * phase is lost.
 *
 * @example
 * besselJ(0, 1); // 0.7651976865579666
 */
export function besselJ(nu: number, x: number): number {
  if (typeof nu !== 'number' || typeof x !== 'number') return NaN;
  if (!(x > 0 && x < Infinity && nu >= 0 && nu < Infinity)) return reflectedJ(nu, x);
  return nu === 0 ? j0(x) : nu === 1 ? j1(x) : positiveJ(nu, x);
}

/** J where an argument is negative, zero or not finite. */
function reflectedJ(nu: number, x: number): number {
  if (Number.isNaN(x) || !(nu > -Infinity)) return NaN;
  if (x < 0) return Number.isInteger(nu) ? parity(nu) * besselJ(nu, -x) : NaN;
  if (nu < 0) return mix(cosPi(nu), sinPi(nu), -nu, x);
  return x > 0 ? 0 : nu === 0 ? 1 : nu % 2 === 1 ? x : 0;
}

/**
 * The Bessel function of the second kind, Y_ν(x), for any real order and x ≥ 0; NaN for x < 0. As accurate as
 * {@link besselJ}.
 *
 * @example
 * besselY(0, 1); // 0.08825696421567696
 */
export function besselY(nu: number, x: number): number {
  if (typeof nu !== 'number' || typeof x !== 'number') return NaN;
  if (!(x >= 0 && nu > -Infinity)) return NaN;
  if (nu < 0) return mix(-sinPi(nu), cosPi(nu), -nu, x);
  if (x === Infinity) return 0;
  if (x === 0 || nu === Infinity) return -Infinity;
  return nu === 0 ? y0(x) : nu === 1 ? y1(x) : positiveY(nu, x);
}
