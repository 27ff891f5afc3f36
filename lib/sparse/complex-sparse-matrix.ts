// The complex sparse matrix, in compressed rows with interleaved values.
import { checkInteger } from '../core/check.js';
import { Complex, type ComplexLike, toComplex } from '../core/complex.js';
import { type AnyMatrixLike, ComplexMatrix, type ComplexMatrixLike } from '../core/complex-matrix.js';
import {
  ComplexVector,
  type ComplexVectorLike,
  conjugateInPlace,
  partOf,
  toComplexVector,
} from '../core/complex-vector.js';
import { checkShape } from '../core/grid.js';
import { INSPECT } from '../core/inspect.js';
import type { VectorLike } from '../core/vector-input.js';
import { addSparse, diagonalOf, multiplySparse, scaleComplex, transposeSparse } from './csr/arithmetic.js';
import {
  type CompressedRows,
  type CompressedRowsJson,
  checkCsr,
  formatRows,
  isSparseLike,
  outsidePattern,
  readTriplets,
  storeRows,
  toCsr,
} from './csr/input.js';
import { type MultiplyOptions, checkInnerSize, multiplyOperand } from './csr/product.js';
import { type Csr, asComplex, copyCsr, denseData, findCheckedEntry, rowIndicesOf, withValues } from './csr/storage.js';
import {
  type SparseMatrix,
  type SparseMatrixJson,
  type SparseMatrixLike,
  type Triplets,
  wrapCsr,
} from './sparse-matrix.js';

/** A complex matrix as an argument: a {@link ComplexSparseMatrix}, a structured clone of one, or a dense matrix. */
export type ComplexSparseMatrixLike = (CompressedRows & { readonly complex: true }) | ComplexMatrixLike;

/** A real or complex matrix, sparse or dense. */
export type AnySparseMatrixLike = SparseMatrixLike | ComplexSparseMatrixLike;

/** The JSON form of a {@link ComplexSparseMatrix}. */
export interface ComplexSparseMatrixJson extends CompressedRowsJson {
  format: 'householder.ComplexSparseMatrix';
}

/**
 * A complex sparse matrix in compressed sparse row (CSR) form. Its pattern is fixed, and may hold zeros. Only `set`
 * changes it; every other method returns a copy. Operands may be real or complex.
 *
 * @example
 * const a = ComplexSparseMatrix.fromTriplets(2, 2, [0, 1], [1, 0], [{ re: 0, im: 1 }, 2]);
 * a.multiply([1, 1]).get(0); // i
 */
export class ComplexSparseMatrix {
  /** Marks `values` as interleaved, also in a structured clone, which loses the class. */
  readonly complex = true;
  readonly rows: number;
  readonly cols: number;
  /** Row i holds the positions from `rowStarts[i]` up to, but not including, `rowStarts[i + 1]`. */
  readonly rowStarts: Int32Array;
  /** The column of each position, ascending within a row. */
  readonly columnIndices: Int32Array;
  /** The value at each position: re, im, re, im, … */
  readonly values: Float64Array;

  /** Checks CSR arrays, and wraps them. An `Int32Array` of indices or a `Float64Array` of values is not copied. */
  constructor(rows: number, cols: number, rowStarts: VectorLike, columnIndices: VectorLike, values: VectorLike) {
    const checked = checkCsr('ComplexSparseMatrix', '', { rows, cols, rowStarts, columnIndices, values }, true);
    this.rows = rows;
    this.cols = cols;
    this.rowStarts = checked.rowStarts;
    this.columnIndices = checked.columnIndices;
    this.values = checked.values;
  }

  /** The matrix with `values[k]` at (`i[k]`, `j[k]`), in any order. Duplicates add. */
  static fromTriplets(
    rows: number,
    cols: number,
    i: VectorLike,
    j: VectorLike,
    values: ComplexVectorLike,
  ): ComplexSparseMatrix {
    const where = 'ComplexSparseMatrix.fromTriplets';
    const { data } = toComplexVector(where, 'values', values);
    return wrapComplexCsr(readTriplets(where, { rows, cols, complex: true }, i, j, data));
  }

  /** A copy of a sparse matrix, of a structured clone or of the JSON form; or a dense matrix without its zeros. */
  static from(matrix: AnySparseMatrixLike | ComplexSparseMatrixJson | SparseMatrixJson): ComplexSparseMatrix {
    return wrapComplexCsr(copyCsr(asComplex(toCsr('ComplexSparseMatrix.from', 'matrix', matrix))));
  }

  /** The number of stored entries. */
  get nonZeros(): number {
    return this.columnIndices.length;
  }

