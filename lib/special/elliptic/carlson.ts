// Carlson's symmetric elliptic integrals, by the duplication theorem and the series of degree 7 (DLMF 19.26, 19.36).
import { toNumber } from '../kernel/argument.js';

/** The series are exact to rounding once the arguments are this close to their mean, relatively. */
export const SERIES_RADIUS = 0.008;
/** Duplication takes the square root of the spread of x, y and z, but only quarters an excess of p. */
export const MAX_DUPLICATIONS = 100;
/** Arguments are scaled by this power of 4 where their sums could be subnormal. */
const RESCALE = 2 ** 64;
const ROOT_RESCALE = 2 ** 32;
/** A p this many times the other arguments acts as a constant factor of the integrand. */
const DOMINANT = 1e34;
const TINY = 1e-290;

/** NaN, Infinity or 0 where the arguments x, y and z settle the value; otherwise −1. */
function limitingValue(x: number, y: number, z: number): number {
  if (!(x >= 0 && y >= 0 && z >= 0)) return NaN;
  if (x + y === 0 || y + z === 0 || z + x === 0) return Infinity;
  return Math.max(x, y, z) === Infinity ? 0 : -1;
}

/**
 * Carlson's degenerate integral R_C(x, y) = R_F(x, y, y), for x ≥ 0; the principal value for y < 0. Good to about two
 * units in the last place.
 *
 * @example
 * carlsonRC(0, 0.25); // π
 */
export function carlsonRC(x: number, y: number): number {
  const limit = limitingValue(x, Math.abs(y), Math.abs(y));
  if (limit !== -1) return limit;
  if (x === y) return 1 / Math.sqrt(x);
  if (x - y === Infinity) return carlsonRC(x / 4, y / 4) / 2;
  const gap = Math.sqrt(Math.abs(x - y));
  if (x < y) return Math.atan2(gap, Math.sqrt(x)) / gap;
  const top = y > 0 ? gap : Math.sqrt(x);
  const bottom = Math.sqrt(Math.abs(y));
  return (top / bottom < Infinity ? Math.asinh(top / bottom) : Math.log(2 * top) - Math.log(bottom)) / gap;
}

/**
 * Carlson's integral of the first kind, R_F(x, y, z) = ½ ∫₀^∞ dt/√((t + x)(t + y)(t + z)), for x, y, z ≥ 0. Good to
 * about two units in the last place.
 *
 * @example
 * carlsonRF(0, 1, 2); // 1.3110287771460598
 */
export function carlsonRF(x: number, y: number, z: number): number {
  x = toNumber(x);
  y = toNumber(y);
  z = toNumber(z);
  const limit = limitingValue(x, y, z);
  if (limit !== -1) return limit;
  if (Math.max(x, y, z) < TINY) return carlsonRF(x * RESCALE, y * RESCALE, z * RESCALE) * ROOT_RESCALE;
  for (let k = 0; k < MAX_DUPLICATIONS && Math.min(x, y, z) < (1 - SERIES_RADIUS) * Math.max(x, y, z); k++) {
    const a = Math.sqrt(x) / 2;
    const b = Math.sqrt(y) / 2;
    const c = Math.sqrt(z) / 2;
    const lambda = a * (b + c) + b * c;
    x = x / 4 + lambda;
    y = y / 4 + lambda;
    z = z / 4 + lambda;
  }
  const mean = x + (y - x + (z - x)) / 3;
  const u = (mean - x) / mean;
  const v = (mean - y) / mean;
  const e2 = u * v - (u + v) * (u + v);
  const e3 = -u * v * (u + v);
  const series =
    e2 * (-1 / 10 + e2 * (1 / 24 - (5 / 208) * e2 + e3 / 16) - (3 / 44) * e3) + e3 * (1 / 14 + (3 / 104) * e3);
  return (1 + series) / Math.sqrt(mean);
}

/** R_J for nearly equal arguments. */
function thirdKindSeries(x: number, y: number, z: number, p: number): number {
  const mean = p + (x - p + (y - p) + (z - p)) / 5;
  const u = (mean - x) / mean;
  const v = (mean - y) / mean;
  const w = (mean - z) / mean;
  const q = -(u + v + w) / 2;
  const product = u * v * w;
  const e2 = u * v + w * (u + v) - 3 * q * q;
  const e3 = product + 2 * q * (e2 + 2 * q * q);
  const e4 = (2 * product + q * (e2 + 3 * q * q)) * q;
  const e5 = product * q * q;
  const withE2 = -3 / 14 + e2 * (9 / 88 - e2 / 16 + (45 / 272) * e3) - (9 / 52) * e3 + (3 / 20) * e4 - (9 / 68) * e5;
  const series = e2 * withE2 + e3 * (1 / 6 + (3 / 40) * e3 - (9 / 68) * e4) - (3 / 22) * e4 + (3 / 26) * e5;
  return (1 + series) / mean / Math.sqrt(mean);
}

