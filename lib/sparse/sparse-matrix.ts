// The real sparse matrix, in compressed rows.
import { checkInteger, invalid } from '../core/check.js';
import type { ComplexMatrix, ComplexMatrixLike } from '../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../core/complex-vector.js';
import { checkShape } from '../core/grid.js';
import { INSPECT } from '../core/inspect.js';
import { Matrix, type MatrixLike } from '../core/matrix.js';
import { allocate } from '../core/memory.js';
import { scaleVector } from '../core/vector.js';
import { type VectorLike, toVector } from '../core/vector-input.js';
import { addSparse, diagonalOf, multiplySparse, transposeSparse } from './csr/arithmetic.js';
import {
  type CompressedRows,
  type CompressedRowsJson,
  checkCsr,
  checkDimension,
  formatRows,
  isSparseLike,
  outsidePattern,
  readTriplets,
  storeRows,
  toRealCsr,
} from './csr/input.js';
import { type MultiplyOptions, checkInnerSize, multiplyOperand } from './csr/product.js';
import {
  type Csr,
  type Pattern,
  bandPattern,
  copyCsr,
  denseData,
  findCheckedEntry,
  rowIndicesOf,
  withValues,
} from './csr/storage.js';

/** A real matrix as an argument: a {@link SparseMatrix}, a structured clone of one, or any dense matrix. */
export type SparseMatrixLike = (CompressedRows & { readonly complex?: false }) | MatrixLike;

/** The JSON form of a {@link SparseMatrix}. */
export interface SparseMatrixJson extends CompressedRowsJson {
  format: 'householder.SparseMatrix';
}

/** The stored entries of a sparse matrix, by rows. */
export interface Triplets<Values> {
  /** The row of each entry. */
  i: Int32Array;
  /** The column of each entry. */
  j: Int32Array;
  /** The value of each entry. */
  values: Values;
}

/**
 * A real sparse matrix in compressed sparse row (CSR) form. Its pattern is fixed, and may hold zeros. Only `set`
 * changes it; every other method returns a copy.
 *
 * @example
 * const a = SparseMatrix.fromTriplets(2, 2, [0, 1, 1], [0, 0, 1], [2, -1, 3]);
 * a.multiply([1, 1]); // Float64Array [2, 2]
 */
export class SparseMatrix {
  declare readonly rows: number;
  declare readonly cols: number;
  /** Row i holds the positions from `rowStarts[i]` up to, but not including, `rowStarts[i + 1]`. */
  declare readonly rowStarts: Int32Array;
  /** The column of each position, ascending within a row. */
  declare readonly columnIndices: Int32Array;
  /** The value at each position. */
  declare readonly values: Float64Array;

  /** Checks CSR arrays, and wraps them. An `Int32Array` of indices or a `Float64Array` of values is not copied. */
  constructor(rows: number, cols: number, rowStarts: VectorLike, columnIndices: VectorLike, values: VectorLike) {
    const checked = checkCsr('SparseMatrix', '', { rows, cols, rowStarts, columnIndices, values }, false);
    this.rows = rows;
    this.cols = cols;
    this.rowStarts = checked.rowStarts;
    this.columnIndices = checked.columnIndices;
    this.values = checked.values;
  }

  /** The matrix with `values[k]` at (`i[k]`, `j[k]`), in any order. Duplicates add. */
  static fromTriplets(rows: number, cols: number, i: VectorLike, j: VectorLike, values: VectorLike): SparseMatrix {
    const where = 'SparseMatrix.fromTriplets';
    return wrapCsr(readTriplets(where, { rows, cols }, i, j, toVector(where, 'values', values)));
  }

  /** A copy of a sparse matrix, of a structured clone or of the JSON form; or a dense matrix without its zeros. */
  static from(matrix: SparseMatrixLike | SparseMatrixJson): SparseMatrix {
    return wrapCsr(copyCsr(toRealCsr('SparseMatrix.from', 'matrix', matrix)));
  }

  static identity(n: number): SparseMatrix {
    const where = 'SparseMatrix.identity';
    const identity = zerosOn(where, bandPattern(where, checkDimension(where, 'n', n), n, 0, 0));
    identity.values.fill(1);
    return identity;
  }

