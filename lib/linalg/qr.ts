// The QR factorisation by Householder reflections.
import { checkBoolean } from '../core/check.js';
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../core/complex-matrix.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { excessExponent, scaledByPowerOfTwo } from './arithmetic.js';
import { dense } from './kernels/native.js';
import { type AnyMatrix, readMatrix, storage, toFiniteResult, vectorsOf } from './operands.js';

/** Options of `qr`. */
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

/** LAPACK's reflections overflow in the last few binades, and lose digits among subnormal numbers. */
const SAFE_EXPONENT = 990;

/**
 * The QR factorisation of a matrix of any shape.
 *
 * @throws LimitError if `r` overflows.
 * @example
 * const { q, r } = qr([[3, 1], [4, 2]]);
 * Math.abs(r.get(0, 0)); // 5
 */
export function qr(a: MatrixLike, options?: QrOptions): QrResult<Matrix>;
export function qr(a: AnyMatrixLike, options?: QrOptions): QrResult<ComplexMatrix>;
export function qr(a: unknown, options?: QrOptions): QrResult<AnyMatrix> {
  const { full, pivot } = checkOptions('qr', options, OPTIONS);
  const matrix = readMatrix('qr', 'a', a);
  const excess = excessExponent(SAFE_EXPONENT, matrix);
  const { rows, cols, data, complex } = excess === 0 ? matrix : scaledByPowerOfTwo(matrix, -excess);
  const inner = full ? rows : Math.min(rows, cols);
  const q = vectorsOf('qr', matrix, rows, inner);
  const r = { rows: inner, cols, data: storage('qr', inner, cols, complex), complex };
  const columnOrder = new Int32Array(cols).map((_, j) => j);
  if (data.length > 0) dense(complex).qr(rows, cols, inner, data, q.data, r.data, pivot ? columnOrder : undefined);
  return { q, r: excess === 0 ? fromGrid(r) : toFiniteResult('qr', scaledByPowerOfTwo(r, excess)), columnOrder };
}
