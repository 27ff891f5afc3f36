// I and K of real order and argument: Hankel's expansion for large x, Debye's for large √(ν² + x²) (DLMF 10.40.1–2,
// 10.41.3–4), and otherwise the ascending series for I and the forward recurrence for K.
import { hypot } from '../../core/complex.js';
import { sinPi } from '../elementary/trigonometric.js';
import { HALF_PI, SQRT_TWO_PI } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { EXP_LIMIT, expOfSum } from '../kernel/exp.js';
import { ascendingSeries, isHankelRange, leadingTerm, parts, sumDebye, sumHankel } from './expansions.js';
import { I_SCALED_ABOVE, K_SCALED_ABOVE, lowOrderI, lowOrderK } from './low-orders.js';
import { parity, weighDominant } from './ordinary.js';
import { evaluateTemme, temme } from './temme.js';

const DEBYE_RADIUS = 40;

const exponent = new DoubleDouble();
const root = new DoubleDouble();
const work = new DoubleDouble();

/** value · e^t, which leaves the range only if the product does. */
function timesExp(value: number, t: number): number {
  if (t === 0) return value;
  return Math.abs(t) < EXP_LIMIT ? value * expOfSum(t, 0) : exponent.set(t).expTimes(value);
}

/** Sets `exponent` to √(ν² + x²) − ν asinh(ν/x) − x, the logarithm of the growth of e^−x I. */
function setDebyeExponent(nu: number, x: number): DoubleDouble {
  const u = nu / x;
  if (x > 1e290 || nu > 1e290) return exponent.set(nu * (u / (1 + hypot(1, u)) - Math.asinh(u)));
  const { hi, lo } = work.set(nu).divide(x);
  if (u < 1e-5)
    return exponent
      .set(-0.5, (u * u) / 24)
      .multiply(hi, lo)
      .multiply(nu);
  root.set(hi, lo).multiply(hi, lo).add(1).sqrt();
  exponent.set(hi, lo).add(root.hi, root.lo).log().negate();
  root.add(1);
  work.divide(root.hi, root.lo);
  return exponent.add(work.hi, work.lo).multiply(nu);
}

/** e^(t − x) I for `sign` 1, and e^(t + x) K for `sign` −1. */
function byDebye(sign: number, nu: number, x: number, t: number): number {
  if (x < 1e-12 * nu) return sign > 0 ? 0 : Infinity;
  const radius = 2 * hypot(nu / 2, x / 2);
  const p = nu / radius;
  sumDebye(p * p, 1 / radius, 1);
  const amplitude = (sign > 0 ? 1 / SQRT_TWO_PI : SQRT_TWO_PI / 2) / Math.sqrt(radius);
  setDebyeExponent(nu, x);
  if (sign < 0) exponent.negate();
  if (Number.isFinite(exponent.hi + t)) exponent.add(t);
  else exponent.set(exponent.hi + t);
  return exponent.expTimes(amplitude * (1 + (parts.even + sign * parts.odd)));
}

/** e^(rate·x) I for finite ν ≥ 0 and x > 0. */
function weightedI(nu: number, x: number, rate: number): number {
  if (nu === 0 || nu === 1) return timesExp(lowOrderI(nu, x), (x > I_SCALED_ABOVE ? rate + 1 : rate) * x);
  if (isHankelRange(nu, x)) {
    sumHankel(nu, x, 1);
    return timesExp((1 + (parts.even - parts.odd)) / (SQRT_TWO_PI * Math.sqrt(x)), (rate + 1) * x);
  }
  if (hypot(nu, x) >= DEBYE_RADIUS) return byDebye(1, nu, x, (rate + 1) * x);
  return timesExp(leadingTerm(nu, x) * ascendingSeries(nu, x, 1), rate * x);
}

