// Square linear systems. A real system first tries a native fast path, which accepts only what it can show to be sound.
// Everything else goes to the factor object that suits the matrix, which is also the only judge of singularity.
import { nativeRoutines } from '../core/addon.js';
import { checkCount } from '../core/check.js';
import type { Complex } from '../core/complex.js';
import { type AnyMatrixLike, type ComplexMatrix, toAnyMatrix } from '../core/complex-matrix.js';
import type { ComplexVector, ComplexVectorLike } from '../core/complex-vector.js';
import { ArgumentError } from '../core/errors.js';
import { type Grid, checkSquare } from '../core/grid.js';
import { Matrix, type MatrixLike } from '../core/matrix.js';
import { allocate } from '../core/memory.js';
import { checkOptions } from '../core/options.js';
import { type VectorLike, checkLength, toVector } from '../core/vector-input.js';
import { BandedLu } from './band/lu.js';
import { bandwidthOf, gridToBand } from './band/storage.js';
import { type Factorization, type LogDeterminant, SOLVE_OPTIONS, type SolveOptions } from './factorization.js';
import { Lu } from './lu.js';
import {
  type AnyMatrix,
  type AnyVector,
  checkFiniteOperand,
  checkRows,
  readRightSide,
  readSquare,
  toOperand,
} from './operands.js';
import { TriangularFactors } from './structured/triangular.js';

const small = nativeRoutines<{
  solvePacked(n: number, packed: Float64Array): 0 | 1;
  solveMany(n: number, count: number, first: number, a: Float64Array, b: Float64Array, x: Float64Array): number;
}>('small');
const mixed = nativeRoutines<{ solve(n: number, a: Float64Array, b: Float64Array, x: Float64Array): 0 | 1 }>('mixed');

const LARGEST_SMALL = 32;
/** Elimination within a band pays if the order is this many times its width. */
const NARROW = 4;

/** Holds A, b and x of a small system. No user code runs while it is in use. */
const packed = new Float64Array(LARGEST_SMALL * (LARGEST_SMALL + 2));

function solveSmall(n: number, a: Float64Array, b: Float64Array): Float64Array | undefined {
  if (n > 4) packed.set(a);
  else for (let k = 0; k < n * n; k++) packed[k] = a[k];
  for (let i = 0; i < n; i++) packed[n * n + i] = b[i];
  if (!small().solvePacked(n, packed)) return undefined;
  const x = new Float64Array(n);
  for (let i = 0; i < n; i++) x[i] = packed[n * (n + 1) + i];
  return x;
}

function solveMixed(n: number, a: Float64Array, b: Float64Array): Float64Array | undefined {
  const x = new Float64Array(n);
  return mixed().solve(n, a, b, x) ? x : undefined;
}

/** The factors of a triangular or narrowly banded matrix, which cost far less than those of a full one. */
function factorStructured(a: Grid): Factorization<AnyMatrix> | undefined {
  const bandwidth = bandwidthOf(a);
  const { lower, upper } = bandwidth;
  if (NARROW * (lower + upper) < a.rows) {
    checkFiniteOperand('solve', 'a', a);
    return BandedLu.of(gridToBand('solve', a, bandwidth));
  }
  return lower === 0 || upper === 0 ? TriangularFactors.of('solve', a, {}) : undefined;
}

/**
 * Solves A x = b for a vector, or for each column of a matrix. The result is backward stable: rows and columns are
 * scaled, and growth in the elimination is noticed and mended. A large triangular or banded matrix is recognised.
 *
 * @throws SingularMatrixError if `a` is singular to working precision. Bad scaling alone is not singularity.
 * @example
 * solve([[2, 1], [4, 3]], [4, 10]); // Float64Array [1, 2]
 */
