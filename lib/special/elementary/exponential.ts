// Exponentials and logarithms in the combinations that cancel or overflow when written out.
import { DoubleDouble } from '../kernel/double-double.js';

const extended = new DoubleDouble();

/**
 * The relative exponential (eˣ − 1)/x, which is 1 at 0. Good to about one unit in the last place.
 *
 * @example
 * exprel(1e-10); // 1.00000000005
 */
export function exprel(x: number): number {
  if (x > 700) return x === Infinity ? x : extended.set(x).expTimes(1 / x);
  return x === 0 ? 1 : Math.expm1(x) / x;
}

/**
 * ln(1 + x) − x for x ≥ −1, to less than one unit in the last place.
 *
 * @example
 * log1pMinusX(1e-10); // -4.999999999666667e-21
 */
export function log1pMinusX(x: number): number {
  return x === Infinity ? -x : extended.set(x).log1pMinusX().hi;
}

/**
 * The logistic function 1/(1 + e⁻ˣ), to about one unit in the last place.
 *
 * @example
 * logistic(-700); // 9.85967654375977e-305
 */
export function logistic(x: number): number {
  const decay = Math.exp(-Math.abs(x));
  return (x < 0 ? decay : 1) / (1 + decay);
}

/**
 * ln(p/(1 − p)) for 0 ≤ p ≤ 1, the inverse of {@link logistic}; good to about one unit in the last place.
 *
 * @example
 * logit(0.75); // 1.0986122886681098
 */
export function logit(p: number): number {
  return p < 0.25 ? Math.log(p / (1 - p)) : 2 * Math.atanh(2 * p - 1);
}

/**
 * ln(eˣ + eʸ) without overflow or underflow. The error is about one unit in the last place of the larger argument or
 * of the result.
 *
 * @example
 * logAddExp(1000, 1000); // 1000.6931471805599
 */
export function logAddExp(x: number, y: number): number {
  return x === y ? x + Math.LN2 : Math.max(x, y) + Math.log1p(Math.exp(-Math.abs(x - y)));
}
