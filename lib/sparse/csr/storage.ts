// Compressed sparse rows, real or interleaved complex: the storage under both sparse matrix classes.
import { checkInteger } from '../../core/check.js';
import { interleave } from '../../core/complex-vector.js';
import { LimitError } from '../../core/errors.js';
import { type Grid, widthOf } from '../../core/grid.js';
import { MAX_LENGTH, allocate, checkMemory } from '../../core/memory.js';

/** Where the entries are. Row i holds positions rowStarts[i] … rowStarts[i + 1] − 1, in ascending column order. */
export interface Pattern {
  readonly rows: number;
  readonly cols: number;
  readonly rowStarts: Int32Array;
  readonly columnIndices: Int32Array;
}

/** A pattern with a value, of one double or two, at each position. */
export interface Csr extends Pattern {
  readonly values: Float64Array;
  readonly complex?: boolean;
}

/** A zeroed array of indices of a length that the caller chose, or a `LimitError`. */
export function allocateIndices(where: string, length: number): Int32Array {
  if (!(length <= MAX_LENGTH)) {
    throw new LimitError(`${where}: needs an array of ${length} indices, but the limit is ${MAX_LENGTH}`);
  }
  checkMemory(where, 4 * length);
  try {
    return new Int32Array(length);
  } catch (cause) {
    throw new LimitError(`${where}: cannot allocate ${length} indices`, { cause });
  }
}

/** The pattern of `a`, shared, with other values. */
export function withValues(a: Pattern, values: Float64Array, complex = false): Csr {
  return { rows: a.rows, cols: a.cols, rowStarts: a.rowStarts, columnIndices: a.columnIndices, values, complex };
}

export function copyCsr({ rows, cols, rowStarts, columnIndices, values, complex }: Csr): Csr {
  return {
    rows,
    cols,
    rowStarts: new Int32Array(rowStarts),
    columnIndices: new Int32Array(columnIndices),
    values: new Float64Array(values),
    complex,
  };
}

/** `a` itself if it is complex; otherwise its pattern, shared, with complex values. */
export function asComplex(a: Csr): Csr {
  return a.complex ? a : withValues(a, interleave(a.values), true);
}

/** The position of entry (i, j), or −1 if it is not stored. */
export function findEntry({ rowStarts, columnIndices }: Pattern, i: number, j: number): number {
  let low = rowStarts[i];
  let high = rowStarts[i + 1];
  if (low === high) return -1;
  // The rows of a band have no gaps, so there the first guess is right.
  const guess = low + j - columnIndices[low];
  if (guess >= low && guess < high && columnIndices[guess] === j) return guess;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columnIndices[middle] === j) return middle;
    if (columnIndices[middle] < j) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** As {@link findEntry}, for indices that a user gave. */
export function findCheckedEntry(where: string, a: Pattern, i: number, j: number): number {
  return findEntry(a, checkInteger(where, 'i', i, 0, a.rows - 1), checkInteger(where, 'j', j, 0, a.cols - 1));
}

/** The row of each position. */
export function rowIndicesOf({ rows, rowStarts, columnIndices }: Pattern): Int32Array {
  const indices = new Int32Array(columnIndices.length);
  for (let i = 0; i < rows; i++) for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) indices[k] = i;
  return indices;
}

/** A stable counting sort of `items` (by default 0, 1, …) by `keys[item]`, with the start of each key's run. */
export function sortByKey(
  where: string,
  keys: Int32Array,
  keyCount: number,
  items?: Int32Array,
): { order: Int32Array; starts: Int32Array } {
  const starts = allocateIndices(where, keyCount + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k]]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const order = new Int32Array(keys.length);
  for (let k = keys.length - 1; k >= 0; k--) {
    const item = items ? items[k] : k;
    order[--starts[keys[item]]] = item;
  }
  return { order, starts };
}

/** The pattern of the transpose, and for each of its positions the position in `a`. */
export function transposePattern(where: string, a: Pattern): Pattern & { sources: Int32Array } {
  const { order: sources, starts: rowStarts } = sortByKey(where, a.columnIndices, a.cols);
  const rowIndices = rowIndicesOf(a);
  const columnIndices = new Int32Array(sources.length);
  for (let k = 0; k < sources.length; k++) columnIndices[k] = rowIndices[sources[k]];
  return { rows: a.cols, cols: a.rows, rowStarts, columnIndices, sources };
}

