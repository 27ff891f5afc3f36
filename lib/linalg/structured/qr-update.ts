// Changes to a QR factorisation by plane rotations (Daniel, Gragg, Kaufman and Stewart, Math. Comp. 30, 1976). All of
// them work on Qᴴ, so that a rotation acts on two rows of it and of R alike.
import { checkInteger, invalid, isObject, oneOf } from '../../core/check.js';
import { Complex } from '../../core/complex.js';
import type { AnyMatrixLike, ComplexMatrix } from '../../core/complex-matrix.js';
import { type ComplexVectorLike, conjugateInPlace } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { type Grid, checkShape, stack, widthOf } from '../../core/grid.js';
import type { Matrix, MatrixLike } from '../../core/matrix.js';
import { axpy, norm2, scaleVector } from '../../core/vector.js';
import { type VectorLike, toVector } from '../../core/vector-input.js';
import { adjointOf, blockOf, entryOf, rowsOf, setEntry, withData, zerosOf } from '../arithmetic.js';
import { bandwidthOf } from '../band/storage.js';
import { rotationOf } from '../blas/rotations.js';
import { VectorView } from '../blas/vector-view.js';
import { structured } from '../kernels/native-structured.js';
import { multiply } from '../matmul.js';
import {
  type AnyMatrix,
  checkNoOverflow,
  fromColumns,
  promote,
  readMatrix,
  readVector,
  toFiniteResult,
} from '../operands.js';
import type { QrResult } from '../qr.js';

/** QR factors as an argument, thin or full. `q` is taken on trust to have orthonormal columns. */
export interface QrLike<M = MatrixLike> {
  /** Has orthonormal columns. */
  q: M;
  /** Upper triangular. */
  r: M;
  /** The order of the columns, if they were pivoted. */
  columnOrder?: ArrayLike<number>;
}

/** A = basisᴴ · r. The arrays are our own. */
interface Factors {
  basis: Grid;
  r: Grid;
}

const checkLine = oneOf('row', 'column');

/** A vector that keeps less than this of its length when it is orthogonalised must be orthogonalised again. */
const KEPT = 0.5;
const MOST_PASSES = 3;

/** The checked factors. They may share the argument's data. */
export function readQr(where: string, factors: unknown): { q: Grid; r: Grid; order: Float64Array } {
  if (!isObject(factors)) throw invalid(where, 'factors', 'an object with q and r', factors);
  const [q, r] = [readMatrix(where, 'q', factors.q), readMatrix(where, 'r', factors.r)];
  checkShape(where, 'q', q, q.rows, q.cols === q.rows ? q.rows : Math.min(q.rows, r.cols));
  checkShape(where, 'r', r, q.cols, r.cols);
  if (bandwidthOf(r).lower > 0) {
    throw new ArgumentError(`${where}: r must be upper triangular`);
  }
  const natural = new Float64Array(r.cols).map((_, j) => j);
  const order = factors.columnOrder === undefined ? natural : toVector(where, 'columnOrder', factors.columnOrder);
  if (order.length === r.cols && order.toSorted().every((j, k) => j === k)) return { q, r, order };
  throw invalid(where, 'columnOrder', `a permutation of ${r.cols} columns`, factors.columnOrder);
}

/** Runs `change` on copies of the factors, and gives the result the form, thin or full, that they had. */
function revise(
  where: string,
  given: unknown,
  change: (rows: number, cols: number) => { complex?: boolean; apply: (factors: Factors) => Factors },
): QrResult<AnyMatrix> {
  const { q, r: triangle, order } = readQr(where, given);
  if (order.some((j, k) => j !== k)) throw new ArgumentError(`${where}: the factors must be those of qr without pivot`);
  const plan = change(q.rows, triangle.cols);
  const complex = q.complex || triangle.complex || plan.complex;
  const copy = promote(withData(triangle, triangle.data.slice()), complex);
  const { basis, r } = plan.apply({ basis: adjointOf(promote(q, complex)), r: copy });
  checkNoOverflow(where, r.data);
  restoreTriangle({ basis, r });
  const inner = q.cols > triangle.cols ? basis.cols : Math.min(basis.cols, r.cols);
  return {
    q: fromColumns(basis.cols, inner, complex ? conjugateInPlace(basis.data) : basis.data, complex),
    r: toFiniteResult(where, inner === r.rows ? r : blockOf(r, 0, 0, inner, r.cols)),
    columnOrder: new Int32Array(r.cols).map((_, j) => j),
  };
}

