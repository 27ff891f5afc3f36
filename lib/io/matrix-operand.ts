// Any matrix or vector as an argument of a writer or a formatter.
import { isObject } from '../core/check.js';
import { isComplexVectorLike, toComplexVector } from '../core/complex-vector.js';
import type { ComplexVectorLike } from '../core/complex-vector.js';
import { type Grid, readGrid } from '../core/grid.js';
import { isArrayLike, toVector } from '../core/vector-input.js';
import type { AnySparseMatrixLike } from '../sparse/complex-sparse-matrix.js';
import { isSparseLike, toCsr } from '../sparse/csr/input.js';
import type { Csr } from '../sparse/csr/storage.js';

/** A dense or sparse matrix, or a vector, which counts as one column; real or complex. */
export type MatrixOrVector = AnySparseMatrixLike | ComplexVectorLike;

export function isVector(value: unknown): boolean {
  return isArrayLike(value) && !('rows' in value) && !isArrayLike(value[0]);
}

/** The result may share the argument's data. */
export function toStorage(where: string, name: string, value: unknown): Grid | Csr {
  if (isSparseLike(value)) return toCsr(where, name, value);
  if (!isObject(value) || !isVector(value)) return readGrid(where, name, value);
  const complex = isComplexVectorLike(value);
  const data = complex ? toComplexVector(where, name, value).data : toVector(where, name, value);
  return { rows: complex ? data.length / 2 : data.length, cols: 1, data, complex };
}
