// The generalised singular value decomposition of two matrices with as many columns (Paige and Saunders, 1981).
import { invalid } from '../../core/check.js';
import { hypot } from '../../core/complex.js';
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import { scaleByPowerOfTwo } from '../../core/float.js';
import { type Grid, widthOf, writeBlock } from '../../core/grid.js';
import { Matrix, type MatrixLike } from '../../core/matrix.js';
import { blockOf, excessExponent, rowsOf, scaledByPowerOfTwo, zerosOf } from '../arithmetic.js';
import { forms } from '../kernels/native-schur.js';
import { multiply } from '../matmul.js';
import {
  type AnyMatrix,
  checkConverged,
  fromColumns,
  promote,
  readMatrix,
  toColumns,
  toFiniteResult,
} from '../operands.js';

/** a = u · c · xt and b = v · s · xt, where `xt` has as many rows as `a` stacked on `b` has rank. */
export interface GeneralizedSvdResult<M = Matrix> {
  /** Orthogonal or unitary. */
  u: M;
  /** Orthogonal or unitary. */
  v: M;
  /** Diagonal, with cᵀc + sᵀs = I. */
  c: Matrix;
  /** Zero off one diagonal. */
  s: Matrix;
  /** Of full row rank. */
  xt: M;
  /** The ratio of each column's entry in `c` to that in `s`, descending. It may be infinite. */
  values: Float64Array;
}

/** Reorders the rows from `first` on, so that row first + k is the old row first + order[k]. */
function permuteRows(a: Grid, first: number, order: number[]): void {
  const rows = order.map((k) => rowsOf(a, first + k, first + k + 1).data.slice());
  rows.forEach((row, k) => a.data.set(row, (first + k) * a.cols * widthOf(a)));
}

/** Turns the factors of a / 2^e and b / 2^f, where `exponents` is [e, f], into those of a and b. */
function restoreScales(alpha: Float64Array, beta: Float64Array, xt: Grid, exponents: number[]): void {
  for (let k = 0; k < xt.rows; k++) {
    const exponent = beta[k] === 0 ? exponents[0] : alpha[k] === 0 ? exponents[1] : Math.max(...exponents);
    const [c, s] = [alpha, beta].map((part, side) => scaleByPowerOfTwo(part[k], exponents[side] - exponent));
    const length = hypot(c, s);
    [alpha[k], beta[k]] = [c / length, s / length];
    const { data } = rowsOf(xt, k, k + 1);
    data.set(data.map((entry) => scaleByPowerOfTwo(entry * length, exponent)));
  }
}

/**
 * The generalised SVD. For an invertible `b`, `values` are the singular values of a · b⁻¹.
 *
 * @example
 * generalizedSvd([[6, 0], [0, 1]], [[2, 0], [0, 2]]).values; // about [3, 0.5]
 */
export function generalizedSvd(a: MatrixLike, b: MatrixLike): GeneralizedSvdResult<Matrix>;
export function generalizedSvd(a: AnyMatrixLike, b: AnyMatrixLike): GeneralizedSvdResult<ComplexMatrix>;
export function generalizedSvd(a: unknown, b: unknown): GeneralizedSvdResult<AnyMatrix> {
  const where = 'generalizedSvd';
  const [first, second] = [readMatrix(where, 'a', a), readMatrix(where, 'b', b)];
  const [m, n, p] = [first.rows, first.cols, second.rows];
  if (m * n === 0) throw invalid(where, 'a', 'a matrix with entries', first);
  if (p === 0 || second.cols !== n) throw invalid(where, 'b', `a matrix with entries and ${n} columns`, second);
  const complex = first.complex || second.complex;
  // LAPACK multiplies entries of a by those of b with no guard against overflow or underflow.
  const exponents = [first, second].map((matrix) => excessExponent(0, matrix));
  const [aColumns, bColumns] = [first, second].map((matrix, side) =>
    toColumns(where, promote(scaledByPowerOfTwo(matrix, -exponents[side]), complex)),
  );
  // Column-major, so each row of these is a column of U, V or Q.
  const [u, v, q] = [m, p, n].map((order) => zerosOf(order, order, complex));
  const [alpha, beta, sizes] = [new Float64Array(n), new Float64Array(n), new Int32Array(2)];
  checkConverged(
    where,
    forms(complex).ggsvd(m, n, p, aColumns, bColumns, alpha, beta, u.data, v.data, q.data, sizes) === 0,
  );

  // LAPACK leaves the triangular [0 R] in the top of A, and what does not fit there in B.
  const [infinite, rank] = [sizes[0], sizes[0] + sizes[1]];
  const inA = Math.min(m, rank);
  const r = zerosOf(rank, n, complex);
  writeBlock(where, r, 0, 0, blockOf(fromColumns(m, n, aColumns, complex), 0, 0, inA, n));
  if (inA < rank)
    writeBlock(where, r, m, 0, blockOf(fromColumns(p, n, bColumns, complex), m - infinite, 0, rank - m, n));
  const xt = multiply(r, fromColumns(n, n, q.data, complex), false, 'conjugate');

  const ratio = (k: number): number => alpha[infinite + k] / beta[infinite + k];
  const order = Array.from({ length: inA - infinite }, (_, k) => k).sort((i, j) => ratio(j) - ratio(i));
  for (const rows of [u, xt, new Matrix(n, 1, alpha), new Matrix(n, 1, beta)]) permuteRows(rows, infinite, order);
  permuteRows(v, 0, order);
  restoreScales(alpha, beta, xt, exponents);
  return {
    u: fromColumns(m, m, u.data, complex),
    v: fromColumns(p, p, v.data, complex),
    c: Matrix.fromFunction(m, rank, (i, j) => (i === j ? alpha[j] : 0)),
    s: Matrix.fromFunction(p, rank, (i, j) => (i + infinite === j ? beta[j] : 0)),
    xt: toFiniteResult(where, xt),
    values: alpha.slice(0, rank).map((value, j) => value / beta[j]),
  };
}
