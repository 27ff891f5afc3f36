// The similarities that prepare a matrix for an eigenvalue iteration.
import { checkBoolean, invalid, isObject } from '../../core/check.js';
import { type AnyMatrixLike, type ComplexMatrix, fromGrid } from '../../core/complex-matrix.js';
import { conjugateInPlace } from '../../core/complex-vector.js';
import type { Grid } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { type OptionChecks, checkOptions } from '../../core/options.js';
import { axpy } from '../../core/vector.js';
import { checkLength, toFiniteVector } from '../../core/vector-input.js';
import { excessExponent, rowsOf, timesPowerOfTwo, zerosOf } from '../arithmetic.js';
import { ASYMMETRY_FLOOR, hermitianLower } from '../hermitian.js';
import { forms } from '../kernels/native-schur.js';
import {
  type AnyMatrix,
  checkNoOverflow,
  fromColumns,
  largestOf,
  readMatrix,
  readSquare,
  storage,
  toColumns,
} from '../operands.js';

/** a = q · h · qᴴ */
export interface HessenbergResult<M = Matrix> {
  /** Orthogonal or unitary. */
  q: M;
  /** Zero below its subdiagonal. */
  h: M;
}

/** a = q · T · qᴴ, where T is real, symmetric and tridiagonal. */
export interface TridiagonalizeResult<M = Matrix> {
  /** Orthogonal or unitary. It maps the eigenvectors of T to those of `a`. */
  q: M;
  /** The diagonal of T. */
  diagonal: Float64Array;
  /** The entries beside it. */
  offDiagonal: Float64Array;
}

/** Options of `balance`. */
export interface BalanceOptions {
  /** Move rows and columns to isolate eigenvalues on the diagonal; true by default. */
  permute?: boolean;
  /** Scale by powers of two to even out the norms of rows and columns; true by default. */
  scale?: boolean;
}

/** `balanced[i][j] = a[order[i]][order[j]] · scales[j] / scales[i]` */
export interface BalanceResult<M = Matrix> {
  balanced: M;
  order: Int32Array;
  scales: Float64Array;
  /** The first and the last row of the active block. The diagonal entries outside it are eigenvalues. */
  active: [number, number];
}

/** Options of `unbalance`. */
export interface UnbalanceOptions {
  /** The vectors are left eigenvectors. */
  left?: boolean;
}

/** The reflections keep their digits while the largest entry is within 2 to ± this power. */
const SAFE_EXPONENT = 900;

const BALANCE_OPTIONS = { permute: checkBoolean, scale: checkBoolean } satisfies OptionChecks<BalanceOptions>;
const UNBALANCE_OPTIONS = { left: checkBoolean } satisfies OptionChecks<UnbalanceOptions>;

/**
 * The reduction to upper Hessenberg form by Householder reflections.
 *
 * @example
 * hessenberg([[1, 2, 3], [4, 5, 6], [7, 8, 10]]).h.get(2, 0); // 0
 */
export function hessenberg(a: MatrixLike): HessenbergResult<Matrix>;
export function hessenberg(a: AnyMatrixLike): HessenbergResult<ComplexMatrix>;
export function hessenberg(a: unknown): HessenbergResult<AnyMatrix> {
  const matrix = readSquare('hessenberg', 'a', a);
  const { rows: n, complex } = matrix;
  const [h, q] = [toColumns('hessenberg', matrix), storage('hessenberg', n, n, complex)];
  const excess = excessExponent(SAFE_EXPONENT, matrix);
  if (n > 0) forms(complex).hessenberg(n, timesPowerOfTwo(h, -excess), q);
  checkNoOverflow('hessenberg', timesPowerOfTwo(h, excess));
  return { q: fromColumns(n, n, q, complex), h: fromColumns(n, n, h, complex) };
}

/**
 * The reduction of a symmetric or Hermitian matrix to real tridiagonal form by Householder reflections.
 *
 * @example
 * tridiagonalize([[2, 1, 1], [1, 2, 1], [1, 1, 2]]).diagonal; // about [1, 3, 2]
 */
