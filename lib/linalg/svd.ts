// The singular value decomposition, by divide and conquer, with the QR iteration in reserve.
import { checkBoolean } from '../core/check.js';
import type { AnyMatrixLike, ComplexMatrix } from '../core/complex-matrix.js';
import type { Grid } from '../core/grid.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { dense } from './kernels/native.js';
import { type AnyMatrix, checkConverged, readMatrix, vectorsOf } from './operands.js';

/** Options of `svd`. */
export interface SvdOptions {
  /** Make `u` and `vt` square. By default they hold min(rows, cols) vectors. */
  full?: boolean;
}

/** a = u · diag(s) · vt */
export interface SvdResult<M = Matrix> {
  /** The left singular vectors, as columns. */
  u: M;
  /** The singular values, descending. */
  s: Float64Array;
  /** The conjugated right singular vectors, as rows. */
  vt: M;
}

const OPTIONS = { full: checkBoolean } satisfies OptionChecks<SvdOptions>;

/** The SVD of a checked matrix, with no vectors ('N'), thin ones ('S') or all ('A'). */
export function decompose(where: string, a: Grid, job: 'N' | 'S' | 'A'): SvdResult<AnyMatrix> {
  const { rows, cols, data, complex } = a;
  const s = new Float64Array(Math.min(rows, cols));
  const kept = job === 'S' ? s.length : 0;
  const u = vectorsOf(where, a, rows, job === 'A' ? rows : kept);
  const vt = vectorsOf(where, a, job === 'A' ? cols : kept, cols);
  if (s.length > 0) checkConverged(where, dense(complex).svd(job, rows, cols, data, s, u.data, vt.data) === 0);
  return { u, s, vt };
}

export function singularValuesOf(where: string, a: Grid): Float64Array {
  return decompose(where, a, 'N').s;
}

/**
 * The singular value decomposition of a matrix of any shape. Each value is correct to a few ε times the largest.
 *
 * @example
 * const { u, s, vt } = svd([[3, 0], [0, -4], [0, 0]]);
 * s; // Float64Array [4, 3]
 */
export function svd(a: MatrixLike, options?: SvdOptions): SvdResult<Matrix>;
export function svd(a: AnyMatrixLike, options?: SvdOptions): SvdResult<ComplexMatrix>;
export function svd(a: unknown, options?: SvdOptions): SvdResult<AnyMatrix> {
  const { full } = checkOptions('svd', options, OPTIONS);
  return decompose('svd', readMatrix('svd', 'a', a), full ? 'A' : 'S');
}

/**
 * The singular values alone, descending, in about half the time of `svd`.
 *
 * @example
 * singularValues([[3, 0], [0, -4]]); // Float64Array [4, 3]
 */
export function singularValues(a: AnyMatrixLike): Float64Array {
  return singularValuesOf('singularValues', readMatrix('singularValues', 'a', a));
}
