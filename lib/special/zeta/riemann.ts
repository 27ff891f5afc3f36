// Riemann's zeta function: fits for s ≥ 0, and the functional equation (DLMF 25.4.2).
import { exprel } from '../elementary/exponential.js';
import { sinPi } from '../elementary/trigonometric.js';
import { extendedLogGamma } from '../gamma/gamma.js';
import { LOG_SQRT_TWO_PI, LOG_SQRT_TWO_PI_LOW } from '../kernel/constants.js';
import { DoubleDouble } from '../kernel/double-double.js';
import { piecewise } from '../kernel/table.js';
import { ZETA_EXCESS, ZETA_REGULAR } from './coefficients.js';

const REGULAR_END = 3;
const EXCESS_END = 64;

const exponent = new DoubleDouble();
const power = new DoubleDouble();

/** t ζ(1 + t), which is entire. */
export function zetaWithoutPole(t: number): number {
  return t >= -1 && t < REGULAR_END - 1 ? 1 + t * piecewise(ZETA_REGULAR, 1 + t) : t * zeta(1 + t);
}

function reflected(s: number): number {
  if (s > -1e-18) return -0.5;
  const sine = sinPi(s / 2);
  if (sine === 0 || Number.isNaN(sine)) return Math.abs(sine);
  power.set(2 * LOG_SQRT_TWO_PI, 2 * LOG_SQRT_TWO_PI_LOW).multiply(s);
  return extendedLogGamma(-s, exponent)
    .add(power.hi, power.lo)
    .expTimes((sine / Math.PI) * zetaWithoutPole(-s));
}

/**
 * Riemann's zeta function, for any real s; Infinity at the pole s = 1. Good to about one unit in the last place for
 * s ≥ 0, and a few below.
 *
 * @example
 * zeta(2); // π²/6
 */
export function zeta(s: number): number {
  if (s >= REGULAR_END) return 1 + zetaMinusOne(s);
  return s >= 0 ? 1 / (s - 1) + piecewise(ZETA_REGULAR, s) : reflected(s);
}

/**
 * ζ(s) − 1, to a few units in the last place also for large s.
 *
 * @example
 * zetaMinusOne(100); // 7.888609052210118e-31
 */
export function zetaMinusOne(s: number): number {
  if (s >= EXCESS_END) return Math.pow(2, -s) + Math.pow(3, -s);
  if (s >= REGULAR_END) return Math.pow(2, -s) * piecewise(ZETA_EXCESS, s);
  return s >= 0 ? 1 / (s - 1) + (piecewise(ZETA_REGULAR, s) - 1) : zeta(s) - 1;
}

/**
 * Dirichlet's eta function Σ (−1)ᵏ⁻¹ k⁻ˢ = (1 − 2¹⁻ˢ) ζ(s), for any real s, to a few units in the last place.
 *
 * @example
 * dirichletEta(1); // ln 2
 */
export function dirichletEta(s: number): number {
  if (Math.abs(s - 1) < 1) return Math.LN2 * exprel((1 - s) * Math.LN2) * zetaWithoutPole(s - 1);
  const value = zeta(s);
  return value === 0 ? 0 : (1 - 2 * Math.pow(2, -s)) * value;
}
