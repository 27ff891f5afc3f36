// Eigenproblems of general matrices, by the QR algorithm after balancing, and of pencils, by the QZ algorithm.
import { checkBoolean } from '../core/check.js';
import type { AnyMatrixLike, ComplexMatrix } from '../core/complex-matrix.js';
import { ComplexVector, interleave } from '../core/complex-vector.js';
import { type Grid, checkShape } from '../core/grid.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { ArgumentError } from '../core/errors.js';
import { norm2 } from '../core/vector.js';
import { rowsOf, transposeOf } from './arithmetic.js';
import { multiply } from './matmul.js';
import { type EigenpairBounds, refineGeneral } from './refine/all-pairs.js';
import { quotients, toUnitVectors } from './eigen/vectors.js';
import { dense } from './kernels/native.js';
import { checkConverged, promote, readSquare, storage, toColumns } from './operands.js';

/** Options of `eigvals`. */
export interface EigvalsOptions {
  /** Solve a x = λ b x. A singular `b` gives infinite eigenvalues, and a singular pencil may give NaN. */
  b?: AnyMatrixLike;
}

/** Options of `eig`. */
export interface EigOptions extends EigvalsOptions {
  /** Compute the left eigenvectors too. */
  left?: boolean;
  /** Compute the condition number of each eigenvalue. */
  conditions?: boolean;
  /** Refine every pair, usually to the last digit, and bound its errors. It combines with no other option. */
  refine?: boolean;
}

/** The result of `eig`. */
export interface EigResult {
  /** In no particular order, except that a real problem's conjugate pairs are adjacent, the upper one first. */
  values: ComplexVector;
  /** The right eigenvectors, as columns of length 1. */
  vectors: ComplexMatrix;
  /** With `left`: the vectors y with yᴴ a = λ yᴴ b, as columns of length 1. */
  leftVectors?: ComplexMatrix;
  /** With `conditions`: a perturbation E moves each value by about this times ‖E‖₂; with `b`, in the chordal metric. */
  conditions?: Float64Array;
  /** With `b`: the numerators in `values` = alpha / beta. The pair cannot overflow; if both are tiny, the pencil is singular. */
  alpha?: ComplexVector;
  /** With `b`: the denominators. */
  beta?: ComplexVector;
}

const EIGVALS_OPTIONS = { b: readSquare } satisfies OptionChecks<EigvalsOptions>;
const EIG_OPTIONS = {
  ...EIGVALS_OPTIONS,
  left: checkBoolean,
  conditions: checkBoolean,
  refine: checkBoolean,
} satisfies OptionChecks<EigOptions>;

/** Fills the arrays that are given for the vectors, and returns the rest of the result. */
function iterate(
  where: string,
  a: Grid,
  b: Grid | undefined,
  left?: Float64Array,
  right?: Float64Array,
): Omit<EigResult, 'vectors'> {
  const n = a.rows;
  const complex = a.complex || b?.complex;
  const alpha = new ComplexVector(n);
  const columns = toColumns(where, promote(a, complex));
  if (!b) {
    checkConverged(where, dense(complex).geev(n, columns, alpha.data, left, right) === 0);
    return { values: alpha };
  }
  checkShape(where, 'b', b, n, n);
  const denominators = storage(where, n, 1, complex);
  const info = dense(complex).ggev(
    n,
    columns,
    toColumns(where, promote(b, complex)),
    alpha.data,
    denominators,
    left,
    right,
  );
  checkConverged(where, info === 0);
  const beta = new ComplexVector(n, complex ? denominators : interleave(denominators));
  return { values: quotients(alpha, beta), alpha, beta };
}

/**
 * The eigenvalues and eigenvectors of a square matrix or a pencil, always complex. For a symmetric or Hermitian matrix,
 * `eigh` is faster and more accurate.
 *
 * @example
 * eig([[0, -1], [1, 0]]).values.get(0); // Complex(0 + 1i)
 */
export function eig(a: AnyMatrixLike, options: EigOptions & { refine: true }): EigResult & EigenpairBounds;
export function eig(a: AnyMatrixLike, options?: EigOptions): EigResult;
export function eig(a: AnyMatrixLike, options?: EigOptions): EigResult {
  const { b, left, conditions, refine } = checkOptions('eig', options, EIG_OPTIONS);
  const matrix = readSquare('eig', 'a', a);
  if (refine && (b || left || conditions))
    throw new ArgumentError('eig: refine cannot be combined with b, left or conditions');
  if (refine) return refineGeneral('eig', matrix, (small) => decompose(small, undefined, false));
  const { leftVectors, ...result } = decompose(matrix, b, Boolean(left || conditions));
  return {
    ...result,
    ...(left && { leftVectors }),
    ...(conditions && leftVectors && { conditions: conditionsOf(leftVectors, result.vectors, b ? [matrix, b] : []) }),
  };
}

/** 1 / |yᴴx| for unit vectors, or for a pencil 1 / ‖(yᴴ a x, yᴴ b x)‖ (LAPACK Users' Guide, §4.8 and §4.11). */
function conditionsOf(left: Grid, right: Grid, pencil: Grid[]): Float64Array {
  const n = right.rows;
  const y = transposeOf(left);
  const images = (pencil.length > 0 ? pencil.map((matrix) => multiply(matrix, right)) : [right]).map(transposeOf);
  const overlap = (x: Grid, j: number): number =>
    norm2(multiply(rowsOf(x, j, j + 1), rowsOf(y, j, j + 1), false, 'conjugate').data);
  return new Float64Array(n).map((_, j) => 1 / Math.hypot(...images.map((x) => overlap(x, j))));
}

function decompose(matrix: Grid, b: Grid | undefined, left: boolean): EigResult {
  const complex = matrix.complex || b?.complex;
  const rightColumns = storage('eig', matrix.rows, matrix.rows, complex);
  const leftColumns = left ? rightColumns.slice() : undefined;
  const { values, ...pencil } = iterate('eig', matrix, b, leftColumns, rightColumns);
  const unpack = (columns: Float64Array): ComplexMatrix => toUnitVectors(columns, pencil.alpha ?? values, complex);
  return { values, vectors: unpack(rightColumns), ...(leftColumns && { leftVectors: unpack(leftColumns) }), ...pencil };
}

/**
 * The eigenvalues of {@link eig} without the vectors, in about half the time.
 *
 * @example
 * eigvals([[1, 5], [0, 2]]).real(); // Float64Array [1, 2]
 */
export function eigvals(a: AnyMatrixLike, options?: EigvalsOptions): ComplexVector {
  const { b } = checkOptions('eigvals', options, EIGVALS_OPTIONS);
  return iterate('eigvals', readSquare('eigvals', 'a', a), b).values;
}
