// Reading the arguments of linear algebra, real or complex, and converting to and from LAPACK's column-major order.
import { invalid, oneOf } from '../core/check.js';
import { ComplexMatrix, fromGrid, toAnyMatrix } from '../core/complex-matrix.js';
import { ComplexVector, interleave, isComplexVectorLike, toComplexVector } from '../core/complex-vector.js';
import { ArgumentError, ConvergenceError, LimitError } from '../core/errors.js';
import { type Grid, checkSquare, transposeData, widthOf } from '../core/grid.js';
import { type Matrix, checkFiniteEntries } from '../core/matrix.js';
import { allocate, allocateUnfilled } from '../core/memory.js';
import { maxAbs } from '../core/vector.js';
import { findNonFinite, isArrayLike, toFiniteVector, toVector } from '../core/vector-input.js';
import { type Operation, dense, layout } from './kernels/native.js';

export type AnyMatrix = Matrix | ComplexMatrix;
export type AnyVector = Float64Array | ComplexVector;

/** `true` for the transpose, `'conjugate'` for the conjugate transpose. They are the same for a real matrix. */
export type Transpose = boolean | 'conjugate';

export const checkTranspose = oneOf(false, true, 'conjugate');

export function operationOf(transpose: Transpose | undefined, complex: boolean | undefined): Operation {
  return !transpose ? 'N' : complex && transpose === 'conjugate' ? 'C' : 'T';
}

/** A matrix, or a vector seen as a matrix of one column. */
export interface Operand extends Grid {
  readonly isVector?: boolean;
}

/** Below this many numbers, a pass in JavaScript costs less than a native call. */
const NATIVE_PASS = 256;

/** The largest magnitude, or NaN if any number is not finite. */
export function largestOf(data: Float64Array): number {
  if (data.length >= NATIVE_PASS) return layout().largest(data.length, data);
  const largest = maxAbs(data);
  return largest < Infinity ? largest : NaN;
}

export function isAllFinite(data: Float64Array): boolean {
  return data.length < NATIVE_PASS ? findNonFinite(data) < 0 : !Number.isNaN(largestOf(data));
}

/** Refuses NaN and infinities, naming the entry. */
export function checkFiniteOperand(where: string, name: string, operand: Operand): void {
  if (isAllFinite(operand.data)) return;
  if (operand.isVector) toFiniteVector(where, operand.complex ? `${name}.data` : name, operand.data);
  checkFiniteEntries(where, name, operand);
}

/** A real or complex matrix with finite entries. It may share the argument's data. */
export function readMatrix(where: string, name: string, value: unknown): Grid {
  const matrix = toAnyMatrix(where, name, value);
  checkFiniteOperand(where, name, matrix);
  return matrix;
}

/** As {@link readMatrix}, and square. */
export function readSquare(where: string, name: string, value: unknown): Grid {
  const matrix = readMatrix(where, name, value);
  checkSquare(where, name, matrix);
  return matrix;
}

/** A vector or a matrix, real or complex, whose entries are not yet known to be finite. */
export function toOperand(where: string, name: string, value: unknown): Operand {
  if (!isArrayLike(value) || 'rows' in value || isArrayLike(value[0])) return toAnyMatrix(where, name, value);
  const complex = isComplexVectorLike(value);
  const data = complex ? toComplexVector(where, name, value).data : toVector(where, name, value);
  return { rows: value.length, cols: 1, data, complex, isVector: true };
}

/** A real or complex vector, whose entries are not yet known to be finite. */
export function toVectorOperand(where: string, name: string, value: unknown): Operand {
  if (!isArrayLike(value) || 'rows' in value || isArrayLike(value[0])) throw invalid(where, name, 'a vector', value);
  return toOperand(where, name, value);
}

/** A finite real or complex vector, of the given length if there is one. */
export function readVector(where: string, name: string, value: unknown, length?: number): Operand {
  const vector = toVectorOperand(where, name, value);
  checkRows(where, name, vector, length ?? vector.rows);
  checkFiniteOperand(where, name, vector);
  return vector;
}

export function checkRows(where: string, name: string, operand: Operand, rows: number): void {
  if (operand.rows === rows) return;
  const expected = operand.isVector ? `length ${rows}` : `${rows} rows`;
  throw new ArgumentError(`${where}: ${name} must have ${expected}, got ${operand.rows}`);
}

