// The Schur decomposition, by the QR algorithm.
import type { AnyMatrixLike, ComplexMatrix } from '../core/complex-matrix.js';
import { ComplexVector } from '../core/complex-vector.js';
import type { Grid } from '../core/grid.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { dense } from './kernels/native.js';
import { type AnyMatrix, checkConverged, fromColumns, readSquare, storage, toColumns } from './operands.js';

/** a = q · t · qᴴ */
export interface SchurResult<M = Matrix> {
  /** Orthogonal or unitary. */
  q: M;
  /** Upper triangular, except that a real `t` has a 2×2 block on its diagonal for each pair of complex eigenvalues. */
  t: M;
  /** The eigenvalues, in the order of the diagonal of `t`. */
  values: ComplexVector;
}

export function schurOf(where: string, a: Grid): SchurResult<AnyMatrix> {
  const { rows: n, complex } = a;
  const t = toColumns(where, a);
  const q = storage(where, n, n, complex);
  const values = new ComplexVector(n);
  checkConverged(where, dense(complex).gees(n, t, values.data, q) === 0);
  return { q: fromColumns(n, n, q, complex), t: fromColumns(n, n, t, complex), values };
}

/**
 * The Schur decomposition: real for a real matrix. For a triangular `t`, pass `ComplexMatrix.from(a)`.
 *
 * @example
 * const { q, t, values } = schur([[4, 1], [2, 3]]);
 * t.get(1, 0); // 0
 */
export function schur(a: MatrixLike): SchurResult<Matrix>;
export function schur(a: AnyMatrixLike): SchurResult<ComplexMatrix>;
export function schur(a: unknown): SchurResult<AnyMatrix> {
  return schurOf('schur', readSquare('schur', 'a', a));
}