export function samePattern(a: Pattern, b: Pattern): boolean {
  const equal = (x: Int32Array, y: Int32Array): boolean =>
    x === y || (x.length === y.length && x.every((index, k) => index === y[k]));
  return a.cols === b.cols && equal(a.rowStarts, b.rowStarts) && equal(a.columnIndices, b.columnIndices);
}

/** Every position from `lower` places below the diagonal to `upper` places above it. */
export function bandPattern(where: string, rows: number, cols: number, lower: number, upper: number): Pattern {
  const rowStarts = allocateIndices(where, rows + 1);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    count += Math.max(0, Math.min(cols - 1, i + upper) - Math.max(0, i - lower) + 1);
    rowStarts[i + 1] = count;
  }
  const columnIndices = allocateIndices(where, count);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i], j = Math.max(0, i - lower); k < rowStarts[i + 1]; k++) columnIndices[k] = j++;
  }
  return { rows, cols, rowStarts, columnIndices };
}

/** How far the entries reach below and above the diagonal. */
export function bandwidthOf({ rows, rowStarts, columnIndices }: Pattern): { lower: number; upper: number } {
  let lower = 0;
  let upper = 0;
  for (let i = 0; i < rows; i++) {
    if (rowStarts[i] === rowStarts[i + 1]) continue;
    lower = Math.max(lower, i - columnIndices[rowStarts[i]]);
    upper = Math.max(upper, columnIndices[rowStarts[i + 1] - 1] - i);
  }
  return { lower, upper };
}

/** The row-major entries of the dense form. */
export function denseData(where: string, a: Csr): Float64Array {
  const { rows, cols, rowStarts, columnIndices, values } = a;
  const width = widthOf(a);
  const data = allocate(where, width * rows * cols);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      for (let part = 0; part < width; part++) {
        data[width * (i * cols + columnIndices[k]) + part] = values[width * k + part];
      }
    }
  }
  return data;
}

/** The entries of a dense matrix that are not zero. */
export function compress(where: string, grid: Grid): Csr {
  const { rows, cols, data, complex } = grid;
  const width = widthOf(grid);
  const isKept = (entry: number): boolean => data[width * entry] !== 0 || data[width * entry + width - 1] !== 0;
  let count = 0;
  for (let entry = 0; entry < rows * cols; entry++) if (isKept(entry)) count++;
  const rowStarts = allocateIndices(where, rows + 1);
  const columnIndices = new Int32Array(count);
  const values = new Float64Array(width * count);
  for (let i = 0, k = 0; i < rows; rowStarts[++i] = k) {
    for (let j = 0; j < cols; j++) {
      if (!isKept(i * cols + j)) continue;
      for (let part = 0; part < width; part++) values[width * k + part] = data[width * (i * cols + j) + part];
      columnIndices[k++] = j;
    }
  }
  return { rows, cols, rowStarts, columnIndices, values, complex };
}

/** Sorts valid triplets into rows, in linear time, adding duplicates in the order given. */
export function assemble(
  where: string,
  { rows, cols, complex }: { rows: number; cols: number; complex?: boolean },
  i: Int32Array,
  j: Int32Array,
  entries: Float64Array,
): Csr {
  const width = complex ? 2 : 1;
  const { order, starts: rowStarts } = sortByKey(where, i, rows, sortByKey(where, j, cols).order);
  const columnIndices = new Int32Array(order.length);
  const values = new Float64Array(entries.length);
  let count = 0;
  for (let row = 0, k = 0; row < rows; rowStarts[++row] = count) {
    for (let previous = -1; k < rowStarts[row + 1]; k++) {
      const item = order[k];
      if (j[item] !== previous) columnIndices[count++] = previous = j[item];
      for (let part = 0; part < width; part++) values[width * (count - 1) + part] += entries[width * item + part];
    }
  }
  if (count === order.length) return { rows, cols, rowStarts, columnIndices, values, complex };
  const kept = values.slice(0, width * count);
  return { rows, cols, rowStarts, columnIndices: columnIndices.slice(0, count), values: kept, complex };
}
