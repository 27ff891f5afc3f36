// Accurate sums and dot products. The compensated forms are Sum2 and Dot2 of Ogita, Rump and Oishi, "Accurate sum and
// dot product" (2005); the bound for pairwise sums is in Higham, Accuracy and Stability of Numerical Algorithms, §4.2.
import { takeNumber } from '../core/callback.js';
import { checkBoolean, checkFunction, checkInteger, oneOf } from '../core/check.js';
import { Complex } from '../core/complex.js';
import { type ComplexVectorLike, isComplexVectorLike, partOf, toComplexVector } from '../core/complex-vector.js';
import { productError, sumError } from '../core/error-free.js';
import { MAX_LENGTH } from '../core/memory.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { compensatedSum } from '../core/vector.js';
import { type VectorLike, checkLength, toVector } from '../core/vector-input.js';
import { ExactSum } from './exact-sum.js';

/** Options of {@link sum} and {@link sumTerms}. Below, u = 2⁻⁵³ and S is the sum of the terms' magnitudes. */
export interface SumOptions {
  /**
   * `'compensated'`, the default, errs by at most u |sum| + (n u)² S, as if it worked in twice the precision.
   * `'pairwise'` is the fastest, and errs by about (32 + log₂ n) u S at most. `'exact'` gives the nearest double to the
   * true sum, whatever the order of the terms.
   */
  method?: 'pairwise' | 'compensated' | 'exact';
}

/** Options of {@link dot}. */
export interface DotOptions {
  /** As for a sum: `'compensated'` by default, or `'exact'`. */
  method?: 'compensated' | 'exact';
  /** Conjugates the first vector. */
  conjugate?: boolean;
}

const SUM_OPTIONS = { method: oneOf('pairwise', 'compensated', 'exact') } satisfies OptionChecks<SumOptions>;
const DOT_OPTIONS = {
  method: oneOf('compensated', 'exact'),
  conjugate: checkBoolean,
} satisfies OptionChecks<DotOptions>;

/** Blocks of this many terms are added in eight plain running sums, which the processor works on side by side. */
const BLOCK = 256;

/** Where a run of more than a block is cut: near its middle, after whole blocks. */
const middleOf = (start: number, end: number): number => start + BLOCK * Math.ceil((end - start) / (2 * BLOCK));

function blockSum(x: Float64Array, start: number, end: number): number {
  // prettier-ignore
  let a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
  let i = start | 0;
  // `| 0` spares a check for overflow at each index.
  for (const last = (end - 7) | 0; i < last; i = (i + 8) | 0) {
    a += x[i];
    b += x[(i + 1) | 0];
    c += x[(i + 2) | 0];
    d += x[(i + 3) | 0];
    e += x[(i + 4) | 0];
    f += x[(i + 5) | 0];
    g += x[(i + 6) | 0];
    h += x[(i + 7) | 0];
  }
  let rest = 0;
  for (; i < end; i++) rest += x[i];
  return a + b + (c + d) + (e + f + (g + h)) + rest;
}

function pairwiseSum(x: Float64Array, start: number, end: number): number {
  if (end - start <= BLOCK) return blockSum(x, start, end);
  const middle = middleOf(start, end);
  return pairwiseSum(x, start, middle) + pairwiseSum(x, middle, end);
}

function realSum(x: Float64Array, method: SumOptions['method']): number {
  if (method !== 'exact') {
    const total = method === 'pairwise' ? pairwiseSum(x, 0, x.length) : compensatedSum(x);
    // Otherwise a term is not finite or a partial sum overflowed, and the exact sum tells which.
    if (Number.isFinite(total)) return total;
  }
  const exact = new ExactSum();
  for (let i = 0; i < x.length; i++) exact.add(x[i]);
  return exact.value();
}

/**
 * The sum of a real or complex vector, by default as accurate as in twice the precision. It overflows only if the true
 * sum does; NaN and infinities among the terms combine as in ordinary addition.
 *
 * @example
 * sum([1e16, 1, -1e16]); // 1
 * sum([1e100, 1e50, 1, -1e100, -1e50], { method: 'exact' }); // 1
 */
export function sum(values: VectorLike, options?: SumOptions): number;
export function sum(values: ComplexVectorLike, options?: SumOptions): Complex;
export function sum(values: unknown, options?: SumOptions): number | Complex {
  const { method } = checkOptions('sum', options, SUM_OPTIONS);
  if (!isComplexVectorLike(values)) return realSum(toVector('sum', 'values', values), method);
  const { data } = toComplexVector('sum', 'values', values);
  return new Complex(realSum(partOf(data, 0), method), realSum(partOf(data, 1), method));
}

