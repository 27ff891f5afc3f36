// The dense real matrix, and its conversion from an argument.
import { arrayOf, checkFunction, checkSize, invalid } from './check.js';
import { ArgumentError } from './errors.js';
import {
  type Grid,
  checkShape,
  indexOf,
  readBlock,
  readDiagonal,
  readGrid,
  stack,
  transposeData,
  widthOf,
  writeBlock,
} from './grid.js';
import { INSPECT, formatGrid, formatNumber } from './inspect.js';
import { type JsonNumber, encodeNumbers } from './json.js';
import { allocate } from './memory.js';
import { type VectorLike, checkFloat64Array, checkLength, findNonFinite, toVector } from './vector-input.js';

/** A real matrix as an argument: a {@link Matrix}, nested rows, or any `{ rows, cols, data }` in row-major order. */
export type MatrixLike =
  | { readonly rows: number; readonly cols: number; readonly data: ArrayLike<number>; readonly complex?: false }
  | ArrayLike<ArrayLike<number>>;

/** The JSON form of a {@link Matrix}. */
export interface MatrixJson {
  format: 'householder.Matrix';
  version: 1;
  rows: number;
  cols: number;
  data: JsonNumber[];
}

/**
 * A dense real matrix, row-major and contiguous. Only `set` and `setBlock` change it; every other method returns a
 * copy. Arithmetic here is entry by entry: the matrix product is `linalg.matmul`.
 *
 * @example
 * const a = Matrix.from([[1, 2], [3, 4]]);
 * a.add(a.transpose()).scale(0.5).get(0, 1); // 2.5
 */
export class Matrix {
  declare readonly rows: number;
  declare readonly cols: number;
  /** Entry (i, j) is `data[i * cols + j]`. */
  declare readonly data: Float64Array;

  /** Wraps `data` without copying it, or starts at zero. */
  constructor(rows: number, cols: number, data?: Float64Array) {
    this.rows = checkSize('Matrix', 'rows', rows);
    this.cols = checkSize('Matrix', 'cols', cols);
    this.data = data === undefined ? allocate('Matrix', rows * cols) : checkFloat64Array('Matrix', 'data', data);
    checkLength('Matrix', 'data', this.data, rows * cols);
  }

  /** A copy of any real matrix, of a structured clone, or of the JSON form. */
  static from(rows: MatrixLike | MatrixJson): Matrix {
    const matrix = toMatrix('Matrix.from', 'rows', rows);
    return Array.isArray(rows) ? matrix : matrix.clone();
  }

  /** The matrix whose entry (i, j) is `entry(i, j)`. */
  static fromFunction(rows: number, cols: number, entry: (i: number, j: number) => number): Matrix {
    checkFunction('Matrix.fromFunction', 'entry', entry);
    return new Matrix(rows, cols).map((_, i, j) => entry(i, j));
  }

  static zeros(rows: number, cols: number = rows): Matrix {
    return new Matrix(rows, cols);
  }

  static identity(n: number): Matrix {
    const matrix = new Matrix(n, n);
    for (let i = 0; i < n; i++) matrix.data[i * (n + 1)] = 1;
    return matrix;
  }

  /** The square matrix with `values` on its diagonal. */
  static diagonal(values: VectorLike): Matrix {
    const entries = toVector('Matrix.diagonal', 'values', values);
    const n = entries.length;
    const matrix = new Matrix(n, n);
    for (let i = 0; i < n; i++) matrix.data[i * (n + 1)] = entries[i];
    return matrix;
  }

  /** Matrices of equal height, side by side. */
  static hstack(matrices: readonly MatrixLike[]): Matrix {
    return wrap(stack('Matrix.hstack', arrayOf(toMatrix)('Matrix.hstack', 'matrices', matrices), 'cols'));
  }

  /** Matrices of equal width, one above the other. */
  static vstack(matrices: readonly MatrixLike[]): Matrix {
    return wrap(stack('Matrix.vstack', arrayOf(toMatrix)('Matrix.vstack', 'matrices', matrices), 'rows'));
  }

  get(i: number, j: number): number {
    return this.data[indexOf('Matrix.get', this, i, j)];
  }

  set(i: number, j: number, value: number): void {
    if (typeof value !== 'number') throw invalid('Matrix.set', 'value', 'a number', value);
    this.data[indexOf('Matrix.set', this, i, j)] = value;
  }

  row(i: number): Float64Array {
    return readBlock('Matrix.row', this, i, 0, 1, this.cols);
  }

  column(j: number): Float64Array {
    return readBlock('Matrix.column', this, 0, j, this.rows, 1);
  }

  /** The main diagonal, or the one `offset` places above it (below, if negative). */
  diagonal(offset = 0): Float64Array {
    return readDiagonal('Matrix.diagonal', this, offset);
  }

