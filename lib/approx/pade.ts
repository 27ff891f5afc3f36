// Padé approximants from the null vector of a Toeplitz matrix, with the degrees lowered until its rank is full, so that
// no spurious pole and zero appear (Gonnet, Güttel and Trefethen, SIAM Review 55, 2013).
import { checkInteger, checkNonNegative, invalid } from '../core/check.js';
import { LimitError } from '../core/errors.js';
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../core/float.js';
import { Matrix } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { maxAbs } from '../core/vector.js';
import { type VectorLike, findNonFinite, toFiniteVector } from '../core/vector-input.js';
import { DenseLu } from '../linalg/kernels/lu.js';
import { svd } from '../linalg/svd.js';
import { Rational } from './rational.js';

/** The options of {@link pade}. */
export interface PadeOptions {
  /** The relative noise in the coefficients, below which degrees are lowered; 4ε by default. 0 lowers none. */
  rtol?: number;
}

/** The result of {@link pade}. */
export interface PadeResult {
  /** In lowest terms, with a denominator whose constant term is 1. */
  approximant: Rational;
  /** Whether either of its degrees is below the one that was asked for. */
  degenerate: boolean;
  /** How many leading coefficients it reproduces. Under m + n + 1, no rational of these degrees reproduces them all. */
  matched: number;
}

/** The highest degree of a numerator or denominator that we compute. */
export const MAX_RATIONAL_DEGREE = 1000;

const OPTIONS = { rtol: checkNonNegative } satisfies OptionChecks<PadeOptions>;

/**
 * The power of two by which to scale x so that the coefficients around c[m] neither grow nor decay: the slope there of
 * the upper convex hull of their exponents, which passes over any that are small by accident.
 */
function balancingExponent(c: Float64Array, m: number): number {
  const known = Array.from(c.keys()).filter((k) => c[k] !== 0);
  const split = Math.min(Math.max(known.findLastIndex((k) => k <= m) + 1, 1), known.length - 1);
  let slope = Infinity;
  for (const i of known.slice(0, split)) {
    const steepest = Math.max(...known.slice(split).map((j) => (exponentOf(c[j]) - exponentOf(c[i])) / (j - i)));
    slope = Math.min(slope, steepest);
  }
  return Number.isFinite(slope) ? -Math.round(slope) : 0;
}

/** Coefficient k of the product of two series, and the sum of the sizes of its terms. */
function productTerm(c: Float64Array, q: Float64Array, k: number): [number, number] {
  let sum = 0;
  let size = 0;
  for (let j = 0; j <= Math.min(k, q.length - 1); j++) {
    sum += q[j] * c[k - j];
    size += Math.abs(q[j] * c[k - j]);
  }
  return [sum, size];
}

const toeplitz = (c: Float64Array, m: number, n: number): Matrix =>
  Matrix.fromFunction(n, n + 1, (i, j) => c[m + 1 + i - j] ?? 0);

/** The denominator of least degree, with q[0] = 1, and the degree of its numerator. */
function findDenominator(c: Float64Array, m: number, n: number, rtol: number): [Float64Array, number] {
  while (n > 0) {
    const { s, vt } = svd(toeplitz(c, m, n), { full: true });
    const rank = s.filter((value) => value > rtol * Math.max(s[0], maxAbs(c.subarray(Math.max(m - n, 0))))).length;
    const defect = Math.min(n - rank, m);
    if (defect > 0) {
      m -= defect;
      n -= defect;
      continue;
    }
    // Leading zeros are a power of x that divides the numerator too, and trailing ones lower the degree.
    const vector = vt.row(n);
    const noise = Math.min((4 * rtol * s[0]) / s[n - 1] || 0, Math.sqrt(rtol));
    const first = Math.min(
      vector.findIndex((value) => Math.abs(value) > noise),
      m,
    );
    const q = refineDenominator(c, m - first, n - first) ?? vector.slice(first).map((value) => value / vector[first]);
    return [q, m - first];
  }
  return [Float64Array.of(1), m];
}

/** Elimination keeps the relative accuracy of small coefficients, and exact zeros, which the null vector does not. */
function refineDenominator(c: Float64Array, m: number, n: number): Float64Array | undefined {
  const q = new Float64Array(n + 1).fill(1);
  const matrix = toeplitz(c, m, n);
  const system = new DenseLu(n);
  system.data.set(matrix.block(0, 1, n, n).data);
  if (!system.factor()) return undefined;
  const rest = matrix.column(0).map((value) => -value);
  system.solve(rest);
  q.set(rest, 1);
  return q;
}

/**
 * The Padé approximant of degrees `m` over `n` to the series Σ coefficients[k] · xᵏ, from its first m + n + 1 terms.
 * Where lower degrees fit those as well, it has them, and is reported as degenerate.
 *
 * @throws `ArgumentError` for too few coefficients.
 * @example
 * pade([1, 1, 1 / 2], 1, 1).approximant.denominator; // Float64Array [1, -0.5]
 */
export function pade(coefficients: VectorLike, m: number, n: number, options?: PadeOptions): PadeResult {
  const where = 'pade';
  const { rtol = 4 * EPSILON } = checkOptions(where, options, OPTIONS);
  const given = toFiniteVector(where, 'coefficients', coefficients);
  const count =
    checkInteger(where, 'm', m, 0, MAX_RATIONAL_DEGREE) + checkInteger(where, 'n', n, 0, MAX_RATIONAL_DEGREE) + 1;
  if (given.length < count) throw invalid(where, 'coefficients', `m + n + 1 = ${count} or more numbers`, given);
  const exponent = balancingExponent(given.subarray(0, count), m);
  const rescale = (series: Float64Array, by: number): Float64Array => {
    const scaled = series.map((value, k) => scaleByPowerOfTwo(value, by * k) + 0);
    if (findNonFinite(scaled) >= 0) throw new LimitError(`${where}: the coefficients leave the range of a double`);
    return scaled;
  };
  const c = rescale(given.subarray(0, count), exponent);
  const isZero = c.subarray(0, m + 1).every((value) => value === 0);
  const [full, top] = isZero ? [Float64Array.of(1), 0] : findDenominator(c, m, n, rtol);
  const noise = 4 * count * rtol;
  const counts = (value: number, j: number): boolean =>
    c.some((term, k) => k + j < count && Math.abs(value * term) > noise * productTerm(c, full, k + j)[1]);
  const q = full.slice(0, Math.max(full.findLastIndex(counts), 0) + 1);
  const terms = Array.from(c, (_, k) => productTerm(c, q, k));
  const degree = Math.max(
    terms.findLastIndex(([sum, size], k) => k <= top && Math.abs(sum) > noise * size),
    0,
  );
  const p = Float64Array.from(terms.slice(0, degree + 1), ([sum]) => sum);
  const mismatch = Math.sqrt(Math.max(rtol, EPSILON));
  const floor = noise * maxAbs(c) * maxAbs(q);
  const unmatched = terms.findIndex(([sum, size], k) => k > degree && Math.abs(sum) > mismatch * size + floor);
  return {
    approximant: new Rational(rescale(p, -exponent), rescale(q, -exponent)),
    degenerate: degree < m || q.length <= n,
    matched: unmatched < 0 ? count : unmatched,
  };
}
