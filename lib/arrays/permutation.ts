// Permutations of 0, …, n − 1, held as the list of their images.
import { types } from 'node:util';
import { checkBoolean, invalid } from '../core/check.js';
import { type ComplexMatrix, type ComplexMatrixLike, fromGrid } from '../core/complex-matrix.js';
import { ComplexVector, toComplexVector } from '../core/complex-vector.js';
import { ArgumentError, LimitError } from '../core/errors.js';
import { type Grid, readGrid, widthOf } from '../core/grid.js';
import type { Matrix, MatrixLike } from '../core/matrix.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { type VectorLike, checkLength, isArrayLike, toVector } from '../core/vector-input.js';

/** Options of {@link permute}. */
export interface PermuteOptions {
  /** Sends item i to place `permutation[i]`, as a list of ranks needs, instead of fetching it from there. */
  inverse?: boolean;
}

/** Options of {@link permuteMatrix}. */
export interface PermuteMatrixOptions extends PermuteOptions {
  /** Row i of the result is row `rows[i]` of the matrix. */
  rows?: VectorLike;
  /** Column j of the result is column `columns[j]` of the matrix. */
  columns?: VectorLike;
}

/** The engine ends the process, rather than throw, when a plain array outgrows its heap. */
const MAX_ITEMS = 2 ** 25;

/** An array whose items are about to be copied into a plain array. */
export function checkItems(where: string, name: string, value: unknown): ArrayLike<unknown> {
  if (!isArrayLike(value)) throw invalid(where, name, 'an array', value);
  if (value.length > MAX_ITEMS) {
    throw new LimitError(`${where}: ${name} has ${value.length} items, but the limit here is ${MAX_ITEMS}`);
  }
  return value;
}

/** The first place at which `images` is out of range or repeats itself, or −1. */
function findFault(images: Float64Array): number {
  const seen = new Uint8Array(images.length);
  for (let i = 0; i < images.length; i++) {
    const image = images[i];
    if (image >>> 0 !== image || image >= images.length || seen[image]) return i;
    seen[image] = 1;
  }
  return -1;
}

function toPermutation(where: string, name: string, value: unknown): Int32Array {
  const images = toVector(where, name, value);
  const bad = findFault(images);
  if (bad < 0) return new Int32Array(images);
  throw new ArgumentError(
    `${where}: ${name} must hold each of 0 to ${images.length - 1} once, got ${images[bad]} at index ${bad}`,
  );
}

