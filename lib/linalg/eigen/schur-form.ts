// Reading a Schur form that the caller gives, and the selection of its eigenvalues.
import { arrayOf, checkBoolean, invalid, isObject } from '../../core/check.js';
import { Complex, hypot } from '../../core/complex.js';
import { ComplexVector } from '../../core/complex-vector.js';
import { ArgumentError } from '../../core/errors.js';
import { type Grid, checkShape } from '../../core/grid.js';
import { checkLength } from '../../core/vector-input.js';
import { entryOf, isUpper } from '../arithmetic.js';
import { promote, readSquare } from '../operands.js';
import { schurOf } from '../schur.js';

/** Chooses eigenvalues: a test of each, or a flag for each. Choosing either one of a real problem's conjugate pair chooses both. */
export type EigenvalueSelection = ((value: Complex, index: number) => boolean) | readonly boolean[];

export function readSelection(where: string, select: unknown, values: ComplexVector): Int32Array {
  if (typeof select === 'function') {
    return Int32Array.from(values.toArray(), (value, i) =>
      (select as (value: Complex, i: number) => unknown)(value, i) ? 1 : 0,
    );
  }
  if (!Array.isArray(select)) throw invalid(where, 'select', 'a function or an array of booleans', select);
  checkLength(where, 'select', select, values.length);
  return Int32Array.from(arrayOf(checkBoolean)(where, 'select', select), Number);
}

/** Whether a 2×2 block begins at row i. */
export const startsBlock = (t: Grid, i: number): boolean =>
  !t.complex && i + 1 < t.rows && t.data[(i + 1) * t.rows + i] !== 0;

/** The named square matrices of a decomposition, checked, of one order, and all complex if any is. */
export function readFactors(where: string, form: unknown, names: string[]): Grid[] {
  if (!isObject(form)) throw invalid(where, 'the Schur form', `an object { ${names.join(', ')} }`, form);
  const factors = names.map((name) => readSquare(where, name, form[name]));
  factors.forEach((factor, k) => checkShape(where, names[k], factor, factors[0].rows, factors[0].rows));
  const complex = factors.some((factor) => factor.complex);
  return factors.map((factor) => promote(factor, complex));
}

/** Refuses a matrix that is not upper triangular, apart from separate 2×2 blocks if it is real. */
export function checkQuasiTriangular(where: string, name: string, t: Grid): void {
  let isValid = isUpper(t, t.complex ? 0 : 1);
  for (let i = 0; i < t.rows; i++) isValid &&= !(startsBlock(t, i) && startsBlock(t, i + 1));
  if (isValid) return;
  throw new ArgumentError(
    `${where}: ${name} must be upper triangular${t.complex ? '' : ', apart from separate 2×2 blocks'}`,
  );
}

/** The eigenvalues down the diagonal of a Schur form, whose 2×2 blocks must be in LAPACK's standard form. */
export function diagonalValues(where: string, t: Grid): ComplexVector {
  const values = new ComplexVector(t.rows);
  for (let i = 0; i < t.rows; i++) {
    values.set(i, entryOf(t, i, i));
    if (!startsBlock(t, i)) continue;
    const [a, b, c, d] = [0, 1, t.rows, t.rows + 1].map((offset) => t.data[i * (t.rows + 1) + offset]);
    if (a !== d || Math.sign(b) !== -Math.sign(c)) {
      throw new ArgumentError(
        `${where}: the block at t[${i}][${i}] must have the form [[a, b], [c, a]] with b·c < 0, got [[${a}, ${b}], [${c}, ${d}]]`,
      );
    }
    const im = Math.sqrt(Math.abs(b)) * Math.sqrt(Math.abs(c));
    values.set(i, new Complex(a, im));
    values.set(++i, new Complex(a, -im));
  }
  return values;
}

/** Replaces `count` pairs (x, y) of complex numbers, `stride` apart, by (c x + i s y, i s x + c y). */
function rotatePairs(
  data: Float64Array,
  x: number,
  y: number,
  stride: number,
  count: number,
  c: number,
  s: number,
): void {
  for (let k = 0, p = 2 * x, q = 2 * y; k < count; k++, p += 2 * stride, q += 2 * stride) {
    const xRe = data[p];
    const xIm = data[p + 1];
    data[p] = c * xRe - s * data[q + 1];
    data[p + 1] = c * xIm + s * data[q];
    data[q] = c * data[q] - s * xIm;
    data[q + 1] = c * data[q + 1] + s * xRe;
  }
}

/**
 * The complex Schur form, with a triangular t. A real matrix goes through its real form, which is faster and keeps its
 * real eigenvalues exactly real; each block is then split by the rotation whose first column is an eigenvector of it.
 */
export function triangularSchur(where: string, a: Grid): { q: Grid; t: Grid; values: ComplexVector } {
  const real = schurOf(where, a);
  const [q, t] = [promote(real.q, true), promote(real.t, true)];
  const n = a.rows;
  for (let i = 0; i < n; i++) {
    if (!startsBlock(real.t, i)) continue;
    const value = real.values.get(i);
    const above = entryOf(t, i, i + 1).re;
    const length = hypot(above, value.im);
    const [c, s] = [above / length, value.im / length];
    rotatePairs(t.data, i * n, (i + 1) * n, 1, n, c, -s);
    rotatePairs(t.data, i, i + 1, n, n, c, s);
    rotatePairs(q.data, i, i + 1, n, n, c, s);
    t.data.set([value.re, value.im], 2 * (i * n + i));
    t.data.set([0, 0, value.re, -value.im], 2 * ((i + 1) * n + i));
  }
  return { q, t, values: real.values };
}
