// Products with structure: Kronecker's, and those whose result is exactly symmetric or Hermitian.
import { checkBoolean } from '../../core/check.js';
import { Complex, type ComplexLike, toFiniteComplex } from '../../core/complex.js';
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../../core/complex-matrix.js';
import type { ComplexVectorLike } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { type Grid, checkShape, widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { norm2, scaleVector } from '../../core/vector.js';
import type { VectorLike } from '../../core/vector-input.js';
import { combine, withData, zerosOf } from '../arithmetic.js';
import { unitScaleOf } from '../equilibrate.js';
import { ASYMMETRY_FLOOR, hermitianLower } from '../hermitian.js';
import { multiply } from '../matmul.js';
import {
  type AnyMatrix,
  type Operand,
  checkFiniteOperand,
  checkRows,
  largestOf,
  promote,
  readMatrix,
  readRightSide,
  readSquare,
  storage,
  toFiniteResult,
  toOperand,
} from '../operands.js';
import { mirrorInPlace } from '../structured/triangles.js';
import { VectorView } from './vector-view.js';

/** Options of `gram`. */
export interface GramOptions<Weights = MatrixLike | VectorLike> {
  /** The middle factor W: a Hermitian matrix, or a real vector for a diagonal one. */
  weights?: Weights;
  /** Form A W Aᴴ, which propagates a covariance, rather than Aᴴ W A. */
  transpose?: boolean;
}

/** Options of `rankUpdate`. */
export interface RankUpdateOptions<Lines = MatrixLike | VectorLike, Scalar = number> {
  /** A second factor of the shape of x, for the update alpha · x yᴴ + conj(alpha) · y xᴴ. */
  y?: Lines;
  /** The factor of the update; 1 by default. It must be real for a Hermitian update without `y`. */
  alpha?: Scalar;
  /** The factor of `c`; 1 by default. It must be real for a Hermitian update. */
  beta?: Scalar;
  /** Set to `false` for a complex symmetric update, in which nothing is conjugated. */
  conjugate?: boolean;
}

function readOperand(where: string, name: string, value: unknown): Operand {
  const operand = toOperand(where, name, value);
  checkFiniteOperand(where, name, operand);
  return operand;
}

const GRAM_OPTIONS = { weights: readOperand, transpose: checkBoolean } satisfies OptionChecks<GramOptions>;
const UPDATE_OPTIONS = {
  y: readOperand,
  alpha: toFiniteComplex,
  beta: toFiniteComplex,
  conjugate: checkBoolean,
} satisfies OptionChecks<RankUpdateOptions>;

/**
 * The Kronecker product: the matrix whose block (i, j) is `a[i][j] · b`.
 *
 * @example
 * kron([[1, 2]], [[1], [10]]).toArray(); // [[1, 2], [10, 20]]
 */
export function kron(a: MatrixLike, b: MatrixLike): Matrix;
export function kron(a: AnyMatrixLike, b: AnyMatrixLike): ComplexMatrix;
export function kron(a: unknown, b: unknown): AnyMatrix {
  const [first, second] = [readMatrix('kron', 'a', a), readMatrix('kron', 'b', b)];
  const complex = first.complex || second.complex;
  const [x, y] = [promote(first, complex).data, promote(second, complex).data];
  const [rows, cols, width] = [first.rows * second.rows, first.cols * second.cols, widthOf({ complex })];
  const data = storage('kron', rows, cols, complex);
  for (let row = 0, to = 0; to < data.length; row++) {
    const left = width * Math.floor(row / second.rows) * first.cols;
    const right = width * (row % second.rows) * second.cols;
    for (let i = left; i < left + width * first.cols; i += width) {
      for (let j = right; j < right + width * second.cols; j += width) {
        data[to++] = complex ? x[i] * y[j] - x[i + 1] * y[j + 1] : x[i] * y[j];
        if (complex) data[to++] = x[i] * y[j + 1] + x[i + 1] * y[j];
      }
    }
  }
  return toFiniteResult('kron', { rows, cols, data, complex });
}

/** W · A, or A · W if `onRight` is set. */
function weigh(a: Grid, weights: Operand, onRight: boolean): Grid {
  const n = onRight ? a.cols : a.rows;
  checkRows('gram', 'weights', weights, n);
  if (weights.isVector) {
    if (weights.complex) throw new ArgumentError('gram: a vector of weights must be real, got a complex one');
    const width = widthOf(a);
    const lineOf = (k: number): number => (onRight ? Math.floor(k / width) % a.cols : Math.floor(k / (width * a.cols)));
    return withData(
      a,
      a.data.map((entry, k) => entry * weights.data[lineOf(k)]),
    );
  }
  checkShape('gram', 'weights', weights, n, n);
  const lower = hermitianLower('gram', 'weights', weights, ASYMMETRY_FLOOR * largestOf(weights.data));
  const middle = mirrorInPlace(withData(weights, lower), 'lower', true);
  return onRight ? multiply(a, middle) : multiply(middle, a);
}

/**
 * The Gram matrix Aᴴ A, or Aᴴ W A, exactly symmetric or Hermitian.
 *
 * @example
 * gram([[1, 2]]).toArray(); // [[1, 2], [2, 4]]
 * gram([[1, 2]], { weights: [3, 1], transpose: true }).toArray(); // [[7]]
 */
export function gram(a: MatrixLike, options?: GramOptions): Matrix;
export function gram(a: AnyMatrixLike, options?: GramOptions<AnyMatrixLike | VectorLike>): ComplexMatrix;
export function gram(a: unknown, options?: GramOptions<AnyMatrixLike | VectorLike>): AnyMatrix {
  const { weights, transpose = false } = checkOptions('gram', options, GRAM_OPTIONS);
  const matrix = readMatrix('gram', 'a', a);
  const weighted = weights ? weigh(matrix, weights, transpose) : matrix;
  const product = transpose ? multiply(weighted, matrix, false, 'conjugate') : multiply(matrix, weighted, 'conjugate');
  return toFiniteResult('gram', mirrorInPlace(product, 'lower', true));
}

/** factor · A, as a new matrix. */
function times(factor: Complex, a: Grid): Grid {
  const result = promote(withData(a, a.data.slice()), factor.im !== 0);
  VectorView.lineOf({ ...result, rows: 1, cols: a.rows * a.cols }, 'row', 0).scale(result.complex ? factor : factor.re);
  return result;
}

/**
 * beta · c + alpha · x xᴴ as a new matrix, exactly symmetric or Hermitian, for a vector or a matrix x. Only the lower
 * triangle of `c` is used.
 *
 * @example
 * rankUpdate([[1, 0], [0, 1]], [1, 2], { alpha: 2 }).toArray(); // [[3, 4], [4, 9]]
 */
export function rankUpdate(c: MatrixLike, x: MatrixLike | VectorLike, options?: RankUpdateOptions): Matrix;
export function rankUpdate(
  c: AnyMatrixLike,
  x: AnyMatrixLike | ComplexVectorLike,
  options?: RankUpdateOptions<AnyMatrixLike | ComplexVectorLike, number | ComplexLike>,
): ComplexMatrix;
export function rankUpdate(c: unknown, x: unknown, options?: RankUpdateOptions<unknown, unknown>): AnyMatrix {
  const where = 'rankUpdate';
  const one = new Complex(1);
  const { y, alpha = one, beta = one, conjugate = true } = checkOptions(where, options, UPDATE_OPTIONS);
  const matrix = readSquare(where, 'c', c);
  const left = readRightSide(where, 'x', x, matrix.rows);
  if (y) checkShape(where, 'y', y, left.rows, left.cols);
  if (conjugate && (beta.im !== 0 || (!y && alpha.im !== 0))) {
    const [name, value] = beta.im !== 0 ? ['beta', beta] : ['alpha', alpha];
    throw new ArgumentError(`${where}: ${name} must be real for a Hermitian result, got ${value.toString()}`);
  }
  const transpose = conjugate ? 'conjugate' : true;
  const scaled = times(alpha, left);
  const updates = y
    ? [multiply(scaled, y, false, transpose), multiply(y, scaled, false, transpose)]
    : [multiply(scaled, left, false, transpose)];
  const sum = combine([1, times(beta, matrix)], ...updates.map((update): [number, Grid] => [1, update]));
  const hasComplexScalar = typeof options?.alpha === 'object' || typeof options?.beta === 'object';
  return toFiniteResult(where, mirrorInPlace(promote(sum, hasComplexScalar), 'lower', conjugate));
}

/**
 * A copy with each column scaled to Euclidean length 1. A column of zeros stays as it is.
 *
 * @example
 * normalizeColumns([[3], [4]]).toArray(); // [[0.6], [0.8]]
 */
export function normalizeColumns(a: MatrixLike): Matrix;
export function normalizeColumns(a: AnyMatrixLike): ComplexMatrix;
export function normalizeColumns(a: unknown): AnyMatrix {
  const matrix = readMatrix('normalizeColumns', 'a', a);
  const { rows, cols, data, complex } = matrix;
  const [result, width] = [zerosOf(rows, cols, complex), widthOf(matrix)];
  const column = new Float64Array(cols > 0 ? width * rows : 0);
  for (let j = 0; j < cols && rows > 0; j++) {
    const placeOf = (k: number): number => width * (Math.floor(k / width) * cols + j) + (k % width);
    for (let k = 0; k < column.length; k++) column[k] = data[placeOf(k)];
    // The length itself could overflow, or be subnormal.
    scaleVector(unitScaleOf(column), column);
    const length = norm2(column) || 1;
    for (let k = 0; k < column.length; k++) result.data[placeOf(k)] = column[k] / length;
  }
  return fromGrid(result);
}
