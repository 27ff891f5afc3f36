// Zeros of J, Y and their derivatives. The leading term of Debye's phase picks out the k-th zero, and Newton's method
// on the exact phase arg(J + iY), which is nearly linear, converges to it (DLMF 10.18.8, 10.21).
import { HALF_PI } from '../kernel/constants.js';
import { airyAiPrimeZero, airyAiZero, airyBiPrimeZero, airyBiZero } from '../airy/airy.js';
import { besselJPrime, besselYPrime } from './derivatives.js';
import { besselJ, besselY } from './ordinary.js';

const MAX_STEPS = 30;
/** Beyond this, the first estimate is right to rounding level. */
const ESTIMATE_SUFFICES = 1e12;

/** The x > ν at which √(x² − ν²) − ν arccos(ν/x) equals `phase`. */
function invertPhase(nu: number, phase: number): number {
  if (nu < 1e-8 * phase) return phase + nu * HALF_PI;
  // Solves s − atan s = target, which is convex, for s = √(x²/ν² − 1).
  const target = phase / nu;
  let s = target > 1 ? target + HALF_PI : Math.cbrt(3 * target);
  if (s < 1e-3) s *= 1 + (s * s) / 5;
  for (let i = 0; i < MAX_STEPS && s > 1e-3; i++) {
    const step = (s - Math.atan(s) - target) * (1 + 1 / (s * s));
    s -= step;
    if (Math.abs(step) < 1e-9 * s) break;
  }
  return nu * Math.sqrt(1 + s * s);
}

function estimate(isY: boolean, isPrime: boolean, nu: number, k: number): number {
  if (nu < ESTIMATE_SUFFICES / 2 || k > 1e9) return invertPhase(nu, Math.PI * (k - (isY === isPrime ? 0.25 : 0.75)));
  const size = -(isPrime ? (isY ? airyBiPrimeZero : airyAiPrimeZero) : isY ? airyBiZero : airyAiZero)(k);
  return invertPhase(nu, (size * Math.sqrt(size)) / 1.5);
}

/** The first zero of J′ for 0 < ν < 1, which tends to 0 with ν, where the phase is far from linear. */
function firstMaximum(nu: number): number {
  let x = 2 * Math.sqrt((nu * (nu + 1)) / (nu + 2));
  for (let i = 0; i < MAX_STEPS && nu > 1e-17; i++) {
    // Newton's method on x J_ν+₁/J_ν = ν, whose left side obeys a Riccati equation.
    const ratio = besselJ(nu + 1, x) / besselJ(nu, x);
    const step = (x * ratio - nu) / (x * (1 + ratio * ratio) - 2 * nu * ratio);
    x -= step;
    if (Math.abs(step) < 1e-9 * x) break;
  }
  return x;
}

function zero(isY: boolean, isPrime: boolean, nu: number, k: number): number {
  if (typeof nu !== 'number') return NaN;
  if (!(nu >= 0 && Number.isInteger(k) && k >= 1)) return NaN;
  if (nu === Infinity) return Infinity;
  if (isPrime && nu === 0) return zero(isY, false, 1, k);
  if (isPrime && !isY && k === 1 && nu < 1) return firstMaximum(nu);
  let x = estimate(isY, isPrime, nu, k);
  for (let i = 0; i < MAX_STEPS && x < ESTIMATE_SUFFICES; i++) {
    const j = isPrime ? besselJPrime(nu, x) : besselJ(nu, x);
    const y = isPrime ? besselYPrime(nu, x) : besselY(nu, x);
    const rate = (isPrime ? ((x - nu) * (x + nu)) / (x * x) : 1) / (HALF_PI * x * (j * j + y * y));
    const excess = Math.atan(isY ? y / j : -j / y);
    x -= excess / rate;
    if (Math.abs(excess) < 1e-9 + Number.EPSILON * x * rate) break;
  }
  return x;
}

/**
 * The k-th positive zero of J_ν, for ν ≥ 0 and k = 1, 2, …, to about one unit in the last place; NaN for other
 * arguments.
 *
 * @example
 * besselJZero(1, 1); // 3.83170597021…
 */
export function besselJZero(nu: number, k: number): number {
  return zero(false, false, nu, k);
}

/**
 * The k-th positive zero of J′_ν, for ν ≥ 0 and k = 1, 2, …, to about one unit in the last place; NaN for other
 * arguments. The zero of J′₀ at the origin is not counted.
 *
 * @example
 * besselJPrimeZero(1, 1); // 1.84118378134…
 */
export function besselJPrimeZero(nu: number, k: number): number {
  return zero(false, true, nu, k);
}

/**
 * The k-th positive zero of Y_ν, for ν ≥ 0 and k = 1, 2, …, to about one unit in the last place; NaN for other
 * arguments.
 *
 * @example
 * besselYZero(1, 1); // 2.19714132603…
 */
export function besselYZero(nu: number, k: number): number {
  return zero(true, false, nu, k);
}

/**
 * The k-th positive zero of Y′_ν, for ν ≥ 0 and k = 1, 2, …, to about one unit in the last place; NaN for other
 * arguments.
 *
 * @example
 * besselYPrimeZero(1, 1); // 3.68302285659…
 */
export function besselYPrimeZero(nu: number, k: number): number {
  return zero(true, true, nu, k);
}
