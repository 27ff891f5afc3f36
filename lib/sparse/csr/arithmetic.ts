// Sums, products and transposes of compressed rows. Shapes are the caller's to check.
import { scalarRoutines } from '../../core/addon.js';
import { widthOf } from '../../core/grid.js';
import { allocate } from '../../core/memory.js';
import { type Csr, type Pattern, allocateIndices, findEntry, transposePattern, withValues } from './storage.js';

type WithRows<Rest extends unknown[]> = (
  rows: number,
  cols: number,
  count: number,
  starts: Int32Array,
  columns: Int32Array,
  values: Float64Array,
  ...rest: Rest
) => void;

const native = scalarRoutines<{
  sparseProduct: WithRows<[x: Float64Array, y: Float64Array]>;
  sparseResidual: WithRows<[x: Float64Array, b: Float64Array, r: Float64Array, errors: Float64Array]>;
}>();

/** From this many entries, a product repays a call to the addon. */
const NATIVE_ENTRIES = 2000;

/** y = a·x, without allocation. The vectors are interleaved if `a` is complex, and must not overlap. */
export function multiplyVector(a: Csr, x: Float64Array, y: Float64Array): void {
  const count = a.columnIndices.length;
  if (count >= NATIVE_ENTRIES)
    native(a.complex).sparseProduct(a.rows, a.cols, count, a.rowStarts, a.columnIndices, a.values, x, y);
  else if (a.complex) multiplyComplex(a.rowStarts, a.columnIndices, a.values, x, y);
  else multiplyReal(a.rowStarts, a.columnIndices, a.values, x, y);
}

/** Fills r = b − a·x, and returns its size beside |a|·|x| + |b|: row by row, and in the maximum norm. */
export function backwardErrors(
  a: Csr,
  x: Float64Array,
  b: Float64Array,
  r: Float64Array,
): { componentwise: number; normwise: number } {
  const { rows, cols, rowStarts, columnIndices, values } = a;
  const errors = new Float64Array(2);
  native(a.complex).sparseResidual(rows, cols, columnIndices.length, rowStarts, columnIndices, values, x, b, r, errors);
  return { componentwise: errors[0], normwise: errors[1] };
}

function multiplyReal(
  starts: Int32Array,
  columns: Int32Array,
  values: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let i = 0, k = 0; i < starts.length - 1; i++) {
    let sum = 0;
    for (const end = starts[i + 1]; k < end; k++) sum += values[k] * x[columns[k]];
    y[i] = sum;
  }
}

function multiplyComplex(
  starts: Int32Array,
  columns: Int32Array,
  values: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let i = 0, k = 0; i < starts.length - 1; i++) {
    let re = 0;
    let im = 0;
    for (const end = starts[i + 1]; k < end; k++) {
      const j = 2 * columns[k];
      re += values[2 * k] * x[j] - values[2 * k + 1] * x[j + 1];
      im += values[2 * k] * x[j + 1] + values[2 * k + 1] * x[j];
    }
    y[2 * i] = re;
    y[2 * i + 1] = im;
  }
}

/** a·b for row-major `b` with `length` doubles in a row. A real `a` may meet a complex `b`, but not the reverse. */
export function multiplyDense(where: string, a: Csr, b: Float64Array, length: number): Float64Array {
  const { rows, rowStarts, columnIndices, values } = a;
  const product = allocate(where, rows * length);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i], to = i * length; k < rowStarts[i + 1]; k++) {
      const from = columnIndices[k] * length;
      if (a.complex) for (let c = 0; c < length; c += 2) addProduct(product, to + c, values, 2 * k, b, from + c);
      else for (let c = 0; c < length; c++) product[to + c] += values[k] * b[from + c];
    }
  }
  return product;
}

/** sum[s] += x[p]·y[q] for the complex numbers that start at those places. */
export function addProduct(sum: Float64Array, s: number, x: Float64Array, p: number, y: Float64Array, q: number): void {
  sum[s] += x[p] * y[q] - x[p + 1] * y[q + 1];
  sum[s + 1] += x[p] * y[q + 1] + x[p + 1] * y[q];
}

/** The number of entries in a·b, which also sets the start of each row. */
function countProduct(a: Pattern, b: Pattern, rowStarts: Int32Array, lastRow: Int32Array): number {
  let count = 0;
  for (let i = 0; i < a.rows; rowStarts[++i] = count) {
    for (let p = a.rowStarts[i]; p < a.rowStarts[i + 1]; p++) {
      const middle = a.columnIndices[p];
      for (let q = b.rowStarts[middle]; q < b.rowStarts[middle + 1]; q++) {
        if (lastRow[b.columnIndices[q]] !== i) count++;
        lastRow[b.columnIndices[q]] = i;
      }
    }
  }
  return count;
}

