// The Jacobian of a Newton method. A dense one is a `Matrix`; a banded or sparse one is a `SparseMatrix` that stores
// its whole structure. Users fill either through `set(i, j, value)`.
import { type MatrixReturn, takeMatrix } from '../../core/callback.js';
import { checkSize } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { checkShape } from '../../core/grid.js';
import { Matrix, toFiniteMatrix } from '../../core/matrix.js';
import { allocate } from '../../core/memory.js';
import { type OptionChecks, objectOf } from '../../core/options.js';
import { multiplyVector } from '../csr/arithmetic.js';
import { checkFiniteCsr, isSparseLike, toRealCsr } from '../csr/input.js';
import { type Pattern, bandPattern, copyCsr, denseData, findEntry } from '../csr/storage.js';
import { SparseMatrix, type SparseMatrixLike, wrapCsr, zerosOn } from '../sparse-matrix.js';

/** What a `jacobian` callback fills: a `SparseMatrix` if `bandwidth` or `sparsity` is given, or else a `Matrix`. */
export type Jacobian = Matrix | SparseMatrix;

/** What a `jacobian` callback may return, instead of filling its argument. */
export type JacobianReturn = MatrixReturn | SparseMatrixLike;

/** The extent of a band. */
export interface Bandwidth {
  /** The number of diagonals below the main one. */
  lower: number;
  /** The number of diagonals above the main one. */
  upper: number;
}

/** The options that declare where a Jacobian can be other than zero. Give one at most. */
export interface StructureOptions {
  /** The Jacobian is zero outside this band. */
  bandwidth?: Bandwidth;
  /** The Jacobian is zero wherever this dense matrix is zero, or this sparse matrix stores nothing. */
  sparsity?: SparseMatrixLike;
}

/** {@link StructureOptions} after checking. */
export interface Structure {
  readonly bandwidth?: Bandwidth | undefined;
  readonly sparsity?: Pattern | undefined;
}

/** Spread this into a solver's table of options. */
export const STRUCTURE_OPTIONS = {
  bandwidth: objectOf({ lower: checkSize, upper: checkSize }, ['lower', 'upper']),
  sparsity: toRealCsr,
} satisfies OptionChecks<StructureOptions>;

/** A Jacobian of zeros with the given structure. */
export function createJacobian(
  where: string,
  rows: number,
  cols: number,
  { bandwidth, sparsity }: Structure,
): Jacobian {
  if (bandwidth && sparsity) throw new ArgumentError(`${where}: give bandwidth or sparsity, not both`);
  if (bandwidth) return zerosOn(where, bandPattern(where, rows, cols, bandwidth.lower, bandwidth.upper));
  if (!sparsity) return new Matrix(rows, cols, allocate(where, rows * cols));
  checkShape(where, 'sparsity', sparsity, rows, cols);
  return zerosOn(where, {
    rows,
    cols,
    rowStarts: sparsity.rowStarts.slice(),
    columnIndices: sparsity.columnIndices.slice(),
  });
}

/** The stored entries: clear them before a user's callback, and look among them for NaN after it. */
export function entriesOf(jacobian: Jacobian): Float64Array {
  return jacobian instanceof SparseMatrix ? jacobian.values : jacobian.data;
}

/** A copy of a finite matrix argument, such as a mass matrix, dense or sparse as it came. */
export function copyJacobian(where: string, name: string, value: unknown): Jacobian {
  if (!isSparseLike(value)) return toFiniteMatrix(where, name, value).clone();
  return wrapCsr(copyCsr(checkFiniteCsr(where, name, toRealCsr(where, name, value))));
}

/** Moves what the callback `name` returned, if anything, into `out`. It may be dense or sparse. */
export function takeJacobian(where: string, name: string, returned: unknown, out: Jacobian): void {
  if (returned === undefined || typeof returned === 'number' || returned === out || returned === entriesOf(out)) return;
  if (out instanceof Matrix && !isSparseLike(returned)) return takeMatrix(where, name, returned, out);
  const given = toRealCsr(where, `${name}(…)`, returned);
  checkShape(where, `the result of ${name}`, given, out.rows, out.cols);
  if (out instanceof Matrix) return out.data.set(denseData(where, given));
  const values = new Float64Array(out.nonZeros);
  for (let i = 0; i < given.rows; i++) {
    for (let k = given.rowStarts[i]; k < given.rowStarts[i + 1]; k++) {
      const j = given.columnIndices[k];
      const position = findEntry(out, i, j);
      if (position >= 0) values[position] = given.values[k];
      else if (given.values[k] !== 0) {
        throw new ArgumentError(`${where}: entry (${i}, ${j}) of ${name}(…) lies outside the bandwidth or sparsity`);
      }
    }
  }
  out.values.set(values);
}

/** out = a·x, without allocation. The vectors must not overlap. */
export function applyJacobian(a: Jacobian, x: Float64Array, out: Float64Array): void {
  if (a instanceof SparseMatrix) return multiplyVector(a, x, out);
  const { rows, cols, data } = a;
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = 0;
    for (let j = 0; j < cols; j++) sum += data[k++] * x[j];
    out[i] = sum;
  }
}

/** out = aᵀ·x, without allocation. The vectors must not overlap. */
export function applyJacobianTransposed(a: Jacobian, x: Float64Array, out: Float64Array): void {
  out.fill(0);
  if (a instanceof SparseMatrix) {
    const { rows, rowStarts, columnIndices, values } = a;
    for (let i = 0, k = 0; i < rows; i++) for (; k < rowStarts[i + 1]; k++) out[columnIndices[k]] += values[k] * x[i];
  } else {
    const { rows, cols, data } = a;
    for (let i = 0, k = 0; i < rows; i++) for (let j = 0; j < cols; j++) out[j] += data[k++] * x[i];
  }
}
