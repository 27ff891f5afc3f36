// Any matrix or vector as an argument of a writer or a formatter.
import { isObject } from '../core/check.js';
import { type ComplexVectorLike, isComplexVectorLike, toComplexVector } from '../core/complex-vector.js';
import { type Grid, readGrid, widthOf } from '../core/grid.js';
import { allocate } from '../core/memory.js';
import { isArrayLike, toVector } from '../core/vector-input.js';
import type { AnyBandMatrixLike } from '../linalg/band/band-matrix.js';
import { type Band, forEachInBand, isBandLike, toBand } from '../linalg/band/storage.js';
import type { AnySparseMatrixLike } from '../sparse/complex-sparse-matrix.js';
import { isSparseLike, toCsr } from '../sparse/csr/input.js';
import { type Csr, bandPattern, withValues } from '../sparse/csr/storage.js';

/** A dense, band or sparse matrix, or a vector, which counts as one column; real or complex. */
export type MatrixOrVector = AnySparseMatrixLike | AnyBandMatrixLike | ComplexVectorLike;

export function isVector(value: unknown): boolean {
  return isArrayLike(value) && !('rows' in value) && !isArrayLike(value[0]);
}

/** The entries within the band, zeros included. */
function compressBand(where: string, a: Band): Csr {
  const pattern = bandPattern(where, a.rows, a.cols, a.bandwidth.lower, a.bandwidth.upper);
  const values = allocate(where, widthOf(a) * pattern.columnIndices.length);
  let k = 0;
  forEachInBand(a, (_i, _j, at) => {
    values[k++] = a.band[at];
    if (a.complex) values[k++] = a.band[at + 1];
  });
  return withValues(pattern, values, a.complex);
}

/** The result may share the argument's data. */
export function toStorage(where: string, name: string, value: unknown): Grid | Csr {
  if (isBandLike(value)) return compressBand(where, toBand(where, name, value));
  if (isSparseLike(value)) return toCsr(where, name, value);
  if (!isObject(value) || !isVector(value)) return readGrid(where, name, value);
  const complex = isComplexVectorLike(value);
  const data = complex ? toComplexVector(where, name, value).data : toVector(where, name, value);
  return { rows: complex ? data.length / 2 : data.length, cols: 1, data, complex };
}