  /** The rows × cols block whose first entry is (row, col). */
  block(row: number, col: number, rows: number, cols: number): Matrix {
    return new Matrix(rows, cols, readBlock('Matrix.block', this, row, col, rows, cols));
  }

  /** Overwrites the block whose first entry is (row, col). */
  setBlock(row: number, col: number, block: MatrixLike): void {
    writeBlock('Matrix.setBlock', this, row, col, toMatrix('Matrix.setBlock', 'block', block));
  }

  transpose(): Matrix {
    return new Matrix(this.cols, this.rows, transposeData(this));
  }

  /** The sum of the main diagonal. */
  trace(): number {
    return this.diagonal().reduce((sum, x) => sum + x, 0);
  }

  add(other: MatrixLike): Matrix {
    return this.#combine('Matrix.add', other, (x, y) => x + y);
  }

  subtract(other: MatrixLike): Matrix {
    return this.#combine('Matrix.subtract', other, (x, y) => x - y);
  }

  /** The product entry by entry. */
  multiplyElements(other: MatrixLike): Matrix {
    return this.#combine('Matrix.multiplyElements', other, (x, y) => x * y);
  }

  /** The quotient entry by entry. */
  divideElements(other: MatrixLike): Matrix {
    return this.#combine('Matrix.divideElements', other, (x, y) => x / y);
  }

  /** Every entry times `factor`. */
  scale(factor: number): Matrix {
    if (typeof factor !== 'number') throw invalid('Matrix.scale', 'factor', 'a number', factor);
    const result = this.clone();
    for (let k = 0; k < result.data.length; k++) result.data[k] *= factor;
    return result;
  }

  /** The matrix of `f(value, i, j)`. */
  map(f: (value: number, i: number, j: number) => number): Matrix {
    checkFunction('Matrix.map', 'f', f);
    const { rows, cols, data } = this;
    const result = new Matrix(rows, cols);
    for (let i = 0, k = 0; k < data.length; i++) {
      for (let j = 0; j < cols; j++, k++) {
        const value = f(data[k], i, j);
        if (typeof value !== 'number') throw invalid('Matrix.map', `entry (${i}, ${j})`, 'a number', value);
        result.data[k] = value;
      }
    }
    return result;
  }

  clone(): Matrix {
    return new Matrix(this.rows, this.cols, new Float64Array(this.data));
  }

  /** The rows as plain arrays. */
  toArray(): number[][] {
    return Array.from({ length: this.rows }, (_, i) => Array.from(this.row(i)));
  }

  toJSON(): MatrixJson {
    const { rows, cols, data } = this;
    return { format: 'householder.Matrix', version: 1, rows, cols, data: encodeNumbers(data) };
  }

  /** Aligned columns of six significant digits; the middle of a large matrix is left out. */
  toString(): string {
    const { rows, cols } = this;
    return formatGrid(`Matrix(${rows}×${cols})`, rows, cols, (i, j) => formatNumber(this.get(i, j)));
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  #combine(where: string, other: MatrixLike, operation: (x: number, y: number) => number): Matrix {
    const right = toMatrix(where, 'other', other);
    checkShape(where, 'other', right, this.rows, this.cols);
    const result = new Matrix(this.rows, this.cols);
    for (let k = 0; k < result.data.length; k++) result.data[k] = operation(this.data[k], right.data[k]);
    return result;
  }
}

function wrap({ rows, cols, data }: Grid): Matrix {
  return new Matrix(rows, cols, data);
}

/** Any real matrix. The result may share the argument's data: do not change it or keep it. */
export function toMatrix(where: string, name: string, value: unknown): Matrix {
  // The length is checked again because a buffer can be transferred away after its matrix was made.
  if (value instanceof Matrix && value.data.length === value.rows * value.cols) return value;
  const grid = readGrid(where, name, value);
  if (grid.complex) throw new ArgumentError(`${where}: ${name} must be a real matrix, got a complex one`);
  return wrap(grid);
}

/** Refuses a real or complex matrix that holds NaN or an infinity, naming the entry. */
export function checkFiniteEntries(where: string, name: string, grid: Grid): void {
  const bad = findNonFinite(grid.data);
  if (bad < 0) return;
  const entry = Math.floor(bad / widthOf(grid));
  throw invalid(where, `${name}[${Math.floor(entry / grid.cols)}][${entry % grid.cols}]`, 'finite', grid.data[bad]);
}

/** As {@link toMatrix}, with every entry finite. */
export function toFiniteMatrix(where: string, name: string, value: unknown): Matrix {
  const matrix = toMatrix(where, name, value);
  checkFiniteEntries(where, name, matrix);
  return matrix;
}
