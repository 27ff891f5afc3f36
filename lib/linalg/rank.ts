// What the singular values tell: the rank, the condition number, the pseudo-inverse and the null space.
import { checkNonNegative } from '../core/check.js';
import { type AnyMatrixLike, ComplexMatrix } from '../core/complex-matrix.js';
import { EPSILON } from '../core/float.js';
import { type Grid, widthOf } from '../core/grid.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { multiply } from './matmul.js';
import { type AnyMatrix, readMatrix, toFiniteResult } from './operands.js';
import { decompose, singularValuesOf } from './svd.js';

/** How the numerical rank is decided. */
export interface RankOptions {
  /** Singular values up to `rtol` times the largest count as zero. The default is max(rows, cols) · ε. */
  rtol?: number;
}

const OPTIONS = { rtol: checkNonNegative } satisfies OptionChecks<RankOptions>;

export function rankTolerance(where: string, a: Grid, options: RankOptions | undefined): number {
  return checkOptions(where, options, OPTIONS).rtol ?? Math.max(a.rows, a.cols) * EPSILON;
}

const countAbove = (s: Float64Array, rtol: number): number => s.filter((value) => value > rtol * s[0]).length;

/**
 * The numerical rank: the number of singular values that are not negligible beside the largest.
 *
 * @example
 * rank([[1, 2], [2, 4]]); // 1
 */
export function rank(a: AnyMatrixLike, options?: RankOptions): number {
  const matrix = readMatrix('rank', 'a', a);
  const rtol = rankTolerance('rank', matrix, options);
  return countAbove(singularValuesOf('rank', matrix), rtol);
}

/**
 * The condition number in the 2-norm: the ratio of the extreme singular values. It is `Infinity` for an exactly singular
 * matrix and 1 for an empty one. `1 / lu(a).rcond()` estimates that of the 1-norm far more cheaply.
 *
 * @example
 * conditionNumber([[1, 0], [0, 1e-3]]); // 1000
 */
export function conditionNumber(a: AnyMatrixLike): number {
  const s = singularValuesOf('conditionNumber', readMatrix('conditionNumber', 'a', a));
  return s.length === 0 ? 1 : s[0] === 0 ? Infinity : s[0] / s[s.length - 1];
}

/**
 * The Moore-Penrose pseudo-inverse, from the SVD.
 *
 * @example
 * pseudoInverse([[2, 0, 0]]).toArray(); // [[0.5], [0], [0]]
 */
export function pseudoInverse(a: MatrixLike, options?: RankOptions): Matrix;
export function pseudoInverse(a: AnyMatrixLike, options?: RankOptions): ComplexMatrix;
export function pseudoInverse(a: unknown, options?: RankOptions): AnyMatrix {
  const matrix = readMatrix('pseudoInverse', 'a', a);
  const rtol = rankTolerance('pseudoInverse', matrix, options);
  const { u, s, vt } = decompose('pseudoInverse', matrix, 'S');
  const kept = countAbove(s, rtol);
  const length = widthOf(matrix) * matrix.cols;
  for (let i = 0; i < s.length; i++) {
    for (let k = i * length; k < (i + 1) * length; k++) vt.data[k] = i < kept ? vt.data[k] / s[i] : 0;
  }
  return toFiniteResult('pseudoInverse', multiply(vt, u, 'conjugate', 'conjugate'));
}

/**
 * An orthonormal basis of the vectors x with a · x = 0, as columns.
 *
 * @example
 * nullSpace([[1, 1]]).cols; // 1
 */
export function nullSpace(a: MatrixLike, options?: RankOptions): Matrix;
export function nullSpace(a: AnyMatrixLike, options?: RankOptions): ComplexMatrix;
export function nullSpace(a: unknown, options?: RankOptions): AnyMatrix {
  const matrix = readMatrix('nullSpace', 'a', a);
  const rtol = rankTolerance('nullSpace', matrix, options);
  const { s, vt } = decompose('nullSpace', matrix, matrix.rows < matrix.cols ? 'A' : 'S');
  const kept = countAbove(s, rtol);
  const rows = vt.block(kept, 0, vt.rows - kept, vt.cols);
  return rows instanceof ComplexMatrix ? rows.adjoint() : rows.transpose();
}

/**
 * An orthonormal basis of the span of the columns of `a`, with as many columns as its numerical rank.
 *
 * @example
 * columnSpace([[1, 2], [1, 2]]).cols; // 1
 */
export function columnSpace(a: MatrixLike, options?: RankOptions): Matrix;
export function columnSpace(a: AnyMatrixLike, options?: RankOptions): ComplexMatrix;
export function columnSpace(a: unknown, options?: RankOptions): AnyMatrix {
  const matrix = readMatrix('columnSpace', 'a', a);
  const rtol = rankTolerance('columnSpace', matrix, options);
  const { u, s } = decompose('columnSpace', matrix, 'S');
  return u.block(0, 0, u.rows, countAbove(s, rtol));
}
