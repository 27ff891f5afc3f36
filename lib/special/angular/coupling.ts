// The coupling coefficients of angular momentum, from Racah's sums (DLMF 34.2.4, 34.4.2, 34.6.2) in exact arithmetic,
// so that no size of argument causes cancellation or overflow. Phases follow Condon and Shortley.
import { invalid } from '../../core/check.js';
import { LimitError } from '../../core/errors.js';
import { Surd, powerProduct } from './surd.js';

/** These limits keep a call to a fraction of a second, and the factors of Racah's sums exact. */
const MAX_SPIN = 2000;
const MAX_SPIN_9J = 200;

/** The signed square of a Clebsch–Gordan coefficient C, exactly. */
export interface ExactCoefficient {
  /** C |C| = numerator/denominator in lowest terms, so this has the sign of C. */
  numerator: bigint;
  /** Positive. */
  denominator: bigint;
  /** The pairs [p, e] of C² = cofactor · ∏ pᵉ, for the primes up to j₁ + j₂ + j + 1 whose power e is not 0. */
  factors: [number, number][];
  /** What remains of C², a perfect square with only larger prime factors: usually 1, and 0 if C is. */
  cofactor: bigint;
}

const isHalfInteger = (x: number): boolean => typeof x === 'number' && Number.isInteger(2 * x);
const areSpins = (limit: number, ...js: number[]): boolean => js.every((j) => isHalfInteger(j) && j >= 0 && j <= limit);
const isProjection = (j: number, m: number): boolean => Math.abs(m) <= j && Number.isInteger(j + m);

function isTriangle(a: number, b: number, c: number): boolean {
  return Number.isInteger(a + b + c) && c >= Math.abs(a - b) && c <= a + b;
}

function timesTriangle(value: Surd, a: number, b: number, c: number): void {
  value.timesRootFactorials(1, [a + b - c, a - b + c, b + c - a]).timesRootFactorials(-1, [a + b + c + 1]);
}

/** The 3j symbol, or undefined if a selection rule makes it 0. */
function threeJ(j1: number, j2: number, j3: number, m1: number, m2: number, m3: number): Surd | undefined {
  const areProjections = isProjection(j1, m1) && isProjection(j2, m2) && isProjection(j3, m3);
  if (!(areProjections && m1 + m2 + m3 === 0 && isTriangle(j1, j2, j3))) return undefined;
  const value = new Surd(j1 + j2 + j3 + 1);
  timesTriangle(value, j1, j2, j3);
  return value
    .timesRootFactorials(1, [j1 + m1, j1 - m1, j2 + m2, j2 - m2, j3 + m3, j3 - m3])
    .timesRacahSum([0, j2 - j3 - m1, j1 - j3 + m2], [j1 + j2 - j3, j1 - m1, j2 + m2], false)
    .timesPhase(j1 - j2 - m3);
}

function coupling(j1: number, j2: number, j: number, m1: number, m2: number, m: number): Surd | undefined {
  return threeJ(j1, j2, j, m1, m2, -m)
    ?.timesRoot(1, 2 * j + 1)
    .timesPhase(j1 - j2 + m);
}

/** Multiplies by the 6j symbol {a b c; d e f}, whose triangle conditions must hold. */
function timesSixJ(value: Surd, a: number, b: number, c: number, d: number, e: number, f: number): Surd {
  timesTriangle(value, a, b, c);
  timesTriangle(value, a, e, f);
  timesTriangle(value, d, b, f);
  timesTriangle(value, d, e, c);
  return value.timesRacahSum(
    [a + b + c, a + e + f, d + b + f, d + e + c],
    [a + b + d + e, b + c + e + f, a + c + d + f],
    true,
  );
}

/**
 * Wigner's 3j symbol, correctly rounded but for a rare last bit. It is 0 where a selection rule fails, and NaN unless
 * all arguments are multiples of ½ with 0 ≤ j ≤ 2000.
 *
 * @example
 * wigner3j(0.5, 0.5, 1, 0.5, -0.5, 0); // 1/√6
 */
export function wigner3j(j1: number, j2: number, j3: number, m1: number, m2: number, m3: number): number {
  if (!areSpins(MAX_SPIN, j1, j2, j3) || ![m1, m2, m3].every(isHalfInteger)) return NaN;
  return threeJ(j1, j2, j3, m1, m2, m3)?.toNumber() ?? 0;
}

/**
 * The Clebsch–Gordan coefficient ⟨j₁ m₁ j₂ m₂ | j m⟩, with the order of arguments, domain and accuracy of
 * {@link wigner3j}.
 *
 * @example
 * clebschGordan(0.5, 0.5, 0, 0.5, -0.5, 0); // 1/√2
 */
