// Least squares from a QR factorisation or an SVD that is already at hand.
import { isObject } from '../../core/check.js';
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { type Grid, widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { maxAbs } from '../../core/vector.js';
import { type VectorLike, toFiniteVector } from '../../core/vector-input.js';
import { blockOf, combine, entryOf, rowsOf, zerosOf } from '../arithmetic.js';
import { VectorView } from '../blas/vector-view.js';
import type { LstsqResult } from '../lstsq.js';
import { multiply } from '../matmul.js';
import {
  type AnyMatrix,
  type AnyVector,
  type Operand,
  checkNoOverflow,
  fromOperand,
  readMatrix,
  readRightSide,
} from '../operands.js';
import { type RankOptions, rankTolerance } from '../rank.js';
import { type QrLike, readQr } from './qr-update.js';
import { TriangularFactors } from './triangular.js';

/** An SVD as an argument, thin or full. */
export interface SvdLike<M = MatrixLike> {
  /** The left singular vectors, as columns. */
  u: M;
  /** The singular values, descending. */
  s: VectorLike;
  /** The conjugates of the right singular vectors, as rows. */
  vt: M;
}

/** The result of `lstsqFactored`. */
export interface FactoredLstsqResult<X = Float64Array, Norm = number> extends LstsqResult<X, Norm> {
  /** b − a x. The projection of `b` on the range of `a` is the rest of it. */
  residual: X;
}

/** An orthonormal basis of the numerical range of A, and the way from coordinates in it to x. */
interface Range {
  basis: Grid;
  solve(coordinates: Grid): Grid;
}

const WHERE = 'lstsqFactored';

function rangeOfSvd(factors: Record<string, unknown>, options?: RankOptions): Range {
  const [u, vt] = [readMatrix(WHERE, 'u', factors.u), readMatrix(WHERE, 'vt', factors.vt)];
  const s = toFiniteVector(WHERE, 's', factors.s);
  if (s.length > Math.min(u.cols, vt.rows) || s.some((value, k) => value < (k + 1 < s.length ? s[k + 1] : 0))) {
    throw new ArgumentError(`${WHERE}: s must descend, not below 0, and have a vector in u and vt for each value`);
  }
  const floor = rankTolerance(WHERE, { rows: u.rows, cols: vt.cols, data: u.data }, options) * maxAbs(s);
  const rank = s.filter((value) => value > floor).length;
  const solve = (y: Grid): Grid => {
    const data = y.data.map((entry, k) => entry / s[Math.floor(k / (widthOf(y) * y.cols))]);
    return multiply(rowsOf(vt, 0, rank), { ...y, data }, 'conjugate');
  };
  return { basis: blockOf(u, 0, 0, u.rows, rank), solve };
}

function rangeOfQr(factors: unknown, options?: RankOptions): Range {
  const { q, r, order } = readQr(WHERE, factors);
  const pivots = new Float64Array(Math.min(r.rows, r.cols)).map((_, k) => entryOf(r, k, k).abs());
  const floor = rankTolerance(WHERE, { rows: q.rows, cols: r.cols, data: r.data }, options) * maxAbs(pivots);
  const rank = pivots.filter((pivot) => pivot > floor).length;
  // Pivoting makes each dropped pivot at least as large as all that lies beyond it, in either part of an entry.
  if (maxAbs(rowsOf(r, rank, r.rows).data) > 2 * floor || pivots.subarray(0, rank).some((pivot) => pivot <= floor)) {
    throw new ArgumentError(`${WHERE}: r does not reveal the rank; factor with qr(a, { pivot: true }) or svd(a)`);
  }
  const solve = (y: Grid): Grid => {
    const leading = TriangularFactors.of(WHERE, blockOf(r, 0, 0, rank, rank), {}).solveOperand(WHERE, y) as Grid;
    const x = zerosOf(r.cols, y.cols, leading.complex);
    for (let k = 0; k < rank; k++) rowsOf(x, order[k], order[k] + 1).data.set(rowsOf(leading, k, k + 1).data);
    return x;
  };
  return { basis: blockOf(q, 0, 0, q.rows, rank), solve };
}

/**
 * Solves a · x ≈ b from `svd(a)` or `qr(a)`, in O(rows · cols) for each right-hand side. For a deficient rank, the SVD
 * gives the shortest solution, as `lstsq` does, and a pivoted QR one that is zero in the dependent columns; `rtol` then
 * applies to the diagonal of `r`.
 *
 * @throws ArgumentError for a QR factorisation without pivoting whose rank is deficient.
 * @example
 * lstsqFactored(svd([[1, 0], [1, 1], [1, 2]]), [1, 3, 5]).x; // about [1, 2]
 */
export function lstsqFactored(factors: QrLike | SvdLike, b: VectorLike, options?: RankOptions): FactoredLstsqResult;
export function lstsqFactored(
  factors: QrLike | SvdLike,
  b: MatrixLike,
  options?: RankOptions,
): FactoredLstsqResult<Matrix, Float64Array>;
export function lstsqFactored(
  factors: QrLike<AnyMatrixLike> | SvdLike<AnyMatrixLike>,
  b: ComplexVectorLike,
  options?: RankOptions,
): FactoredLstsqResult<ComplexVector>;
export function lstsqFactored(
  factors: QrLike<AnyMatrixLike> | SvdLike<AnyMatrixLike>,
  b: AnyMatrixLike,
  options?: RankOptions,
): FactoredLstsqResult<ComplexMatrix, Float64Array>;
export function lstsqFactored(
  factors: unknown,
  b: unknown,
  options?: RankOptions,
): FactoredLstsqResult<AnyVector | AnyMatrix, number | Float64Array> {
  const range = isObject(factors) && 'vt' in factors ? rangeOfSvd(factors, options) : rangeOfQr(factors, options);
  const rightSide = readRightSide(WHERE, 'b', b, range.basis.rows);
  const coordinates = multiply(range.basis, rightSide, 'conjugate');
  const x = range.solve(coordinates);
  checkNoOverflow(WHERE, x.data);
  const residual = combine([1, rightSide], [-1, multiply(range.basis, coordinates)]);
  const norms = new Float64Array(residual.cols).map((_, j) => VectorView.lineOf(residual, 'column', j).norm());
  const like = (result: Operand): AnyVector | AnyMatrix => fromOperand({ ...result, isVector: rightSide.isVector });
  const residualNorm = rightSide.isVector ? norms[0] : norms;
  return { x: like(x), rank: range.basis.cols, residualNorm, residual: like(residual) };
}