/** Zeroes entry (i, j) of `a` by rotating rows i − 1 and i, of it and of the factors. In `r` they begin at `first`. */
function annihilate(a: Grid, i: number, j: number, { basis, r }: Factors, first: number): void {
  const { c, s, r: length } = rotationOf(entryOf(a, i - 1, j), entryOf(a, i, j));
  const routines = structured(a.complex);
  routines.rotateRows(basis.cols, 0, i, basis.data, c, s.re, s.im);
  routines.rotateRows(r.cols, Math.min(first, r.cols), i, r.data, c, s.re, s.im);
  setEntry(a, i - 1, j, length);
  setEntry(a, i, j, new Complex(0));
}

/** Rotates away what a change left under the diagonal, column by column and from the bottom up. */
function restoreTriangle(factors: Factors): void {
  const { r } = factors;
  const { rows, cols, data } = r;
  const width = widthOf(r);
  const { lower } = bandwidthOf(r);
  for (let j = 0; j < Math.min(rows - 1, cols); j++) {
    for (let i = Math.min(rows - 1, j + lower), at = width * (i * cols + j); i > j; i--, at -= width * cols) {
      if (data[at] !== 0 || data[at + width - 1] !== 0) annihilate(r, i, j, factors, j);
    }
  }
}

/** Makes the row x orthonormal to the basis. Returns false if it lay in its span, to working precision. */
function orthonormalize(x: Grid, basis: Grid): boolean {
  for (let pass = 0, length = norm2(x.data); pass < MOST_PASSES && length > 0; pass++) {
    for (let k = 0; k < x.data.length; k++) x.data[k] /= length;
    axpy(-1, multiply(multiply(x, basis, false, 'conjugate'), basis).data, x.data);
    length = norm2(x.data);
    if (length < KEPT) continue;
    scaleVector(1 / length, x.data);
    return true;
  }
  return false;
}

/** Extends a thin basis by one vector, so that it spans the column u. */
function widen({ basis, r }: Factors, u: Grid): Factors {
  if (basis.rows === basis.cols) return { basis, r };
  const extra = adjointOf(promote(u, basis.complex));
  if (!orthonormalize(extra, basis)) {
    // Any new direction will do, and the axis that the basis covers least has one.
    const covered = Array.from({ length: basis.cols }, (_, j) => VectorView.lineOf(basis, 'column', j).norm());
    const axis = covered.reduce((best, size, j) => (size < covered[best] ? j : best), 0);
    extra.data.fill(0)[widthOf(extra) * axis] = 1;
    orthonormalize(extra, basis);
  }
  return { basis: stack('qr', [basis, extra], 'rows'), r: stack('qr', [r, zerosOf(1, r.cols, r.complex)], 'rows') };
}

/** Turns the basis so that u is `weight` times its first vector. That leaves `r` upper Hessenberg. */
function align(factors: Factors, u: Grid): Factors & { weight: Grid } {
  const { basis, r } = widen(factors, u);
  const coordinates = multiply(basis, u);
  checkNoOverflow('qrUpdate', coordinates.data);
  for (let i = basis.rows - 1; i > 0; i--) annihilate(coordinates, i, 0, { basis, r }, i - 1);
  return { basis, r, weight: rowsOf(coordinates, 0, Math.min(1, basis.rows)) };
}

/** The matrix with its line `index` removed, or with `line` put in before it. */
function splice(a: Grid, growing: 'rows' | 'cols', index: number, line?: Grid): Grid {
  const part = (from: number, to: number): Grid =>
    growing === 'rows' ? rowsOf(a, from, to) : blockOf(a, 0, from, a.rows, to - from);
  const rest = line ? [promote(line, a.complex), part(index, a[growing])] : [part(index + 1, a[growing])];
  return stack('qr', [part(0, index), ...rest], growing);
}

function unitColumn(length: number, index: number): Grid {
  const column = zerosOf(length, 1, false);
  column.data[index] = 1;
  return column;
}

