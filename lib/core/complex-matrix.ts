// The dense complex matrix, and its conversion from an argument.
import { arrayOf, checkFunction, checkSize } from './check.js';
import { Complex, type ComplexLike, toComplex } from './complex.js';
import {
  ComplexVector,
  type ComplexVectorLike,
  conjugateInPlace,
  interleave,
  partOf,
  toComplexVector,
} from './complex-vector.js';
import {
  type Grid,
  checkShape,
  indexOf,
  readBlock,
  readDiagonal,
  readGrid,
  stack,
  transposeData,
  writeBlock,
} from './grid.js';
import { INSPECT, formatComplex, formatGrid } from './inspect.js';
import { type JsonNumber, encodeNumbers } from './json.js';
import { Matrix, type MatrixJson, type MatrixLike, toMatrix } from './matrix.js';
import { allocate } from './memory.js';
import { checkFloat64Array, checkLength } from './vector-input.js';

/** A complex matrix as an argument: a {@link ComplexMatrix}, a structured clone of one, or nested rows. */
export type ComplexMatrixLike =
  | { readonly complex: true; readonly rows: number; readonly cols: number; readonly data: ArrayLike<number> }
  | ArrayLike<ComplexVectorLike>;

/** A real or complex matrix as an argument. */
export type AnyMatrixLike = MatrixLike | ComplexMatrixLike;

/** The JSON form of a {@link ComplexMatrix}. */
export interface ComplexMatrixJson extends Omit<MatrixJson, 'format'> {
  format: 'householder.ComplexMatrix';
  /** Row-major, with real and imaginary parts interleaved. */
  data: JsonNumber[];
}

/**
 * A dense complex matrix, with the methods of {@link Matrix}.
 *
 * @example
 * const a = ComplexMatrix.from([[1, { re: 0, im: 1 }], [0, 2]]);
 * a.adjoint().get(1, 0).im; // -1
 */
export class ComplexMatrix {
  /** Marks `data` as interleaved, also in a structured clone, which loses the class. */
  readonly complex = true;
  readonly rows: number;
  readonly cols: number;
  /** The real part of entry (i, j) is `data[2 * (i * cols + j)]`, and the imaginary part follows it. */
  readonly data: Float64Array;

  /** Wraps `data` without copying it, or starts at zero. */
  constructor(rows: number, cols: number, data?: Float64Array) {
    const where = 'ComplexMatrix';
    this.rows = checkSize(where, 'rows', rows);
    this.cols = checkSize(where, 'cols', cols);
    this.data = data === undefined ? allocate(where, 2 * rows * cols) : checkFloat64Array(where, 'data', data);
    checkLength(where, 'data', this.data, 2 * rows * cols);
  }

  /** A copy of any real or complex matrix, of a structured clone, or of the JSON form. */
  static from(rows: AnyMatrixLike | ComplexMatrixJson | MatrixJson): ComplexMatrix {
    return toComplexMatrix('ComplexMatrix.from', 'rows', rows).clone();
  }

  /** From separate real and imaginary parts. */
  static fromParts(real: MatrixLike, imaginary: MatrixLike): ComplexMatrix {
    const re = toMatrix('ComplexMatrix.fromParts', 'real', real);
    const im = toMatrix('ComplexMatrix.fromParts', 'imaginary', imaginary);
    checkShape('ComplexMatrix.fromParts', 'imaginary', im, re.rows, re.cols);
    return new ComplexMatrix(re.rows, re.cols, interleave(re.data, im.data));
  }

  /** The matrix whose entry (i, j) is `entry(i, j)`. */
  static fromFunction(
    rows: number,
    cols: number,
    entry: (i: number, j: number) => number | ComplexLike,
  ): ComplexMatrix {
    checkFunction('ComplexMatrix.fromFunction', 'entry', entry);
    return new ComplexMatrix(rows, cols).map((_, i, j) => entry(i, j));
  }

  static zeros(rows: number, cols: number = rows): ComplexMatrix {
    return new ComplexMatrix(rows, cols);
  }

  static identity(n: number): ComplexMatrix {
    const matrix = new ComplexMatrix(n, n);
    for (let i = 0; i < n; i++) matrix.set(i, i, 1);
    return matrix;
  }

  /** The square matrix with `values` on its diagonal. */
  static diagonal(values: ComplexVectorLike): ComplexMatrix {
    const entries = toComplexVector('ComplexMatrix.diagonal', 'values', values);
    const matrix = ComplexMatrix.zeros(entries.length);
    for (let i = 0; i < entries.length; i++) matrix.set(i, i, entries.get(i));
    return matrix;
  }

  /** Matrices of equal height, side by side. */
  static hstack(matrices: readonly AnyMatrixLike[]): ComplexMatrix {
    const where = 'ComplexMatrix.hstack';
    return wrap(stack(where, arrayOf(toComplexMatrix)(where, 'matrices', matrices), 'cols'));
  }

  /** Matrices of equal width, one above the other. */
  static vstack(matrices: readonly AnyMatrixLike[]): ComplexMatrix {
    const where = 'ComplexMatrix.vstack';
    return wrap(stack(where, arrayOf(toComplexMatrix)(where, 'matrices', matrices), 'rows'));
  }

  get(i: number, j: number): Complex {
    const k = 2 * indexOf('ComplexMatrix.get', this, i, j);
    return new Complex(this.data[k], this.data[k + 1]);
  }

  set(i: number, j: number, value: number | ComplexLike): void {
    const k = 2 * indexOf('ComplexMatrix.set', this, i, j);
    const { re, im } = toComplex('ComplexMatrix.set', 'value', value);
    this.data[k] = re;
    this.data[k + 1] = im;
  }