  get(i: number, j: number): Complex {
    const k = findCheckedEntry('ComplexSparseMatrix.get', this, i, j);
    return k < 0 ? new Complex(0) : new Complex(this.values[2 * k], this.values[2 * k + 1]);
  }

  /** Changes a stored entry. Outside the pattern, any value but zero is an `ArgumentError`. */
  set(i: number, j: number, value: number | ComplexLike): void {
    const where = 'ComplexSparseMatrix.set';
    const { re, im } = toComplex(where, 'value', value);
    const k = findCheckedEntry(where, this, i, j);
    if (k >= 0) this.values.set([re, im], 2 * k);
    else if (re !== 0 || im !== 0) throw outsidePattern(where, i, j);
  }

  /** The main diagonal, or the one `offset` places above it (below, if negative). */
  diagonal(offset = 0): ComplexVector {
    const data = diagonalOf(this, checkInteger('ComplexSparseMatrix.diagonal', 'offset', offset));
    return new ComplexVector(data.length / 2, data);
  }

  /** The real parts, on the same pattern. */
  real(): SparseMatrix {
    return wrapCsr(copyCsr(withValues(this, partOf(this.values, 0))));
  }

  /** The imaginary parts, on the same pattern. */
  imaginary(): SparseMatrix {
    return wrapCsr(copyCsr(withValues(this, partOf(this.values, 1))));
  }

  /** The product with a vector, a dense matrix or a sparse matrix, of the same kind as `x`. */
  multiply(x: ComplexVectorLike, options?: MultiplyOptions<ComplexVector>): ComplexVector;
  multiply(x: SparseMatrix | ComplexSparseMatrix): ComplexSparseMatrix;
  multiply(x: AnyMatrixLike): ComplexMatrix;
  multiply(x: unknown, options?: unknown): unknown {
    const where = 'ComplexSparseMatrix.multiply';
    if (!isSparseLike(x)) return multiplyOperand(where, this, x, options);
    const right = asComplex(toCsr(where, 'x', x));
    checkInnerSize(where, this, right, options);
    return wrapComplexCsr(multiplySparse(where, this, right));
  }

  add(other: AnySparseMatrixLike): ComplexSparseMatrix {
    return this.#add('ComplexSparseMatrix.add', other, 1);
  }

  subtract(other: AnySparseMatrixLike): ComplexSparseMatrix {
    return this.#add('ComplexSparseMatrix.subtract', other, -1);
  }

  /** Every entry times `factor`. */
  scale(factor: number | ComplexLike): ComplexSparseMatrix {
    const { re, im } = toComplex('ComplexSparseMatrix.scale', 'factor', factor);
    const result = this.clone();
    scaleComplex(result.values, re, im);
    return result;
  }

  /** The transpose, not conjugated. */
  transpose(): ComplexSparseMatrix {
    return wrapComplexCsr(transposeSparse('ComplexSparseMatrix.transpose', this));
  }

  conjugate(): ComplexSparseMatrix {
    const result = this.clone();
    conjugateInPlace(result.values);
    return result;
  }

  /** The conjugate transpose. */
  adjoint(): ComplexSparseMatrix {
    const result = this.transpose();
    conjugateInPlace(result.values);
    return result;
  }

  clone(): ComplexSparseMatrix {
    return wrapComplexCsr(copyCsr(this));
  }

  toDense(): ComplexMatrix {
    return new ComplexMatrix(this.rows, this.cols, denseData('ComplexSparseMatrix.toDense', this));
  }

  /** The stored entries, as `fromTriplets` takes them. */
  toTriplets(): Triplets<ComplexVector> {
    const values = new ComplexVector(this.nonZeros, this.values.slice());
    return { i: rowIndicesOf(this), j: this.columnIndices.slice(), values };
  }

  toJSON(): ComplexSparseMatrixJson {
    return { format: 'householder.ComplexSparseMatrix', ...storeRows(this) };
  }

  /** The shape and the first few entries. */
  toString(): string {
    return formatRows('ComplexSparseMatrix', this);
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  #add(where: string, other: unknown, factor: number): ComplexSparseMatrix {
    const right = asComplex(toCsr(where, 'other', other));
    checkShape(where, 'other', right, this.rows, this.cols);
    return wrapComplexCsr(addSparse(where, this, right, factor));
  }
}

/** A `ComplexSparseMatrix` around complex compressed rows. */
export function wrapComplexCsr({ rows, cols, rowStarts, columnIndices, values }: Csr): ComplexSparseMatrix {
  return new ComplexSparseMatrix(rows, cols, rowStarts, columnIndices, values);
}
