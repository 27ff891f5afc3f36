// Eigenproblems of real symmetric and complex Hermitian matrices.
import { checkBoolean, checkInteger, invalid } from '../core/check.js';
import { type AnyMatrixLike, type ComplexMatrix, toAnyMatrix } from '../core/complex-matrix.js';
import { conjugateInPlace } from '../core/complex-vector.js';
import { ArgumentError, LimitError } from '../core/errors.js';
import { type Grid, checkShape, checkSquare } from '../core/grid.js';
import { Matrix, type MatrixLike } from '../core/matrix.js';
import { type Checked, type OptionChecks, checkOptions } from '../core/options.js';
import { toPair } from '../core/vector-input.js';
import { choleskyLower } from './cholesky.js';
import { ASYMMETRY_FLOOR, hermitianLower } from './hermitian.js';
import { LARGEST_JACOBI, jacobiEigen } from './kernels/jacobi.js';
import { dense } from './kernels/native.js';
import {
  type AnyMatrix,
  checkConverged,
  checkFiniteOperand,
  fromColumns,
  isAllFinite,
  largestOf,
  promote,
  readSquare,
  storage,
} from './operands.js';
import { type EigenpairBounds, refineHermitian } from './refine/all-pairs.js';

/** Which eigenvalues to compute. Give one of these at most; by default all are computed. */
export interface SpectrumOptions {
  /** The first and the last index, both included, counted from 0 at the smallest eigenvalue. */
  indices?: readonly [number, number];
  /** The eigenvalues λ with low < λ ≤ high. Either end may be infinite. */
  interval?: readonly [number, number];
}

/** Options of `eigvalsh`. */
export interface EigvalshOptions<B = MatrixLike> extends SpectrumOptions {
  /** Solve a x = λ b x, for a Hermitian positive definite `b`. The vectors then satisfy xᴴ b x = 1. */
  b?: B;
}

/** Options of `eigh`. */
export interface EighOptions<B = MatrixLike> extends EigvalshOptions<B> {
  /** Refine every pair, usually to the last digit, and bound its errors. It does not combine with `b`. */
  refine?: boolean;
}

/** Eigenpairs of a Hermitian matrix. */
export interface EighResult<M = Matrix> {
  /** Ascending. */
  values: Float64Array;
  /** Orthonormal eigenvectors, as columns. */
  vectors: M;
}

const OPTIONS = { b: readSquare, indices: toPair, interval: toPair } satisfies OptionChecks<EigvalshOptions>;
const EIGH_OPTIONS = { ...OPTIONS, refine: checkBoolean } satisfies OptionChecks<EighOptions>;

/** A part of the spectrum in LAPACK's terms: 'A' for all, 'I' by indices from 1, 'V' by values. */
export interface Spectrum {
  range: 'A' | 'I' | 'V';
  first: number;
  last: number;
  low: number;
  high: number;
}

export function readSpectrum(where: string, n: number, { indices, interval }: SpectrumOptions): Spectrum {
  const all: Spectrum = { range: 'A', first: 1, last: n, low: 0, high: 0 };
  if (indices && interval) throw new ArgumentError(`${where}: give indices or interval, not both`);
  if (indices) {
    const first = checkInteger(where, 'indices[0]', indices[0], 0, n - 1);
    return {
      ...all,
      range: 'I',
      first: first + 1,
      last: checkInteger(where, 'indices[1]', indices[1], first, n - 1) + 1,
    };
  }
  if (!interval) return all;
  if (!(interval[0] < interval[1])) throw invalid(where, 'interval[1]', `above ${interval[0]}`, interval[1]);
  return {
    ...all,
    range: 'V',
    low: Math.max(interval[0], -Number.MAX_VALUE),
    high: Math.min(interval[1], Number.MAX_VALUE),
  };
}

/** Solves the standard problem for the upper triangle `a`, which it overwrites. The vectors are column-major. */
function solveStandard(
  where: string,
  { rows: n, data, complex }: Grid,
  spectrum: Spectrum,
  wantsVectors: boolean,
): { values: Float64Array; columns: Float64Array } {
  const { range, first, last, low, high } = spectrum;
  const values = new Float64Array(n);
  if (range === 'A' || n === 0) {
    checkConverged(where, dense(complex).heevd(wantsVectors, n, data, values) === 0);
    return { values, columns: data };
  }
  const columns = wantsVectors ? storage(where, n, last - first + 1, complex) : undefined;
  const found = dense(complex).heevr(range, n, first, last, low, high, data, values, columns);
  checkConverged(where, found >= 0);
  return { values: values.slice(0, found), columns: columns ?? data };
}