/**
 * The QR factors of A + u vᴴ from those of A, in O(rows · inner + inner · cols), where q is rows × inner.
 *
 * @example
 * Math.abs(qrUpdate(qr([[3], [0]]), [0, 1], [4]).r.get(0, 0)); // 5
 */
export function qrUpdate(factors: QrLike, u: VectorLike, v: VectorLike): QrResult<Matrix>;
export function qrUpdate(
  factors: QrLike<AnyMatrixLike>,
  u: ComplexVectorLike,
  v: ComplexVectorLike,
): QrResult<ComplexMatrix>;
export function qrUpdate(factors: unknown, u: unknown, v: unknown): QrResult<AnyMatrix> {
  return revise('qrUpdate', factors, (rows, cols) => {
    const [left, right] = [readVector('qrUpdate', 'u', u, rows), readVector('qrUpdate', 'v', v, cols)];
    const apply = (before: Factors): Factors => {
      const { basis, r, weight } = align(before, left);
      axpy(1, multiply(weight, right, false, 'conjugate').data, r.data);
      return { basis, r };
    };
    return { complex: left.complex || right.complex, apply };
  });
}

/**
 * The QR factors of A with one more row or column, which gets the place `index`, at the cost of {@link qrUpdate}. The
 * result is full if `q` had more columns than `r`, and otherwise thin.
 *
 * @example
 * Math.abs(qrInsert(qr([[3]]), 'row', 1, [4]).r.get(0, 0)); // 5
 */
export function qrInsert(factors: QrLike, line: 'row' | 'column', index: number, values: VectorLike): QrResult<Matrix>;
export function qrInsert(
  factors: QrLike<AnyMatrixLike>,
  line: 'row' | 'column',
  index: number,
  values: ComplexVectorLike,
): QrResult<ComplexMatrix>;
export function qrInsert(
  factors: unknown,
  line: 'row' | 'column',
  index: number,
  values: unknown,
): QrResult<AnyMatrix> {
  return revise('qrInsert', factors, (rows, cols) => {
    const isRow = checkLine('qrInsert', 'line', line) === 'row';
    checkInteger('qrInsert', 'index', index, 0, isRow ? rows : cols);
    const added = readVector('qrInsert', 'values', values, isRow ? cols : rows);
    const insertRow = ({ basis, r }: Factors): Factors => ({
      basis: splice(
        splice(basis, 'cols', index, zerosOf(basis.rows, 1, false)),
        'rows',
        0,
        adjointOf(unitColumn(rows + 1, index)),
      ),
      r: splice(r, 'rows', 0, { ...added, rows: 1, cols }),
    });
    const insertColumn = (before: Factors): Factors => {
      const { basis, r } = widen(before, added);
      return { basis, r: splice(r, 'cols', index, multiply(basis, added)) };
    };
    return { complex: added.complex, apply: isRow ? insertRow : insertColumn };
  });
}

/**
 * The QR factors of A without one row or column, at the cost of {@link qrUpdate} and in the form of {@link qrInsert}.
 * Errors are of the size of ε · ‖A‖ for the old matrix, so removing a row that dwarfs the others loses digits.
 *
 * @example
 * Math.abs(qrDelete(qr([[3], [4]]), 'row', 1).r.get(0, 0)); // about 3
 */
export function qrDelete(factors: QrLike, line: 'row' | 'column', index: number): QrResult<Matrix>;
export function qrDelete(
  factors: QrLike<AnyMatrixLike>,
  line: 'row' | 'column',
  index: number,
): QrResult<ComplexMatrix>;
export function qrDelete(factors: unknown, line: 'row' | 'column', index: number): QrResult<AnyMatrix> {
  return revise('qrDelete', factors, (rows, cols) => {
    const isRow = checkLine('qrDelete', 'line', line) === 'row';
    checkInteger('qrDelete', 'index', index, 0, (isRow ? rows : cols) - 1);
    const apply = (before: Factors): Factors => {
      if (!isRow) return { basis: before.basis, r: splice(before.r, 'cols', index) };
      const { basis, r } = align(before, unitColumn(rows, index));
      return { basis: splice(splice(basis, 'rows', 0), 'cols', index), r: splice(r, 'rows', 0) };
    };
    return { apply };
  });
}
