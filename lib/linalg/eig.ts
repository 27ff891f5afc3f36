// Eigenproblems of general matrices, by the QR algorithm after balancing, and of pencils, by the QZ algorithm.
import { checkBoolean } from '../core/check.js';
import { Complex } from '../core/complex.js';
import type { AnyMatrixLike, ComplexMatrix } from '../core/complex-matrix.js';
import { ComplexVector, interleave } from '../core/complex-vector.js';
import { type Grid, checkShape } from '../core/grid.js';
import { type OptionChecks, checkOptions } from '../core/options.js';
import { norm2, scaleVector } from '../core/vector.js';
import { dense } from './kernels/native.js';
import { checkConverged, fromColumns, promote, readSquare, storage, toColumns } from './operands.js';

export interface EigvalsOptions {
  /** Solve a x = λ b x. A singular `b` gives infinite eigenvalues, and a singular pencil may give NaN. */
  b?: AnyMatrixLike;
}

export interface EigOptions extends EigvalsOptions {
  /** Compute the left eigenvectors too. */
  left?: boolean;
}

export interface EigResult {
  /** In no particular order, except that a real problem's conjugate pairs are adjacent, the upper one first. */
  values: ComplexVector;
  /** The right eigenvectors, as columns of length 1. */
  vectors: ComplexMatrix;
  /** With `left`: the vectors y with yᴴ a = λ yᴴ b, as columns of length 1. */
  leftVectors?: ComplexMatrix;
  /** With `b`: the numerators in `values` = alpha / beta. The pair cannot overflow; if both are tiny, the pencil is singular. */
  alpha?: ComplexVector;
  /** With `b`: the denominators. */
  beta?: ComplexVector;
}

const EIGVALS_OPTIONS = { b: readSquare } satisfies OptionChecks<EigvalsOptions>;
const EIG_OPTIONS = { ...EIGVALS_OPTIONS, left: checkBoolean } satisfies OptionChecks<EigOptions>;

/** LAPACK stores the vectors x ± iy of a real problem's conjugate pair as the two real columns x and y. */
function unpackPairs(columns: Float64Array, values: ComplexVector): Float64Array {
  const n = values.length;
  const data = interleave(columns);
  for (let j = 0; j + 1 < n; j++) {
    if (values.data[2 * j + 1] === 0) continue;
    for (let k = j * n; k < (j + 1) * n; k++) {
      data[2 * k + 1] = columns[k + n];
      data[2 * (k + n)] = columns[k];
      data[2 * (k + n) + 1] = -columns[k + n];
    }
    j++;
  }
  return data;
}

/** LAPACK's column-major eigenvectors, which it takes over, as a complex matrix of unit columns. */
export function toUnitVectors(
  columns: Float64Array,
  values: ComplexVector,
  complex: boolean | undefined,
): ComplexMatrix {
  const n = values.length;
  const data = complex ? columns : unpackPairs(columns, values);
  for (let j = 0; j < n; j++) {
    const column = data.subarray(2 * j * n, 2 * (j + 1) * n);
    scaleVector(1 / (norm2(column) || 1), column);
  }
  return fromColumns(n, n, data, true) as ComplexMatrix;
}

/** The eigenvalues alpha / beta of a pencil. */
export function quotients(alpha: ComplexVector, beta: ComplexVector): ComplexVector {
  return ComplexVector.from(
    Array.from(alpha, (top, j) => {
      const bottom = beta.get(j);
      return !bottom.equals(0) ? top.divide(bottom) : top.equals(0) ? new Complex(NaN, NaN) : new Complex(Infinity);
    }),
  );
}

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
export function eig(a: AnyMatrixLike, options?: EigOptions): EigResult {
  const { b, left } = checkOptions('eig', options, EIG_OPTIONS);
  const matrix = readSquare('eig', 'a', a);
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