function solveHermitian(
  where: string,
  given: Grid,
  options: Checked<typeof OPTIONS>,
  wantsVectors: boolean,
): EighResult<AnyMatrix> {
  const n = given.rows;
  const largest = largestOf(given.data);
  if (Number.isNaN(largest)) checkFiniteOperand(where, 'a', given);
  const spectrum = readSpectrum(where, n, options);
  if (options.b) checkShape(where, 'b', options.b, n, n);
  const complex = given.complex || options.b?.complex;
  // LAPACK sees the conjugates of these row-major triangles, so it finds the conjugates of the vectors.
  const data = hermitianLower(where, 'a', promote(given, complex), ASYMMETRY_FLOOR * largest);
  const factor = options.b && choleskyLower(where, 'b', promote(options.b, complex));
  if (factor) dense(complex).hegst(n, data, factor);
  if (factor && !isAllFinite(data)) throw new LimitError(`${where}: the eigenvalues overflow the range of a double`);
  const { values, columns } = solveStandard(where, { rows: n, cols: n, data, complex }, spectrum, wantsVectors);
  const count = wantsVectors ? values.length : 0;
  if (factor) dense(complex).trsm('U', 'N', false, n, count, factor, columns);
  const vectors = fromColumns(n, count, columns, complex);
  if (complex) conjugateInPlace(vectors.data);
  return { values, vectors };
}

function solveRefined(a: unknown, options: Checked<typeof OPTIONS>): EighResult<AnyMatrix> & EigenpairBounds {
  if (options.b) throw new ArgumentError('eigh: refine cannot be combined with b');
  const matrix = readSquare('eigh', 'a', a);
  const { range, first, last, low, high } = readSpectrum('eigh', matrix.rows, options);
  hermitianLower('eigh', 'a', matrix, ASYMMETRY_FLOOR * largestOf(matrix.data));
  const choose = (values: Float64Array): [number, number] =>
    range === 'V'
      ? [values.findLastIndex((value) => value <= low) + 1, values.findLastIndex((value) => value <= high)]
      : [first - 1, last - 1];
  return refineHermitian('eigh', matrix, (part) => solveHermitian('eigh', part, {}, true), choose);
}

function eigenpairs(
  where: string,
  a: unknown,
  checked: Checked<typeof OPTIONS>,
  wantsVectors: boolean,
): EighResult<AnyMatrix> {
  const matrix = toAnyMatrix(where, 'a', a);
  checkSquare(where, 'a', matrix);
  const n = matrix.rows;
  if (n <= LARGEST_JACOBI && matrix instanceof Matrix && !checked.b && !checked.indices && !checked.interval) {
    const result = { values: new Float64Array(n), vectors: new Matrix(n, n) };
    if (jacobiEigen(n, matrix.data, result.values, result.vectors.data)) return result;
  }
  return solveHermitian(where, matrix, checked, wantsVectors);
}

/**
 * The eigenvalues and eigenvectors of a symmetric or Hermitian matrix. Each value is correct to a few ε · ‖a‖₂.
 *
 * @throws ArgumentError if `a` or `b` is not Hermitian to about eight digits.
 * @throws NotPositiveDefiniteError if `b` is not.
 * @example
 * eigh([[2, 1], [1, 2]]).values; // Float64Array [1, 3]
 */
export function eigh(a: MatrixLike, options: EighOptions & { refine: true }): EighResult<Matrix> & EigenpairBounds;
export function eigh(
  a: AnyMatrixLike,
  options: EighOptions & { refine: true },
): EighResult<ComplexMatrix> & EigenpairBounds;
export function eigh(a: MatrixLike, options?: EighOptions): EighResult<Matrix>;
export function eigh(a: AnyMatrixLike, options?: EighOptions<AnyMatrixLike>): EighResult<ComplexMatrix>;
export function eigh(a: unknown, options?: EighOptions<AnyMatrixLike>): EighResult<AnyMatrix> {
  const checked = checkOptions('eigh', options, EIGH_OPTIONS);
  return checked.refine ? solveRefined(a, checked) : eigenpairs('eigh', a, checked, true);
}

/**
 * The eigenvalues of {@link eigh} without the vectors, in about half the time.
 *
 * @example
 * eigvalsh([[2, 1], [1, 2]], { indices: [1, 1] }); // Float64Array [3]
 */
export function eigvalsh(a: AnyMatrixLike, options?: EigvalshOptions<AnyMatrixLike>): Float64Array {
  return eigenpairs('eigvalsh', a, checkOptions('eigvalsh', options, OPTIONS), false).values;
}
