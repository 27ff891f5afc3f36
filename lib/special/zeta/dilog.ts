// The dilogarithm by its Bernoulli series in −ln(1 − x) and its functional equations (DLMF 25.12), and its imaginary
// parts on the unit circle and on the imaginary axis.
import { HALF_PI, ZETA_2 } from '../kernel/constants.js';
import { polynomial } from '../kernel/polynomial.js';
import { piecewise } from '../kernel/table.js';
import { CLAUSEN, CLAUSEN_NEAR_PI, DILOG, TANGENT_INTEGRAL } from './coefficients.js';

/** Li₂(1 − e⁻ᵘ) for |u| ≤ ln 2. */
function bernoulliSeries(u: number): number {
  return u - u * u * (0.25 - u * polynomial(DILOG, u * u));
}

/**
 * The dilogarithm Li₂(x) = Σ xᵏ/k², and its real part for x > 1. Good to about two units in the last place; near the
 * zero at 12.595 the error is absolute.
 *
 * @example
 * dilog(-1); // −π²/12
 */
export function dilog(x: number): number {
  if (x >= -1 && x <= 0.5) return bernoulliSeries(-Math.log1p(-x));
  if (x === 1) return ZETA_2;
  const log = Math.log(Math.abs(x));
  if (x > 0 && x <= 2) return ZETA_2 - log * Math.log(Math.abs(1 - x)) - bernoulliSeries(-log);
  return (x > 0 ? 2 * ZETA_2 : -ZETA_2) - (log * log) / 2 - bernoulliSeries(-Math.log1p(-1 / x));
}

/**
 * Clausen's function Cl₂(x) = Σ sin(kx)/k², to a few units in the last place for any x.
 *
 * @example
 * clausen(Math.PI / 2); // Catalan's constant, 0.915965594177219
 */
export function clausen(x: number): number {
  if (x === 0) return x;
  // The sine and cosine reduce any argument exactly.
  const angle = Math.abs(x) < 2 ? x : Math.atan2(Math.sin(x), Math.cos(x));
  const square = angle * angle;
  if (square < 4) return angle * (1 - Math.log(Math.abs(angle)) + square * polynomial(CLAUSEN, square));
  const toPi = Math.atan(-Math.tan(x));
  return toPi * polynomial(CLAUSEN_NEAR_PI, toPi * toPi);
}

/**
 * The inverse tangent integral Ti₂(x) = ∫₀ˣ arctan(t)/t dt, to about one unit in the last place.
 *
 * @example
 * inverseTangentIntegral(1); // Catalan's constant, 0.915965594177219
 */
export function inverseTangentIntegral(x: number): number {
  if (Math.abs(x) > 1) return inverseTangentIntegral(1 / x) + Math.sign(x) * HALF_PI * Math.log(Math.abs(x));
  return x * piecewise(TANGENT_INTEGRAL, x * x);
}
