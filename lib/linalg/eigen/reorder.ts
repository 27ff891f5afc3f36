// Reordering a Schur form by swaps of adjacent diagonal blocks (Bai and Demmel, Linear Algebra Appl. 186, 1993). LAPACK
// tests each swap, and rejects one that would not be backward stable.
import { checkInteger } from '../../core/check.js';
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import type { ComplexVector } from '../../core/complex-vector.js';
import { ConvergenceError } from '../../core/errors.js';
import { scaleByPowerOfTwo } from '../../core/float.js';
import type { Grid } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { excessExponent, timesPowerOfTwo } from '../arithmetic.js';
import { forms } from '../kernels/native-schur.js';
import { type AnyMatrix, fromColumns, readSquare, toColumns } from '../operands.js';
import { type SchurResult, schurOf } from '../schur.js';
import {
  type EigenvalueSelection,
  checkQuasiTriangular,
  diagonalValues,
  readFactors,
  readSelection,
} from './schur-form.js';

/** A swap multiplies entries and takes tiny ones for zero, so the largest is first brought within 2 to ± this power. */
export const SWAP_EXPONENT = 200;

/** A Schur form as an argument, as `schur` returns it. */
export interface SchurLike<M = MatrixLike> {
  q: M;
  t: M;
}

/** How sensitive a group of eigenvalues and its invariant subspace are to a perturbation E of the matrix. */
export interface SubspaceCondition {
  /** The mean of the eigenvalues moves by about `valueCondition` · ‖E‖ at most. It is 1 or more. */
  valueCondition: number;
  /** An estimate of sep(T₁₁, T₂₂). The subspace turns by about ‖E‖ / `separation` at most. */
  separation: number;
}

/** The result of `reorderSchur`. */
export interface ReorderedSchur<M = Matrix> extends SchurResult<M>, SubspaceCondition {
  /** How many eigenvalues were selected. That many leading columns of `q` span their invariant subspace. */
  size: number;
}

/** The result of `moveSchurBlock`. */
export interface MovedSchur<M = Matrix> extends SchurResult<M> {
  /** The row at which the block now begins. It can be one off the row asked for, since 2×2 blocks are never split. */
  position: number;
}

/** a · basis = basis · projection */
export interface InvariantSubspace<M = Matrix> extends SubspaceCondition {
  /** Orthonormal columns. */
  basis: M;
  /** In Schur form. */
  projection: M;
  /** The selected eigenvalues. */
  values: ComplexVector;
}

export function rejectedSwap(where: string, result: unknown): ConvergenceError {
  const reason =
    'a swap of two blocks was rejected as unstable, because their eigenvalues are too close; select both or neither';
  return new ConvergenceError(`${where}: ${reason}`, result);
}

export function readSchurForm(where: string, form: unknown): { q: Grid; t: Grid; values: ComplexVector } {
  const [q, t] = readFactors(where, form, ['q', 't']);
  checkQuasiTriangular(where, 't', t);
  return { q, t, values: diagonalValues(where, t) };
}

/** Runs `swaps` on column-major copies of the form. A negative `outcome` is a rejected swap. */
function rearrange(
  where: string,
  form: SchurLike<Grid>,
  swaps: (t: Float64Array, q: Float64Array, excess: number) => number,
): [SchurResult<AnyMatrix>, number] {
  const { rows: n, complex } = form.t;
  const excess = excessExponent(SWAP_EXPONENT, form.t);
  const [tColumns, qColumns] = [timesPowerOfTwo(toColumns(where, form.t), -excess), toColumns(where, form.q)];
  const outcome = n === 0 ? 0 : swaps(tColumns, qColumns, excess);
  const t = fromColumns(n, n, timesPowerOfTwo(tColumns, excess), complex);
  const result = { q: fromColumns(n, n, qColumns, complex), t, values: diagonalValues(where, t) };
  if (outcome < 0) throw rejectedSwap(where, result);
  return [result, outcome];
}

