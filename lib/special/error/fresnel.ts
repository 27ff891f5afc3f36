// The Fresnel integrals: polynomials near 0, and the auxiliary functions f and g with an exact phase (DLMF 7.5.3–4).
import { productError } from '../../core/error-free.js';
import { cosPi, sinPi } from '../elementary/trigonometric.js';
import { polynomial } from '../kernel/polynomial.js';
import { piecewise } from '../kernel/table.js';
import { FRESNEL_C, FRESNEL_F, FRESNEL_F_TAIL, FRESNEL_G, FRESNEL_G_TAIL, FRESNEL_S } from './coefficients.js';

const TABLE_END = 6;
/** From here the oscillation is below the rounding error of ½. */
const SETTLED = 1e17;

function byAuxiliaries(x: number, isSine: boolean): number {
  if (!(x < SETTLED)) return 0.5;
  const square = x * x;
  const inverseFourth = 1 / (square * square);
  const f = x < TABLE_END ? piecewise(FRESNEL_F, x) : polynomial(FRESNEL_F_TAIL, inverseFourth) / x;
  const g = x < TABLE_END ? piecewise(FRESNEL_G, x) : polynomial(FRESNEL_G_TAIL, inverseFourth) / (x * square);
  const halfTurns = (square - 4 * Math.round(square / 4) + productError(x, x, square)) / 2;
  const sine = sinPi(halfTurns);
  const cosine = cosPi(halfTurns);
  return 0.5 - (isSine ? f * cosine + g * sine : g * cosine - f * sine);
}

/**
 * The Fresnel integral S(x) = ∫₀ˣ sin(πt²/2) dt, to about one unit in the last place.
 *
 * @example
 * fresnelS(1); // 0.4382591473903548
 */
export function fresnelS(x: number): number {
  const square = x * x;
  return square < 1
    ? x * square * polynomial(FRESNEL_S, square * square)
    : Math.sign(x) * byAuxiliaries(Math.abs(x), true);
}

/**
 * The Fresnel integral C(x) = ∫₀ˣ cos(πt²/2) dt, to about one unit in the last place.
 *
 * @example
 * fresnelC(1); // 0.7798934003768229
 */
export function fresnelC(x: number): number {
  const square = x * x;
  return square < 1 ? x * polynomial(FRESNEL_C, square * square) : Math.sign(x) * byAuxiliaries(Math.abs(x), false);
}
