// The incomplete elliptic integrals of Legendre and of Bulirsch, as sums of Carlson's that do not cancel (DLMF 19.25).
// The kernels take the sine s and the cosine c ≥ 0 of the amplitude, and the complementary parameter mc = 1 − m.
import { toNumber } from '../kernel/argument.js';
import { hypot } from '../../core/complex.js';
import { carlsonRC, carlsonRD, carlsonRF, carlsonRJ } from './carlson.js';
import { ellipticE, ellipticK, ellipticPi } from './complete.js';

function firstKind(s: number, c: number, mc: number): number {
  return s * carlsonRF(c * c, c * c + mc * s * s, 1);
}

/** The integral of (a cos²θ + b sin²θ)/Δ. */
function secondKind(s: number, c: number, mc: number, a: number, b: number): number {
  const deltaSquared = c * c + mc * s * s;
  if (mc === 0) return b === 0 ? a * s : a * s + (b * s * s * s * carlsonRD(c * c, c * c, 1)) / 3;
  const sinePart = (s * s * carlsonRD(c * c, deltaSquared, 1)) / 3;
  const cosinePart =
    mc > 0
      ? (mc * s * s * carlsonRD(c * c, 1, deltaSquared)) / 3 + c / Math.sqrt(deltaSquared)
      : carlsonRF(c * c, deltaSquared, 1) - sinePart;
  return s * (a * cosinePart + b * sinePart);
}

/** Π for the characteristic n = 1 − p; both are given, as is m, since either may be the exact one. */
function thirdKind(s: number, c: number, m: number, mc: number, n: number, p: number): number {
  const deltaSquared = c * c + mc * s * s;
  const pole = c * c + p * s * s;
  if (Math.abs(n) * s * s <= 1 || Math.abs(n) <= Math.abs(m)) {
    return firstKind(s, c, mc) + (n * s * s * s * carlsonRJ(c * c, deltaSquared, 1, pole)) / 3;
  }
  // For a large characteristic those terms cancel, and DLMF 19.7.8 trades it for m/n.
  const otherPole = c * c + ((mc - p) / n) * s * s;
  const rest = ((m / n) * s * s * carlsonRJ(c * c, deltaSquared, 1, otherPole)) / 3;
  return s * (carlsonRC(c * c * deltaSquared, pole * otherPole) - rest);
}

/** The k with |φ − kπ| ≤ π/2, settled by the sign of the cosine where the quotient is too close to call. */
function halfTurns(phi: number, cosine: number): number {
  const k = Math.round(phi / Math.PI);
  return (k % 2 === 0) === cosine > 0 ? k : k + (phi / Math.PI >= k ? 1 : -1);
}

const reducedSine = (phi: number, cosine: number): number => Math.sign(cosine) * Math.sin(phi);

/**
 * The incomplete elliptic integral of the first kind, F(φ, m) = ∫₀^φ dθ/√(1 − m sin²θ), to a few units in the last
 * place. Any φ is allowed for m ≤ 1; for m > 1 the root must stay real.
 *
 * @example
 * ellipticF(1, 0.5); // 1.0832167728451687
 */
export function ellipticF(phi: number, m: number): number {
  phi = toNumber(phi);
  m = toNumber(m);
  if (m === 0 || phi === 0) return Number.isNaN(m) ? m : phi;
  if (Math.abs(phi) === Infinity) return phi * ellipticK(m);
  const cosine = Math.cos(phi);
  const k = halfTurns(phi, cosine);
  const part = firstKind(reducedSine(phi, cosine), Math.abs(cosine), 1 - m);
  return k === 0 ? part : part + 2 * k * ellipticK(m);
}

/**
 * The incomplete elliptic integral of the second kind, E(φ, m) = ∫₀^φ √(1 − m sin²θ) dθ, with the domain and accuracy
 * of {@link ellipticF}.
 *
 * @example
 * ellipticEIncomplete(1, 0.5); // 0.9273298836244401
 */
export function ellipticEIncomplete(phi: number, m: number): number {
  phi = toNumber(phi);
  m = toNumber(m);
  if (m === 0 || phi === 0) return Number.isNaN(m) ? m : phi;
  if (Math.abs(phi) === Infinity || m === -Infinity) return phi * ellipticE(m);
  const cosine = Math.cos(phi);
  const k = halfTurns(phi, cosine);
  const part = secondKind(reducedSine(phi, cosine), Math.abs(cosine), 1 - m, 1, 1 - m);
  return k === 0 ? part : part + 2 * k * ellipticE(m);
}

/**
 * The incomplete elliptic integral of the third kind, Π(n; φ, m) = ∫₀^φ dθ/((1 − n sin²θ) √(1 − m sin²θ)), with the
 * domain of {@link ellipticF}; the principal value past a pole. Good to a few units in the last place.
 *
 * @example
 * ellipticPiIncomplete(0.5, 1, 0.5); // 1.288978174244979
 */
export function ellipticPiIncomplete(n: number, phi: number, m: number): number {
  if (Math.abs(phi) === Infinity) return phi * ellipticPi(n, m);
  const cosine = Math.cos(phi);
  const k = halfTurns(phi, cosine);
  const part = thirdKind(reducedSine(phi, cosine), Math.abs(cosine), m, 1 - m, n, 1 - n);
  return k === 0 ? part : part + 2 * k * ellipticPi(n, m);
}

const sineOfArctan = (x: number): number => (Math.abs(x) === Infinity ? Math.sign(x) : x / hypot(1, x));

/**
 * Bulirsch's el1: F(arctan x, 1 − mc), for 1 + mc x² ≥ 0. It stays within a few units in the last place where the
 * amplitude would round to π/2 and m to 1.
 *
 * @example
 * bulirschEl1(Infinity, 0.5); // K(0.5)
 */
export function bulirschEl1(x: number, mc: number): number {
  return firstKind(sineOfArctan(x), 1 / hypot(1, x), mc);
}

/**
 * Bulirsch's el2: ∫₀ˣ (a + b t²)/((1 + t²) √((1 + t²)(1 + mc t²))) dt, for 1 + mc x² ≥ 0. Good to a few units in the
 * last place if a and b have one sign.
 *
 * @example
 * bulirschEl2(Math.tan(1), 0.5, 1, 0.5); // E(1, 0.5)
 */
export function bulirschEl2(x: number, mc: number, a: number, b: number): number {
  x = toNumber(x);
  mc = toNumber(mc);
  a = toNumber(a);
  b = toNumber(b);
  return secondKind(sineOfArctan(x), 1 / hypot(1, x), mc, a, b);
}

/**
 * Bulirsch's el3: Π(1 − p; arctan x, 1 − mc), for 1 + mc x² ≥ 0; the principal value if 1 + p x² < 0. Good to a few
 * units in the last place.
 *
 * @example
 * bulirschEl3(Math.tan(1), 0.5, 0.5); // Π(0.5; 1, 0.5)
 */
export function bulirschEl3(x: number, mc: number, p: number): number {
  return thirdKind(sineOfArctan(x), 1 / hypot(1, x), 1 - mc, mc, 1 - p, p);
}