export function inverseOf(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

/** The data of a matrix with its rows and columns fetched in these orders. */
export function takeLines(a: Grid, rows: Int32Array | undefined, columns: Int32Array | undefined): Float64Array {
  const width = widthOf(a);
  const data = new Float64Array(a.data.length);
  for (let i = 0, to = 0; to < data.length; i++) {
    const start = (rows ? rows[i] : i) * a.cols;
    for (let j = 0; j < a.cols; j++) {
      const from = width * (start + (columns ? columns[j] : j));
      for (let part = 0; part < width; part++) data[to++] = a.data[from + part];
    }
  }
  return data;
}

/**
 * Whether `indices` holds each of 0, …, n − 1 exactly once.
 *
 * @example
 * isPermutation([2, 0, 1]); // true
 */
export function isPermutation(indices: VectorLike): boolean {
  return findFault(toVector('isPermutation', 'indices', indices)) < 0;
}

/**
 * The inverse of a permutation. It turns sorting indices into ranks, and ranks into sorting indices.
 *
 * @throws `ArgumentError`, naming the first entry at fault, if it is not a permutation.
 * @example
 * invertPermutation([2, 0, 1]); // Int32Array [1, 2, 0]
 */
export function invertPermutation(permutation: VectorLike): Int32Array {
  return inverseOf(toPermutation('invertPermutation', 'permutation', permutation));
}

/**
 * The cycles i, p[i], p[p[i]], … of a permutation p, each from its least member, fixed points included. The
 * permutation is even when its length less the number of cycles is.
 *
 * @throws `ArgumentError` if it is not a permutation; `LimitError` above 2²⁵ entries.
 * @example
 * permutationCycles([2, 1, 3, 0]); // [[0, 2, 3], [1]]
 */
export function permutationCycles(permutation: VectorLike): number[][] {
  const where = 'permutationCycles';
  const images = toPermutation(where, 'permutation', checkItems(where, 'permutation', permutation));
  const seen = new Uint8Array(images.length);
  const cycles = [];
  for (let first = 0; first < images.length; first++) {
    if (seen[first]) continue;
    const cycle = [first];
    for (let i = images[first]; i !== first; i = images[i]) {
      cycle.push(i);
      seen[i] = 1;
    }
    cycles.push(cycle);
  }
  return cycles;
}

const OPTIONS = { inverse: checkBoolean } satisfies OptionChecks<PermuteOptions>;
const MATRIX_OPTIONS = {
  ...OPTIONS,
  rows: toPermutation,
  columns: toPermutation,
} satisfies OptionChecks<PermuteMatrixOptions>;

/**
 * A reordered copy, whose item i is `values[permutation[i]]`. A typed array or a `ComplexVector` keeps its type, and
 * anything else gives a plain array.
 *
 * @throws `ArgumentError` unless `permutation` is a permutation of the same length.
 * @example
 * permute(['c', 'a', 'b'], [1, 2, 0]); // ['a', 'b', 'c']
 */
export function permute<T extends ArrayBufferView | ComplexVector>(
  values: T,
  permutation: VectorLike,
  options?: PermuteOptions,
): T;
export function permute<T>(values: ArrayLike<T>, permutation: VectorLike, options?: PermuteOptions): T[];
export function permute(values: unknown, permutation: VectorLike, options?: PermuteOptions): unknown {
  const where = 'permute';
  if (!isArrayLike(values)) throw invalid(where, 'values', 'an array', values);
  const given = toPermutation(where, 'permutation', permutation);
  checkLength(where, 'permutation', given, values.length);
  const order = checkOptions(where, options, OPTIONS).inverse ? inverseOf(given) : given;
  if ('complex' in values) {
    const { length, data } = toComplexVector(where, 'values', values);
    return new ComplexVector(length, takeLines({ rows: length, cols: 2, data }, order, undefined));
  }
  if (types.isTypedArray(values)) return (values as Float64Array).map((_, i, source) => source[order[i]]);
  const items = checkItems(where, 'values', values);
  return Array.from(order, (index) => items[index]);
}

/**
 * A copy of a real or complex matrix with its rows, its columns or both reordered.
 *
 * @throws `ArgumentError` unless `rows` and `columns` are permutations of the right lengths.
 * @example
 * permuteMatrix([[1, 2], [3, 4]], { columns: [1, 0] }).toArray(); // [[2, 1], [4, 3]]
 */
export function permuteMatrix(matrix: MatrixLike, options: PermuteMatrixOptions): Matrix;
export function permuteMatrix(matrix: ComplexMatrixLike, options: PermuteMatrixOptions): ComplexMatrix;
export function permuteMatrix(matrix: unknown, options: PermuteMatrixOptions): Matrix | ComplexMatrix {
  const where = 'permuteMatrix';
  const a = readGrid(where, 'matrix', matrix);
  const { rows, columns, inverse } = checkOptions(where, options, MATRIX_OPTIONS);
  if (rows) checkLength(where, 'rows', rows, a.rows);
  if (columns) checkLength(where, 'columns', columns, a.cols);
  const [rowOrder, columnOrder] = [rows, columns].map((order) => (order && inverse ? inverseOf(order) : order));
  return fromGrid({ rows: a.rows, cols: a.cols, complex: a.complex, data: takeLines(a, rowOrder, columnOrder) });
}
