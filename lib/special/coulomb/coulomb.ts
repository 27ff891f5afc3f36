// Real Coulomb wave functions. Far out they come from the asymptotic series (DLMF 33.11), and beyond the turning point
// from Steed's two continued fractions (33.8). Inside it, G is continued inwards, the direction in which it grows, and
// F follows from the first fraction and the Wronskian.
import { Complex, hypot } from '../../core/complex.js';
import { logGamma } from '../complex/gamma.js';
import { cosPi, sinPi } from '../elementary/trigonometric.js';
import { continueSolution, setEquation, setPotential, solution } from '../hypergeometric/solution.js';
import { isNumber } from '../kernel/argument.js';
import { NEGLIGIBLE, TWO_PI } from '../kernel/constants.js';
import { wideCoulomb } from './wide.js';

const MAX_STEPS = 3e5;
const MAX_DEPTH = 1e5;
const MAX_TERMS = 100;
/** The second fraction converges too slowly below this radius. */
const LEAST_RADIUS = 3;
/** Below this radius, the series in wide numbers are quicker than continuation. */
const NEAR_ORIGIN = 1e-8;
/** The largest estimated error of a continuation, in units of 2⁻⁵²; the condition number grows with it. */
const TOLERANCE = 500;

const waves = { f: NaN, fPrime: NaN, g: NaN, gPrime: NaN };
/** F′/F, and the sign of F. */
const regular = { ratio: NaN, sign: NaN };
/** H⁺′/H⁺ = p + iq. */
const outgoing = { p: NaN, q: NaN };

/**
 * The Coulomb phase shift σₗ(η) = Im ln Γ(l + 1 + iη), continuous in η, for l > −1; to a few units in the last place.
 *
 * @example
 * coulombPhase(0, 1); // −0.301640320467…
 */
export function coulombPhase(l: number, eta: number): number {
  return isNumber(l) && isNumber(eta) && l > -1 ? logGamma({ re: l + 1, im: eta }).im : NaN;
}

function byExpansion(l: number, eta: number, rho: number): boolean {
  let termRe = 1,
    termIm = 0;
  let sumRe = 1,
    sumIm = 0;
  let momentRe = 0,
    momentIm = 0;
  for (let k = 0; Math.abs(termRe) + Math.abs(termIm) > NEGLIGIBLE; k++) {
    // (k + 1 + l + iη)(k − l + iη)/(2iρ(k + 1)).
    const re = (eta * (2 * k + 1)) / (2 * rho * (k + 1));
    const im = (eta * eta - (k + 1 + l) * (k - l)) / (2 * rho * (k + 1));
    if (k === MAX_TERMS || !(re * re + im * im < 1)) return false;
    const next = termRe * re - termIm * im;
    termIm = termRe * im + termIm * re;
    termRe = next;
    sumRe += termRe;
    sumIm += termIm;
    momentRe += (k + 1) * termRe;
    momentIm += (k + 1) * termIm;
  }
  const lag = coulombPhase(l, eta) - eta * (Math.log(rho) + Math.LN2);
  // A large lag is known to fewer digits than the condition number, which is about ρ, allows anyone to use.
  if (Math.abs(lag) > 1e6) return false;
  const cosFree = Math.cos(rho) * cosPi(l / 2) + Math.sin(rho) * sinPi(l / 2);
  const sinFree = Math.sin(rho) * cosPi(l / 2) - Math.cos(rho) * sinPi(l / 2);
  const cos = cosFree * Math.cos(lag) - sinFree * Math.sin(lag);
  const sin = sinFree * Math.cos(lag) + cosFree * Math.sin(lag);
  waves.g = cos * sumRe - sin * sumIm;
  waves.f = sin * sumRe + cos * sumIm;
  waves.gPrime = -(1 - eta / rho) * waves.f - (cos * momentRe - sin * momentIm) / rho;
  waves.fPrime = (1 - eta / rho) * waves.g - (sin * momentRe + cos * momentIm) / rho;
  return true;
}

/** Sets `regular` by the backward recurrence in l (DLMF 33.4), from where the forward one has grown enough. */
function firstFraction(l: number, eta: number, rho: number): boolean {
  let depth = 1;
  for (let below = 0, value = 1; Math.abs(value) < 1e10; depth++) {
    if (depth === MAX_STEPS) return false;
    const k = l + depth;
    const above =
      ((2 * k + 1) * (1 / rho + eta / (k * (k + 1))) * value - hypot(1, eta / k) * below) / hypot(1, eta / (k + 1));
    below = value;
    value = above;
  }
  let ratio = (l + depth + 1) / rho;
  let sign = 1;
  for (; depth > 0; depth--) {
    const k = l + depth;
    const s = k / rho + eta / k;
    const divisor = s + ratio || NEGLIGIBLE * s;
    ratio = (s * ratio + ((k / rho) * (k / rho) + (2 * eta) / rho - 1)) / divisor;
    if (divisor < 0) sign = -sign;
  }
  regular.ratio = ratio;
  regular.sign = sign;
  return true;
}