/** R_J for p > 0; where p = z it is R_D, whose terms are algebraic. */
function thirdKind(x: number, y: number, z: number, p: number): number {
  // Here the result overflows, and subnormal arguments might never meet.
  if (Math.max(x, y, z, p) < TINY) return Infinity;
  let weight = 1;
  let sum = 0;
  for (let k = 0; k < MAX_DUPLICATIONS && Math.min(x, y, z, p) < (1 - SERIES_RADIUS) * Math.max(x, y, z, p); k++) {
    const a = Math.sqrt(x) / 2;
    const b = Math.sqrt(y) / 2;
    const c = Math.sqrt(z) / 2;
    const lambda = a * (b + c) + b * c;
    const next = p / 4 + lambda;
    if (p === z) sum += weight / next / (2 * c);
    else {
      // Carlson's R_C(1, 1 + e)/d, with 1 + e in a form that does not cancel.
      const r = Math.sqrt(p) / 2;
      const ratio = 2 * (r / (r + a)) * (next / (r + b) / (r + c));
      sum += (weight * carlsonRC(1, ratio)) / (r + a) / ((r + b) * (r + c));
    }
    x = x / 4 + lambda;
    y = y / 4 + lambda;
    z = z / 4 + lambda;
    p = next;
    weight /= 4;
  }
  return 0.75 * sum + weight * thirdKindSeries(x, y, z, p);
}

/**
 * Carlson's integral of the second kind, R_D(x, y, z) = R_J(x, y, z, z), for x, y, z ≥ 0. Good to a few units in the
 * last place.
 *
 * @example
 * carlsonRD(0, 2, 1); // 1.7972103521033884
 */
export function carlsonRD(x: number, y: number, z: number): number {
  const limit = limitingValue(x, y, z);
  if (limit === -1) return z === 0 ? Infinity : thirdKind(x, y, z, z);
  return limit;
}

/**
 * Carlson's integral of the third kind, R_J(x, y, z, p) = (3/2) ∫₀^∞ dt/((t + p) √((t + x)(t + y)(t + z))), for
 * x, y, z ≥ 0, to a few units in the last place. For p < 0 it is the principal value, whose error is relative to
 * R_F(x, y, z)/(y − p), with y the middle argument.
 *
 * @example
 * carlsonRJ(0, 1, 2, 3); // 0.7768862377858233
 */
export function carlsonRJ(x: number, y: number, z: number, p: number): number {
  x = toNumber(x);
  y = toNumber(y);
  z = toNumber(z);
  p = toNumber(p);
  const limit = limitingValue(x, y, z);
  if (Number.isNaN(p)) return NaN;
  if (limit !== -1) return p < 0 ? -limit : limit;
  if (p === 0) return Infinity;
  const low = Math.min(x, y, z);
  const high = Math.max(x, y, z);
  const middle = Math.max(Math.min(x, y), Math.min(Math.max(x, y), z));
  if (Math.abs(p) / DOMINANT > high) return (3 * carlsonRF(x, y, z)) / p;
  if (p > 0) return thirdKind(low, middle, high, p);
  // DLMF 19.20.14.
  const excess = (high - middle) * ((middle - low) / (middle - p));
  const q = middle + excess;
  const circular = carlsonRC((low / middle) * high, p * (q / middle));
  return (excess * thirdKind(low, middle, high, q) + 3 * (circular - carlsonRF(x, y, z))) / (middle - p);
}

/**
 * Carlson's completely symmetric integral of the second kind, R_G(x, y, z), for x, y, z ≥ 0: the mean of
 * √(x u² + y v² + z w²) over the unit sphere. Good to a few units in the last place.
 *
 * @example
 * 4 * Math.PI * carlsonRG(1 * 4, 4 * 9, 9 * 1); // 48.88…, the area of the ellipsoid with semi-axes 1, 2 and 3
 */
export function carlsonRG(x: number, y: number, z: number): number {
  if (!(x >= 0 && y >= 0 && z >= 0)) return NaN;
  const high = Math.max(x, y, z);
  if (high === 0 || high === Infinity) return high;
  const low = Math.min(x, y, z) / high;
  const middle = Math.max(Math.min(x, y), Math.min(Math.max(x, y), z)) / high;
  if (middle < 1e-20) return Math.sqrt(high) / 2;
  // DLMF 19.21.10; about the middle argument, all three terms are positive.
  const second = ((middle - low) * (1 - middle) * carlsonRD(low, 1, middle)) / 3;
  return (Math.sqrt(high) * (middle * carlsonRF(low, middle, 1) + second + Math.sqrt(low / middle))) / 2;
}
