// The matrix exponential by scaling and squaring with Padé approximants (Al-Mohy and Higham, SIAM J. Matrix Anal.
// Appl. 31, 2009). The scaling follows ‖Aᵏ‖^(1/k), not ‖A‖, which avoids needless squarings of a non-normal matrix.
import { Complex } from '../../core/complex.js';
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import { LimitError } from '../../core/errors.js';
import { EPSILON, exponentOf, scaleByPowerOfTwo } from '../../core/float.js';
import type { Grid } from '../../core/grid.js';
import { Matrix, type MatrixLike } from '../../core/matrix.js';
import { maxAbs } from '../../core/vector.js';
import { combine, entryOf, isUpper, norm1, scaledByPowerOfTwo, setEntry, shifted, transposeOf } from '../arithmetic.js';
import { Lu } from '../lu.js';
import { multiply } from '../matmul.js';
import {
  type AnyMatrix,
  fromColumns,
  isAllFinite,
  largestOf,
  readSquare,
  toColumns,
  toFiniteResult,
} from '../operands.js';
import { throughBalancing } from './units.js';

/** Each degree, with the largest size of A at which its backward error is below the unit roundoff (table 3.1). */
const REACH = [
  [3, 1.495585217958292e-2],
  [5, 2.53939833006323e-1],
  [7, 9.504178996162932e-1],
  [9, 2.097847961257068],
] as const;
const TOP_DEGREE = 13;
const TOP_REACH = 4.25;
/** The tenth power of a matrix is formed only after its entries are brought below 2 to this power. */
const LARGEST_EXPONENT = 60;
/** Each squaring may double the rounding error, so after this many no digit can be trusted. */
const MOST_SQUARINGS = 48;

/** The coefficients of the numerator of the [m/m] approximant, with the first equal to 1. */
function padeCoefficients(m: number): number[] {
  const coefficients = [1];
  for (let j = 1; j <= m; j++) coefficients.push((coefficients[j - 1] * (m - j + 1)) / (j * (2 * m - j + 1)));
  return coefficients;
}

/** How many more squarings keep the first term of the error small even without cancellation: the paper's ℓ. */
function extraSquarings(a: Grid, m: number): number {
  const n = a.rows;
  const size = norm1(a);
  if (size === 0) return 0;
  const moduli = Matrix.fromFunction(n, n, (i, j) => entryOf(a, i, j).abs() / size);
  let sums: Grid = new Matrix(n, 1, new Float64Array(n).fill(1));
  for (let k = 0; k <= 2 * m; k++) sums = multiply(moduli, sums, true);
  const errorCoefficient = padeCoefficients(m)[m] ** 2 / (2 * m + 1);
  const excess = Math.log2((errorCoefficient * maxAbs(sums.data)) / (EPSILON / 2)) / (2 * m) + Math.log2(size);
  return Math.max(Math.ceil(excess), 0);
}

/** r(A) = (V − U)⁻¹ (V + U), with U the odd and V the even part of the numerator. `even` holds A², A⁴, … */
function pade(a: Grid, even: Grid[], m: number): Grid {
  const c = padeCoefficients(m);
  const sum = (first: number, count: number): Grid =>
    combine(...even.slice(0, count).map((power, k): [number, Grid] => [c[first + 2 * k], power]));
  const part = (parity: 0 | 1): Grid => {
    const terms =
      m < TOP_DEGREE
        ? sum(parity + 2, (m - 1) / 2)
        : combine([1, sum(parity + 2, 3)], [1, multiply(even[2], sum(parity + 8, 3))]);
    return shifted(terms, c[parity]);
  };
  const [u, v] = [multiply(a, part(1)), part(0)];
  // As I + 2 (V − U)⁻¹ U, which keeps the digits of a small A.
  const quotient = Lu.of('expm', combine([1, v], [-1, u])).solveColumns(
    toColumns('expm', combine([2, u])),
    a.rows,
    'N',
  );
  return shifted(fromColumns(a.rows, a.rows, quotient, a.complex), 1);
}

