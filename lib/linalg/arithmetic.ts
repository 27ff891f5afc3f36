// Arithmetic on checked matrices, real or complex, for algorithms that are written once for both.
import { Complex } from '../core/complex.js';
import { conjugateInPlace, partOf } from '../core/complex-vector.js';
import { exponentOf, scaleByPowerOfTwo } from '../core/float.js';
import { type Grid, readBlock, widthOf } from '../core/grid.js';
import { axpy } from '../core/vector.js';
import { largestLineSum } from './norm.js';
import { largestOf, promote, storage, toColumns } from './operands.js';

export function zerosOf(rows: number, cols: number, complex: boolean | undefined): Grid {
  return { rows, cols, data: storage('linalg', rows, cols, complex), complex };
}

/** A matrix of the same shape and kind, around other data. */
export function withData({ rows, cols, complex }: Grid, data: Float64Array): Grid {
  return { rows, cols, data, complex };
}

export function entryOf({ cols, data, complex }: Grid, i: number, j: number): Complex {
  const at = i * cols + j;
  return complex ? new Complex(data[2 * at], data[2 * at + 1]) : new Complex(data[at]);
}

/** A real matrix takes the real part. */
export function setEntry({ cols, data, complex }: Grid, i: number, j: number, { re, im }: Complex): void {
  const at = i * cols + j;
  data[complex ? 2 * at : at] = re;
  if (complex) data[2 * at + 1] = im;
}

export function blockOf(a: Grid, row: number, col: number, rows: number, cols: number): Grid {
  return { rows, cols, data: readBlock('linalg', a, row, col, rows, cols), complex: a.complex };
}

/** Rows `first` up to but not including `end`, sharing the matrix's data. */
export function rowsOf(a: Grid, first: number, end: number): Grid {
  const length = widthOf(a) * a.cols;
  return { rows: end - first, cols: a.cols, data: a.data.subarray(first * length, end * length), complex: a.complex };
}

export function transposeOf(a: Grid): Grid {
  return { rows: a.cols, cols: a.rows, data: toColumns('linalg', a), complex: a.complex };
}

export function conjugateOf(a: Grid): Grid {
  return a.complex ? withData(a, conjugateInPlace(a.data.slice())) : a;
}

export function adjointOf(a: Grid): Grid {
  const result = transposeOf(a);
  if (a.complex) conjugateInPlace(result.data);
  return result;
}

/** The real part, unless `complex` is set. For the result of complex work on a real problem. */
export function demote(a: Grid, complex: boolean | undefined): Grid {
  return complex || !a.complex ? a : { rows: a.rows, cols: a.cols, data: partOf(a.data, 0) };
}

/** Σ factor · matrix */
export function combine(...terms: [factor: number, matrix: Grid][]): Grid {
  const complex = terms.some(([, matrix]) => matrix.complex);
  const sum = zerosOf(terms[0][1].rows, terms[0][1].cols, complex);
  for (const [factor, matrix] of terms) axpy(factor, promote(matrix, complex).data, sum.data);
  return sum;
}

/** A + shift · I, as a new matrix, which is complex if it has to be. */
export function shifted(a: Grid, shift: number | Complex): Grid {
  const z = typeof shift === 'number' ? new Complex(shift) : shift;
  const result = !a.complex && z.im !== 0 ? promote(a, true) : withData(a, new Float64Array(a.data));
  for (let i = 0; i < a.rows; i++) setEntry(result, i, i, entryOf(result, i, i).add(z));
  return result;
}

/** Multiplies the numbers by 2ⁿ in place, and returns them. */
export function timesPowerOfTwo(data: Float64Array, exponent: number): Float64Array {
  for (let k = 0; exponent !== 0 && k < data.length; k++) data[k] = scaleByPowerOfTwo(data[k], exponent);
  return data;
}

/** A · 2ⁿ, as a new matrix. */
export const scaledByPowerOfTwo = (a: Grid, exponent: number): Grid =>
  withData(a, timesPowerOfTwo(new Float64Array(a.data), exponent));

/** The least power of two to divide by, so that the largest entry of these matrices is within 2^±limit. */
export function excessExponent(limit: number, ...matrices: Grid[]): number {
  const exponent = exponentOf(Math.max(...matrices.map(({ data }) => largestOf(data))) || 1);
  return exponent - Math.min(Math.max(exponent, -limit), limit);
}

/** (A + Aᴴ) / 2 */
export const hermitianPartOf = (a: Grid): Grid => combine([0.5, a], [0.5, adjointOf(a)]);

export const norm1 = (a: Grid): number => largestLineSum(a, 'columns');

/** Whether every entry more than `below` places under the diagonal is zero. */
export function isUpper(a: Grid, below = 0): boolean {
  const width = widthOf(a);
  for (let i = below + 1; i < a.rows; i++) {
    for (let k = 0; k < width * (i - below); k++) if (a.data[width * i * a.cols + k] !== 0) return false;
  }
  return true;
}
