// Cholesky's method for a positive semidefinite matrix (Higham, Accuracy and Stability of Numerical Algorithms, §10.3).
import { checkBoolean, checkNonNegative } from '../../core/check.js';
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../../core/complex-matrix.js';
import { NotPositiveDefiniteError } from '../../core/errors.js';
import { EPSILON } from '../../core/float.js';
import { type Grid, widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { entryOf, rowsOf, withData, zerosOf } from '../arithmetic.js';
import { ASYMMETRY_FLOOR, hermitianLower } from '../hermitian.js';
import { structured } from '../kernels/native-structured.js';
import { multiply } from '../matmul.js';
import { type AnyMatrix, largestOf, readSquare } from '../operands.js';
import { mirrorInPlace } from './triangles.js';

/** Options of `choleskySemidefinite`. */
export interface SemidefiniteOptions {
  /** Take the largest diagonal entry first, as by default. Without this, the rank is reliable only for exact zeros. */
  pivot?: boolean;
  /** Pivots up to `rtol` times the largest diagonal entry count as zero. The default is n · ε. */
  rtol?: number;
}

/** `a[order[i]][order[j]] = (lower · lowerᴴ)[i][j]`, up to the pivots that were dropped. */
export interface SemidefiniteResult<M = Matrix> {
  /** Square and lower triangular, with a column of zeros for each dropped pivot. Pivoting puts those last. */
  lower: M;
  /** The rows and columns of `a` in pivot order. */
  order: Int32Array;
  /** The number of columns that are not zero. */
  rank: number;
}

const WHERE = 'choleskySemidefinite';
const OPTIONS = { pivot: checkBoolean, rtol: checkNonNegative } satisfies OptionChecks<SemidefiniteOptions>;
/** What is left of a semidefinite matrix is at most its largest dropped pivot, but rounding is amplified in it. */
const REMAINDER_MARGIN = 100;

/** Stopping at a small pivot proves nothing: an indefinite matrix has them too. So the rest must be seen to be small. */
function checkRemainder(a: Grid, lower: Grid, order: Int32Array, floor: number, rounding: number): void {
  for (let k = 0; k < a.rows; k++) {
    if (lower.data[widthOf(a) * k * (a.rows + 1)] > 0) continue;
    const product = multiply(rowsOf(lower, k, k + 1), lower, false, 'conjugate');
    for (let j = 0; j < a.rows; j++) {
      const rest = entryOf(a, order[k], order[j]).subtract(entryOf(product, 0, j));
      // By Cauchy and Schwarz, against a later pivot that was kept, which only happens without pivoting.
      const reach = Math.max(
        floor,
        Math.sqrt(floor) * Math.sqrt(j > k && entryOf(lower, j, j).re > 0 ? entryOf(a, j, j).re : 0),
      );
      if (j === k ? rest.re >= -Math.max(floor, rounding) : rest.abs() <= reach + rounding) continue;
      const found = `${rest.abs()} is left of a[${order[k]}][${order[j]}]`;
      throw new NotPositiveDefiniteError(`${WHERE}: a is not positive semidefinite (${found})`, { pivot: order[k] });
    }
  }
}

/**
 * The Cholesky factor and the rank of a symmetric or Hermitian positive semidefinite matrix.
 *
 * @throws NotPositiveDefiniteError if `a` is indefinite beyond `rtol` and rounding.
 * @example
 * const { lower, order, rank } = choleskySemidefinite([[1, 2], [2, 4]]); // [[2, 0], [1, 0]], [1, 0], 1
 */
export function choleskySemidefinite(a: MatrixLike, options?: SemidefiniteOptions): SemidefiniteResult<Matrix>;
export function choleskySemidefinite(
  a: AnyMatrixLike,
  options?: SemidefiniteOptions,
): SemidefiniteResult<ComplexMatrix>;
export function choleskySemidefinite(a: unknown, options?: SemidefiniteOptions): SemidefiniteResult<AnyMatrix> {
  const given = readSquare(WHERE, 'a', a);
  const { rows: n, complex } = given;
  const { pivot = true, rtol = n * EPSILON } = checkOptions(WHERE, options, OPTIONS);
  const largest = largestOf(given.data);
  const matrix = mirrorInPlace(
    withData(given, hermitianLower(WHERE, 'a', given, ASYMMETRY_FLOOR * largest)),
    'lower',
    true,
  );
  const [lower, order] = [zerosOf(n, n, complex), new Int32Array(n)];
  const rank = structured(complex).semidefinite(pivot, n, rtol * largest, matrix.data, lower.data, order);
  checkRemainder(matrix, lower, order, rtol * largest, REMAINDER_MARGIN * n * EPSILON * largest);
  return { lower: fromGrid(lower), order, rank };
}