export function clebschGordan(j1: number, j2: number, j: number, m1: number, m2: number, m: number): number {
  if (!areSpins(MAX_SPIN, j1, j2, j) || ![m1, m2, m].every(isHalfInteger)) return NaN;
  return coupling(j1, j2, j, m1, m2, m)?.toNumber() ?? 0;
}

/**
 * The signed square of {@link clebschGordan}, as a fraction and as powers of primes.
 *
 * @throws ArgumentError unless every argument is a multiple of ½, and no j is negative.
 * @throws LimitError if a j is above 2000.
 * @example
 * clebschGordanExact(1, 0.5, 0.5, 0, 0.5, 0.5); // { numerator: -1n, denominator: 3n, factors: [[3, -1]], … }
 */
export function clebschGordanExact(
  j1: number,
  j2: number,
  j: number,
  m1: number,
  m2: number,
  m: number,
): ExactCoefficient {
  const where = 'clebschGordanExact';
  for (const [name, value] of Object.entries({ j1, j2, j, m1, m2, m })) {
    if (!isHalfInteger(value)) throw invalid(where, name, 'a multiple of 0.5', value);
    if (name.startsWith('m')) continue;
    if (value < 0) throw invalid(where, name, '0 or more', value);
    if (value > MAX_SPIN) throw new LimitError(`${where}: ${name} is ${value}, but the limit is ${MAX_SPIN}`);
  }
  const value = coupling(j1, j2, j, m1, m2, m);
  if (value === undefined || value.integer === 0n) return { numerator: 0n, denominator: 1n, factors: [], cofactor: 0n };
  const factors = value.factorize();
  const cofactor = value.integer * value.integer;
  return {
    numerator: (value.integer < 0n ? -cofactor : cofactor) * powerProduct(factors),
    denominator: powerProduct(factors.map(([prime, power]) => [prime, -power])),
    factors,
    cofactor,
  };
}

/**
 * Wigner's 6j symbol {j₁ j₂ j₃; j₄ j₅ j₆}, with the domain and accuracy of {@link wigner3j}.
 *
 * @example
 * wigner6j(1, 1, 1, 1, 1, 1); // 1/6
 */
export function wigner6j(j1: number, j2: number, j3: number, j4: number, j5: number, j6: number): number {
  if (!areSpins(MAX_SPIN, j1, j2, j3, j4, j5, j6)) return NaN;
  if (!(isTriangle(j1, j2, j3) && isTriangle(j1, j5, j6) && isTriangle(j4, j2, j6) && isTriangle(j4, j5, j3))) return 0;
  return timesSixJ(new Surd(4 * Math.max(j1, j2, j3, j4, j5, j6) + 1), j1, j2, j3, j4, j5, j6).toNumber();
}

/**
 * Racah's coefficient W(a b c d; e f) = (−1)^(a + b + c + d) {a b e; d c f}, with the domain and accuracy of
 * {@link wigner6j}.
 *
 * @example
 * racahW(1, 1, 1, 1, 1, 1); // 1/6
 */
export function racahW(a: number, b: number, c: number, d: number, e: number, f: number): number {
  const symbol = wigner6j(a, b, e, d, c, f);
  return (a + b + c + d) % 2 === 0 ? symbol : 0 - symbol;
}

/**
 * Wigner's 9j symbol, with its arguments row by row; as {@link wigner3j}, but for j ≤ 200.
 *
 * @example
 * wigner9j(1, 1, 0, 1, 1, 0, 0, 0, 0); // 1/3
 */
export function wigner9j(
  j1: number,
  j2: number,
  j3: number,
  j4: number,
  j5: number,
  j6: number,
  j7: number,
  j8: number,
  j9: number,
): number {
  if (!areSpins(MAX_SPIN_9J, j1, j2, j3, j4, j5, j6, j7, j8, j9)) return NaN;
  if (!(isTriangle(j1, j2, j3) && isTriangle(j4, j5, j6) && isTriangle(j7, j8, j9))) return 0;
  if (!(isTriangle(j1, j4, j7) && isTriangle(j2, j5, j8) && isTriangle(j3, j6, j9))) return 0;
  const limit = 5 * Math.max(j1, j2, j3, j4, j5, j6, j7, j8, j9) + 1;
  const last = Math.min(j1 + j9, j4 + j8, j2 + j6);
  const terms = [];
  for (let x = Math.max(Math.abs(j1 - j9), Math.abs(j4 - j8), Math.abs(j2 - j6)); x <= last; x++) {
    const term = new Surd(limit).timesRoot(2, 2 * x + 1).timesPhase(2 * x);
    timesSixJ(term, j1, j4, j7, j8, j9, x);
    timesSixJ(term, j2, j5, j8, j4, x, j6);
    terms.push(timesSixJ(term, j3, j6, j9, x, j1, j2));
  }
  return terms.length === 0 ? 0 : Surd.sum(terms).toNumber();
}