export function tridiagonalize(a: MatrixLike): TridiagonalizeResult<Matrix>;
export function tridiagonalize(a: AnyMatrixLike): TridiagonalizeResult<ComplexMatrix>;
export function tridiagonalize(a: unknown): TridiagonalizeResult<AnyMatrix> {
  const matrix = readSquare('tridiagonalize', 'a', a);
  const { rows: n, complex } = matrix;
  const q = hermitianLower('tridiagonalize', 'a', matrix, ASYMMETRY_FLOOR * largestOf(matrix.data));
  const [diagonal, offDiagonal] = [new Float64Array(n), new Float64Array(Math.max(n - 1, 0))];
  const excess = excessExponent(SAFE_EXPONENT, matrix);
  if (n > 0) forms(complex).tridiagonalize(n, timesPowerOfTwo(q, -excess), diagonal, offDiagonal);
  for (const part of [diagonal, offDiagonal]) checkNoOverflow('tridiagonalize', timesPowerOfTwo(part, excess));
  // LAPACK saw the conjugate matrix.
  return { q: fromColumns(n, n, complex ? conjugateInPlace(q) : q, complex), diagonal, offDiagonal };
}

export function balanceOf(where: string, a: Grid, permute: boolean, scale: boolean): BalanceResult<AnyMatrix> {
  const { rows: n, complex } = a;
  const [columns, record, range] = [toColumns(where, a), new Float64Array(n), Int32Array.of(1, 0)];
  if (n > 0) forms(complex).gebal(permute ? (scale ? 'B' : 'P') : scale ? 'S' : 'N', n, columns, record, range);
  const [first, last] = [range[0] - 1, range[1] - 1];
  // Outside the active block, the record lists exchanges: those from the bottom came first.
  const order = new Int32Array(n).map((_, i) => i);
  const exchange = (i: number): unknown => ([order[i], order[record[i] - 1]] = [order[record[i] - 1], order[i]]);
  for (let i = n - 1; i > last; i--) exchange(i);
  for (let i = 0; i < first; i++) exchange(i);
  const scales = record.map((value, i) => (i >= first && i <= last ? value : 1));
  return { balanced: fromColumns(n, n, columns, complex), order, scales, active: [first, last] };
}

/**
 * An exact similarity that lowers the norm, and with it the errors of most eigenvalue methods. `eig` does this itself.
 *
 * @example
 * balance([[1, 4096], [1 / 4096, 1]]).balanced.get(0, 1); // 2
 */
export function balance(a: MatrixLike, options?: BalanceOptions): BalanceResult<Matrix>;
export function balance(a: AnyMatrixLike, options?: BalanceOptions): BalanceResult<ComplexMatrix>;
export function balance(a: unknown, options?: BalanceOptions): BalanceResult<AnyMatrix> {
  const { permute = true, scale = true } = checkOptions('balance', options, BALANCE_OPTIONS);
  return balanceOf('balance', readSquare('balance', 'a', a), permute, scale);
}

/**
 * Maps eigenvectors of a balanced matrix, given as columns, to those of the original. They are not normalised again.
 *
 * @example
 * const balancing = balance([[1, 4096], [1 / 4096, 1]]);
 * unbalance(balancing, eig(balancing.balanced).vectors);
 */
export function unbalance(
  balancing: Pick<BalanceResult, 'order' | 'scales'>,
  vectors: MatrixLike,
  options?: UnbalanceOptions,
): Matrix;
export function unbalance(
  balancing: Pick<BalanceResult, 'order' | 'scales'>,
  vectors: AnyMatrixLike,
  options?: UnbalanceOptions,
): ComplexMatrix;
export function unbalance(balancing: unknown, vectors: unknown, options?: UnbalanceOptions): AnyMatrix {
  const where = 'unbalance';
  const { left } = checkOptions(where, options, UNBALANCE_OPTIONS);
  if (!isObject(balancing)) throw invalid(where, 'balancing', 'the result of balance', balancing);
  const given = readMatrix(where, 'vectors', vectors);
  const [order, scales] = ['order', 'scales'].map((name) => {
    const values = toFiniteVector(where, `balancing.${name}`, balancing[name]);
    checkLength(where, `balancing.${name}`, values, given.rows);
    return values;
  });
  if (order.toSorted().some((row, i) => row !== i)) throw invalid(where, 'balancing.order', 'a permutation', order);
  const result = zerosOf(given.rows, given.cols, given.complex);
  order.forEach((row, i) =>
    axpy(left ? 1 / scales[i] : scales[i], rowsOf(given, i, i + 1).data, rowsOf(result, row, row + 1).data),
  );
  return fromGrid(result);
}