function reorder(where: string, form: SchurLike<Grid>, flags: Int32Array): ReorderedSchur<AnyMatrix> {
  const conditions = Float64Array.of(1, 0);
  const [result, size] = rearrange(where, form, (t, q, excess) => {
    const outcome = forms(form.t.complex).trsen(form.t.rows, flags, t, q, conditions);
    conditions[1] = scaleByPowerOfTwo(conditions[1], excess);
    return outcome;
  });
  return { ...result, size, valueCondition: 1 / conditions[0], separation: conditions[1] };
}

/**
 * Moves the selected eigenvalues to the top of a Schur form, keeping the order within both groups. With all or none
 * selected, `separation` is ‖t‖₁.
 *
 * @throws ConvergenceError if a swap is rejected as unstable. Its `result` is a valid, partly reordered form.
 * @example
 * const { q, size } = reorderSchur(schur([[1, 2], [3, -4]]), (value) => value.re < 0);
 * q.block(0, 0, 2, size); // spans the stable subspace
 */
export function reorderSchur(form: SchurLike, select: EigenvalueSelection): ReorderedSchur<Matrix>;
export function reorderSchur(
  form: SchurLike<AnyMatrixLike>,
  select: EigenvalueSelection,
): ReorderedSchur<ComplexMatrix>;
export function reorderSchur(form: unknown, select: unknown): ReorderedSchur<AnyMatrix> {
  const checked = readSchurForm('reorderSchur', form);
  return reorder('reorderSchur', checked, readSelection('reorderSchur', select, checked.values));
}

/**
 * Moves the diagonal block that holds row `from` to row `to`.
 *
 * @throws ConvergenceError as {@link reorderSchur} does.
 * @example
 * moveSchurBlock(schur([[1, 5], [0, 2]]), 1, 0).values.real(); // Float64Array [2, 1]
 */
export function moveSchurBlock(form: SchurLike, from: number, to: number): MovedSchur<Matrix>;
export function moveSchurBlock(form: SchurLike<AnyMatrixLike>, from: number, to: number): MovedSchur<ComplexMatrix>;
export function moveSchurBlock(form: unknown, from: number, to: number): MovedSchur<AnyMatrix> {
  const where = 'moveSchurBlock';
  const checked = readSchurForm(where, form);
  const { rows: n, complex } = checked.t;
  checkInteger(where, 'from', from, 0, n - 1);
  checkInteger(where, 'to', to, 0, n - 1);
  const [result, row] = rearrange(where, checked, (t, q) => forms(complex).trexc(n, from + 1, to + 1, t, q));
  return { ...result, position: row - 1 };
}

/** The leading part of a reordered form. */
export function leadingSubspace({
  q,
  t,
  size,
  valueCondition,
  separation,
}: ReorderedSchur<AnyMatrix>): InvariantSubspace<AnyMatrix> {
  const projection = t.block(0, 0, size, size);
  return {
    basis: q.block(0, 0, q.rows, size),
    projection,
    values: diagonalValues('invariantSubspace', projection),
    valueCondition,
    separation,
  };
}

/**
 * The invariant subspace of the selected eigenvalues, with its condition.
 *
 * @throws ConvergenceError as {@link reorderSchur} does.
 * @example
 * invariantSubspace([[1, 2], [3, -4]], (value) => value.re < 0).values.real(); // about [-5]
 */
export function invariantSubspace(a: MatrixLike, select: EigenvalueSelection): InvariantSubspace<Matrix>;
export function invariantSubspace(a: AnyMatrixLike, select: EigenvalueSelection): InvariantSubspace<ComplexMatrix>;
export function invariantSubspace(a: unknown, select: unknown): InvariantSubspace<AnyMatrix> {
  const where = 'invariantSubspace';
  const form = schurOf(where, readSquare(where, 'a', a));
  return leadingSubspace(reorder(where, form, readSelection(where, select, form.values)));
}