export function solve(a: MatrixLike, b: VectorLike, options?: SolveOptions): Float64Array;
export function solve(a: MatrixLike, b: MatrixLike, options?: SolveOptions): Matrix;
export function solve(a: AnyMatrixLike, b: ComplexVectorLike, options?: SolveOptions): ComplexVector;
export function solve(a: AnyMatrixLike, b: AnyMatrixLike, options?: SolveOptions): ComplexMatrix;
export function solve(a: unknown, b: unknown, options?: SolveOptions): AnyVector | AnyMatrix {
  const { transpose } = checkOptions('solve', options, SOLVE_OPTIONS);
  const matrix = toAnyMatrix('solve', 'a', a);
  const rightSide = toOperand('solve', 'b', b);
  const n = matrix.rows;
  checkSquare('solve', 'a', matrix);
  checkRows('solve', 'b', rightSide, n);
  const factors = n > LARGEST_SMALL ? factorStructured(matrix) : undefined;
  if (!factors && matrix instanceof Matrix && rightSide.isVector && !rightSide.complex && !transpose && n > 0) {
    const x = (n <= LARGEST_SMALL ? solveSmall : solveMixed)(n, matrix.data, rightSide.data);
    if (x) return x;
  }
  if (!factors) checkFiniteOperand('solve', 'a', matrix);
  checkFiniteOperand('solve', 'b', rightSide);
  return (factors ?? Lu.of('solve', matrix)).solveOperand('solve', rightSide, transpose);
}

/**
 * Solves many real systems of order n, with the checks of `solve` and far less overhead. `matrices` holds the row-major
 * matrices one after another, `rhs` their right-hand sides, and the result their solutions.
 *
 * @throws SingularMatrixError naming the first system that is singular.
 * @example
 * solveBatch(2, [2, 0, 0, 2, 1, 1, 0, 1], [2, 4, 3, 1]); // Float64Array [1, 2, 2, 1]
 */
export function solveBatch(n: number, matrices: VectorLike, rhs: VectorLike): Float64Array {
  checkCount('solveBatch', 'n', n);
  const a = toVector('solveBatch', 'matrices', matrices);
  const b = toVector('solveBatch', 'rhs', rhs);
  const count = a.length / (n * n);
  if (!Number.isInteger(count)) {
    throw new ArgumentError(`solveBatch: the length of matrices must be a multiple of ${n * n}, got ${a.length}`);
  }
  checkLength('solveBatch', 'rhs', b, count * n);
  const x = allocate('solveBatch', b.length);
  for (let k = 0; k < count; k++) {
    if (n <= LARGEST_SMALL) k = small().solveMany(n, count, k, a, b, x);
    if (k === count) break;
    const where = `solveBatch, system ${k}`;
    const matrix = readSquare(where, 'matrix', new Matrix(n, n, a.subarray(k * n * n, (k + 1) * n * n)));
    const rightSide = readRightSide(where, 'rhs', b.subarray(k * n, (k + 1) * n), n);
    x.set(Lu.of(where, matrix).solveOperand(where, rightSide) as Float64Array, k * n);
  }
  return x;
}

/**
 * The inverse of a square matrix. To solve a system, `solve` is faster and more accurate.
 *
 * @throws SingularMatrixError as `solve` does.
 * @example
 * inverse([[2, 1], [4, 3]]).toArray(); // [[1.5, -0.5], [-2, 1]]
 */
export function inverse(a: MatrixLike): Matrix;
export function inverse(a: AnyMatrixLike): ComplexMatrix;
export function inverse(a: unknown): AnyMatrix {
  return Lu.of('inverse', readSquare('inverse', 'a', a)).inverse();
}

/**
 * The determinant. It overflows or underflows only if the true value does; `logDeterminant` never does.
 *
 * @example
 * determinant([[2, 1], [4, 3]]); // 2
 */
export function determinant(a: MatrixLike): number;
export function determinant(a: AnyMatrixLike): Complex;
export function determinant(a: unknown): number | Complex {
  return Lu.of('determinant', readSquare('determinant', 'a', a)).determinant();
}

/**
 * The determinant as sign · exp(logAbs).
 *
 * @example
 * logDeterminant([[0, 1e200], [1e200, 0]]); // { sign: -1, logAbs: 921.03… }
 */
export function logDeterminant(a: MatrixLike): LogDeterminant<number>;
export function logDeterminant(a: AnyMatrixLike): LogDeterminant<Complex>;
export function logDeterminant(a: unknown): LogDeterminant<number | Complex> {
  return Lu.of('logDeterminant', readSquare('logDeterminant', 'a', a)).logDeterminant();
}
