// The sine and cosine integrals and their hyperbolic counterparts (DLMF 6.2): polynomials near 0, and beyond them the
// auxiliary functions f and g, or Ei.
import { EULER, HALF_PI, PI_LOW } from '../kernel/constants.js';
import { polynomial } from '../kernel/polynomial.js';
import { piecewise } from '../kernel/table.js';
import { AUXILIARY_F, AUXILIARY_F_TAIL, AUXILIARY_G, AUXILIARY_G_TAIL, CINH, SHI } from './coefficients.js';
import { expIntegralEi, expIntegralEiScaled } from './exponential.js';

const SERIES_END = 2;
const TABLE_END = 32;

/** f(x) · first + g(x) · second, for x ≥ 2. */
function combineAuxiliaries(x: number, first: number, second: number): number {
  if (x === Infinity) return 0;
  const f = x < TABLE_END ? piecewise(AUXILIARY_F, x) : polynomial(AUXILIARY_F_TAIL, 1 / (x * x));
  const g = x < TABLE_END ? piecewise(AUXILIARY_G, x) : polynomial(AUXILIARY_G_TAIL, 1 / (x * x));
  return (f * first + (g * second) / x) / x;
}

/** (Ei(x) + sign · Ei(−x))/2, for x ≥ 2. */
function combineExponentials(x: number, sign: number): number {
  if (!(x > 700)) return (expIntegralEi(x) + sign * expIntegralEi(-x)) / 2;
  const root = Math.exp(x / 2);
  return x === Infinity ? x : root * (expIntegralEiScaled(x) / 2) * root;
}

/**
 * The sine integral Si(x) = ∫₀ˣ sin(t)/t dt, to about one unit in the last place.
 *
 * @example
 * sinIntegral(Math.PI); // 1.851937051982466
 */
export function sinIntegral(x: number): number {
  const size = Math.abs(x);
  if (size < SERIES_END) return x * polynomial(SHI, -x * x);
  return Math.sign(x) * (HALF_PI + (PI_LOW / 2 - combineAuxiliaries(size, Math.cos(size), Math.sin(size))));
}

/**
 * The cosine integral Ci(x) = −∫ₓ^∞ cos(t)/t dt for x ≥ 0, to a few units in the last place; near its zeros the error
 * is that of the envelope 1/x.
 *
 * @example
 * cosIntegral(1); // 0.3374039229009681
 */
export function cosIntegral(x: number): number {
  if (x < SERIES_END) return EULER + Math.log(x) - cosIntegralEntire(x);
  return combineAuxiliaries(x, Math.sin(x), -Math.cos(x));
}

/**
 * Cin(x) = ∫₀ˣ (1 − cos t)/t dt, to about two units in the last place.
 *
 * @example
 * cosIntegralEntire(1e-8); // 2.5e-17
 */
export function cosIntegralEntire(x: number): number {
  const size = Math.abs(x);
  return size < SERIES_END ? x * x * polynomial(CINH, -x * x) : EULER + Math.log(size) - cosIntegral(size);
}

/**
 * The hyperbolic sine integral Shi(x) = ∫₀ˣ sinh(t)/t dt, to about two units in the last place.
 *
 * @example
 * sinhIntegral(1); // 1.0572508753757286
 */
export function sinhIntegral(x: number): number {
  const size = Math.abs(x);
  return size < SERIES_END ? x * polynomial(SHI, x * x) : Math.sign(x) * combineExponentials(size, -1);
}

/**
 * The hyperbolic cosine integral Chi(x) = γ + ln x + Cinh(x) for x ≥ 0, to about two units in the last place; near its
 * zero the error is absolute.
 *
 * @example
 * coshIntegral(1); // 0.8378669409802082
 */
export function coshIntegral(x: number): number {
  return x < SERIES_END ? EULER + Math.log(x) + x * x * polynomial(CINH, x * x) : combineExponentials(x, 1);
}

/**
 * Cinh(x) = ∫₀ˣ (cosh t − 1)/t dt, to a few units in the last place.
 *
 * @example
 * coshIntegralEntire(1); // 0.2606512760786754
 */
export function coshIntegralEntire(x: number): number {
  const size = Math.abs(x);
  if (size < SERIES_END) return x * x * polynomial(CINH, x * x);
  return size === Infinity ? size : coshIntegral(size) - (EULER + Math.log(size));
}