/** An approximation of exp(A / 2ˢ), and s. */
function approximate(a: Grid): [Grid, number] {
  const even = [multiply(a, a)];
  const rootNorm = (power: number): number => {
    while (2 * even.length < power) even.push(multiply(even[even.length - 1], even[0]));
    return norm1(even[power / 2 - 1]) ** (1 / power);
  };
  for (const [m, reach] of REACH) {
    const size = m < 7 ? Math.max(rootNorm(4), rootNorm(6)) : Math.max(rootNorm(6), rootNorm(8));
    if (size <= reach && extraSquarings(a, m) === 0) return [pade(a, even, m), 0];
  }
  const size = Math.max(rootNorm(8), Math.min(rootNorm(6), rootNorm(10)));
  let s = Math.max(Math.ceil(Math.log2(size / TOP_REACH)), 0);
  s += extraSquarings(scaledByPowerOfTwo(a, -s), TOP_DEGREE);
  const powers = even.slice(0, 3).map((power, k) => scaledByPowerOfTwo(power, -2 * (k + 1) * s));
  return [pade(scaledByPowerOfTwo(a, -s), powers, TOP_DEGREE), s];
}

/** (eᵃ − eᵇ) / (a − b), without cancellation. */
function dividedDifference(a: Complex, b: Complex): Complex {
  const half = a.subtract(b).divide(2);
  if (Math.abs(half.re) > 1) return a.exp().subtract(b.exp()).divide(a.subtract(b));
  const sinh = new Complex(Math.sinh(half.re) * Math.cos(half.im), Math.cosh(half.re) * Math.sin(half.im));
  return half.equals(0) ? a.exp() : b.add(half).exp().multiply(sinh.divide(half));
}

/** Writes the exact diagonal and superdiagonal of exp(T · 2ᵉ) into x, for upper triangular T. */
function restoreDiagonals(x: Grid, t: Grid, exponent: number): void {
  const entry = (i: number, j: number): Complex => entryOf(t, i, j).multiply(scaleByPowerOfTwo(1, exponent));
  for (let i = 0; i < t.rows; i++) {
    setEntry(x, i, i, entry(i, i).exp());
    if (i > 0) setEntry(x, i - 1, i, entry(i - 1, i).multiply(dividedDifference(entry(i - 1, i - 1), entry(i, i))));
  }
}

/** exp(A) for a checked matrix. If it overflows, the result is not finite. */
export function exponential(where: string, a: Grid): Grid {
  const isTriangular = isUpper(a);
  if (!isTriangular && isUpper(transposeOf(a))) return transposeOf(exponential(where, transposeOf(a)));
  const first = Math.max(exponentOf(largestOf(a.data) || 1) - LARGEST_EXPONENT, 0);
  const [start, more] = approximate(first > 0 ? scaledByPowerOfTwo(a, -first) : a);
  let x = start;
  for (let left = first + more; left >= 0 && isAllFinite(x.data); left--) {
    if (isTriangular) restoreDiagonals(x, a, -left);
    else if (first + more - left > MOST_SQUARINGS && largestOf(x.data) > 0) {
      throw new LimitError(`${where}: the matrix is so large that rounding leaves no digit of its exponential`);
    }
    if (left > 0) x = multiply(x, x);
  }
  return x;
}

/**
 * The matrix exponential. Unless `a` is triangular, the relative error grows as ε‖a‖, as the problem's condition does.
 *
 * @throws LimitError if it overflows, or if `a` is so large, about 10¹⁵, that no digit would be right.
 * @example
 * expm([[0, 1], [0, 0]]).toArray(); // [[1, 1], [0, 1]]
 */
export function expm(a: MatrixLike): Matrix;
export function expm(a: AnyMatrixLike): ComplexMatrix;
export function expm(a: unknown): AnyMatrix {
  const matrix = readSquare('expm', 'a', a);
  const f = (x: Grid): Grid => exponential('expm', x);
  const isHuge = largestOf(matrix.data) > 2 ** MOST_SQUARINGS;
  return toFiniteResult('expm', isHuge ? throughBalancing('expm', matrix, f) : f(matrix));
}