/** Sets `outgoing`, doubling the depth of the fraction until it settles. */
function secondFraction(l: number, eta: number, rho: number): boolean {
  outgoing.p = outgoing.q = NaN;
  for (let depth = 12; depth < MAX_DEPTH; depth *= 2) {
    let re = 0;
    let im = 0;
    for (let k = depth; k > 0; k--) {
      const topRe = (k + l) * (k - 1 - l) - eta * eta;
      const topIm = eta * (2 * k - 1);
      const bottomRe = 2 * (rho - eta) + re;
      const bottomIm = 2 * k + im;
      const norm = 1 / (bottomRe * bottomRe + bottomIm * bottomIm);
      re = (topRe * bottomRe + topIm * bottomIm) * norm;
      im = (topIm * bottomRe - topRe * bottomIm) * norm;
    }
    const p = -im / rho;
    const q = (rho - eta + re) / rho;
    const change = Math.abs(p - outgoing.p) + Math.abs(q - outgoing.q);
    outgoing.p = p;
    outgoing.q = q;
    if (change < 1e-14 * q) return true;
  }
  return false;
}

function bySteed(l: number, eta: number, rho: number): boolean {
  if (!(firstFraction(l, eta, rho) && secondFraction(l, eta, rho))) return false;
  const { p, q } = outgoing;
  const cotangent = (regular.ratio - p) / q;
  waves.f = regular.sign / (Math.sqrt(q) * hypot(1, cotangent));
  waves.fPrime = regular.ratio * waves.f;
  waves.g = cotangent * waves.f;
  waves.gPrime = p * waves.g - q * waves.f;
  return true;
}

/** Sets `waves`, or returns false if no method in doubles can. */
function solve(l: number, eta: number, rho: number): boolean {
  if (rho < NEAR_ORIGIN) return false;
  if (byExpansion(l, eta, rho)) return true;
  const start = Math.max(rho, LEAST_RADIUS, eta + Math.sqrt(Math.max(0, eta * eta + l * (l + 1))));
  if (!bySteed(l, eta, start)) return false;
  if (start === rho) return true;
  solution.value = waves.g;
  solution.slope = waves.gPrime;
  solution.logScale.set(0);
  setEquation(0, 0, 1, 0, 0);
  setPotential(-l * (l + 1), -2 * eta, 1);
  if (!(continueSolution(start, rho) < TOLERANCE && firstFraction(l, eta, rho))) return false;
  const { value, slope, logScale } = solution;
  const f = 1 / (regular.ratio * value - slope);
  waves.g = logScale.expTimes(value);
  waves.gPrime = logScale.expTimes(slope);
  waves.f = logScale.negate().expTimes(f);
  waves.fPrime = logScale.expTimes(f * regular.ratio);
  return true;
}

/** The limits at ρ = 0, where F ~ C ρ^(l + 1) and G ~ ρ^−l/((2l + 1) C) (DLMF 33.5.1–2). */
function atOrigin(isG: boolean, isPrime: boolean, l: number, eta: number): number {
  if (!isG && !isPrime) return 0;
  if (l < 0) return isG ? (isPrime ? NaN : 0) : Infinity;
  if (l > 0) return !isG ? 0 : isPrime ? -Infinity : Infinity;
  if (isG && isPrime) return eta === 0 ? 0 : -eta * Infinity;
  const t = TWO_PI * eta;
  const gamow = t > 40 ? Math.sqrt(t) * Math.exp(-t / 2) : Math.sqrt(t === 0 ? 1 : t / Math.expm1(t));
  return isG ? 1 / gamow : gamow;
}

/** F, G or a derivative. */
export function realCoulomb(isG: boolean, isPrime: boolean, l: number, eta: number, rho: number): number {
  if (typeof l !== 'number' || typeof rho !== 'number') return NaN;
  if (!(l > -1 && l < Infinity && Number.isFinite(eta) && rho >= 0 && rho < Infinity)) return NaN;
  if (rho === 0) return atOrigin(isG, isPrime, l, eta);
  if (solve(l, eta, rho)) return isG ? (isPrime ? waves.gPrime : waves.g) : isPrime ? waves.fPrime : waves.f;
  return wideCoulomb(isG ? 'G' : 'F', new Complex(l), new Complex(eta), new Complex(rho), { derivative: isPrime }).re;
}

/**
 * The regular Coulomb wave function Fₗ(η, ρ), for real l > −1 and ρ ≥ 0; NaN for other arguments. The error is a few
 * units in the last place times the condition number. It may be NaN when l or |η| is past a few hundred.
 *
 * @example
 * coulombF(0, 0, 1); // sin 1
 */
export function coulombF(l: number, eta: number, rho: number): number {
  return realCoulomb(false, false, l, eta, rho);
}

/**
 * The derivative of {@link coulombF} by ρ.
 *
 * @example
 * coulombFPrime(0, 0, 1); // cos 1
 */
export function coulombFPrime(l: number, eta: number, rho: number): number {
  return realCoulomb(false, true, l, eta, rho);
}

/**
 * The irregular Coulomb wave function Gₗ(η, ρ), with the domain and accuracy of {@link coulombF}.
 *
 * @example
 * coulombG(0, 0, 1); // cos 1
 */
export function coulombG(l: number, eta: number, rho: number): number {
  return realCoulomb(true, false, l, eta, rho);
}

/**
 * The derivative of {@link coulombG} by ρ.
 *
 * @example
 * coulombGPrime(0, 0, 1); // −sin 1
 */
export function coulombGPrime(l: number, eta: number, rho: number): number {
  return realCoulomb(true, true, l, eta, rho);
}
