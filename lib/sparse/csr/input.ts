// Sparse matrices as arguments, and their JSON and printed forms.
import { types } from 'node:util';
import { checkInteger, checkSize, invalid, isObject } from '../../core/check.js';
import { ArgumentError } from '../../core/errors.js';
import { readGrid, widthOf } from '../../core/grid.js';
import { formatComplex, formatNumber } from '../../core/inspect.js';
import { type JsonNumber, checkStored, decodeNumbers, encodeNumbers, isStored } from '../../core/json.js';
import { MAX_LENGTH } from '../../core/memory.js';
import { checkLength, findNonFinite, isArrayLike, toVector } from '../../core/vector-input.js';
import { type Csr, allocateIndices, assemble, compress, rowIndicesOf } from './storage.js';

/** The fields of a sparse matrix, as a structured clone has them. */
export interface CompressedRows {
  readonly rows: number;
  readonly cols: number;
  readonly rowStarts: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** What the JSON forms of the real and the complex sparse matrix share. */
export interface CompressedRowsJson {
  /** The version of the format. */
  version: 1;
  /** The number of rows. */
  rows: number;
  /** The number of columns. */
  cols: number;
  /** Where each row's entries start, and then their number. */
  rowStarts: number[];
  /** The column of each entry. */
  columnIndices: number[];
  /** The entries, with real and imaginary parts alternating if they are complex. */
  values: JsonNumber[];
}

/** A number of rows or columns that 32-bit indices can reach. */
export function checkDimension(where: string, name: string, value: unknown): number {
  return checkInteger(where, name, checkSize(where, name, value), 0, MAX_LENGTH - 1);
}

/** Integers from 0 to `largest`. An `Int32Array` is returned as it is: do not change it or keep it. */
export function toIndices(where: string, name: string, value: unknown, largest: number): Int32Array {
  if (!isArrayLike(value)) throw invalid(where, name, 'an array of indices', value);
  const indices = types.isInt32Array(value) ? value : allocateIndices(where, value.length);
  for (let k = 0; k < indices.length; k++) {
    const index = value[k];
    if (typeof index !== 'number' || index >>> 0 !== index || index > largest) {
      throw invalid(where, `${name}[${k}]`, `an integer from 0 to ${largest}`, index);
    }
    if (indices !== value) indices[k] = index;
  }
  return indices;
}

/** Checks every field of compressed rows; `prefix` starts their names. The result may share their arrays. */
export function checkCsr(where: string, prefix: string, fields: Record<string, unknown>, complex: boolean): Csr {
  const rows = checkDimension(where, `${prefix}rows`, fields.rows);
  const cols = checkDimension(where, `${prefix}cols`, fields.cols);
  const columnIndices = toIndices(where, `${prefix}columnIndices`, fields.columnIndices, cols - 1);
  const count = columnIndices.length;
  const rowStarts = toIndices(where, `${prefix}rowStarts`, fields.rowStarts, count);
  const values = toVector(where, `${prefix}values`, fields.values);
  checkLength(where, `${prefix}rowStarts`, rowStarts, rows + 1);
  checkLength(where, `${prefix}values`, values, complex ? 2 * count : count);
  if (rowStarts[0] !== 0) throw invalid(where, `${prefix}rowStarts[0]`, '0', rowStarts[0]);
  if (rowStarts[rows] !== count) throw invalid(where, `${prefix}rowStarts[${rows}]`, `${count}`, rowStarts[rows]);
  for (let i = 0; i < rows; i++) {
    if (rowStarts[i + 1] < rowStarts[i]) {
      throw invalid(where, `${prefix}rowStarts[${i + 1}]`, `${rowStarts[i]} or more`, rowStarts[i + 1]);
    }
    for (let k = rowStarts[i] + 1; k < rowStarts[i + 1]; k++) {
      if (columnIndices[k] > columnIndices[k - 1]) continue;
      const expected = `above ${columnIndices[k - 1]}, the one before it in row ${i}`;
      throw invalid(where, `${prefix}columnIndices[${k}]`, expected, columnIndices[k]);
    }
  }
  return { rows, cols, rowStarts, columnIndices, values, complex };
}

/** Whether `value` claims to be a sparse matrix, a structured clone of one, or its JSON form. */
export function isSparseLike(value: unknown): value is Record<string, unknown> {
  return isObject(value) && 'rowStarts' in value;
}

/** Any matrix, sparse or dense, real or complex. The result may share the argument's arrays. */
export function toCsr(where: string, name: string, value: unknown): Csr {
  if (!isSparseLike(value)) return compress(where, readGrid(where, name, value));
  if (!isStored(value)) return checkCsr(where, `${name}.`, value, value.complex === true);
  const complex = value.format === 'householder.ComplexSparseMatrix';
  checkStored(where, value, complex ? value.format : 'householder.SparseMatrix', 1);
  const values = decodeNumbers(where, `${name}.values`, value.values);
  return checkCsr(where, `${name}.`, { ...value, values }, complex);
}

/** As {@link toCsr}, refusing a complex matrix. */
export function toRealCsr(where: string, name: string, value: unknown): Csr {
  const a = toCsr(where, name, value);
  if (a.complex) throw new ArgumentError(`${where}: ${name} must be a real matrix, got a complex one`);
  return a;
}

/** Refuses a matrix that holds NaN or an infinity, naming the entry. */
export function checkFiniteCsr(where: string, name: string, a: Csr): Csr {
  const bad = findNonFinite(a.values);
  if (bad < 0) return a;
  const k = Math.floor(bad / widthOf(a));
  throw invalid(where, `${name}[${rowIndicesOf(a)[k]}][${a.columnIndices[k]}]`, 'finite', a.values[bad]);
}

/** As {@link toCsr}, for a matrix that must be square and finite. */
export function toSquareCsr(where: string, name: string, value: unknown): Csr {
  const a = toCsr(where, name, value);
  if (a.rows !== a.cols) throw invalid(where, name, 'square', a);
  return checkFiniteCsr(where, name, a);
}

/** Checks the arguments of `fromTriplets`, whose values are already converted, and assembles them. */
export function readTriplets(
  where: string,
  shape: { rows: number; cols: number; complex?: boolean },
  i: unknown,
  j: unknown,
  values: Float64Array,
): Csr {
  const rowIndices = toIndices(where, 'i', i, checkDimension(where, 'rows', shape.rows) - 1);
  const columnIndices = toIndices(where, 'j', j, checkDimension(where, 'cols', shape.cols) - 1);
  checkLength(where, 'j', columnIndices, rowIndices.length);
  checkLength(where, 'values', { length: values.length / widthOf(shape) }, rowIndices.length);
  return assemble(where, shape, rowIndices, columnIndices, values);
}

/** The error for a value other than zero at a place where the pattern has none. */
export function outsidePattern(where: string, i: number, j: number): ArgumentError {
  return new ArgumentError(`${where}: entry (${i}, ${j}) lies outside the band or sparsity pattern of this matrix`);
}

export function storeRows({ rows, cols, rowStarts, columnIndices, values }: Csr): CompressedRowsJson {
  const indices = { rowStarts: Array.from(rowStarts), columnIndices: Array.from(columnIndices) };
  return { version: 1, rows, cols, ...indices, values: encodeNumbers(values) };
}

const SHOWN_ENTRIES = 10;

/** The shape and the first few entries. */
export function formatRows(title: string, { rows, cols, rowStarts, columnIndices, values, complex }: Csr): string {
  const count = columnIndices.length;
  let text = '';
  for (let k = 0, i = 0; k < Math.min(count, SHOWN_ENTRIES); k++) {
    while (rowStarts[i + 1] <= k) i++;
    const value = complex ? formatComplex(values[2 * k], values[2 * k + 1]) : formatNumber(values[k]);
    text += `\n  (${i}, ${columnIndices[k]})  ${value}`;
  }
  return `${title}(${rows}×${cols}, ${count} stored) [${text}${count > SHOWN_ENTRIES ? '\n  ⋮' : ''}${text && '\n'}]`;
}