/** A finite right-hand side with the given number of rows: a vector, or a matrix of several. */
export function readRightSide(where: string, name: string, value: unknown, rows: number): Operand {
  const operand = toOperand(where, name, value);
  checkRows(where, name, operand, rows);
  checkFiniteOperand(where, name, operand);
  return operand;
}

/** The operand itself, or a complex copy if `complex` is set and it is real. */
export function promote(operand: Operand, complex: boolean | undefined): Operand {
  if (!complex || operand.complex) return operand;
  const { rows, cols, data, isVector } = operand;
  return { rows, cols, data: interleave(data), complex, isVector };
}

/** Zeroed storage for a rows × cols matrix. */
export function storage(where: string, rows: number, cols: number, complex: boolean | undefined): Float64Array {
  return allocate(where, rows * cols * (complex ? 2 : 1));
}

/** A column-major copy, for LAPACK to overwrite. */
export function toColumns(where: string, grid: Grid): Float64Array {
  if (grid.data.length < NATIVE_PASS) return transposeData(grid);
  const columns = allocateUnfilled(where, grid.data.length);
  dense(grid.complex).transpose(grid.rows, grid.cols, grid.data, columns);
  return columns;
}

/** The matrix whose columns lie one after another at the start of `columns`, which it takes over. */
export function fromColumns(
  rows: number,
  cols: number,
  columns: Float64Array,
  complex: boolean | undefined,
): AnyMatrix {
  const length = rows * cols * widthOf({ complex });
  const used = length === columns.length ? columns : columns.slice(0, length);
  if (rows <= 1 || cols <= 1) return fromGrid({ rows, cols, data: used, complex });
  const data = rows === cols ? used : allocateUnfilled('transpose', length);
  dense(complex).transpose(cols, rows, used, data);
  return fromGrid({ rows, cols, data, complex });
}

/** An operand as the caller sees it: a vector or a matrix, real or complex. */
export function fromOperand(operand: Operand): AnyVector | AnyMatrix {
  if (!operand.isVector) return fromGrid(operand);
  return operand.complex ? new ComplexVector(operand.rows, operand.data) : operand.data;
}

/** The column-major solution of a system, in the form of its right-hand side `b`. Overflow is an error. */
export function toSolution(where: string, rows: number, columns: Float64Array, b: Operand): AnyVector | AnyMatrix {
  checkNoOverflow(where, columns);
  const matrix = fromColumns(rows, b.cols, columns, b.complex);
  return !b.isVector ? matrix : matrix instanceof ComplexMatrix ? new ComplexVector(rows, matrix.data) : matrix.data;
}

/** Reports the failure of one of LAPACK's iterations, which for a finite matrix is very rare. */
export function checkConverged(where: string, isConverged: boolean): void {
  if (isConverged) return;
  throw new ConvergenceError(`${where}: LAPACK's iteration did not converge; try scaling the matrix`, undefined);
}

/** The rows × cols matrix with ones on its diagonal. */
export function identityLike(where: string, rows: number, cols: number, complex: boolean | undefined): AnyMatrix {
  const data = storage(where, rows, cols, complex);
  for (let i = 0; i < Math.min(rows, cols); i++) data[widthOf({ complex }) * i * (cols + 1)] = 1;
  return fromGrid({ rows, cols, data, complex });
}

/** A place for LAPACK to write orthonormal vectors of `a`. If `a` is empty, LAPACK is not called, and any will do. */
export function vectorsOf(where: string, a: Grid, rows: number, cols: number): AnyMatrix {
  const { complex } = a;
  if (a.data.length === 0) return identityLike(where, rows, cols, complex);
  return fromGrid({ rows, cols, data: storage(where, rows, cols, complex), complex });
}

/** A computed matrix as the caller sees it. Overflow is an error. */
export function toFiniteResult(where: string, result: Grid): AnyMatrix {
  checkNoOverflow(where, result.data);
  return fromGrid(result);
}

export function checkNoOverflow(where: string, data: Float64Array): void {
  if (!isAllFinite(data)) throw new LimitError(`${where}: the result overflows the range of a double`);
}