function recurK(nu: number, x: number, rate: number): number {
  const steps = Math.round(nu);
  const mu = nu - steps;
  let value: number;
  let next: number;
  let isScaled: boolean;
  if (mu === 0) {
    value = lowOrderK(0, x);
    next = lowOrderK(1, x);
    isScaled = x > K_SCALED_ABOVE;
  } else if (mu === -0.5) {
    value = next = SQRT_TWO_PI / (2 * Math.sqrt(x));
    isScaled = true;
  } else {
    evaluateTemme(mu, x, 0);
    value = temme.re;
    next = (2 * temme.nextRe) / x;
    isScaled = temme.isScaled;
  }
  for (let k = 1; k <= steps; k++) {
    const following = ((2 * (mu + k)) / x) * next + value;
    value = next;
    next = following;
  }
  return timesExp(value, (isScaled ? rate - 1 : rate) * x);
}

/** e^(rate·x) K for finite ν ≥ 0 and x > 0. */
function weightedK(nu: number, x: number, rate: number): number {
  if (nu === 0 || nu === 1) return timesExp(lowOrderK(nu, x), (x > K_SCALED_ABOVE ? rate - 1 : rate) * x);
  if (isHankelRange(nu, x)) {
    sumHankel(nu, x, 1);
    return timesExp(((1 + (parts.even + parts.odd)) * (SQRT_TWO_PI / 2)) / Math.sqrt(x), (rate - 1) * x);
  }
  return hypot(nu, x) >= DEBYE_RADIUS ? byDebye(-1, nu, x, (rate - 1) * x) : recurK(nu, x, rate);
}

function anyK(nu: number, x: number, rate: number): number {
  if (typeof nu !== 'number' || typeof x !== 'number') return NaN;
  const order = Math.abs(nu);
  if (x > 0 && x < Infinity && order < Infinity) return weightedK(order, x, rate);
  return !(x >= 0 && order >= 0) ? NaN : x === Infinity ? 0 : Infinity;
}

const dampedK = (nu: number, x: number): number => anyK(nu, x, -1);

function anyI(nu: number, x: number, rate: number): number {
  if (typeof nu !== 'number' || typeof x !== 'number') return NaN;
  if (x > 0 && x < Infinity && nu >= 0) return nu === Infinity ? 0 : weightedI(nu, x, rate);
  if (Number.isNaN(x) || !(nu > -Infinity)) return NaN;
  if (x < 0) return Number.isInteger(nu) ? parity(nu) * anyI(nu, -x, rate) : NaN;
  if (x === Infinity) return rate === 0 ? Infinity : 0;
  if (nu >= 0) return nu === 0 ? 1 : nu % 2 === 1 ? x : 0;
  const sine = sinPi(-nu);
  if (sine === 0) return anyI(-nu, x, rate);
  return anyI(-nu, x, rate) + weighDominant(rate === 0 ? besselK : dampedK, 1, sine / HALF_PI, -nu, x);
}

/**
 * The modified Bessel function I_ν(x) for any real order, to a few units in the last place. It is NaN for x < 0 unless
 * ν is an integer.
 *
 * @example
 * besselI(0, 1); // 1.2660658777520084
 */
export function besselI(nu: number, x: number): number {
  return anyI(nu, x, 0);
}

/**
 * e^−|x| I_ν(x), which does not overflow for large x. Domain and accuracy are those of {@link besselI}.
 *
 * @example
 * besselIScaled(0, 1e6); // 0.000398942330269…
 */
export function besselIScaled(nu: number, x: number): number {
  return anyI(nu, x, -1);
}

/**
 * The modified Bessel function K_ν(x) for any real order and x ≥ 0, to a few units in the last place; NaN for x < 0.
 *
 * @example
 * besselK(1, 1); // 0.6019072301972346
 */
export function besselK(nu: number, x: number): number {
  // The commonest case, in few enough calls to be inlined.
  if ((nu === 0 || nu === 1) && x > K_SCALED_ABOVE && x < EXP_LIMIT) return lowOrderK(nu, x) * expOfSum(-x, 0);
  return anyK(nu, x, 0);
}

/**
 * e^x K_ν(x), which does not underflow for large x. Domain and accuracy are those of {@link besselK}.
 *
 * @example
 * besselKScaled(0.5, 1e6); // √(π/2)/1000
 */
export function besselKScaled(nu: number, x: number): number {
  return anyK(nu, x, 1);
}
