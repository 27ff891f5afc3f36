// Polynomials and rational functions in powers of x, with their derivatives, by Horner's rule.
import { checkBoolean, checkInteger, isObject } from '../core/check.js';
import { Complex, type ComplexLike, toComplex } from '../core/complex.js';
import { ComplexVector, type ComplexVectorLike, isComplexVectorLike, toComplexVector } from '../core/complex-vector.js';
import { productError, sumError } from '../core/error-free.js';
import { ArgumentError } from '../core/errors.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, toVector } from '../core/vector-input.js';

/** The options of the functions that evaluate polynomials and rationals. */
export interface PolynomialOptions {
  /** Whether the highest power comes first. False by default. */
  descending?: boolean;
}

const OPTIONS = { descending: checkBoolean } satisfies OptionChecks<PolynomialOptions>;

/** Above this, the factorial in a derivative overflows. */
const MAX_ORDER = 170;

/** Horner's rule with its rounding errors added back (Graillat, Langlois and Louvet, Japan J. Ind. Appl. Math. 26, 2009). */
function compensatedHorner(c: Float64Array, x: number): number {
  if (c.length === 0) return 0;
  let sum = c[c.length - 1];
  let lost = 0;
  for (let k = c.length - 2; k >= 0; k--) {
    const product = sum * x;
    const next = product + c[k];
    lost = lost * x + (productError(sum, x, product) + sumError(product, c[k], next));
    sum = next;
  }
  return Number.isFinite(lost) ? sum + lost : sum;
}

/** The coefficients without the zeros above the true degree. */
export const trimmed = (c: Float64Array): Float64Array => c.subarray(0, c.findLastIndex((value) => value !== 0) + 1);

/** p(x) / q(x). Where either overflows, both are summed in powers of 1/x instead. */
export function quotientAt(p: Float64Array, q: Float64Array, x: number): number {
  const top = compensatedHorner(p, x);
  const bottom = compensatedHorner(q, x);
  if (Number.isFinite(top) && Number.isFinite(bottom)) return top / bottom;
  const [upper, lower] = [trimmed(p).toReversed(), trimmed(q).toReversed()];
  let ratio = compensatedHorner(upper, 1 / x) / compensatedHorner(lower, 1 / x);
  for (let k = lower.length; k < upper.length; k++) ratio *= x;
  for (let k = upper.length; k < lower.length; k++) ratio /= x;
  return ratio;
}

/** The first `count` Taylor coefficients about z, by repeated synthetic division. */
function taylorAt(c: readonly Complex[], z: Complex, count: number): Complex[] {
  const taylor = new Array<Complex>(count).fill(new Complex(0));
  for (let k = c.length - 1; k >= 0; k--) {
    for (let j = count - 1; j >= 0; j--) taylor[j] = taylor[j].multiply(z).add(j > 0 ? taylor[j - 1] : c[k]);
  }
  return taylor;
}

/** The derivatives from 0 to `order` of the first polynomial, divided by the second if there is one. */
function derivativesAt(polynomials: readonly Complex[][], z: Complex, order: number): Complex[] {
  const [series, divisor] = polynomials.map((c) => taylorAt(c, z, order + 1));
  for (let m = 0; divisor && m <= order; m++) {
    for (let i = 0; i < m; i++) series[m] = series[m].subtract(series[i].multiply(divisor[m - i]));
    series[m] = series[m].divide(divisor[0]);
  }
  let factorial = 1;
  return series.map((term, m) => term.multiply((factorial *= Math.max(m, 1))));
}

