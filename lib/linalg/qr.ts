// The QR factorisation by Householder reflections.
import { checkBoolean } from '../core/check.js';
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../core/complex-matrix.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { dense } from './kernels/native.js';
import { type AnyMatrix, readMatrix, storage, vectorsOf } from './operands.js';

export interface QrOptions {
  /** Make `q` square. By default it has min(rows, cols) columns. */
  full?: boolean;
  /** Reorder the columns so that the diagonal of `r` falls in magnitude, which usually reveals the rank. */
  pivot?: boolean;
}

/** `a[i][columnOrder[j]] = (q · r)[i][j]` */
export interface QrResult<M = Matrix> {
  /** Has orthonormal columns. */
  q: M;
  /** Upper triangular. */
  r: M;
  /** 0, 1, 2, … unless `pivot` is set. */
  columnOrder: Int32Array;
}

const OPTIONS = { full: checkBoolean, pivot: checkBoolean } satisfies OptionChecks<QrOptions>;

/**
 * The QR factorisation of a matrix of any shape.
 *
 * @example
 * const { q, r } = qr([[3, 1], [4, 2]]);
 * Math.abs(r.get(0, 0)); // 5
 */
export function qr(a: MatrixLike, options?: QrOptions): QrResult<Matrix>;
export function qr(a: AnyMatrixLike, options?: QrOptions): QrResult<ComplexMatrix>;
export function qr(a: unknown, options?: QrOptions): QrResult<AnyMatrix> {
  const { full, pivot } = checkOptions('qr', options, OPTIONS);
  const matrix = readMatrix('qr', 'a', a);
  const { rows, cols, data, complex } = matrix;
  const inner = full ? rows : Math.min(rows, cols);
  const q = vectorsOf('qr', matrix, rows, inner);
  const r = fromGrid({ rows: inner, cols, data: storage('qr', inner, cols, complex), complex });
  const columnOrder = new Int32Array(cols).map((_, j) => j);
  if (data.length > 0) dense(complex).qr(rows, cols, inner, data, q.data, r.data, pivot ? columnOrder : undefined);
  return { q, r, columnOrder };
}
