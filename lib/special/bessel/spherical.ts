// Spherical Bessel functions: √(π/2x) times the cylinder function of order n + ½ (DLMF 10.47), with care where one
// factor leaves the range and the product does not.
import { reciprocalGamma } from '../gamma/gamma.js';
import { SQRT_PI, SQRT_TWO_PI } from '../kernel/constants.js';
import { LARGE_ORDER } from './expansions.js';
import { besselI, besselIScaled, besselK } from './modified.js';
import { besselJ, besselY, parity } from './ordinary.js';

/** Below this, the first term of the ascending series is the whole of it, for n > −1. */
const TINY = 1e-9;

const amplitude = (x: number): number => SQRT_TWO_PI / (2 * Math.sqrt(x));

function firstTerm(n: number, x: number): number {
  if (!Number.isInteger(n) || n > LARGE_ORDER) return (SQRT_PI / 2) * Math.pow(x / 2, n) * reciprocalGamma(n + 1.5);
  let term = 1;
  for (let k = 1; k <= n; k++) term *= x / (2 * k + 1);
  return term;
}

/** The forward recurrence to the integer order n, from x times the functions of orders −1 and 0. */
function climb(n: number, x: number, first: number, second: number): number {
  let below = first;
  let value = second;
  for (let k = 0; k < n && Number.isFinite(value); k++) {
    const above = ((2 * k + 1) / x) * value - below;
    below = value;
    value = above;
  }
  return value / x;
}

const isShortClimb = (n: number): boolean => Number.isInteger(n) && n < LARGE_ORDER;

/**
 * The spherical Bessel function jₙ(x) = √(π/2x) Jₙ₊½(x), for any real n. It is NaN for x < 0 unless n is an integer. As
 * accurate as {@link besselJ}.
 *
 * @example
 * sphericalBesselJ(0, 2); // sin(2)/2
 */
export function sphericalBesselJ(n: number, x: number): number {
  if (typeof n !== 'number') return NaN;
  if (x < 0) return parity(n) * sphericalBesselJ(n, -x);
  if (n < 0 && Number.isInteger(n)) return parity(n) * sphericalBesselY(-n - 1, x);
  if (x < TINY && n > -1) return firstTerm(n, x);
  if (x > n + 1 && x < Infinity && isShortClimb(n)) return climb(n, x, Math.cos(x), Math.sin(x));
  return n === 0 && x < Infinity ? Math.sin(x) / x : amplitude(Math.abs(x)) * besselJ(n + 0.5, x);
}

/**
 * The spherical Bessel function yₙ(x) = √(π/2x) Yₙ₊½(x), for any real n. It is NaN for x < 0 unless n is an integer. As
 * accurate as {@link besselY}.
 *
 * @example
 * sphericalBesselY(0, 2); // −cos(2)/2
 */
export function sphericalBesselY(n: number, x: number): number {
  if (typeof n !== 'number') return NaN;
  if (x < 0) return -parity(n) * sphericalBesselY(n, -x);
  if (n < 0 && Number.isInteger(n)) return -parity(n) * sphericalBesselJ(-n - 1, x);
  if (x > 0 && x < Infinity && isShortClimb(n)) return climb(n, x, Math.sin(x), -Math.cos(x));
  return amplitude(Math.abs(x)) * besselY(n + 0.5, x);
}

/**
 * The modified spherical Bessel function iₙ(x) = √(π/2x) Iₙ₊½(x), for any real n. It is NaN for x < 0 unless n is an
 * integer. As accurate as {@link besselI}.
 *
 * @example
 * sphericalBesselI(0, 2); // sinh(2)/2
 */
export function sphericalBesselI(n: number, x: number): number {
  if (typeof n !== 'number') return NaN;
  if (x < 0) return parity(n) * sphericalBesselI(n, -x);
  if (x < TINY && n > -1) return firstTerm(n, x);
  const value = besselI(n + 0.5, x);
  if (value !== Infinity || x < 700) return amplitude(Math.abs(x)) * value;
  // The amplitude may bring the value back into range.
  const half = Math.exp(x / 2);
  return amplitude(x) * besselIScaled(n + 0.5, x) * half * half || Infinity;
}

/**
 * The modified spherical Bessel function kₙ(x) = √(π/2x) Kₙ₊½(x), for any real n and x ≥ 0. As accurate as
 * {@link besselK}.
 *
 * @example
 * sphericalBesselK(0, 2); // (π/2) e⁻²/2
 */
export function sphericalBesselK(n: number, x: number): number {
  if (typeof n !== 'number') return NaN;
  return amplitude(Math.abs(x)) * besselK(n + 0.5, x);
}