/**
 * term(0) + … + term(count − 1), without storing the terms; `count` is below 2³¹. They are asked for once each, in
 * order. Accuracy is as for {@link sum}, but only `'exact'` survives the overflow of a partial sum.
 *
 * @example
 * sumTerms((k) => 1 / (k + 1), 1e6); // 14.392726722865724
 */
export function sumTerms(term: (k: number) => number, count: number, options?: SumOptions): number {
  const where = 'sumTerms';
  checkFunction(where, 'term', term);
  checkInteger(where, 'count', count, 0, MAX_LENGTH);
  const { method } = checkOptions(where, options, SUM_OPTIONS);
  const termAt = (k: number): number => takeNumber(where, 'term', term(k));
  if (method === 'pairwise') {
    const block = new Float64Array(BLOCK);
    const over = (start: number, end: number): number => {
      const middle = middleOf(start, end);
      if (end - start > BLOCK) return over(start, middle) + over(middle, end);
      for (let k = start; k < end; k++) block[k - start] = termAt(k);
      return blockSum(block, 0, end - start);
    };
    return over(0, count);
  }
  if (method === 'exact') {
    const exact = new ExactSum();
    for (let k = 0; k < count; k++) exact.add(termAt(k));
    return exact.value();
  }
  let high = 0;
  let low = 0;
  for (let k = 0; k < count; k++) {
    const x = termAt(k);
    const next = high + x;
    low += sumError(high, x, next);
    high = next;
  }
  return Number.isFinite(low) ? high + low : high;
}

function compensatedDot(x: Float64Array, y: Float64Array): number {
  let high = 0;
  let low = 0;
  for (let i = 0; i < x.length; i++) {
    const product = x[i] * y[i];
    const next = high + product;
    low += sumError(high, product, next) + productError(x[i], y[i], product);
    high = next;
  }
  return high + low;
}

function realDot(x: Float64Array, y: Float64Array, method: DotOptions['method']): number {
  const total = method === 'exact' ? NaN : compensatedDot(x, y);
  if (Number.isFinite(total)) return total;
  const exact = new ExactSum();
  for (let i = 0; i < x.length; i++) exact.addProduct(x[i], y[i]);
  return exact.value();
}

/** Three real vectors: the dot products of the first with the others are the two parts of the complex dot product. */
export function realFormOfDot(where: string, x: unknown, y: unknown, conjugate: boolean | undefined): Float64Array[] {
  const [left, right] = [toComplexVector(where, 'x', x), toComplexVector(where, 'y', y)];
  checkLength(where, 'y', right, left.length);
  const sign = conjugate ? -1 : 1;
  const [forReal, forImaginary] = [right.data.slice(), right.data.slice()];
  for (let k = 0; k < forReal.length; k += 2) {
    forImaginary[k] = right.data[k + 1];
    forImaginary[k + 1] = sign * right.data[k];
    forReal[k + 1] *= -sign;
  }
  return [left.data, forReal, forImaginary];
}

/**
 * Σ x[i] · y[i] for real or complex vectors, with no product rounded. Each part of the result is as accurate as
 * {@link sum} makes it, except that the compensated method keeps only working precision in products below 10⁻²⁹².
 *
 * @throws `ArgumentError` if the lengths differ.
 * @example
 * dot([1e8 + 1, 1e8], [1e8 - 1, -1e8]); // -1, where a plain loop gives 0
 */
export function dot(x: VectorLike, y: VectorLike, options?: DotOptions): number;
export function dot(x: ComplexVectorLike, y: ComplexVectorLike, options?: DotOptions): Complex;
export function dot(x: unknown, y: unknown, options?: DotOptions): number | Complex {
  const { method, conjugate } = checkOptions('dot', options, DOT_OPTIONS);
  if (isComplexVectorLike(x) || isComplexVectorLike(y)) {
    const [left, forReal, forImaginary] = realFormOfDot('dot', x, y, conjugate);
    return new Complex(realDot(left, forReal, method), realDot(left, forImaginary, method));
  }
  const left = toVector('dot', 'x', x);
  const right = toVector('dot', 'y', y);
  checkLength('dot', 'y', right, left.length);
  return realDot(left, right, method);
}