/** The value alone if `order` is undefined. The result is real if all the input is. */
function evaluate(
  where: string,
  given: Record<string, unknown>,
  x: unknown,
  order: number | undefined,
  options: unknown,
): unknown {
  const { descending } = checkOptions(where, options, OPTIONS);
  const entries = Object.entries(given);
  const isReal = !isObject(x) && !entries.some(([, c]) => isComplexVectorLike(c));
  const z = toComplex(where, 'x', x);
  const refuseZero = (): never => {
    throw new ArgumentError(`${where}: denominator must have a coefficient that is not zero`);
  };
  if (isReal && order === undefined) {
    const [p, q] = entries.map(([name, c]) => toVector(where, name, c)).map((c) => (descending ? c.toReversed() : c));
    return !q ? compensatedHorner(p, z.re) : trimmed(q).length > 0 ? quotientAt(p, q, z.re) : refuseZero();
  }
  const lists = entries.map(([name, c]) => toComplexVector(where, name, c).toArray());
  if (lists[1]?.every((c) => c.equals(0))) refuseZero();
  const values = derivativesAt(descending ? lists.map((c) => c.reverse()) : lists, z, order ?? 0);
  if (order === undefined) return values[0];
  return isReal ? Float64Array.from(values, ({ re }) => re) : ComplexVector.from(values);
}

/**
 * Σ coefficients[k] · xᵏ, real or complex. A real result is as accurate as if it had been summed in twice the
 * precision, so it stays good near a multiple root. Like `Math`, it passes NaN on.
 *
 * @example
 * polynomialAt([1, 0, 2], 3); // 19
 */
export function polynomialAt(coefficients: VectorLike, x: number, options?: PolynomialOptions): number;
export function polynomialAt(
  coefficients: ComplexVectorLike,
  x: number | ComplexLike,
  options?: PolynomialOptions,
): Complex;
export function polynomialAt(coefficients: unknown, x: unknown, options?: unknown): unknown {
  return evaluate('polynomialAt', { coefficients }, x, undefined, options);
}

/**
 * A polynomial's value and its derivatives up to `order`, which is at most 170, real or complex.
 *
 * @example
 * polynomialDerivatives([1, 0, 2], 3, 2); // Float64Array [19, 12, 4]
 */
export function polynomialDerivatives(
  coefficients: VectorLike,
  x: number,
  order: number,
  options?: PolynomialOptions,
): Float64Array;
export function polynomialDerivatives(
  coefficients: ComplexVectorLike,
  x: number | ComplexLike,
  order: number,
  options?: PolynomialOptions,
): ComplexVector;
export function polynomialDerivatives(coefficients: unknown, x: unknown, order: unknown, options?: unknown): unknown {
  const where = 'polynomialDerivatives';
  return evaluate(where, { coefficients }, x, checkInteger(where, 'order', order, 0, MAX_ORDER), options);
}

/**
 * The ratio of two polynomials, real or complex. A real one is found even where they overflow, up to x = ±Infinity.
 * It is infinite at a pole.
 *
 * @throws `ArgumentError` if the denominator is identically zero.
 * @example
 * rationalAt([0, 0, 3], [1, 0, 1], 1e200); // 3
 */
export function rationalAt(
  numerator: VectorLike,
  denominator: VectorLike,
  x: number,
  options?: PolynomialOptions,
): number;
export function rationalAt(
  numerator: ComplexVectorLike,
  denominator: ComplexVectorLike,
  x: number | ComplexLike,
  options?: PolynomialOptions,
): Complex;
export function rationalAt(numerator: unknown, denominator: unknown, x: unknown, options?: unknown): unknown {
  return evaluate('rationalAt', { numerator, denominator }, x, undefined, options);
}

/**
 * The value of a ratio of polynomials and its derivatives up to `order`, which is at most 170, real or complex.
 *
 * @throws `ArgumentError` if the denominator is identically zero.
 * @example
 * rationalDerivatives([1], [1, -1], 0, 3); // Float64Array [1, 1, 2, 6]
 */
export function rationalDerivatives(
  numerator: VectorLike,
  denominator: VectorLike,
  x: number,
  order: number,
  options?: PolynomialOptions,
): Float64Array;
export function rationalDerivatives(
  numerator: ComplexVectorLike,
  denominator: ComplexVectorLike,
  x: number | ComplexLike,
  order: number,
  options?: PolynomialOptions,
): ComplexVector;
export function rationalDerivatives(
  numerator: unknown,
  denominator: unknown,
  x: unknown,
  order: unknown,
  options?: unknown,
): unknown {
  const where = 'rationalDerivatives';
  return evaluate(where, { numerator, denominator }, x, checkInteger(where, 'order', order, 0, MAX_ORDER), options);
}
