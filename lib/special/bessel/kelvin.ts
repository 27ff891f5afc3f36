// Kelvin functions: ber + i bei = e^(iπν/2) I_ν(x e^(iπ/4)) and ker + i kei = e^(−iπν/2) K_ν(x e^(iπ/4)) (DLMF 10.61).
// For small x one of a pair can be far below the other, so series in the exactly imaginary q = ix²/4 keep the two
// apart.
import { Complex } from '../../core/complex.js';
import { NOT_A_NUMBER } from '../complex/support.js';
import { EULER } from '../kernel/constants.js';
import { LARGE_ORDER, leadingTerm } from './expansions.js';
import { complexSeries, halfTurns } from './half-plane.js';
import { parity } from './ordinary.js';
import { combine } from './uniform.js';

const ZERO = new Complex(0);
const LOG_SERIES_END = 1.5;
const LOG_SERIES_TERMS = 12;

/** z · factor, where a part that is 0 stays 0 even if the factor is infinite. */
const stretch = (z: Complex, factor: number): Complex => new Complex(z.re && z.re * factor, z.im && z.im * factor);

function onDiagonal(nu: number, x: number, isPrime: boolean, alpha: Complex, beta: Complex): Complex {
  const w = new Complex(x * Math.SQRT1_2, x * Math.SQRT1_2);
  const turn = halfTurns(isPrime ? 0.25 : 0);
  return combine({ nu: Math.abs(nu), w, alpha: alpha.multiply(turn), beta: beta.multiply(turn) }, isPrime, ZERO);
}

/** e^(3πiν/4), with the order reduced first so that the product rounds little. */
const seriesPhase = (nu: number): Complex => halfTurns(nu).multiply(halfTurns(-nu / 4));

function firstKindSeries(nu: number, x: number, isPrime: boolean): Complex {
  const q = new Complex(0, (x * x) / 4);
  if (!isPrime) return stretch(complexSeries(nu, q).multiply(seriesPhase(nu)), leadingTerm(nu, x));
  if (nu === 0) return complexSeries(1, q).multiply(new Complex(0, x / 2));
  const factor = nu >= 1 ? leadingTerm(nu - 1, x) / (2 * nu) : x === 0 ? Infinity : leadingTerm(nu, x) / x;
  return stretch(complexSeries(nu, q, nu, 2).multiply(seriesPhase(nu)), factor);
}

/** ber + i bei, or its derivative. */
function firstKind(nu: number, x: number, isPrime: boolean): Complex {
  if (!(Number.isFinite(nu) && Number.isFinite(x))) return NOT_A_NUMBER;
  if (x < 0) return stretch(firstKind(nu, -x, isPrime), isPrime ? -1 : 1).multiply(parity(nu));
  if (nu < 0 && Number.isInteger(nu)) return stretch(firstKind(-nu, x, isPrime), parity(nu));
  if (nu >= 0 && nu < 2 * LARGE_ORDER && x * x <= 8 * (nu + 1)) return firstKindSeries(nu, x, isPrime);
  if (x === 0)
    return nu > 0 ? ZERO : stretch(seriesPhase(nu), parity(Math.ceil(nu)) * (isPrime ? -Infinity : Infinity));
  const turn = halfTurns(nu / 2);
  return onDiagonal(nu, x, isPrime, turn, turn.multiply(nu < 0 ? (-2 / Math.PI) * halfTurns(nu).im : 0));
}

/** Integer orders: Qₙ = (z/2)ⁿ Kₙ(z) from the series of DLMF 10.31.1 for n = 0 and 1, then Qₙ₊₁ = n Qₙ + q Qₙ₋₁. */
function secondKindSeries(n: number, x: number, isPrime: boolean): Complex {
  const q = new Complex(0, (x * x) / 4);
  let bracket = new Complex(Math.LN2 - EULER - Math.log(x), -Math.PI / 4);
  let term = new Complex(1);
  let value = bracket;
  let next = new Complex(0.5);
  for (let k = 1; k < LOG_SERIES_TERMS; k++) {
    term = term.multiply(q).divide(k * k);
    bracket = bracket.add(1 / k);
    value = value.add(term.multiply(bracket));
    next = next.add(term.multiply(bracket.multiply(-k).add(0.5)));
  }
  for (let k = 1; k <= n; k++) [value, next] = [next, next.multiply(k).add(q.multiply(value))];
  const unscaled = isPrime ? value.multiply(n).subtract(next.multiply(2)) : value;
  // One factor at a time, so that the smaller part does not overflow with the larger.
  let result = unscaled.multiply(seriesPhase(-n));
  for (let k = 0; k < n; k++) result = stretch(result, 2 / x);
  return isPrime ? result.divide(x) : result;
}

