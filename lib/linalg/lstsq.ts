// Linear least squares, by the cheapest method that is safe: the refined normal equations for a tall, well-conditioned
// real matrix, QR for any other that is clearly of full rank, and otherwise the SVD.
import { nativeRoutines } from '../core/addon.js';
import type { AnyMatrixLike, ComplexMatrix } from '../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../core/complex-vector.js';
import { type Grid, widthOf } from '../core/grid.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { norm2 } from '../core/vector.js';
import type { VectorLike } from '../core/vector-input.js';
import { dense } from './kernels/native.js';
import {
  type AnyMatrix,
  type AnyVector,
  checkConverged,
  promote,
  readMatrix,
  readRightSide,
  storage,
  toColumns,
  toOperand,
  toSolution,
} from './operands.js';
import { type RankOptions, rankTolerance } from './rank.js';

/** The result of `lstsq`. */
export interface LstsqResult<X = Float64Array, Norm = number> {
  /** Of all the x that minimise ‖a x − b‖₂, the shortest. */
  x: X;
  /** The numerical rank of `a`. */
  rank: number;
  /** ‖a x − b‖₂; for a matrix `b`, that of each column. */
  residualNorm: Norm;
}

/** Covers the error of a condition estimate. The 1-norm and the 2-norm differ by a further factor of at most n. */
const ESTIMATE_MARGIN = 10;

/** Refining a solution of the normal equations costs what they save on about this many columns. */
const COLUMNS_PER_SOLUTION = 16;

const normalEquations = nativeRoutines<{
  solve(m: number, n: number, count: number, rowMajor: Float64Array, b: Float64Array, leastRcond: number): 0 | 1;
}>('normalEquations');

/** The same `count` columns with another height, cut off or padded with zeros. Lengths count doubles. */
function resizeColumns(columns: Float64Array, count: number, from: number, to: number): Float64Array {
  if (from === to) return columns;
  const resized = storage('lstsq', to, count, false);
  for (let j = 0; j < count; j++) resized.set(columns.subarray(j * from, j * from + Math.min(from, to)), j * to);
  return resized;
}

/** Overwrites the top of each column, of height max(rows, cols), with its solution, and returns the rank. */
function minimize(a: Grid, columns: Float64Array, count: number, rtol: number): number {
  const { rows, cols, data, complex } = a;
  const routines = dense(complex);
  const leastRcond = ESTIMATE_MARGIN * cols * rtol;
  const suitsNormalEquations = !complex && rows >= 2 * cols && cols >= COLUMNS_PER_SOLUTION * count;
  if (suitsNormalEquations && normalEquations().solve(rows, cols, count, data, columns, leastRcond)) return cols;
  if (rows >= cols && routines.leastSquaresQr(rows, cols, count, data, columns, leastRcond)) return cols;
  // LAPACK takes a tolerance outside (0, 1) as a request for its default.
  const cutOff = Math.min(Math.max(rtol, Number.MIN_VALUE), 1 - Number.EPSILON);
  const rank = routines.gelsd(rows, cols, count, toColumns('lstsq', a), columns, cutOff);
  checkConverged('lstsq', rank >= 0);
  return rank;
}

function residualNorms(a: Grid, x: Grid, b: Grid): Float64Array {
  const residual = { rows: b.rows, cols: b.cols, data: new Float64Array(b.data), complex: b.complex };
  dense(b.complex).gemm('N', 'N', a.rows, b.cols, a.cols, -1, 0, a.data, x.data, 1, 0, residual.data);
  const columns = toColumns('lstsq', residual);
  const height = widthOf(b) * b.rows;
  return new Float64Array(b.cols).map((_, j) => norm2(columns.subarray(j * height, (j + 1) * height)));
}

/**
 * The minimum-norm least-squares solution of a · x ≈ b, for any shape and rank. The rank is judged on `a` as it is, so
 * give its columns comparable units, or use `fit.linearFit`, which scales them.
 *
 * @example
 * lstsq([[1, 0], [1, 1], [1, 2]], [1, 3, 5]).x; // about [1, 2]
 */
export function lstsq(a: MatrixLike, b: VectorLike, options?: RankOptions): LstsqResult<Float64Array, number>;
export function lstsq(a: MatrixLike, b: MatrixLike, options?: RankOptions): LstsqResult<Matrix, Float64Array>;
export function lstsq(
  a: AnyMatrixLike,
  b: ComplexVectorLike,
  options?: RankOptions,
): LstsqResult<ComplexVector, number>;
export function lstsq(
  a: AnyMatrixLike,
  b: AnyMatrixLike,
  options?: RankOptions,
): LstsqResult<ComplexMatrix, Float64Array>;
export function lstsq(
  a: unknown,
  b: unknown,
  options?: RankOptions,
): LstsqResult<AnyVector | AnyMatrix, number | Float64Array> {
  const given = readMatrix('lstsq', 'a', a);
  const rightSide = promote(readRightSide('lstsq', 'b', b, given.rows), given.complex);
  const matrix = promote(given, rightSide.complex);
  const rtol = rankTolerance('lstsq', matrix, options);
  const { rows, cols } = matrix;
  const width = widthOf(matrix);
  const height = width * Math.max(rows, cols);
  const count = rightSide.cols;
  // With no right-hand side, a column of zeros still yields the rank.
  const columns =
    count > 0 ? resizeColumns(toColumns('lstsq', rightSide), count, width * rows, height) : new Float64Array(height);
  const rank = matrix.data.length > 0 ? minimize(matrix, columns, Math.max(count, 1), rtol) : 0;
  const x = toSolution('lstsq', cols, resizeColumns(columns, count, height, width * cols), rightSide);
  const norms = residualNorms(matrix, toOperand('lstsq', 'x', x), rightSide);
  return { x, rank, residualNorm: rightSide.isVector ? norms[0] : norms };
}
