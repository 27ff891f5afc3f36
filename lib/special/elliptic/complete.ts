// The complete elliptic integrals: K and E from fits in the complementary parameter, and the general integral by
// Gauss's transformation (Bulirsch, 1969).
import { toNumber } from '../kernel/argument.js';
import { HALF_PI } from '../kernel/constants.js';
import { polynomial } from '../kernel/polynomial.js';
import { piecewise } from '../kernel/table.js';
import { carlsonRC } from './carlson.js';
import { COMPLETE_E, COMPLETE_K, E_LOGARITHMIC, E_REGULAR, K_LOGARITHMIC, K_REGULAR } from './coefficients.js';

const TABLE_START = 1 / 16;
const TABLE_END = 2;
/** The arithmetic-geometric mean of any two doubles settles in fewer steps. */
export const MAX_MEAN_STEPS = 16;

/**
 * K(1 − mc) for mc ≥ 0, which keeps its accuracy where m would round to 1. Good to about one unit in the last place.
 *
 * @example
 * ellipticKComplement(1e-100); // 116.51554901082218
 */
export function ellipticKComplement(mc: number): number {
  if (mc >= TABLE_END) return mc === Infinity ? 0 : ellipticKComplement(1 / mc) / Math.sqrt(mc);
  if (mc >= TABLE_START) return piecewise(COMPLETE_K, mc);
  return polynomial(K_REGULAR, mc) - Math.log(mc) * polynomial(K_LOGARITHMIC, mc);
}

/**
 * E(1 − mc) for mc ≥ 0, to about one unit in the last place.
 *
 * @example
 * ellipticEComplement(0); // 1
 */
export function ellipticEComplement(mc: number): number {
  if (mc >= TABLE_END) return ellipticEComplement(1 / mc) * Math.sqrt(mc);
  if (mc >= TABLE_START) return piecewise(COMPLETE_E, mc);
  return mc === 0 ? 1 : polynomial(E_REGULAR, mc) - mc * Math.log(mc) * polynomial(E_LOGARITHMIC, mc);
}

/**
 * The complete elliptic integral of the first kind, for the parameter m = k² ≤ 1, to about one unit in the last place.
 *
 * @example
 * ellipticK(0.5); // 1.8540746773013719
 */
export function ellipticK(m: number): number {
  return ellipticKComplement(1 - m);
}

/**
 * The complete elliptic integral of the second kind, for the parameter m = k² ≤ 1, to about one unit in the last place.
 *
 * @example
 * ellipticE(0.5); // 1.3506438810476755
 */
export function ellipticE(m: number): number {
  return ellipticEComplement(1 - m);
}

/**
 * The nome q = exp(−π K(1 − m)/K(m)) for 0 ≤ m ≤ 1, to a few units in the last place.
 *
 * @example
 * ellipticNome(0.5); // exp(−π)
 */
export function ellipticNome(m: number): number {
  if (!(m >= 0 && m <= 0.5)) return Math.exp((-Math.PI * ellipticKComplement(m)) / ellipticK(m));
  // DLMF 19.5.5, with λ = (1 − √k′)/(2 (1 + √k′)) in a form that does not cancel.
  const modulus = Math.sqrt(1 - m);
  const lambda = m / (2 * (1 + modulus) * (1 + modulus + 2 * Math.sqrt(modulus)));
  const fourth = lambda * lambda * lambda * lambda;
  return lambda + lambda * fourth * (2 + fourth * (15 + 150 * fourth));
}

/** ∫₀^∞ (a t² + b)/((t² + p) √((t² + 1)(t² + kc²))) dt, for p > 0 and 0 < kc ≤ 1. */
function byGaussTransformation(kc: number, p: number, a: number, b: number): number {
  // The substitution s = (t − g/t)/2 keeps the form of the integral, with the two means in place of 1 and kc.
  let arithmetic = 1;
  let geometric = kc;
  let root = Math.sqrt(p);
  let scaled = b / root;
  for (let k = 0; k < MAX_MEAN_STEPS; k++) {
    const product = arithmetic * geometric;
    const mirror = product / root;
    const isLast = arithmetic - geometric < 1e-8 * arithmetic;
    const next = (a + scaled / root) / 2;
    scaled = (scaled + a * mirror) / 2;
    a = next;
    root = (root + mirror) / 2;
    arithmetic = (arithmetic + geometric) / 2;
    geometric = Math.sqrt(product);
    if (isLast) break;
  }
  return (HALF_PI * (a + scaled / arithmetic)) / (root + arithmetic);
}

/**
 * Bulirsch's general complete integral, ∫ (a cos²θ + b sin²θ)/((cos²θ + p sin²θ) √(cos²θ + mc sin²θ)) dθ over
 * [0, π/2], for mc = 1 − m ≥ 0; the principal value for p < 0. It gives combinations such as (K − E)/m without
 * cancellation, to a few units in the last place if p > 0 and a and b have one sign.
 *
 * @example
 * bulirschCel(1 - 1e-12, 1, 0, 1); // (K − E)/m at m = 1e-12: 0.7853981633977428
 */
export function bulirschCel(mc: number, p: number, a: number, b: number): number {
  mc = toNumber(mc);
  p = toNumber(p);
  a = toNumber(a);
  b = toNumber(b);
  if (!(mc >= 0) || Number.isNaN(p + a + b)) return NaN;
  if (mc === Infinity || Math.abs(p) === Infinity) return 0;
  if (p === 0) return b === 0 ? a * ellipticKComplement(mc) : b * Infinity;
  if (mc === 0) return b === 0 ? a * carlsonRC(1, p) : b * p * Infinity;
  if (p < 0) {
    // Π(n, m) = K − Π(m/n, m) for n = 1 − p > 1.
    const n = 1 - p;
    const constant = (a - b) / n;
    const positive = (mc - p) / n;
    return bulirschCel(mc, positive, constant, constant * positive - ((b - a * p) / n) * ((1 - mc) / n));
  }
  const kc = Math.sqrt(mc);
  return kc > 1 ? byGaussTransformation(1 / kc, 1 / p, b, a) / p / kc : byGaussTransformation(kc, p, a, b);
}

/**
 * The complete elliptic integral of the third kind, Π(n, m) = ∫ dθ/((1 − n sin²θ) √(1 − m sin²θ)) over [0, π/2], for
 * m ≤ 1; the principal value for n > 1. Good to a few units in the last place.
 *
 * @example
 * ellipticPi(0.5, 0.5); // 2.701287762095351
 */
export function ellipticPi(n: number, m: number): number {
  // For a principal value, m enters as a factor, and 1 − m would have lost its digits.
  if (n > 1 && m < 1) return bulirschCel(1 - m, (n - m) / n || 1, 0, -m / n);
  return bulirschCel(1 - m, 1 - n, 1, 1);
}