  row(i: number): ComplexVector {
    return new ComplexVector(this.cols, readBlock('ComplexMatrix.row', this, i, 0, 1, this.cols));
  }

  column(j: number): ComplexVector {
    return new ComplexVector(this.rows, readBlock('ComplexMatrix.column', this, 0, j, this.rows, 1));
  }

  /** The main diagonal, or the one `offset` places above it (below, if negative). */
  diagonal(offset = 0): ComplexVector {
    const data = readDiagonal('ComplexMatrix.diagonal', this, offset);
    return new ComplexVector(data.length / 2, data);
  }

  /** The rows × cols block whose first entry is (row, col). */
  block(row: number, col: number, rows: number, cols: number): ComplexMatrix {
    return new ComplexMatrix(rows, cols, readBlock('ComplexMatrix.block', this, row, col, rows, cols));
  }

  /** Overwrites the block whose first entry is (row, col). */
  setBlock(row: number, col: number, block: AnyMatrixLike): void {
    writeBlock('ComplexMatrix.setBlock', this, row, col, toComplexMatrix('ComplexMatrix.setBlock', 'block', block));
  }

  /** A copy of the real parts. */
  real(): Matrix {
    return new Matrix(this.rows, this.cols, partOf(this.data, 0));
  }

  /** A copy of the imaginary parts. */
  imaginary(): Matrix {
    return new Matrix(this.rows, this.cols, partOf(this.data, 1));
  }

  /** The transpose, not conjugated. */
  transpose(): ComplexMatrix {
    return new ComplexMatrix(this.cols, this.rows, transposeData(this));
  }

  conjugate(): ComplexMatrix {
    return new ComplexMatrix(this.rows, this.cols, conjugateInPlace(this.data.slice()));
  }

  /** The conjugate transpose. */
  adjoint(): ComplexMatrix {
    return new ComplexMatrix(this.cols, this.rows, conjugateInPlace(transposeData(this)));
  }

  /** The sum of the main diagonal. */
  trace(): Complex {
    return Array.from(this.diagonal()).reduce((sum, z) => sum.add(z), new Complex(0));
  }

  add(other: AnyMatrixLike): ComplexMatrix {
    return this.#combine('ComplexMatrix.add', other, (x, y) => x.add(y));
  }

  subtract(other: AnyMatrixLike): ComplexMatrix {
    return this.#combine('ComplexMatrix.subtract', other, (x, y) => x.subtract(y));
  }

  /** The product entry by entry. */
  multiplyElements(other: AnyMatrixLike): ComplexMatrix {
    return this.#combine('ComplexMatrix.multiplyElements', other, (x, y) => x.multiply(y));
  }

  /** The quotient entry by entry. */
  divideElements(other: AnyMatrixLike): ComplexMatrix {
    return this.#combine('ComplexMatrix.divideElements', other, (x, y) => x.divide(y));
  }

  /** Every entry times `factor`. */
  scale(factor: number | ComplexLike): ComplexMatrix {
    const z = typeof factor === 'number' ? factor : toComplex('ComplexMatrix.scale', 'factor', factor);
    return this.map((value) => value.multiply(z));
  }

  /** The matrix of `f(value, i, j)`. */
  map(f: (value: Complex, i: number, j: number) => number | ComplexLike): ComplexMatrix {
    checkFunction('ComplexMatrix.map', 'f', f);
    const result = new ComplexMatrix(this.rows, this.cols);
    for (let i = 0; i * this.cols < this.data.length / 2; i++) {
      for (let j = 0; j < this.cols; j++) result.set(i, j, f(this.get(i, j), i, j));
    }
    return result;
  }

  clone(): ComplexMatrix {
    return new ComplexMatrix(this.rows, this.cols, new Float64Array(this.data));
  }

  /** The rows as plain arrays. */
  toArray(): Complex[][] {
    return Array.from({ length: this.rows }, (_, i) => this.row(i).toArray());
  }

  toJSON(): ComplexMatrixJson {
    const { rows, cols, data } = this;
    return { format: 'householder.ComplexMatrix', version: 1, rows, cols, data: encodeNumbers(data) };
  }

  /** Aligned columns of six significant digits; the middle of a large matrix is left out. */
  toString(): string {
    return formatGrid(`ComplexMatrix(${this.rows}×${this.cols})`, this.rows, this.cols, (i, j) => {
      const { re, im } = this.get(i, j);
      return formatComplex(re, im);
    });
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  #combine(where: string, other: AnyMatrixLike, operation: (x: Complex, y: Complex) => Complex): ComplexMatrix {
    const right = toComplexMatrix(where, 'other', other);
    checkShape(where, 'other', right, this.rows, this.cols);
    return this.map((value, i, j) => operation(value, right.get(i, j)));
  }
}

function wrap({ rows, cols, data, complex }: Grid): ComplexMatrix {
  return new ComplexMatrix(rows, cols, complex ? data : interleave(data));
}

/** Any matrix, made complex. The result may share the argument's data: do not change it or keep it. */
export function toComplexMatrix(where: string, name: string, value: unknown): ComplexMatrix {
  return wrap(readGrid(where, name, value));
}

/** A `Matrix` or a `ComplexMatrix` around a grid's data. */
export function fromGrid(grid: Grid): Matrix | ComplexMatrix {
  return grid.complex ? wrap(grid) : new Matrix(grid.rows, grid.cols, grid.data);
}

/** Any matrix, real or complex as it came. The result may share the argument's data: do not change it or keep it. */
export function toAnyMatrix(where: string, name: string, value: unknown): Matrix | ComplexMatrix {
  return value instanceof Matrix ? toMatrix(where, name, value) : fromGrid(readGrid(where, name, value));
}
