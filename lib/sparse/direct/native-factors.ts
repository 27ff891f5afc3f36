// Sparse LU and Cholesky factors in the addon, of a matrix that is symmetrically reordered here.
import { totalmem } from 'node:os';
import { nativeRoutines } from '../../core/addon.js';
import { widthOf } from '../../core/grid.js';
import { MAX_LENGTH } from '../../core/memory.js';
import { findNonFinite } from '../../core/vector-input.js';
import { mergePatterns } from '../csr/arithmetic.js';
import {
  type Csr,
  type Pattern,
  bandPattern,
  findEntry,
  rowIndicesOf,
  sortByKey,
  transposePattern,
} from '../csr/storage.js';
import { type Scaling, sizeAt } from './scaling.js';

type Handle = object;

/** native/sparse/ says what each does. */
const native = nativeRoutines<{
  order(symmetric: boolean, n: number, starts: Int32Array, indices: Int32Array, order: Int32Array): void;
  analyze(
    cholesky: boolean,
    complex: boolean,
    n: number,
    starts: Int32Array,
    indices: Int32Array,
    limit: number,
  ): Handle;
  factor(handle: Handle, values: Float64Array, threshold: number): number;
  solve(handle: Handle, adjoint: boolean, x: Float64Array): void;
  release(handle: Handle): void;
}>('sparse');

/** A way to reduce fill: minimum degree on A + Aᵀ, column minimum degree, or none. */
export type OrderingName = 'amd' | 'colamd' | 'natural';

/** A diagonal pivot is kept if it is at least this fraction of the largest in its column. */
const PIVOT_THRESHOLD = 0.01;

/** The columns of a square pattern in the order of their elimination. */
export function findOrder(where: string, a: Pattern, ordering: OrderingName): Int32Array {
  const n = a.rows;
  const order = new Int32Array(n);
  if (ordering === 'natural' || n === 0) return order.map((_, j) => j);
  const columns =
    ordering === 'amd' ? mergePatterns(where, a, bandPattern(where, n, n, 0, 0)) : transposePattern(where, a);
  native().order(ordering === 'amd', n, columns.rowStarts, columns.columnIndices, order);
  return order;
}

/**
 * Minimum degree on A + Aᵀ gives about half the fill, but only if pivots stay on the diagonal. It is chosen where the
 * pattern is mostly symmetric and nearly all of the scaled diagonal is large.
 */
export function chooseOrdering(a: Csr, { rows, columns }: Scaling): OrderingName {
  const { rowStarts, columnIndices } = a;
  let mirrored = 0;
  let weak = a.rows;
  for (let i = 0; i < a.rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const j = columnIndices[k];
      if (j !== i && findEntry(a, j, i) >= 0) mirrored++;
      if (j === i && sizeAt(a, k) * rows[i] * columns[i] >= 4 * PIVOT_THRESHOLD) weak--;
    }
  }
  return 2 * mirrored >= columnIndices.length - a.rows && weak <= 0.01 * a.rows ? 'amd' : 'colamd';
}

/** The factors of matrices of one pattern. After construction, nothing is allocated in JavaScript. */
export class NativeFactors {
  /** The entries of the triangular factors. */
  nonZeros = 0;
  readonly #order: Int32Array;
  readonly #width: number;
  /** The position in A of each entry in the addon's order. */
  readonly #sources: Int32Array;
  readonly #values: Float64Array;
  readonly #vector: Float64Array;
  readonly #handle: Handle | undefined;

  constructor(where: string, a: Pattern & { complex?: boolean }, order: Int32Array, cholesky: boolean) {
    const n = a.rows;
    const places = new Int32Array(n);
    for (let k = 0; k < n; k++) places[order[k]] = k;
    const rows = gather(places, rowIndicesOf(a));
    const columns = gather(places, a.columnIndices);
    const { order: sources, starts } = sortByKey(where, columns, n, sortByKey(where, rows, n).order);
    this.#order = order;
    this.#width = widthOf(a);
    this.#sources = sources;
    this.#values = new Float64Array(this.#width * sources.length);
    this.#vector = new Float64Array(this.#width * n);
    const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
    const limit = Math.min(MAX_LENGTH, Math.floor((0.75 * memory) / (8 * this.#width + 4)));
    if (n > 0) this.#handle = native().analyze(cholesky, a.complex ?? false, n, starts, gather(rows, sources), limit);
  }

  /** Returns false on a value that is not finite, a zero pivot or, for Cholesky's method, a negative one. */
  factor(values: Float64Array, threshold = PIVOT_THRESHOLD): boolean {
    if (findNonFinite(values) >= 0) return false;
    pick(values, this.#sources, this.#width, this.#values);
    if (this.#handle) this.nonZeros = native().factor(this.#handle, this.#values, threshold);
    return this.nonZeros >= 0;
  }

  /** Solves in place with the matrix, or with its conjugate transpose. */
  solve(x: Float64Array, adjoint: boolean): void {
    const width = this.#width;
    const order = this.#order;
    const vector = this.#vector;
    pick(x, order, width, vector);
    if (this.#handle) native().solve(this.#handle, adjoint, vector);
    for (let part = 0; part < width; part++) {
      for (let k = 0; k < order.length; k++) x[width * order[k] + part] = vector[width * k + part];
    }
  }

  release(): void {
    if (this.#handle) native().release(this.#handle);
  }
}

function gather(table: Int32Array, indices: Int32Array): Int32Array {
  const result = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) result[k] = table[indices[k]];
  return result;
}

function pick(source: Float64Array, places: Int32Array, width: number, target: Float64Array): void {
  for (let part = 0; part < width; part++) {
    for (let k = 0; k < places.length; k++) target[width * k + part] = source[width * places[k] + part];
  }
}