/** The limits at x = 0, where the leading term of a part may be the second of the series. */
function secondKindAtZero(nu: number, isPrime: boolean): Complex {
  if (nu === 0) return isPrime ? new Complex(-Infinity, 0) : new Complex(Infinity, -Math.PI / 4);
  const order = Math.abs(nu);
  const { re, im } = halfTurns(-nu / 2 - order / 4);
  const sign = isPrime ? -Infinity : Infinity;
  if (order === 2) return new Complex(isPrime ? 0 : 0.5, im * sign);
  return new Complex((re || im) * sign, (im || -re) * sign);
}

/** ker + i kei, or its derivative. */
function secondKind(nu: number, x: number, isPrime: boolean): Complex {
  if (!(Number.isFinite(nu) && x >= 0)) return NOT_A_NUMBER;
  if (x === Infinity) return ZERO;
  if (x === 0) return secondKindAtZero(nu, isPrime);
  if (x < LOG_SERIES_END && Number.isInteger(nu) && Math.abs(nu) < 4 * LARGE_ORDER) {
    return stretch(secondKindSeries(Math.abs(nu), x, isPrime), nu < 0 ? parity(nu) : 1);
  }
  return onDiagonal(nu, x, isPrime, ZERO, halfTurns(-nu / 2));
}

/**
 * The Kelvin function ber_ν(x) for any real order. It is NaN for x < 0 unless ν is an integer. The error is a few units
 * in the last place times the condition number.
 *
 * @example
 * kelvinBer(0, 2); // 0.751734182714…
 */
export function kelvinBer(nu: number, x: number): number {
  return firstKind(nu, x, false).re;
}

/**
 * The derivative ber′_ν(x), with the domain and accuracy of {@link kelvinBer}.
 *
 * @example
 * kelvinBerPrime(0, 2); // -0.493067124709…
 */
export function kelvinBerPrime(nu: number, x: number): number {
  return firstKind(nu, x, true).re;
}

/**
 * The Kelvin function bei_ν(x) for any real order. It is NaN for x < 0 unless ν is an integer. The error is a few units
 * in the last place times the condition number.
 *
 * @example
 * kelvinBei(0, 2); // 0.972291627307…
 */
export function kelvinBei(nu: number, x: number): number {
  return firstKind(nu, x, false).im;
}

/**
 * The derivative bei′_ν(x), with the domain and accuracy of {@link kelvinBei}.
 *
 * @example
 * kelvinBeiPrime(0, 2); // 0.917013613384…
 */
export function kelvinBeiPrime(nu: number, x: number): number {
  return firstKind(nu, x, true).im;
}

/**
 * The Kelvin function ker_ν(x) for any real order. It is NaN for x < 0. The error is a few units in the last place
 * times the condition number.
 *
 * @example
 * kelvinKer(0, 2); // -0.0416645139915…
 */
export function kelvinKer(nu: number, x: number): number {
  return secondKind(nu, x, false).re;
}

/**
 * The derivative ker′_ν(x), with the domain and accuracy of {@link kelvinKer}.
 *
 * @example
 * kelvinKerPrime(0, 2); // -0.106600965881…
 */
export function kelvinKerPrime(nu: number, x: number): number {
  return secondKind(nu, x, true).re;
}

/**
 * The Kelvin function kei_ν(x) for any real order. It is NaN for x < 0. The error is a few units in the last place
 * times the condition number.
 *
 * @example
 * kelvinKei(0, 2); // -0.202400067765…
 */
export function kelvinKei(nu: number, x: number): number {
  return secondKind(nu, x, false).im;
}

/**
 * The derivative kei′_ν(x), with the domain and accuracy of {@link kelvinKei}.
 *
 * @example
 * kelvinKeiPrime(0, 2); // 0.21980790992…
 */
export function kelvinKeiPrime(nu: number, x: number): number {
  return secondKind(nu, x, true).im;
}