  /** The square matrix with `values` on its diagonal, or on the one `offset` places above it (below, if negative). */
  static diagonal(values: VectorLike, offset = 0): SparseMatrix {
    const where = 'SparseMatrix.diagonal';
    const entries = toVector(where, 'values', values);
    const n = entries.length + Math.abs(checkInteger(where, 'offset', offset));
    return wrapCsr(withValues(bandPattern(where, n, n, -offset, offset), new Float64Array(entries)));
  }

  /** The number of stored entries. */
  get nonZeros(): number {
    return this.columnIndices.length;
  }

  get(i: number, j: number): number {
    const k = findCheckedEntry('SparseMatrix.get', this, i, j);
    return k < 0 ? 0 : this.values[k];
  }

  /** Changes a stored entry. Outside the pattern, any value but zero is an `ArgumentError`. */
  set(i: number, j: number, value: number): void {
    if (typeof value !== 'number') throw invalid('SparseMatrix.set', 'value', 'a number', value);
    const k = findCheckedEntry('SparseMatrix.set', this, i, j);
    if (k >= 0) this.values[k] = value;
    else if (value !== 0) throw outsidePattern('SparseMatrix.set', i, j);
  }

  /** The main diagonal, or the one `offset` places above it (below, if negative). */
  diagonal(offset = 0): Float64Array {
    return diagonalOf(this, checkInteger('SparseMatrix.diagonal', 'offset', offset));
  }

  /** The product with a vector, a dense matrix or a real sparse matrix, of the same kind as `x`. */
  multiply(x: VectorLike, options?: MultiplyOptions<Float64Array>): Float64Array;
  multiply(x: ComplexVectorLike, options?: MultiplyOptions<ComplexVector>): ComplexVector;
  multiply(x: SparseMatrix): SparseMatrix;
  multiply(x: MatrixLike): Matrix;
  multiply(x: ComplexMatrixLike): ComplexMatrix;
  multiply(x: unknown, options?: unknown): unknown {
    const where = 'SparseMatrix.multiply';
    if (!isSparseLike(x)) return multiplyOperand(where, this, x, options);
    const right = toRealCsr(where, 'x', x);
    checkInnerSize(where, this, right, options);
    return wrapCsr(multiplySparse(where, this, right));
  }

  add(other: SparseMatrixLike): SparseMatrix {
    return this.#add('SparseMatrix.add', other, 1);
  }

  subtract(other: SparseMatrixLike): SparseMatrix {
    return this.#add('SparseMatrix.subtract', other, -1);
  }

  /** Every entry times `factor`. */
  scale(factor: number): SparseMatrix {
    if (typeof factor !== 'number') throw invalid('SparseMatrix.scale', 'factor', 'a number', factor);
    const result = this.clone();
    scaleVector(factor, result.values);
    return result;
  }

  transpose(): SparseMatrix {
    return wrapCsr(transposeSparse('SparseMatrix.transpose', this));
  }

  clone(): SparseMatrix {
    return wrapCsr(copyCsr(this));
  }

  toDense(): Matrix {
    return new Matrix(this.rows, this.cols, denseData('SparseMatrix.toDense', this));
  }

  /** The stored entries, as `fromTriplets` takes them. */
  toTriplets(): Triplets<Float64Array> {
    return { i: rowIndicesOf(this), j: this.columnIndices.slice(), values: this.values.slice() };
  }

  toJSON(): SparseMatrixJson {
    return { format: 'householder.SparseMatrix', ...storeRows(this) };
  }

  /** The shape and the first few entries. */
  toString(): string {
    return formatRows('SparseMatrix', this);
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  #add(where: string, other: unknown, factor: number): SparseMatrix {
    const right = toRealCsr(where, 'other', other);
    checkShape(where, 'other', right, this.rows, this.cols);
    return wrapCsr(addSparse(where, this, right, factor));
  }
}

/** A `SparseMatrix` around real compressed rows. */
export function wrapCsr({ rows, cols, rowStarts, columnIndices, values }: Csr): SparseMatrix {
  return new SparseMatrix(rows, cols, rowStarts, columnIndices, values);
}

/** A matrix of stored zeros that shares `pattern`. */
export function zerosOn(where: string, pattern: Pattern): SparseMatrix {
  return wrapCsr(withValues(pattern, allocate(where, pattern.columnIndices.length)));
}