/** a·b, both real or both complex, a row at a time (Gustavson, ACM TOMS 4, 1978). */
export function multiplySparse(where: string, a: Csr, b: Csr): Csr {
  const width = widthOf(a);
  const rowStarts = allocateIndices(where, a.rows + 1);
  const lastRow = allocateIndices(where, b.cols).fill(-1);
  const columnIndices = allocateIndices(where, countProduct(a, b, rowStarts, lastRow));
  const values = allocate(where, width * columnIndices.length);
  const row = allocate(where, width * b.cols);
  lastRow.fill(-1);
  for (let i = 0, count = 0; i < a.rows; i++) {
    for (let p = a.rowStarts[i]; p < a.rowStarts[i + 1]; p++) {
      const middle = a.columnIndices[p];
      for (let q = b.rowStarts[middle]; q < b.rowStarts[middle + 1]; q++) {
        const j = b.columnIndices[q];
        if (lastRow[j] !== i) columnIndices[count++] = j;
        lastRow[j] = i;
        if (a.complex) addProduct(row, 2 * j, a.values, 2 * p, b.values, 2 * q);
        else row[j] += a.values[p] * b.values[q];
      }
    }
    columnIndices.subarray(rowStarts[i], count).sort();
    for (let k = rowStarts[i]; k < count; k++) {
      for (let part = 0; part < width; part++) {
        values[width * k + part] = row[width * columnIndices[k] + part];
        row[width * columnIndices[k] + part] = 0;
      }
    }
  }
  return { rows: a.rows, cols: b.cols, rowStarts, columnIndices, values, complex: a.complex };
}

/** The positions that either pattern has, and where each entry of `a` and of `b` lies among them. */
export function mergePatterns(where: string, a: Pattern, b: Pattern): Pattern & { ofA: Int32Array; ofB: Int32Array } {
  const { rows, cols } = a;
  const rowStarts = new Int32Array(rows + 1);
  const columns = allocateIndices(where, a.columnIndices.length + b.columnIndices.length);
  const ofA = new Int32Array(a.columnIndices.length);
  const ofB = new Int32Array(b.columnIndices.length);
  let count = 0;
  for (let i = 0, p = 0, q = 0; i < rows; rowStarts[++i] = count) {
    while (p < a.rowStarts[i + 1] || q < b.rowStarts[i + 1]) {
      const inA = p < a.rowStarts[i + 1] ? a.columnIndices[p] : cols;
      const inB = q < b.rowStarts[i + 1] ? b.columnIndices[q] : cols;
      if (inA <= inB) ofA[p++] = count;
      if (inB <= inA) ofB[q++] = count;
      columns[count++] = Math.min(inA, inB);
    }
  }
  return { rows, cols, rowStarts, columnIndices: columns.slice(0, count), ofA, ofB };
}

/** a + factor·b, both real or both complex. An entry that cancels stays stored. */
export function addSparse(where: string, a: Csr, b: Csr, factor: number): Csr {
  const width = widthOf(a);
  const merged = mergePatterns(where, a, b);
  const { ofA, ofB } = merged;
  const values = allocate(where, width * merged.columnIndices.length);
  for (let part = 0; part < width; part++) {
    for (let k = 0; k < ofA.length; k++) values[width * ofA[k] + part] = a.values[width * k + part];
    for (let k = 0; k < ofB.length; k++) values[width * ofB[k] + part] += factor * b.values[width * k + part];
  }
  return withValues(merged, values, a.complex);
}

/** Multiplies interleaved data by re + i·im, and returns it. */
export function scaleComplex(data: Float64Array, re: number, im: number): Float64Array {
  for (let k = 0; k < data.length; k += 2) {
    const real = data[k];
    data[k] = re * real - im * data[k + 1];
    data[k + 1] = re * data[k + 1] + im * real;
  }
  return data;
}

export function transposeSparse(where: string, a: Csr): Csr {
  const width = widthOf(a);
  const pattern = transposePattern(where, a);
  const { sources } = pattern;
  const values = new Float64Array(a.values.length);
  for (let part = 0; part < width; part++) {
    for (let k = 0; k < sources.length; k++) values[width * k + part] = a.values[width * sources[k] + part];
  }
  return withValues(pattern, values, a.complex);
}

/** The diagonal `offset` places above the main one, with zeros where nothing is stored. */
export function diagonalOf(a: Csr, offset = 0): Float64Array {
  const width = widthOf(a);
  const [top, left] = [Math.max(0, -offset), Math.max(0, offset)];
  const length = Math.max(0, Math.min(a.rows - top, a.cols - left));
  const diagonal = new Float64Array(width * length);
  for (let d = 0; d < length; d++) {
    const k = findEntry(a, top + d, left + d);
    if (k >= 0) for (let part = 0; part < width; part++) diagonal[width * d + part] = a.values[width * k + part];
  }
  return diagonal;
}
