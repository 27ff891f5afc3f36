// Periodic solutions of Mathieu's equation y″ + (a − 2q cos 2x) y = 0, normalised as in DLMF 28.2(vi).
import { checkInteger, checkNumber } from '../../core/check.js';
import { evaluateMode } from './evaluate.js';
import { solveMode } from './fourier.js';

const MAX_COUNT = 2000;

function periodic(isSine: boolean, isPrime: boolean, n: number, q: number, x: number): number {
  return Number.isNaN(solveMode(isSine, n, q)) ? NaN : evaluateMode(x, isPrime);
}

function sequence(where: string, count: number, q: number, x: number, at: (k: number) => number): Float64Array {
  checkInteger(where, 'count', count, 0, MAX_COUNT);
  if (!Number.isNaN(q)) checkNumber(where, 'q', q);
  if (!Number.isNaN(x)) checkNumber(where, 'x', x);
  return Float64Array.from({ length: count }, (_, k) => at(k));
}

/**
 * The characteristic value aₙ(q) of the even function ceₙ, for an integer n ≥ 0 and any real q, to a few units in the
 * last place of n² + |q|. It is NaN for other n, and when more than 30,000 Fourier terms are needed, which takes |q| >
 * 10⁸.
 *
 * @example
 * mathieuA(1, 5); // 1.8581875415…
 */
export function mathieuA(n: number, q: number): number {
  return solveMode(false, n, q);
}

/**
 * The even periodic Mathieu function ceₙ(x, q), x in radians, whose square has integral π over a turn. Its domain is
 * that of {@link mathieuA}. It keeps its relative accuracy where it is exponentially small.
 *
 * @example
 * mathieuCe(2, 0, 1); // cos 2
 */
export function mathieuCe(n: number, q: number, x: number): number {
  return periodic(false, false, n, q, x);
}

/**
 * The derivative of {@link mathieuCe} by x.
 *
 * @example
 * mathieuCePrime(2, 0, 1); // −2 sin 2
 */
export function mathieuCePrime(n: number, q: number, x: number): number {
  return periodic(false, true, n, q, x);
}

/**
 * {@link mathieuA} for n = 0 … count − 1.
 *
 * @throws `ArgumentError` unless `count` is an integer from 0 to 2000 and q a number.
 * @example
 * mathieuASequence(3, 0); // Float64Array [0, 1, 4]
 */
export function mathieuASequence(count: number, q: number): Float64Array {
  return sequence('mathieuASequence', count, q, 0, (k) => mathieuA(k, q));
}

/**
 * {@link mathieuCe} for n = 0 … count − 1.
 *
 * @throws `ArgumentError` unless `count` is an integer from 0 to 2000 and q and x are numbers.
 * @example
 * mathieuCeSequence(2, 0, 1); // √½, cos 1
 */
export function mathieuCeSequence(count: number, q: number, x: number): Float64Array {
  return sequence('mathieuCeSequence', count, q, x, (k) => mathieuCe(k, q, x));
}

/**
 * The characteristic value bₙ(q) of the odd function seₙ, for an integer n ≥ 1 and any real q, to a few units in the
 * last place of n² + |q|. It is NaN for other n, and when more than 30,000 Fourier terms are needed, which takes |q| >
 * 10⁸.
 *
 * @example
 * mathieuB(1, 5); // −5.7900805986…
 */
export function mathieuB(n: number, q: number): number {
  return solveMode(true, n, q);
}

/**
 * The odd periodic Mathieu function seₙ(x, q), x in radians, whose square has integral π over a turn. Its domain is
 * that of {@link mathieuB}. It keeps its relative accuracy where it is exponentially small.
 *
 * @example
 * mathieuSe(2, 0, 1); // sin 2
 */
export function mathieuSe(n: number, q: number, x: number): number {
  return periodic(true, false, n, q, x);
}

/**
 * The derivative of {@link mathieuSe} by x.
 *
 * @example
 * mathieuSePrime(2, 0, 1); // 2 cos 2
 */
export function mathieuSePrime(n: number, q: number, x: number): number {
  return periodic(true, true, n, q, x);
}

/**
 * {@link mathieuB} for n = 1 … count.
 *
 * @throws `ArgumentError` unless `count` is an integer from 0 to 2000 and q a number.
 * @example
 * mathieuBSequence(3, 0); // Float64Array [1, 4, 9]
 */
export function mathieuBSequence(count: number, q: number): Float64Array {
  return sequence('mathieuBSequence', count, q, 0, (k) => mathieuB(k + 1, q));
}

/**
 * {@link mathieuSe} for n = 1 … count.
 *
 * @throws `ArgumentError` unless `count` is an integer from 0 to 2000 and q and x are numbers.
 * @example
 * mathieuSeSequence(2, 0, 1); // sin 1, sin 2
 */
export function mathieuSeSequence(count: number, q: number, x: number): Float64Array {
  return sequence('mathieuSeSequence', count, q, x, (k) => mathieuSe(k + 1, q, x));
}
