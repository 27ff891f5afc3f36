// First derivatives, from the neighbouring order nearer to zero (DLMF 10.6.2, 10.29.2, 10.51.2): that order is exact,
// and its function does not overflow before the derivative does.
import { MIN_NORMAL } from '../../core/float.js';
import { besselI, besselIScaled, besselK, besselKScaled } from './modified.js';
import { besselJ, besselY } from './ordinary.js';
import { sphericalBesselJ, sphericalBesselY } from './spherical.js';

type OfOrder = (nu: number, x: number) => number;

/** f′ = down · f(ν − 1) − ((ν + shift)/x) f(ν) = up · f(ν + 1) + (ν/x) f(ν). */
function derivative(f: OfOrder, down: number, up: number, shift: number, nu: number, x: number): number {
  if (typeof nu !== 'number' || typeof x !== 'number') return NaN;
  if (Math.abs(nu) > Number.MAX_SAFE_INTEGER) return NaN;
  if (nu === 0) return up * f(1, x);
  if (x === Infinity) return down * f(nu, x);
  const value = f(nu, x);
  if (x === 0 && !Number.isFinite(value)) return -value;
  // Where the function has underflowed, its quotient by x may not have: this mean of the two forms does without it.
  if (x === 0 || (Math.abs(value) < MIN_NORMAL && Math.abs(nu) >= 1)) {
    return (nu * down * f(nu - 1, x) + (nu + shift) * up * f(nu + 1, x)) / (2 * nu + shift);
  }
  const own = ((nu >= 1 ? -(nu + shift) : nu) * value) / x;
  if (Math.abs(own) === Infinity) return own;
  return own + (nu >= 1 ? down * f(nu - 1, x) : up * f(nu + 1, x));
}

/** e^−|x| I′. */
export function scaledIPrime(nu: number, x: number): number {
  return derivative(besselIScaled, 1, 1, 0, nu, x);
}

/** e^x K′. */
export function scaledKPrime(nu: number, x: number): number {
  return derivative(besselKScaled, -1, -1, 0, Math.abs(nu), x);
}

/**
 * The derivative J′_ν(x), with the domain of {@link besselJ} and nearly its accuracy.
 *
 * @example
 * besselJPrime(0, 2); // −J₁(2)
 */
export function besselJPrime(nu: number, x: number): number {
  return derivative(besselJ, 1, -1, 0, nu, x);
}

/**
 * The derivative Y′_ν(x), with the domain of {@link besselY} and nearly its accuracy.
 *
 * @example
 * besselYPrime(0, 2); // −Y₁(2)
 */
export function besselYPrime(nu: number, x: number): number {
  return derivative(besselY, 1, -1, 0, nu, x);
}

/**
 * The derivative I′_ν(x), with the domain of {@link besselI} and nearly its accuracy.
 *
 * @example
 * besselIPrime(0, 2); // I₁(2)
 */
export function besselIPrime(nu: number, x: number): number {
  return derivative(besselI, 1, 1, 0, nu, x);
}

/**
 * The derivative K′_ν(x), with the domain of {@link besselK} and nearly its accuracy.
 *
 * @example
 * besselKPrime(0, 2); // −K₁(2)
 */
export function besselKPrime(nu: number, x: number): number {
  return derivative(besselK, -1, -1, 0, Math.abs(nu), x);
}

/**
 * The derivative j′ₙ(x), with the domain of {@link sphericalBesselJ} and nearly its accuracy.
 *
 * @example
 * sphericalBesselJPrime(0, 2); // −j₁(2)
 */
export function sphericalBesselJPrime(n: number, x: number): number {
  return derivative(sphericalBesselJ, 1, -1, 1, n, x);
}

/**
 * The derivative y′ₙ(x), with the domain of {@link sphericalBesselY} and nearly its accuracy.
 *
 * @example
 * sphericalBesselYPrime(0, 2); // −y₁(2)
 */
export function sphericalBesselYPrime(n: number, x: number): number {
  return derivative(sphericalBesselY, 1, -1, 1, n, x);
}
